#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "fixtures/mixed_shapes.hpp"
#include "fixtures/reference_rows.hpp"
#include "fixtures/shape_checks.hpp"
#include "pairscope/depth.hpp"
#include "pairscope/group_pairs.hpp"
#include "scenes/wkt_shapes.hpp"

// The reference answers for tracks, lines, outlines, atoms and triangles, with the cache on and
// off.

namespace real_shapes_test {
namespace {

using namespace checks;
using point = mixed_shapes::point<double>;
using place = compiled::point_of<double, 3>;

pairscope::triangle<place> triangle_from(const std::vector<double>& n) {
  return {{n[0], n[1], n[2]}, {n[3], n[4], n[5]}, {n[6], n[7], n[8]}};
}

/// `parse` makes a shape of a line. A tag follows the first `geometry` numbers.
template <std::size_t D, class Parse>
void check_file(const std::string& file, std::size_t geometry, const Parse& parse) {
  const auto folder = real_data::folder();
  if (!folder) return;
  std::vector<decltype(parse(std::string()))> shapes;
  std::vector<pairscope::object_tag> tags;
  for (const std::string& line : real_data::lines(*folder / file)) {
    shapes.push_back(parse(line));
    if (geometry > 0) tags.push_back(real_data::tag_after(real_data::numbers(line), geometry));
  }
  real_data::check_whole_rows(*folder, file, shapes.size(), tags, [&](const options& settings) {
    return pairscope::one_pass(shapes, settings).pairs();
  });
  for (const bool cached : {true, false}) {
    real_data::check_rows(*folder, file, shapes.size(), tags, cached, [&](const options& settings) {
      return [index = shape_index(shapes, settings)](const std::vector<double>& bounds,
                                                     const auto& visit) {
        user::box<double, D> window{};
        std::copy_n(bounds.begin(), D, window.lo.begin());
        std::copy_n(bounds.begin() + D, D, window.hi.begin());
        index.for_each_pair(window, visit);
      };
    });
  }
}

}  // namespace

TEST_CASE("a board's tracks match the reference answers", "[data]") {
  check_file<2>("board_tracks_capsules.csv.gz", 5, [](const std::string& line) {
    const std::vector<double> n = real_data::numbers(line);
    return pairscope::capsule<point>{{n[0], n[1]}, {n[2], n[3]}, n[4]};
  });
}

TEST_CASE("rivers and railways match the reference answers", "[data]") {
  check_file<2>("rivers_rails_lines.wkt.gz", 0, real_data::lines_of);
}

TEST_CASE("regions and lakes match the reference answers", "[data]") {
  check_file<2>("regions_lakes_polygons.wkt.gz", 0, real_data::polygons_of);
}

TEST_CASE("a ribosome's atoms match the reference answers", "[data]") {
  check_file<3>("ribosome_balls.csv.gz", 4, [](const std::string& line) {
    const std::vector<double> n = real_data::numbers(line);
    return pairscope::ball<place>{{n[0], n[1], n[2]}, n[3]};
  });
}

TEST_CASE("a building's triangles match the reference answers", "[data]") {
  check_file<3>("clinic_triangles.csv.gz", 9,
                [](const std::string& line) { return triangle_from(real_data::numbers(line)); });
}

TEST_CASE("a building's elements meet, cross and clash as the reference says", "[data]") {
  const auto folder = real_data::folder();
  if (!folder) return;
  std::vector<pairscope::triangle<place>> faces;
  std::vector<pairscope::object_tag> tags;
  for (const std::string& line : real_data::lines(*folder / "clinic_triangles.csv.gz")) {
    const std::vector<double> numbers = real_data::numbers(line);
    faces.push_back(triangle_from(numbers));
    tags.push_back(real_data::tag_after(numbers, 9));
  }
  const auto clashes = [&](options settings) {
    settings.tags = tags;
    settings.threads = 0;
    return group_pairs(pairscope::one_pass(faces, settings)).size();
  };
  CHECK(clashes({}) == 13545);
  CHECK(clashes({.touching = false}) == 13246);
  for (const auto& [limit, count] : {std::pair(0.0, 3095U), std::pair(2.0, 2764U)}) {
    CHECK(clashes({.keep = [&, limit = limit](std::uint32_t a, std::uint32_t b) {
            return pairscope::deeper_than(faces[a], faces[b], limit);
          }}) == count);
  }
}

}  // namespace real_shapes_test
