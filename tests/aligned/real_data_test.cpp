#include <algorithm>
#include <cstdint>
#include <string>

#include "fixtures/catch.hpp"
#include "fixtures/passes.hpp"
#include "fixtures/reference_rows.hpp"

namespace real_data_test {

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

/// Checks every reference row of a file, under `packed` with the cache on and off, and by
/// `one_pass`.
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
  real_data::check_whole_rows(
      *folder, file, objects.size(), tags, [&](const pairscope::options& settings) {
        return run_one_pass(kinds.front(), coordinates, objects, nullptr, settings).pairs;
      });
  for (const kind& engine : kinds) {
    for (const bool cached : {true, false}) {
      if (cached && !engine.packed) continue;
      CAPTURE(engine.name);
      real_data::check_rows(
          *folder, file, objects.size(), tags, cached, [&](const pairscope::options& settings) {
            return [dimension, index = engine.build(objects, settings, coordinates)](
                       const std::vector<double>& bounds, const visitor& visit) {
              index->for_each_pair({box_from(bounds, dimension)}, visit);
            };
          });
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

}  // namespace real_data_test
