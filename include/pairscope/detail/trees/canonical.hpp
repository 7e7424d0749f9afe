#pragma once

// The two ways to cut a run of blocks into O(log n) canonical subsets, each with a structure of its
// own for the remaining axes. The outer layers of the range tree and the segment tree are built on
// them.

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/simd/lanes.hpp"
#include "pairscope/detail/support/groups.hpp"

namespace pairscope::detail {

/// The blocks from `begin` up to, but without, `end`.
struct block_run {
  std::uint32_t begin;
  std::uint32_t end;
};

template <class Make, class Inner>
concept maker_of = std::is_invocable_r_v<Inner, const Make&, member_span>;

/// The canonical subsets of a segment tree: each member spans a run of blocks, and a query names
/// one block.
template <reports_memory Inner>
class spanning_sets {
 public:
  spanning_sets() = default;

  /// Member `members[i]` spans `runs[i]`. It joins O(log blocks) sets, each built by `make`.
  template <maker_of<Inner> Make>
  spanning_sets(std::size_t blocks, member_span members, std::span<const block_run> runs,
                const Make& make)
      : blocks_(blocks) {
    const groups sets(2 * blocks, [&](auto add) {
      for (std::size_t index = 0; index < members.size(); ++index) {
        std::size_t left = blocks + runs[index].begin;
        for (std::size_t right = blocks + runs[index].end; left < right; left /= 2, right /= 2) {
          if (left % 2 == 1) add(left++, members[index]);
          if (right % 2 == 1) add(--right, members[index]);
        }
      }
    });
    std::size_t used = 0;
    slots_.resize(2 * blocks);
    for (std::size_t node = 0; node < 2 * blocks; ++node) {
      slots_[node] = sets[node].empty() ? unused : static_cast<std::uint32_t>(used++);
    }
    inner_.reserve(used);
    for (std::size_t node = 0; node < 2 * blocks; ++node) {
      if (!sets[node].empty()) inner_.push_back(make(sets[node]));
    }
  }

  /// Visits the O(log blocks) sets whose members span the block. No member is in two of them.
  template <std::predicate<const Inner&> Visitor>
  bool visit_over(std::size_t block, const Visitor& visit) const {
    for (std::size_t node = blocks_ + block; node > 0; node /= 2) {
      if (slots_[node] != unused && !visit(inner_[slots_[node]])) return false;
    }
    return true;
  }

  void fields(field_visitor auto& visit) const { visit(slots_, inner_, blocks_); }

 private:
  static constexpr std::uint32_t unused = ~std::uint32_t{0};

  std::size_t blocks_ = 0;
  buffer<std::uint32_t> slots_;
  buffer<Inner> inner_;
};

/// The canonical subsets of a range tree: each member lies in one block, and a query names a run of
/// blocks. A greater `Fanout` means fewer levels to store, and more sets to search on each level.
template <reports_memory Inner, std::size_t Fanout>
  requires(std::has_single_bit(Fanout))
class subtree_sets {
 public:
  subtree_sets() = default;

  /// Member `members[i]` lies in block `block_of(i)`. No query will name more than `longest_run`
  /// blocks.
  template <std::invocable<std::size_t> BlockOf, maker_of<Inner> Make>
  subtree_sets(std::size_t blocks, member_span members, const BlockOf& block_of, const Make& make,
               std::size_t longest_run) {
    for (std::size_t width = 1; width == 1 || width * 2 < longest_run; width *= Fanout) {
      const std::size_t count = blocks_for(blocks, width);
      const groups sets(count, [&, shift = std::countr_zero(width)](auto add) {
        for (std::size_t index = 0; index < members.size(); ++index) {
          add(block_of(index) >> shift, members[index]);
        }
      });
      buffer<Inner>& level = levels_.emplace_back(count);
      for (std::size_t set = 0; set < count; ++set) level[set] = make(sets[set]);
    }
  }

  /// Visits the sets that make up the blocks from `left` up to, but without, `right`.
  template <std::predicate<const Inner&> Visitor>
  bool visit_within(std::size_t left, std::size_t right, const Visitor& visit) const {
    for (std::size_t height = 0; left < right; ++height, left /= Fanout, right /= Fanout) {
      while (left < right && (left % Fanout != 0 || height + 1 == levels_.size())) {
        if (!visit(levels_[height][left++])) return false;
      }
      while (left < right && right % Fanout != 0) {
        if (!visit(levels_[height][--right])) return false;
      }
    }
    return true;
  }

  void fields(field_visitor auto& visit) const { visit(levels_); }

 private:
  buffer<buffer<Inner>> levels_;
};

}  // namespace pairscope::detail
