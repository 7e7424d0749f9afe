#pragma once

// Counts the pairs of boxes in a window without listing them. A `count` on an axis-aligned engine
// turns to this when listing runs long.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "pairscope/detail/objects/numbered_objects.hpp"

namespace pairscope::detail {

/// Counts by inclusion and exclusion: on each axis in turn, it takes all pairs and subtracts those
/// that lie apart on that axis. That takes O(n log^D n) steps, and far fewer on piles.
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
  using corner = key_point<D> key_box<D>::*;

  explicit pair_counter(std::uint64_t limit) : limit_(limit) {}

  /// Counts the pairs that meet on `axis` and on all later axes. Reorders both lists.
  PAIRSCOPE_NOINLINE std::uint64_t meeting(boxes a, boxes b, std::size_t axis) {
    if (axis == D || a.empty() || b.empty()) return std::uint64_t{a.size()} * b.size();
    return meeting(a, b, axis + 1) - apart(a, b, axis) - apart(b, a, axis);
  }

  /// Counts the pairs in which the box of `low` ends before the box of `high` starts on `axis`, and
  /// which meet on all later axes. Each call halves a range of keys, so the recursion is at most 31
  /// deep for each axis.
  std::uint64_t apart(boxes low, boxes high, std::size_t axis) {
    steps_ += low.size() + high.size() + 1;
    if (low.empty() || high.empty() || steps_ > limit_) return 0;
    const auto [first_end, last_end] = range_of(low, &key_box<D>::hi, axis);
    const auto [first_start, last_start] = range_of(high, &key_box<D>::lo, axis);
    if (first_end >= last_start) return 0;
    if (last_end < first_start) return meeting(low, high, axis + 1);

    const key cut = first_end + (last_start - first_end) / 2;
    const std::size_t lows = put_first(low, &key_box<D>::hi, axis, cut);
    const std::size_t highs = put_first(high, &key_box<D>::lo, axis, cut);
    const std::uint64_t within = apart(low.first(lows), high.first(highs), axis) +
                                 apart(low.subspan(lows), high.subspan(highs), axis);
    return within + meeting(low.first(lows), high.subspan(highs), axis + 1);
  }

  static std::array<key, 2> range_of(boxes some, corner end, std::size_t axis) {
    std::array range{(some[0].*end)[axis], (some[0].*end)[axis]};
    for (const key_box<D>& box : some) {
      range = {std::min(range[0], (box.*end)[axis]), std::max(range[1], (box.*end)[axis])};
    }
    return range;
  }

  /// Moves the boxes whose `end` on `axis` is at most `cut` to the front, and returns their number.
  static std::size_t put_first(boxes some, corner end, std::size_t axis, key cut) {
    const auto is_first = [&](const key_box<D>& box) { return (box.*end)[axis] <= cut; };
    return static_cast<std::size_t>(
        std::partition(some.data(), some.data() + some.size(), is_first) - some.data());
  }

  std::uint64_t limit_;
  std::uint64_t steps_ = 0;
};

}  // namespace pairscope::detail
