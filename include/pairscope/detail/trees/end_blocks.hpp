#pragma once

// Cuts one axis of a segment tree into blocks. They take the place of the textbook's elementary
// intervals, so that the tree over them is small.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/trees/canonical.hpp"
#include "pairscope/detail/trees/layered.hpp"

namespace pairscope::detail {

/// The ends of some boxes on one axis, sorted with low ends before equal high ones, and cut into
/// blocks. A box that contains a probe's low end either starts in that end's block, or starts
/// earlier and reaches that block. A search by blocks finds a box that misses the probe on this
/// axis only if the box has an end in the probe's first or last block.
template <coordinate T, std::size_t D, std::size_t Axis>
class end_blocks {
 public:
  static constexpr std::size_t block_size = 256;

  /// Builds the blocks. Returns, for each member, the run of blocks that it reaches after the block
  /// that it starts in.
  buffer<block_run> assign(std::span<const aabb<T, D>> boxes, member_span members) {
    const std::size_t count = members.size();
    const auto sorted = sorted_by(2 * count, [&](std::size_t end) {
      return end < count ? boxes[members[end]].lo[Axis] : boxes[members[end - count]].hi[Axis];
    });
    buffer<block_run> reached(count);
    firsts_.reserve(blocks_for(2 * count, block_size));
    for (std::size_t at = 0; at < sorted.size(); ++at) {
      const auto [value, end] = sorted[at];
      if (at % block_size == 0) firsts_.push_back({value, end >= count});
      (end < count ? reached[end].begin : reached[end - count].end) =
          static_cast<std::uint32_t>(at / block_size + 1);
    }
    return reached;
  }

  [[nodiscard]] std::size_t size() const { return firsts_.size(); }

  /// The blocks of the probe's two ends.
  [[nodiscard]] std::pair<std::size_t, std::size_t> around(const aabb<T, D>& probe) const {
    const T from = probe.lo[Axis];
    const std::size_t first = count_before(firsts_, [&](const block_start& start) {
      return start.is_high ? start.value < from : start.value <= from;
    });
    const std::size_t last = count_before(
        firsts_, [&](const block_start& start) { return start.value <= probe.hi[Axis]; });
    return {std::max<std::size_t>(first, 1) - 1, std::max<std::size_t>(last, 1) - 1};
  }

  void fields(field_visitor auto& visit) const { visit(firsts_); }

 private:
  struct block_start {
    T value;
    bool is_high;

    void fields(field_visitor auto& visit) const { visit(value, is_high); }
  };

  buffer<block_start> firsts_;
};

}  // namespace pairscope::detail
