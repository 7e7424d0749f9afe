#pragma once

// Chooses the paper's representative points, by which `union_seeds` finds the components of a
// region that lie wholly inside a window. Each is a small box here, because heights are rounded.

#include <algorithm>
#include <array>

#include "pairscope/detail/seeds/unions/overlay.hpp"

namespace pairscope::detail {

/// Adds a box around each *jump*: a run of columns where a trapezoid is so thin and steep that its
/// interval on one column does not touch its interval on the next.
inline void add_jumps(const trapezoid& part, buffer<bounding_box>& boxes) {
  if (part.first == part.last) return;
  const auto one_ahead = [](arc curve) {
    curve.x -= 1;
    return curve;
  };
  const std::array<std::array<arc, 2>, 2> tests{
      {{one_ahead(*part.floor), *part.ceiling}, {*part.floor, one_ahead(*part.ceiling)}}};
  for (const auto& [floor, ceiling] : tests) {
    bool jumps = height_gap(floor, ceiling, part.first) > 0;
    for (column from = part.first; from < part.last; jumps = !jumps) {
      const column to = first_failure(floor, ceiling, from, part.last - 1,
                                      [jumps](double gap) { return (gap > 0) == jumps; });
      if (jumps) boxes.push_back(part.bounds(from, to));
      from = to;
    }
  }
}

/// Returns small boxes such that, from any point of the region, a path that stays in the region and
/// never heads right leads into one of them. There is a box wherever a component cannot be followed
/// further left, and one for each jump.
inline buffer<bounding_box> representatives_of(const region& edges) {
  const buffer<trapezoid> parts = trapezoids_of(edges);
  using right_side = std::array<double, 3>;  // the column, then the low and the high end
  buffer<right_side> sides;
  for (const trapezoid& part : parts) {
    sides.push_back({part.last, part.floor->height(part.last), part.ceiling->height(part.last)});
  }
  std::ranges::sort(sides);

  buffer<bounding_box> boxes;
  for (const trapezoid& part : parts) {
    const double low = part.floor->height(part.first);
    const double high = part.ceiling->height(part.first);
    constexpr double doubt = 2;
    const auto past =
        std::ranges::lower_bound(sides, right_side{part.first - 1, high - doubt, -infinity});
    const bool continues =
        past != sides.begin() && past[-1][0] == part.first - 1 && past[-1][2] > low + doubt;
    if (!continues) boxes.push_back({{part.first, low - 1}, {part.first, low + 1}});
    add_jumps(part, boxes);
  }
  return boxes;
}

}  // namespace pairscope::detail
