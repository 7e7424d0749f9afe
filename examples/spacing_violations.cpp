// A board's spacing rule: the tracks of different nets that come too close on one layer, in a
// viewport, with their gaps.

#include <cstdint>
#include <exception>
#include <iostream>
#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <pairscope/closest.hpp>
#include <pairscope/rectangle_index.hpp>

namespace bg = boost::geometry;
using micrometres = bg::model::point<std::int32_t, 2, bg::cs::cartesian>;
using board_box = bg::model::box<micrometres>;

enum net : std::uint8_t { ground, power, data };
enum layer : std::uint8_t { front = 1, back = 2 };

struct track {
  const char* name;
  board_box copper;
  pairscope::object_tag tag;
};

int main() try {
  const std::vector<track> tracks{
      {"ground rail", {{0, 0}, {5000, 300}}, {ground, front}},
      {"ground stub", {{1000, 0}, {1200, 900}}, {ground, front}},  // on its own net's rail
      {"data line", {{1320, 700}, {4000, 900}}, {data, front}},
      {"power rail", {{2000, 0}, {2400, 2000}}, {power, back}},  // under both, on the other side
      {"data via", {{2490, 600}, {2890, 1000}}, {data, front | back}},
      {"power pad", {{4800, 350}, {5200, 750}}, {power, front}},  // too close, but out of view
  };
  std::vector<pairscope::object_tag> tags;
  tags.reserve(tracks.size());
  for (const track& each : tracks) tags.push_back(each.tag);

  // A gap of exactly 150 is allowed, and anything less is not.
  const pairscope::rectangle_index violations(
      tracks, {.touching = false, .clearance = 150, .tags = tags}, &track::copper);

  const board_box viewport{{0, 0}, {3000, 2000}};
  for (const auto [i, j] : violations.pairs(viewport)) {
    const auto [from, to, gap] = pairscope::closest(tracks[i].copper, tracks[j].copper);
    std::cout << tracks[i].name << " is " << gap << " um from " << tracks[j].name << ", between ("
              << from[0] << ", " << from[1] << ") and (" << to[0] << ", " << to[1] << ")\n";
  }
  return violations.count(viewport) == 2 && violations.count() == 3 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
