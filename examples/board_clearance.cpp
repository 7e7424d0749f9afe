// A circuit board's clearance check: slanted tracks, round vias and pads of any outline in one
// index, with nets and layers.

#include <cstdint>
#include <exception>
#include <iostream>
#include <variant>
#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/geometries/ring.hpp>
#include <pairscope/closest.hpp>
#include <pairscope/shape_index.hpp>

namespace bg = boost::geometry;
using micrometres = bg::model::point<std::int32_t, 2, bg::cs::cartesian>;
using track = pairscope::capsule<micrometres>;
using via = pairscope::disk<micrometres>;
using pad = bg::model::box<micrometres>;
using zone = bg::model::ring<micrometres>;
using copper = std::variant<track, via, pad, zone>;

enum net : std::uint8_t { ground, power, data };
enum layer : std::uint8_t { front = 1, back = 2 };

int main() try {
  const std::vector<copper> board{
      track{{0, 0}, {4000, 3000}, 100},
      via{{1700, 1900}, 250},  // exactly 150 from the track
      via{{3200, 1800}, 250},  // 130 from it
      pad{{3900, 2900}, {4500, 3500}},
      zone{{-500, 1000}, {5000, 1000}, {5000, 1600}, {-500, 1600}},
  };
  const std::vector<pairscope::object_tag> tags{
      {data, front}, {power, front | back}, {power, front | back}, {data, front}, {ground, back}};

  // A gap of exactly 150 is allowed, and anything less is not.
  const pairscope::shape_index violations(board,
                                          {.touching = false, .clearance = 150, .tags = tags});
  for (const auto [i, j] : violations.pairs()) {
    const auto [from, to, gap] = pairscope::closest(board[i], board[j]);
    std::cout << i << " is " << gap << " um from " << j << ", at (" << from[0] << ", " << from[1]
              << ")\n";
  }
  return violations.count() == 3 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
