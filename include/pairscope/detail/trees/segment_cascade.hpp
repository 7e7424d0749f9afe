#pragma once

// The last two axes of `segment_tree` and `point_enclosure`, which in the plane is the whole
// structure. With fractional cascading, t answers cost O((t + 1) log n).

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/trees/end_blocks.hpp"
#include "pairscope/detail/trees/interval_list.hpp"

namespace pairscope::detail {

/// A binary tree stands over the `end_blocks`. Each node has the ends under it, sorted by where
/// their boxes start on the last axis. A box starts *in time* if it starts there no later than the
/// probe ends. One binary search at the root finds the boxes that do, and counts of bits carry that
/// position down to every node and into its lists.
///
/// A plain layer finds the boxes that contain the probe's low end on the first of the two axes. A
/// `Hereditary` layer also finds the boxes that start further on, inside the probe.
template <coordinate T, std::size_t D, bool Hereditary>
class segment_cascade {
 public:
  using box = aabb<T, D>;

  segment_cascade() = default;

  segment_cascade(std::span<const box> boxes, member_span members) {
    if (members.size() <= block_size) {
      few_ = {boxes, members};
      return;
    }
    members_.append(members);
    const buffer<block_run> reached = blocks_.assign(boxes, members);
    buffer<end> ends(2 * members.size());
    for (std::size_t at = 0; at < members.size(); ++at) {
      const std::uint32_t low = reached[at].begin - 1;
      const std::uint32_t high = reached[at].end - 1;
      ends[2 * at] = {members[at], low, high, false};
      ends[2 * at + 1] = {members[at], high, low, true};
    }
    buffer<end> next(ends.size());
    levels_.resize(static_cast<std::size_t>(std::bit_width(blocks_.size() - 1)) + 1);
    for (std::size_t height = levels_.size(); height-- > 0; ends.swap(next)) {
      fill_level(boxes, ends, height);
      const auto goes_right = [&](const end& each) {
        return (each.block >> (height - 1) & 1) != 0;
      };
      if (height > 0)
        levels_[height].right = deal_to_children(ends, block_size << height, goes_right, next);
    }
  }

  bool search(layer_search<box>& walk) const {
    if (levels_.empty()) return few_.search(walk);
    const auto [first, last] = blocks_.around(walk.probe);
    return descend(walk, first, Hereditary ? last : first, levels_.size() - 1, 0,
                   2 * starting_in_time(walk, members_));
  }

  void fields(field_visitor auto& visit) const { visit(few_, members_, blocks_, levels_, ending_); }

 private:
  static constexpr std::size_t block_size = end_blocks<T, D, D - 2>::block_size;
  // Only every third level lists the boxes that start under its nodes.
  static constexpr std::size_t listed_every = 3;

  struct end {
    std::uint32_t member;
    std::uint32_t block;
    std::uint32_t other_block;
    bool is_high;
  };

  /// Picks some of a level's ends, and keeps their boxes in one interval list for each node.
  struct chosen_ends {
    template <std::predicate<const end&> Chooses>
    void fill(std::span<const box> boxes, const buffer<end>& ends, std::size_t height,
              const Chooses& chooses) {
      chosen = ranked_bits(ends.size(), [&](std::size_t at) { return chooses(ends[at]); });
      lists.reserve(chosen.ones_before(ends.size()));
      std::uint32_t node = ~std::uint32_t{0};
      for (const end& each : ends) {
        if (!chooses(each)) continue;
        const std::uint32_t own = each.block >> height;
        lists.add(boxes, each.member, std::exchange(node, own) != own);
      }
      lists.finish(boxes);
    }

    /// Searches the chosen ends among the first `count` of the node whose first block is `block`.
    bool search(layer_search<box>& walk, std::size_t block, std::size_t count) const {
      const std::size_t begin = block * block_size;
      return lists.search(walk, chosen.ones_before(begin), chosen.ones_before(begin + count));
    }

    void fields(field_visitor auto& visit) const { visit(chosen, lists); }

    ranked_bits chosen;
    interval_lists<T, D> lists;
  };

  struct level {
    ranked_bits right;
    chosen_ends over_sibling;  // the boxes that pass from a node right across its sibling
    chosen_ends starting;

    void fields(field_visitor auto& visit) const { visit(right, over_sibling, starting); }
  };

  void fill_level(std::span<const box> boxes, const buffer<end>& ends, std::size_t height) {
    level& here = levels_[height];
    here.over_sibling.fill(boxes, ends, height, [&](const end& each) {
      return ((each.block >> height & 1) != 0) == each.is_high &&
             (each.block ^ each.other_block) >> height > 1;
    });
    if (height == 0 || (Hereditary && height % listed_every == 0 && height + 2 < levels_.size())) {
      here.starting.fill(boxes, ends, height, [](const end& each) { return !each.is_high; });
    }
    if (height > 0) return;
    ending_.fill(boxes, ends, 0,
                 [](const end& each) { return each.is_high && each.block != each.other_block; });
  }

  /// Searches the node whose first block is `block`, and whose first `count` ends belong to boxes
  /// that start in time. The probe covers the blocks from `first` to `last`.
  bool descend(layer_search<box>& walk, std::size_t first, std::size_t last, std::size_t height,
               std::size_t block, std::size_t count) const {
    if (count == 0) return true;
    ++walk.nodes_visited;
    const level& here = levels_[height];
    const std::size_t past = block + (std::size_t{1} << height);
    if ((block ^ first) >> height == 1 && !here.over_sibling.search(walk, block, count))
      return false;
    if (past <= first || block > last) return true;
    if (height == 0 && block == first && !ending_.search(walk, block, count)) return false;
    if (height == 0 || (block > first && past <= last && !here.starting.chosen.empty())) {
      return here.starting.search(walk, block, count);
    }
    const std::size_t begin = block * block_size;
    const std::size_t right = here.right.ones_before(begin + count) - here.right.ones_before(begin);
    return descend(walk, first, last, height - 1, block, count - right) &&
           descend(walk, first, last, height - 1, (block + past) / 2, right);
  }

  interval_list<T, D> few_;  // all the members, if they are no more than a block
  buffer<std::uint32_t> members_;
  end_blocks<T, D, D - 2> blocks_;
  buffer<level> levels_;
  chosen_ends ending_;  // the boxes that end in a block and start in an earlier one
};

}  // namespace pairscope::detail
