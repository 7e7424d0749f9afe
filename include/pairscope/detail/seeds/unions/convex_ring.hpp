#pragma once

// A fast path of `outline_pen`: the outline of a convex polygon can be written down edge by edge,
// with no sweep.

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <span>

#include "pairscope/detail/exact/polygon_view.hpp"
#include "pairscope/detail/seeds/unions/arc_store.hpp"
#include "pairscope/detail/seeds/unions/arc_sweep.hpp"

namespace pairscope::detail {

/// A counter-clockwise ring whose corners are on the grid. It need not be convex: ask `is_convex`.
class convex_ring {
 public:
  using point = std::array<double, 2>;

  /// Takes a ring that ends at its first corner. It rearranges `corners`, which must outlive it.
  explicit convex_ring(buffer<point>& corners) {
    corners.resize(
        static_cast<std::size_t>(std::ranges::unique(corners).begin() - corners.begin()));
    std::rotate(corners.begin(), std::ranges::min_element(corners), corners.end() - 1);
    corners.back() = corners.front();
    point* const rightmost = std::ranges::max_element(corners);
    lower_ = {corners.begin(), rightmost + 1};
    upper_ = {rightmost, corners.end()};
  }

  /// A ring with no area may count as convex.
  [[nodiscard]] bool is_convex() const {
    return std::ranges::is_sorted(lower_) && std::ranges::is_sorted(upper_, std::greater()) &&
           never_turns_right(lower_) && never_turns_right(upper_);
  }

  /// The points that are within `margin`, on both axes, of the area of a convex ring.
  [[nodiscard]] region grown(double margin, arc_store& store) const {
    region edges;
    edges.reserve(lower_.size() + upper_.size());
    add_side(lower_, true, margin, store, edges);
    add_side(upper_, false, margin, store, edges);
    sort_by_first_column(edges);
    return edges;
  }

 private:
  static bool never_turns_right(std::span<const point> side) {
    for (std::size_t at = 2; at < side.size(); ++at) {
      if (orientation(side[at - 2], side[at - 1], side[at]) < 0) return false;
    }
    return true;
  }

  /// Adds the lower or the upper side of the grown ring: a level edge at the side's outermost
  /// height, and the sloping edges moved outward and away from that edge.
  static void add_side(std::span<const point> side, bool floor, double margin, arc_store& store,
                       region& edges) {
    const double dy = floor ? -margin : margin;
    const point* outermost = side.data();
    for (const point& corner : side) {
      if ((corner[1] - (*outermost)[1]) * dy > 0) outermost = &corner;
    }
    column first = (*outermost)[0];
    column last = first;
    for (std::size_t at = 1; at < side.size(); ++at) {
      const auto [from, to] = std::minmax(side[at - 1], side[at]);
      const double run = to[0] - from[0];
      const double rise = to[1] - from[1];
      if (rise == 0) {
        first = std::min(first, from[0]);
        last = std::max(last, to[0]);
      } else if (run > 0) {
        const bool is_before = rise * dy > 0;
        const double dx = is_before ? -margin : margin;
        const column start = from[0] + dx + (is_before ? 0 : 1);
        edges.push_back(
            {store.keep({from[0] + dx, from[1] + dy, run, rise}), start, start + run - 1, floor});
      }
    }
    edges.push_back(
        {store.keep(arc::level((*outermost)[1] + dy)), first - margin, last + margin, floor});
  }

  std::span<const point> lower_;  // from the leftmost corner to the rightmost
  std::span<const point> upper_;  // and back
};

}  // namespace pairscope::detail
