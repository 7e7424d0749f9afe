#pragma once

// The layers of the public `range_tree`. A `cascade_layer` searches the last two axes, and a
// `range_layer` each axis before those.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>

#include "pairscope/detail/trees/canonical.hpp"
#include "pairscope/detail/trees/layered.hpp"
#include "pairscope/detail/trees/ranked_bits.hpp"

namespace pairscope::detail {

/// Points sorted on one axis and cut into blocks.
template <coordinate T, std::size_t D, std::size_t Axis, std::size_t BlockSize>
class point_blocks {
 public:
  /// Returns the block of each member.
  buffer<std::uint32_t> assign(std::span<const std::array<T, D>> points, member_span members) {
    const auto sorted =
        sorted_by(members.size(), [&](std::size_t at) { return points[members[at]][Axis]; });
    buffer<std::uint32_t> block_of(members.size());
    firsts_.reserve(blocks_for(members.size(), BlockSize));
    for (std::size_t at = 0; at < sorted.size(); ++at) {
      if (at % BlockSize == 0) firsts_.push_back(sorted[at].value);
      block_of[sorted[at].index] = static_cast<std::uint32_t>(at / BlockSize);
    }
    return block_of;
  }

  [[nodiscard]] std::size_t size() const { return firsts_.size(); }

  /// The first and the last block that may hold points of the range. The blocks between them lie
  /// wholly in the range on this axis.
  [[nodiscard]] std::pair<std::size_t, std::size_t> around(const aabb<T, D>& range) const {
    const std::size_t below = count_before(firsts_, [&](T v) { return v < range.lo[Axis]; });
    const std::size_t until = count_before(firsts_, [&](T v) { return v <= range.hi[Axis]; });
    return {std::max<std::size_t>(below, 1) - 1, std::max<std::size_t>(until, 1) - 1};
  }

  void fields(field_visitor auto& visit) const { visit(firsts_); }

 private:
  buffer<T> firsts_;
};

/// The last two axes: a binary tree on the first, whose nodes list their points in the order of the
/// second. Fractional cascading carries one binary search at the root down to every node: a bit for
/// each entry says which child it goes to, so a position in a child's list is a count of bits.
template <coordinate T, std::size_t D>
class cascade_layer {
 public:
  using point = std::array<T, D>;

  cascade_layer() = default;

  cascade_layer(std::span<const point> points, member_span members) {
    if (members.empty()) return;
    buffer<std::uint32_t> block_of = blocks_.assign(points, members);
    buffer<std::uint32_t> order = first_numbers(members.size());
    buffer<std::uint32_t> next(members.size());
    levels_.resize(static_cast<std::size_t>(std::bit_width(blocks_.size() - 1)) + 1);
    for (std::size_t height = levels_.size(); height-- > 0;) {
      level& here = levels_[height];
      if (height % listed_every == 0 || height + 1 == levels_.size()) {
        here.members.reserve(order.size());
        for (const std::uint32_t index : order) here.members.push_back(members[index]);
      }
      const auto goes_right = [&](std::uint32_t at) {
        return (block_of[at] >> (height - 1) & 1) != 0;
      };
      if (height > 0) here.right = deal_to_children(order, block_size << height, goes_right, next);
      order.swap(next);
    }
  }

  bool search(layer_search<point>& walk) const {
    if (levels_.empty()) return true;
    const auto& root = levels_.back().members;
    const auto last_axis = [&](std::uint32_t member) { return walk.items[member][D - 1]; };
    const std::size_t begin =
        count_before(root, [&](std::uint32_t m) { return last_axis(m) < walk.probe.lo[D - 1]; });
    const std::size_t end =
        count_before(root, [&](std::uint32_t m) { return last_axis(m) <= walk.probe.hi[D - 1]; });
    return descend(walk, blocks_.around(walk.probe), levels_.size() - 1, 0, begin, end);
  }

  void fields(field_visitor auto& visit) const { visit(blocks_, levels_); }

 private:
  static constexpr std::size_t block_size = 32;
  // Only every third level lists its members. A search descends to such a level to report them.
  static constexpr std::size_t listed_every = 3;

  /// All nodes of one height, side by side. The node over block b starts at entry b * block_size.
  struct level {
    buffer<std::uint32_t> members;
    ranked_bits right;

    void fields(field_visitor auto& visit) const { visit(members, right); }
  };

  /// Searches the node whose first block is `block`. Its entries [begin, end) are in range on the
  /// last axis. `rim` is the first and the last block of the probe.
  bool descend(layer_search<point>& walk, std::pair<std::size_t, std::size_t> rim,
               std::size_t height, std::size_t block, std::size_t begin, std::size_t end) const {
    const std::size_t past = block + (std::size_t{1} << height);
    ++walk.nodes_visited;
    if (begin >= end || past <= rim.first || block > rim.second) return true;
    const level& here = levels_[height];
    if (block > rim.first && past <= rim.second && !here.members.empty()) {
      return std::ranges::all_of(member_span(here.members).subspan(begin, end - begin), walk.visit);
    }
    if (height == 0) return walk.scan(member_span(here.members).subspan(begin, end - begin));

    const std::size_t before_node = here.right.ones_before(block * block_size);
    const std::size_t right_begin = here.right.ones_before(begin) - before_node;
    const std::size_t right_end = here.right.ones_before(end) - before_node;
    const std::size_t middle = (block + past) / 2;
    return descend(walk, rim, height - 1, block, begin - right_begin, end - right_end) &&
           descend(walk, rim, height - 1, middle, middle * block_size + right_begin,
                   middle * block_size + right_end);
  }

  point_blocks<T, D, D - 2, block_size> blocks_;
  buffer<level> levels_;
};

template <coordinate T, std::size_t D, std::size_t Axis>
class range_layer;

template <coordinate T, std::size_t D, std::size_t Axis>
using range_layer_for =
    std::conditional_t<Axis + 2 == D, cascade_layer<T, D>, range_layer<T, D, Axis>>;

/// An axis before the last two: a wide tree, with a range tree of the remaining axes at each node.
template <coordinate T, std::size_t D, std::size_t Axis>
class range_layer {
 public:
  using point = std::array<T, D>;

  range_layer() = default;

  range_layer(std::span<const point> points, member_span members) {
    const buffer<std::uint32_t> block_of = blocks_.assign(points, members);
    by_block_ = groups(blocks_.size(), [&](auto add) {
      for (std::size_t at = 0; at < members.size(); ++at) add(block_of[at], members[at]);
    });
    subtrees_ = {blocks_.size(), members, [&](std::size_t at) { return block_of[at]; },
                 [&](member_span set) { return inner(points, set); }, blocks_.size()};
  }

  bool search(layer_search<point>& walk) const {
    if (blocks_.size() == 0) return true;
    const auto [first, last] = blocks_.around(walk.probe);
    return walk.scan(by_block_[first]) && (last == first || walk.scan(by_block_[last])) &&
           subtrees_.visit_within(first + 1, last,
                                  [&](const inner& set) { return set.search(walk); });
  }

  void fields(field_visitor auto& visit) const { visit(blocks_, by_block_, subtrees_); }

 private:
  using inner = range_layer_for<T, D, Axis + 1>;

  point_blocks<T, D, Axis, 256> blocks_;
  groups by_block_;
  subtree_sets<inner, 8> subtrees_;
};

}  // namespace pairscope::detail
