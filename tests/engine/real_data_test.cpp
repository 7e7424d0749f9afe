#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <tuple>

#include "fixtures/catch.hpp"
#include "fixtures/engines.hpp"
#include "fixtures/real_data.hpp"

using namespace engines;

namespace {

box box_from(const std::vector<double>& numbers, std::size_t dimension) {
  box made{};
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    made.lo[axis] = numbers[axis];
    made.hi[axis] = numbers[dimension + axis];
  }
  return made;
}

/// Checks every reference row of a file, under `packed` with the cache on and off.
void check_file(const std::string& file, const std::vector<kind>& kinds, type coordinates) {
  const auto folder = real_data::folder();
  if (!folder) return;
  const std::size_t dimension = kinds.front().dimension();
  scene objects;
  std::vector<pairscope::object_tag> tags;
  for (const std::string& line : real_data::lines(*folder / file)) {
    const std::vector<double> numbers = real_data::numbers(line);
    objects.push_back(box_from(numbers, dimension));
    tags.push_back(real_data::tag_after(numbers, 2 * dimension));
  }
  auto rows = real_data::answers(*folder, file);
  const auto build_of = [](const real_data::answer& row) {
    return std::tuple(row.touching, row.clearance, row.tags);
  };
  std::ranges::stable_sort(rows, {}, build_of);

  for (const kind& engine : kinds) {
    for (const bool cached : {true, false}) {
      if (cached && !engine.packed) continue;
      std::unique_ptr<any_index> index;
      for (std::size_t at = 0; at < rows.size(); ++at) {
        const real_data::answer& row = rows[at];
        if (at == 0 || build_of(row) != build_of(rows[at - 1])) {
          pairscope::options settings{
              .touching = row.touching, .clearance = row.clearance, .threads = 0};
          if (!cached) settings.cache_bytes_per_object = 0;
          if (row.tags) settings.tags = tags;
          index.reset();
          index = engine.build(objects, settings, coordinates);
        }
        std::uint64_t pairs = 0;
        std::uint64_t checksum = 0;
        index->for_each_pair({box_from(row.window, dimension)},
                             [&](std::uint64_t first, std::uint64_t second) {
                               checksum += first * objects.size() + second;
                               return ++pairs != 0;
                             });
        CAPTURE(file, engine.name, cached, row.touching, row.clearance, row.tags, row.window);
        CHECK(pairs == row.pairs);
        CHECK(checksum == row.checksum);
      }
    }
  }
}

}  // namespace

TEST_CASE("chip layouts match the reference answers", "[data]") {
  check_file("chip_met1_rects.csv.gz", rectangle_kinds(), type::int32);
  check_file("chip_layers_rects.csv.gz", rectangle_kinds(), type::int64);
  check_file("chip_wires_segments.csv.gz", segment_kinds(), type::int32);
  check_file("chip_nets_segments.csv.gz", segment_kinds(), type::int32);
}

TEST_CASE("maps match the reference answers", "[data]") {
  check_file("world_borders_rects.csv.gz", rectangle_kinds(), type::float64);
  check_file("tokyo_building_rects.csv.gz", rectangle_kinds(), type::float64);
}

TEST_CASE("building models match the reference answers", "[data]") {
  check_file("clinic_element_boxes.csv.gz", spatial_kinds(), type::float64);
  check_file("clinic_triangle_boxes.csv.gz", {box_kinds().front()}, type::float64);
}

TEST_CASE("atoms match the reference answers", "[data]") {
  check_file("ribosome_atom_cubes.csv.gz", spatial_kinds(), type::float64);
}
