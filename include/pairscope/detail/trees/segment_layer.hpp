#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "pairscope/detail/trees/canonical.hpp"
#include "pairscope/detail/trees/interval_list.hpp"

namespace pairscope::detail {

/// One axis of a segment tree. The boxes' ends are sorted, low before high at equal values, and cut
/// into blocks. A box that contains the probe's low end starts in that end's block, or started
/// earlier and reaches it. A `Hereditary` layer also finds the boxes that start further on inside
/// the probe. Only boxes with an end in the first or last block can be found in vain.
template <coordinate T, std::size_t D, std::size_t Axis, bool Hereditary>
class segment_layer {
 public:
  using box = aabb<T, D>;

  segment_layer() = default;

  segment_layer(std::span<const box> boxes, member_span members) {
    const std::size_t count = members.size();
    if (count <= block_size) {
      few_ = {boxes, members};
      return;
    }
    const auto sorted = sorted_by(2 * count, [&](std::size_t end) {
      return end < count ? boxes[members[end]].lo[Axis] : boxes[members[end - count]].hi[Axis];
    });
    const std::size_t blocks = blocks_for(2 * count, block_size);
    buffer<block_run> reached(count);
    firsts_.reserve(blocks);
    for (std::size_t at = 0; at < sorted.size(); ++at) {
      const auto [value, end] = sorted[at];
      if (at % block_size == 0) firsts_.push_back({value, end >= count});
      (end < count ? reached[end].begin : reached[end - count].end) =
          static_cast<std::uint32_t>(at / block_size + 1);
    }

    const auto make = [&](member_span set) { return inner(boxes, set); };
    spanning_ = {blocks, members, reached, make};
    starting_ = {blocks, members, [&](std::size_t at) { return reached[at].begin - 1; }, make,
                 Hereditary ? blocks : 1};
  }

  bool search(layer_search<box>& walk) const {
    if (firsts_.empty()) return few_.search(walk);
    ++walk.nodes_visited;
    const T from = walk.probe.lo[Axis];
    const T to = walk.probe.hi[Axis];
    const std::uint32_t first = last_block([&](const block_start& start) {
      return start.is_high ? start.value < from : start.value <= from;
    });
    const std::uint32_t last =
        Hereditary ? last_block([&](const block_start& start) { return start.value <= to; })
                   : first;
    const auto descend = [&](const inner& set) { return set.search(walk); };
    return spanning_.visit_over(first, descend) && starting_.visit_within(first, last + 1, descend);
  }

  [[nodiscard]] std::size_t memory_usage() const {
    return heap_bytes(few_, firsts_, spanning_, starting_);
  }

 private:
  using inner = std::conditional_t<Axis + 2 == D, interval_list<T, D>,
                                   segment_layer<T, D, Axis + 1, Hereditary>>;

  static constexpr std::size_t block_size = 256;

  struct block_start {
    T value;
    bool is_high;
  };

  /// The last block whose start satisfies `before`, or the first block.
  template <std::predicate<const block_start&> Before>
  [[nodiscard]] std::uint32_t last_block(const Before& before) const {
    return static_cast<std::uint32_t>(std::max<std::size_t>(count_before(firsts_, before), 1) - 1);
  }

  interval_list<T, D> few_;  // all the members, if they are no more than a block
  buffer<block_start> firsts_;
  spanning_sets<inner> spanning_;
  subtree_sets<inner, 4> starting_;
};

template <coordinate T, std::size_t D, bool Hereditary>
using layered_boxes =
    layered<aabb<T, D>,
            std::conditional_t<D == 1, interval_list<T, D>, segment_layer<T, D, 0, Hereditary>>>;

}  // namespace pairscope::detail
