#include <algorithm>
#include <cstdint>
#include <string>

#include "fixtures/catch.hpp"
#include "fixtures/engines.hpp"
#include "fixtures/real_data.hpp"

using namespace engines;

namespace {

box box_from(const std::vector<double>& numbers) {
  box made{};
  const std::size_t dimension = numbers.size() / 2;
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
  scene objects;
  for (const std::string& line : real_data::lines(*folder / file)) {
    objects.push_back(box_from(real_data::numbers(line)));
  }
  const auto rows = real_data::answers(*folder, file);
  for (const kind& engine : kinds) {
    for (const bool cached : {true, false}) {
      if (cached && !engine.packed) continue;
      for (const bool touching : {true, false}) {
        pairscope::options settings = cached ? pairscope::options{} : cache_off;
        settings.touching = touching;
        settings.threads = 0;
        const auto index = engine.build(objects, settings, coordinates);
        for (const real_data::answer& row : rows) {
          if (row.touching != touching) continue;
          const window where{box_from(row.window)};
          std::uint64_t pairs = 0;
          std::uint64_t checksum = 0;
          index->for_each_pair(where, [&](std::uint64_t first, std::uint64_t second) {
            checksum += first * objects.size() + second;
            return ++pairs != 0;
          });
          CAPTURE(file, engine.name, cached, touching, row.window);
          CHECK(pairs == row.pairs);
          CHECK(checksum == row.checksum);
        }
      }
    }
  }
}

}  // namespace

TEST_CASE("chip layouts match the reference answers", "[data]") {
  check_file("chip_met1_rects.csv.gz", rectangle_kinds(), type::int32);
  check_file("chip_layers_rects.csv.gz", rectangle_kinds(), type::int64);
  check_file("chip_wires_segments.csv.gz", segment_kinds(), type::int32);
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
