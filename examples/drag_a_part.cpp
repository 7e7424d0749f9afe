// The design-rule check of a board editor. A part is dragged across some tracks. Before each step
// it asks what the part would hit, and after it which violations came and went.

#include <cstddef>
#include <cstdint>
#include <exception>
#include <iostream>
#include <variant>
#include <vector>

#include <boost/geometry/core/cs.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <pairscope/closest.hpp>
#include <pairscope/editable.hpp>
#include <pairscope/shape_index.hpp>

namespace bg = boost::geometry;
using micrometres = bg::model::point<std::int32_t, 2, bg::cs::cartesian>;
using track = pairscope::capsule<micrometres>;
using pad = pairscope::rounded<bg::model::box<micrometres>>;
using copper = std::variant<track, pad>;

namespace {

// The clearances of the net classes. A pair keeps the greater of its two.
constexpr double signal_class = 150;
constexpr double power_class = 400;
constexpr std::uint64_t power_net = 0;

std::vector<copper> pads_of_part_at(std::int32_t x) {
  return {pad{{{x, 0}, {x + 400, 300}}, 100}, pad{{{x + 1400, 0}, {x + 1800, 300}}, 100}};
}

}  // namespace

int main() try {
  // Without `touching`, a gap that equals the clearance is allowed.
  pairscope::editable<pairscope::shape_index<copper>> board(
      {.touching = false, .clearance = signal_class});
  for (std::int32_t net = 0; net < 3; ++net) {
    board.insert(track{{4000 * net, -3000}, {4000 * net + 600, 3000}, 100}, {.group = net},
                 net == 0 ? power_class : signal_class);
  }

  // The part's first pad is on the net of track 1, and may cross it.
  const std::vector<pairscope::object_tag> nets{{.group = 1}, {.group = 9}};
  const std::uint32_t first = board.insert_range(pads_of_part_at(1500), nets);
  const std::vector pads{first, first + 1};

  int came = 0;
  int went = 0;
  int refused = 0;
  board.watch();
  for (const std::int32_t x : {800, 200, 2000, 2300, 4000, 5000}) {
    const std::vector<copper> moved = pads_of_part_at(x);

    // This editor lets its user break any rule but that of the power net.
    bool is_blocked = false;
    for (std::size_t at = 0; at < moved.size(); ++at) {
      board.for_each_hit(moved[at],
                         [&](std::uint32_t id) { is_blocked |= board.tag(id).group == power_net; },
                         {.tag = nets[at]});
    }
    if (is_blocked) {
      std::cout << "at " << x << ": refused, too near the power net\n";
      ++refused;
      continue;
    }

    board.replace_range(pads, moved);
    const auto [appeared, vanished] = board.take_changes();
    for (const auto* const pairs : {&appeared, &vanished}) {
      for (const pairscope::id_pair pair : *pairs) {
        std::cout << "at " << x << (pairs == &appeared ? ": broken, " : ": mended, ") << "track "
                  << pair.first << " is " << pairscope::closest(board, pair).distance
                  << " um from pad " << pair.second - first << '\n';
        ++(pairs == &appeared ? came : went);
      }
    }
  }
  return came == 1 && went == 1 && refused == 2 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
