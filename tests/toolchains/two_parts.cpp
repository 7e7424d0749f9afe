// A program in two parts with their own flags, which may be in two shared objects. PART is 1 or 2.

#include <cstdint>
#include <cstdio>
#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>

#include <pairscope/rectangle_index.hpp>

namespace bg = boost::geometry;
using box = bg::model::box<bg::model::point<double, 2, bg::cs::cartesian>>;
using box_set = pairscope::rectangle_index<box>;

[[gnu::visibility("default")]] std::uint64_t count_elsewhere(const box_set& boxes,
                                                             const box& window);
[[gnu::visibility("default")]] const char* set_elsewhere();

#if PART == 2

std::uint64_t count_elsewhere(const box_set& boxes, const box& window) {
  return boxes.count(window) + box_set(std::vector{window}).count();
}

const char* set_elsewhere() { return name_of(pairscope::active_instruction_set()).data(); }

#else

/// Without an argument, it stays out of the other part.
int main(int arguments, char** /*values*/) {  // NOLINT(bugprone-exception-escape)
  const box_set boxes(std::vector<box>{{{0.7, 0.3}, {1.2, 0.5}}, {{0.8, 0.2}, {1.2, 0.4}}});
  const box corner{{1.2, 0.4}, {1.2, 0.4}};
  if (arguments == 1) return boxes.count(corner) == 1 ? 0 : 1;
  pairscope::use_instruction_set(pairscope::instruction_set::portable);
  std::printf("%d %s\n", static_cast<int>(count_elsewhere(boxes, corner)), set_elsewhere());
}

#endif
