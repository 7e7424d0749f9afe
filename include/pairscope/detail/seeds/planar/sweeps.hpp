#pragma once

// The two sweeps that find the witnesses of rectangles and segments, each in O(n log n) however
// many pairs there are. *Subjects* are the rectangles that get witnesses, and *obstacles* are their
// possible partners: the other set, or the subjects themselves if there is only one. Both sweeps
// concern the lower edges across `axis`, which are left edges for axis 0 and bottom edges for axis
// 1.

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/seeds/planar/max_tree.hpp"
#include "pairscope/detail/support/sort.hpp"

namespace pairscope::detail {

/// Rectangles, with their ends sorted on both axes.
struct sorted_rectangles {
  using end_list = buffer<indexed<key>>;

  sorted_rectangles() = default;
  explicit sorted_rectangles(std::span<const key_box<2>> all, const build_step& step = {}) {
    sort(all, step);
  }

  void sort(std::span<const key_box<2>> all, const build_step& step) {
    boxes = all;
    step.for_each(2, [&](std::size_t axis) {
      lows[axis] = sorted_by(all.size(), [&](std::size_t box) { return all[box].lo[axis]; });
      highs[axis] = sorted_by(all.size(), [&](std::size_t box) { return all[box].hi[axis]; });
      rank[axis].resize(all.size());
      for (std::uint32_t at = 0; at < all.size(); ++at) rank[axis][lows[axis][at].index] = at;
    });
  }

  /// How many rectangles start at or before `bound`.
  [[nodiscard]] std::size_t starting_by(std::size_t axis, key bound) const {
    return count_before(lows[axis], [&](indexed<key> low) { return low.value <= bound; });
  }

  std::span<const key_box<2>> boxes;
  std::array<end_list, 2> lows;
  std::array<end_list, 2> highs;
  std::array<buffer<std::uint32_t>, 2> rank;  ///< Each rectangle's position in `lows`.
};

/// The part of a rectangle's lower edge across `axis` that lies between two keys.
inline key_box<2> edge_part(const key_box<2>& box, std::size_t axis, key from, key to) {
  key_box<2> part = lower_side(box, axis);
  part.lo[1 - axis] = from;
  part.hi[1 - axis] = to;
  return part;
}

/// Calls `found(subject, first, last)` for each subject whose edge meets an obstacle. `first` is
/// the longest part of the edge that one obstacle covers from the edge's low end, or else the first
/// covered point; `last` is its mirror image. If `subjects` and `obstacles` are the same object,
/// only rectangles earlier in the sweep are obstacles. So no rectangle covers itself, and of two
/// edges that overlap only one gets the witness.
template <callable<std::uint32_t, key_box<2>, key_box<2>> Found>
void sweep_covered_edges(const sorted_rectangles& subjects, const sorted_rectangles& obstacles,
                         std::size_t axis, const Found& found) {
  const std::size_t along = 1 - axis;
  const std::size_t count = obstacles.boxes.size();
  const auto& starts = obstacles.lows[along];
  // The obstacles on the sweep line: where each ends along the line, in order of where it starts.
  max_tree reach(count);
  std::size_t entered = 0;
  std::size_t left = 0;
  for (std::size_t at = 0; at < subjects.boxes.size(); ++at) {
    const auto [line, subject] = subjects.lows[axis][at];
    const std::size_t eligible = &subjects == &obstacles ? at : count;
    for (; entered < eligible && obstacles.lows[axis][entered].value <= line; ++entered) {
      const std::uint32_t obstacle = obstacles.lows[axis][entered].index;
      reach.insert(obstacles.rank[along][obstacle], obstacles.boxes[obstacle].hi[along]);
    }
    for (; left < count && obstacles.highs[axis][left].value < line; ++left) {
      reach.erase(obstacles.rank[along][obstacles.highs[axis][left].index]);
    }

    const key_box<2>& box = subjects.boxes[subject];
    const key from = box.lo[along];
    const key to = box.hi[along];
    const std::size_t lowest = reach.first_reaching(from);
    if (lowest >= count || starts[lowest].value > to) continue;
    const auto reach_from = [&](key point) {
      return std::min(to, reach.greatest_before(obstacles.starting_by(along, point)));
    };
    const key first_from = std::max(from, starts[lowest].value);
    const key first_to = first_from == from ? reach_from(from) : first_from;
    const key last_to = first_to == to ? to : reach_from(to);
    const key last_from =
        last_to == to ? std::max(from, starts[reach.first_reaching(to)].value) : last_to;
    found(subject, edge_part(box, axis, first_from, first_to),
          edge_part(box, axis, last_from, last_to));
  }
}

/// Calls `found(subject, part)` for each subject that an obstacle's edge crosses, sticking out on
/// both sides. `part` is the first such edge on `axis`, clipped to the subject.
template <callable<std::uint32_t, key_box<2>> Found>
void sweep_crossing_edges(const sorted_rectangles& subjects, const sorted_rectangles& obstacles,
                          std::size_t axis, const Found& found) {
  const std::size_t along = 1 - axis;
  const std::size_t count = obstacles.boxes.size();
  // The edges that start before the subject does: where each ends, in their order on `axis`.
  max_tree reach(count);
  std::size_t entered = 0;
  for (const auto [from, subject] : subjects.lows[along]) {
    for (; entered < count && obstacles.lows[along][entered].value < from; ++entered) {
      const std::uint32_t obstacle = obstacles.lows[along][entered].index;
      reach.insert(obstacles.rank[axis][obstacle], obstacles.boxes[obstacle].hi[along]);
    }
    key_box<2> part = subjects.boxes[subject];
    const std::size_t edge =
        reach.first_reaching(part.hi[along] + 1, obstacles.starting_by(axis, part.lo[axis] - 1));
    if (edge >= count || obstacles.lows[axis][edge].value > part.hi[axis]) continue;
    part.lo[axis] = part.hi[axis] = obstacles.lows[axis][edge].value;
    found(subject, part);
  }
}

}  // namespace pairscope::detail
