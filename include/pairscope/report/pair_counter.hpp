#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/seeds/objects.hpp"
#include "pairscope/support/buffer.hpp"

namespace pairscope::detail {

/// Counts the pairs in a window without finding them, in O(n log^D n) steps and far fewer on piles:
/// on each axis in turn, all pairs less those that lie apart there.
template <std::size_t D>
class pair_counter {
 public:
  /// Gives nothing if it would take more than about `steps`.
  static std::optional<std::uint64_t> count(const numbered_objects<D>& objects,
                                            const key_box<D>& window, std::uint64_t steps) {
    const auto in_window = [&](std::size_t colour) {
      buffer<key_box<D>> kept;
      for (const key_box<D>& box : objects.of_colour(colour)) {
        if (meets(box, window)) kept.push_back(box);
      }
      return kept;
    };
    buffer<key_box<D>> first = in_window(0);
    buffer<key_box<D>> second = in_window(objects.opposite(0));
    pair_counter counter(steps);
    const std::uint64_t ordered = counter.meeting(first, second, 0);
    if (counter.steps_ > steps) return std::nullopt;
    return objects.colour_count == 2 ? ordered : (ordered - first.size()) / 2;
  }

 private:
  using boxes = std::span<key_box<D>>;

  explicit pair_counter(std::uint64_t limit) : limit_(limit) {}

  /// The pairs that meet on `axis` and all later ones. Reorders both lists.
  std::uint64_t meeting(boxes a, boxes b, std::size_t axis) {
    if (axis == D || a.empty() || b.empty()) return std::uint64_t{a.size()} * b.size();
    return meeting(a, b, axis + 1) - apart(a, b, axis) - apart(b, a, axis);
  }

  /// The pairs in which `low` ends before `high` starts on `axis`, and which meet on all later
  /// axes. Each call halves a range of keys, so the depth is at most 31 an axis.
  std::uint64_t apart(boxes low, boxes high, std::size_t axis) {
    steps_ += low.size() + high.size() + 1;
    if (low.empty() || high.empty() || steps_ > limit_) return 0;
    const auto end_of = [&](const key_box<D>& box) { return box.hi[axis]; };
    const auto start_of = [&](const key_box<D>& box) { return box.lo[axis]; };
    const auto [first_end, last_end] = std::ranges::minmax(low, {}, end_of);
    const auto [first_start, last_start] = std::ranges::minmax(high, {}, start_of);
    if (end_of(first_end) >= start_of(last_start)) return 0;
    if (end_of(last_end) < start_of(first_start)) return meeting(low, high, axis + 1);

    const key cut = end_of(first_end) + (start_of(last_start) - end_of(first_end)) / 2;
    const auto before_cut = [&](key value) { return value <= cut; };
    const std::size_t lows = low.size() - std::ranges::partition(low, before_cut, end_of).size();
    const std::size_t highs =
        high.size() - std::ranges::partition(high, before_cut, start_of).size();
    const std::uint64_t within = apart(low.first(lows), high.first(highs), axis) +
                                 apart(low.subspan(lows), high.subspan(highs), axis);
    return within + meeting(low.first(lows), high.subspan(highs), axis + 1);
  }

  std::uint64_t limit_;
  std::uint64_t steps_ = 0;
};

}  // namespace pairscope::detail
