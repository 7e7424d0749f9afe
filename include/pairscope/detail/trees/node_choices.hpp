#pragma once

// The heuristics of a `dynamic_tree`: where it puts a new box, and how it splits a full node. Both
// affect speed alone.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "pairscope/detail/trees/dynamic_node.hpp"

namespace pairscope::detail {

/// The sum of a box's sides, scaled so that it cannot overflow. Unlike a volume it tells flat boxes
/// apart.
template <std::size_t D>
PAIRSCOPE_INLINE double girth_of(const aabb<double, D>& box) {
  double sum = 0;
  PAIRSCOPE_UNROLL
  for (std::size_t axis = 0; axis < D; ++axis) sum += box.hi[axis] / 64 - box.lo[axis] / 64;
  return sum;
}

template <std::size_t D, tree_kind Kind>
struct node_choices {
  using node = dynamic_node<D, Kind>;
  using entry = typename node::entry;

  /// The cost that the tree keeps low. It is the girth of an entry's bounds, less that of its
  /// common box if it has one. The difference measures how far apart the items' sides lie.
  PAIRSCOPE_INLINE static double spread_of(const entry& own) {
    return node::has_commons ? girth_of(own.bounds) - girth_of(own.common) : girth_of(own.bounds);
  }

  PAIRSCOPE_INLINE static double growth_of(const entry& own, const entry& more) {
    return spread_of(node::joined(own, more)) - spread_of(own);
  }

  /// The lane in `among` whose spread grows least if it takes `more`. Ties go to the smallest.
  static std::size_t best_lane(const node& parent, const entry& more, lane_mask among) {
    if constexpr (!node::has_commons) {
      const lane_mask holding = among & parent.meeting({more.bounds.hi, more.bounds.lo});
      if (holding != 0) among = holding;
    }
    auto best = static_cast<std::size_t>(std::countr_zero(among));
    if (std::has_single_bit(among)) return best;
    for (double least = std::numeric_limits<double>::infinity(); among != 0;) {
      const std::size_t lane = pop_lane(among);
      const entry own = parent.get(lane);
      const double cost = growth_of(own, more) + spread_of(own) * 0x1p-20;
      best = cost < least ? lane : best;
      least = std::min(cost, least);
    }
    return best;
  }

  /// The lanes that a full node should give to a new one. It sorts the lanes by each side of their
  /// boxes in turn, and takes the cut that leaves the least spread.
  PAIRSCOPE_NOINLINE static lane_mask best_half(const node& full) {
    constexpr std::size_t width = node::width;
    constexpr std::size_t fewest = width / 4 + 1;
    lane_mask best = 0;
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t side = 0; side < 2 * D; ++side) {
      const auto order = order_of((side < D ? full.lo : full.hi)[side % D]);
      std::array<double, width> spread_from{};
      entry part = full.get(order.back());
      for (std::size_t at = width; at-- > fewest;) {
        part = node::joined(part, full.get(order[at]));
        spread_from[at] = spread_of(part);
      }
      part = full.get(order.front());
      lane_mask front = 0;
      for (std::size_t count = 1; count <= width - fewest; ++count) {
        part = node::joined(part, full.get(order[count - 1]));
        front |= lane_mask{1} << order[count - 1];
        const double cost = spread_of(part) + spread_from[count];
        if (count < fewest || cost > least || (cost == least && count > width / 2)) continue;
        least = cost;
        best = front;
      }
    }
    return best;
  }

 private:
  static std::array<std::uint8_t, node::width> order_of(
      const std::array<double, node::width>& row) {
    std::array<std::uint8_t, node::width> order{};
    for (std::size_t lane = 0; lane < node::width; ++lane) {
      std::size_t rank = 0;
      for (std::size_t other = 0; other < lane; ++other) rank += row[other] <= row[lane] ? 1U : 0U;
      for (std::size_t other = lane; other < node::width; ++other)
        rank += row[other] < row[lane] ? 1U : 0U;
      order[rank] = static_cast<std::uint8_t>(lane);
    }
    return order;
  }
};

}  // namespace pairscope::detail
