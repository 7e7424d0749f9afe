#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/structures/layers/canonical.hpp"
#include "pairscope/structures/layers/interval_list.hpp"
#include "pairscope/structures/layers/layered.hpp"
#include "pairscope/support/groups.hpp"
#include "pairscope/support/memory.hpp"
#include "pairscope/support/sort.hpp"

namespace pairscope::detail {

/// One axis of a segment tree. The boxes' ends are sorted, low before high at equal values, and cut
/// into blocks. A box that contains the probe's low end has an end in that end's block, or spans
/// the block. A `Hereditary` layer also finds the boxes that start further on inside the probe.
template <coordinate T, std::size_t D, std::size_t Axis, bool Hereditary>
class segment_layer {
 public:
  using box = aabb<T, D>;

  segment_layer() = default;

  segment_layer(std::span<const box> boxes, member_span members) {
    const std::size_t count = members.size();
    if (count <= block_size) {
      ends_.assign(members.begin(), members.end());
      return;
    }
    const auto sorted = sorted_by(2 * count, [&](std::size_t end) {
      return end < count ? boxes[members[end]].lo[Axis] : boxes[members[end - count]].hi[Axis];
    });
    const std::size_t blocks = blocks_for(2 * count, block_size);
    buffer<block_run> spanned(count);
    ends_.reserve(2 * count);
    firsts_.reserve(blocks);
    for (const indexed<T>& end : sorted) {
      const auto block = static_cast<std::uint32_t>(ends_.size() / block_size);
      if (ends_.size() % block_size == 0) firsts_.push_back({end.value, end.index >= count});
      if (end.index < count) {
        spanned[end.index].begin = block + 1;
        ends_.push_back(members[end.index]);
      } else {
        block_run& run = spanned[end.index - count];
        run.end = block;
        ends_.push_back(members[end.index - count] | high_end | (run.begin > block ? repeat : 0));
      }
    }

    const auto make = [&](member_span set) { return inner(boxes, set); };
    spanning_ = {blocks, members, spanned, make};
    if constexpr (Hereditary) {
      starting_ = {blocks, members, [&](std::size_t at) { return spanned[at].begin - 1; }, make};
    }
  }

  bool search(layer_search<box>& walk) const {
    if (firsts_.empty()) return walk.scan(ends_);
    const T from = walk.probe.lo[Axis];
    const auto first = last_block([&](const block_start& start) {
      return start.is_high ? start.value < from : start.value <= from;
    });
    const auto descend = [&](const inner& set) { return set.search(walk); };
    if (!scan(walk, first, repeat) || !spanning_.visit_over({first, first + 1}, descend)) {
      return false;
    }
    if constexpr (Hereditary) {
      const T to = walk.probe.hi[Axis];
      const auto last = last_block([&](const block_start& start) { return start.value <= to; });
      if (last != first) {
        return scan(walk, last, high_end) && starting_.visit_between(first, last, descend);
      }
    }
    return true;
  }

  [[nodiscard]] std::size_t memory_usage() const {
    return heap_bytes(ends_, firsts_, spanning_, starting_);
  }

 private:
  using inner = std::conditional_t<Axis + 2 == D, interval_list<T, D>,
                                   segment_layer<T, D, Axis + 1, Hereditary>>;

  static constexpr std::size_t block_size = 64;
  // Flags on an entry of `ends_`. A repeat is a high end whose low end is in the same block.
  static constexpr std::uint32_t high_end = 1U << 31;
  static constexpr std::uint32_t repeat = 1U << 30;

  struct block_start {
    T value;
    bool is_high;
  };

  /// The last block whose start satisfies `before`, or the first block.
  template <std::predicate<const block_start&> Before>
  [[nodiscard]] std::uint32_t last_block(const Before& before) const {
    return static_cast<std::uint32_t>(std::max<std::size_t>(count_before(firsts_, before), 1) - 1);
  }

  bool scan(layer_search<box>& walk, std::size_t block, std::uint32_t skipped) const {
    ++walk.nodes_visited;
    const std::size_t end = std::min((block + 1) * block_size, ends_.size());
    for (std::size_t at = block * block_size; at < end; ++at) {
      if ((ends_[at] & skipped) == 0 && !walk.test(ends_[at] & ~(high_end | repeat))) return false;
    }
    return true;
  }

  buffer<std::uint32_t> ends_;  // just the members, if they fit one block
  buffer<block_start> firsts_;
  spanning_sets<inner> spanning_;
  subtree_sets<inner, 4> starting_;
};

template <coordinate T, std::size_t D, bool Hereditary>
using layered_boxes =
    layered<aabb<T, D>,
            std::conditional_t<D == 1, interval_list<T, D>, segment_layer<T, D, 0, Hereditary>>>;

}  // namespace pairscope::detail
