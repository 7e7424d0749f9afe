#pragma once

// Gathers listed pairs into the bit matrices of `pair_blocks`, if those will hold enough of them.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/cache/pair_blocks.hpp"
#include "pairscope/detail/cache/pair_listing.hpp"

namespace pairscope::detail {

/// The blocks that hold all the pairs, in the order of their leaves. None if they would have only a
/// few pairs each. `ranks` has the rank of each slot.
PAIRSCOPE_NOINLINE inline buffer<pair_block> blocks_of(const pair_listing& listed,
                                                       member_span ranks) {
  // Pairs come in the order of a sweep, so a small table finds most of their blocks. A block that
  // has been displaced from it is begun again, and merged afterwards.
  constexpr std::size_t table_size = 1 << 12;
  buffer<std::uint32_t> recent(table_size, 0);
  buffer<pair_block> drafts(1, {});
  for (const std::span<id_pair> run : listed.runs) {
    for (const id_pair slots : run) {
      const auto [own, other] =
          ordered_pair(ranks[slots.first], ranks[slots.second], pair_order::ascending);
      const std::uint32_t own_leaf = own >> lane_bits;
      const std::uint32_t other_leaf = other >> lane_bits;
      std::uint32_t& at = recent[scattered(std::uint64_t{own_leaf} << 25 | other_leaf, table_size)];
      if (drafts[at].own != own_leaf || drafts[at].other != other_leaf) {
        at = static_cast<std::uint32_t>(drafts.size());
        drafts.push_back({{}, own_leaf, other_leaf});
      }
      drafts[at].matrix[own % lane_count] |= static_cast<std::uint16_t>(1U << other % lane_count);
    }
    if (drafts.size() > listed.size / 5) return {};
  }
  buffer<pair_block> blocks;
  const auto leaves_at = [&](std::size_t at) { return drafts[at].own * 0x1p25 + drafts[at].other; };
  for (const auto [leaves, at] : sorted_by(drafts.size(), leaves_at)) {
    const pair_block& draft = drafts[at];
    if (blocks.empty() || blocks.back().own != draft.own || blocks.back().other != draft.other)
      blocks.push_back(draft);
    for (std::size_t row = 0; row < lane_count; ++row)
      blocks.back().matrix[row] |= draft.matrix[row];
  }
  return blocks;
}

/// Whether a block's overlaps are large compared with its objects, judged by its first pair. Where
/// thin objects cross, the overlaps are specks in a wide block, and searching the block takes
/// several times as long as searching coded pairs.
template <std::size_t D>
bool overlaps_broadly(const pair_block& block, const buffer<key_box<D>>& boxes) {
  const auto girth = [](const key_box<D>& box) {
    std::int64_t sum = 0;
    for (std::size_t axis = 0; axis < D; ++axis) sum += box.hi[axis] - box.lo[axis];
    return sum;
  };
  std::size_t row = 0;
  while (block.matrix[row] == 0) ++row;
  const key_box<D>& own = boxes[block.own * lane_count + row];
  const key_box<D>& other = boxes[block.other * lane_count +
                                  static_cast<std::size_t>(std::countr_zero(block.matrix[row]))];
  return 8 * girth(overlap(own, other)) >= std::min(girth(own), girth(other));
}

/// Moves pairs from the listing into blocks, if the blocks that overlap broadly hold at least
/// `least_pairs` in all. Otherwise it returns no block, and leaves the listing as it is.
template <std::size_t D>
PAIRSCOPE_NOINLINE buffer<pair_block> take_blocks(pair_listing& listed,
                                                  const numbered_objects<D>& objects,
                                                  const input_sets& sets, std::size_t least_pairs) {
  buffer<std::uint32_t> ranks(sets.objects());
  objects.for_each([&](std::uint32_t number) { ranks[objects.slot_of(number, sets)] = number; });
  buffer<pair_block> blocks = blocks_of(listed, ranks);
  const auto is_sparse = [](const pair_block& block) {
    return pairs_in(block.matrix) < pair_block::least_pairs;
  };
  std::size_t pairs = 0;
  for (const pair_block& block : blocks)
    pairs +=
        !is_sparse(block) && overlaps_broadly(block, objects.boxes) ? pairs_in(block.matrix) : 0;
  if (pairs < least_pairs) return {};

  listed = {};
  buffer<id_pair>& rest = listed.arrays.emplace_back();
  for (const pair_block& block : blocks) {
    for (std::size_t row = 0; row < lane_count && is_sparse(block); ++row) {
      for (lane_mask lanes = block.matrix[row]; lanes != 0;) {
        rest.push_back(
            ordered_pair(objects.slot_of(block.own * lane_count + row, sets),
                         objects.slot_of(block.other * lane_count + pop_lane(lanes), sets),
                         pair_order::ascending));
      }
    }
  }
  listed.runs.push_back(rest);
  listed.size = rest.size();
  blocks.erase_if(is_sparse);
  return blocks;
}

}  // namespace pairscope::detail
