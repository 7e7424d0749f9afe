// An editor's loop: a part is dragged across a board, and after each step the violations in view
// are listed.

#include <cstdint>
#include <exception>
#include <iostream>
#include <vector>

#include <boost/geometry/core/cs.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <pairscope/editable.hpp>
#include <pairscope/rectangle_index.hpp>

namespace bg = boost::geometry;

using micrometres = bg::model::point<std::int32_t, 2, bg::cs::cartesian>;
using rectangle = bg::model::box<micrometres>;

namespace {

std::vector<rectangle> pads_of_part_at(std::int32_t x) {
  return {{{x, 0}, {x + 600, 500}}, {{x + 1400, 0}, {x + 2000, 500}}};
}

}  // namespace

int main() try {
  pairscope::editable<pairscope::rectangle_index<rectangle>> board(
      {.touching = false, .clearance = 150});

  // Upright tracks, each a net of its own.
  for (std::int32_t net = 0; net < 20; ++net)
    board.insert({{5000 * net, -9000}, {5000 * net + 200, 9000}}, {.group = net});

  // The part's first pad is on net 1, and may cross that track.
  const std::vector<pairscope::object_tag> nets{{.group = 1}, {.group = 99}};
  const std::uint32_t first = board.insert_range(pads_of_part_at(1000), nets);
  const std::vector pads{first, first + 1};

  std::uint64_t violations = 0;
  for (std::int32_t x = 1000; x <= 11000; x += 1250) {
    board.replace_range(pads, pads_of_part_at(x));
    std::cout << "at " << x << " um:";
    for (const auto [track, pad] : board.pairs(rectangle{{x - 3000, -3000}, {x + 5000, 3000}})) {
      std::cout << " pad " << pad - first << " is too close to track " << track;
      ++violations;
    }
    std::cout << '\n';
  }
  return violations == 3 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
