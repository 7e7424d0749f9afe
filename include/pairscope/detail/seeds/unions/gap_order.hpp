#pragma once

// The order in which `overlap_map` packs its trapezoids into a tree. It affects speed alone.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/exact/real.hpp"
#include "pairscope/detail/simd/lanes.hpp"
#include "pairscope/detail/support/groups.hpp"
#include "pairscope/detail/support/sort.hpp"

namespace pairscope::detail {

/// Orders boxes for a packed tree. Unlike a space-filling curve through their centres, it keeps the
/// two sides of a long narrow gap in different nodes. A window that lies in the gap then meets few
/// nodes.
class gap_order {
 public:
  static buffer<std::uint32_t> of(std::span<const bounding_box> boxes) {
    return std::move(gap_order(boxes).order_);
  }

 private:
  explicit gap_order(std::span<const bounding_box> boxes)
      : boxes_(boxes), order_(first_numbers(boxes.size())) {
    arrange(0, boxes.size(), 1);
  }

  /// Sorts a range by its boxes' middles, or by their low ends.
  void sort(std::size_t begin, std::size_t end, std::size_t axis, bool by_middle) {
    auto sorted = sorted_by(end - begin, [&](std::size_t at) {
      const bounding_box& box = boxes_[order_[begin + at]];
      return box.lo[axis] + (by_middle ? box.hi : box.lo)[axis];
    });
    for (auto& item : sorted) item.index = order_[begin + item.index];
    for (std::size_t at = begin; at < end; ++at) order_[at] = sorted[at - begin].index;
  }

  /// Cuts along a gap if there is one, and then halves each part, so the depth is logarithmic.
  void arrange(std::size_t begin, std::size_t end, std::size_t axis) {
    constexpr std::size_t least_to_cut = 512;
    for (const std::size_t past :
         end - begin >= least_to_cut ? cut(begin, end, axis) : std::array{end, end, end}) {
      if (past - begin > lane_count) {
        const std::size_t middle = halve(begin, past);
        arrange(begin, middle, 1 - axis);
        arrange(middle, past, 1 - axis);
      }
      begin = past;
    }
  }

  /// Finds a line with many boxes on both sides and few across it. Returns the ends of three runs:
  /// the boxes before the line, those across it, and those after it.
  std::array<std::size_t, 3> cut(std::size_t begin, std::size_t end, std::size_t axis) {
    const std::size_t count = end - begin;
    const auto box = [&](std::size_t at) -> const bounding_box& {
      return boxes_[order_[begin + at]];
    };
    sort(begin, end, axis, false);
    const auto highs = sorted_by(count, [&](std::size_t at) { return box(at).hi[axis]; });
    std::size_t best = 0;
    std::size_t best_score = 0;
    for (std::size_t after = 0, before = 0; after < count; ++after) {
      while (highs[before].value < box(after).lo[axis]) ++before;
      const std::size_t gain = std::min(before, count - after);
      const std::size_t loss = 8 * (after - before);
      if (gain <= loss + best_score) continue;
      best = after;
      best_score = gain - loss;
    }
    if (best == 0) return {end, end, end};
    const double line = box(best).lo[axis];
    const auto across =
        std::partition(&order_[begin], &order_[begin + best],
                       [&](std::uint32_t index) { return boxes_[index].hi[axis] < line; });
    return {static_cast<std::size_t>(across - order_.data()), begin + best, end};
  }

  /// Splits across the axis on which the middles spread most, at a border between the tree's nodes.
  std::size_t halve(std::size_t begin, std::size_t end) {
    bounding_box middles = no_bounds;
    for (std::size_t at = begin; at < end; ++at) {
      const bounding_box& box = boxes_[order_[at]];
      middles = hull(middles, point_box<double, 2>({box.lo[0] + box.hi[0], box.lo[1] + box.hi[1]}));
    }
    sort(begin, end, middles.hi[0] - middles.lo[0] < middles.hi[1] - middles.lo[1] ? 1 : 0, true);
    const std::size_t unit = std::bit_floor((end - begin) / 2);
    return (begin + end + unit) / 2 / unit * unit;
  }

  std::span<const bounding_box> boxes_;
  buffer<std::uint32_t> order_;
};

}  // namespace pairscope::detail
