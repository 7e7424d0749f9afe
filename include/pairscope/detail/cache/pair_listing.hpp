#pragma once

// The lists in which `peeling` collects pairs during the build. Many pairs between the same two
// leaves are packed into a bit matrix at once. `take_blocks` later decides whether the cache keeps
// those matrices, or unpacks them again.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/cache/pair_blocks.hpp"

namespace pairscope::detail {

inline std::array<std::uint32_t, lane_count> numbers_in(std::uint32_t leaf) {
  std::array<std::uint32_t, lane_count> numbers;
  for (std::uint32_t lane = 0; lane < lane_count; ++lane) numbers[lane] = leaf << lane_bits | lane;
  return numbers;
}

/// The pairs that one task of the build has found, as ranks, with the lower rank first.
struct pair_listing {
  /// Takes the pairs of one leaf. If they are many, each long run of pairs with the same other leaf
  /// becomes a block. Moves the remaining pairs to the front, and returns their number.
  std::size_t pack(std::span<id_pair> some) {
    if (some.size() / lane_count < pair_block::least_pairs) return some.size();
    constexpr std::uint64_t leaf_bits = ~std::uint64_t{0xf0000000f};
    const auto leaves_of = [](id_pair pair) {
      return std::bit_cast<std::uint64_t>(pair) & leaf_bits;
    };
    std::size_t kept = 0;
    for (std::size_t at = 0; at < some.size();) {
      const id_pair first = some[at];
      const auto is_in_run = [&](std::size_t place) {
        return place < some.size() && leaves_of(some[place]) == leaves_of(first);
      };
      if (!is_in_run(at + pair_block::least_pairs - 1)) {
        while (is_in_run(at)) some[kept++] = some[at++];
        continue;
      }
      pair_block block{{}, first.first >> lane_bits, first.second >> lane_bits};
      for (; is_in_run(at); ++at) {
        block.matrix[some[at].first % lane_count] |=
            static_cast<std::uint16_t>(1U << some[at].second % lane_count);
      }
      blocks.push_back(block);
    }
    return kept;
  }

  void unpack() {
    std::array<id_pair, matrix_size> some;
    for (const auto& [matrix, own, other] : blocks) {
      pairs.append(std::span(some.data(), portable_kernels::write_pairs(
                                              some.data(), matrix, numbers_in(own).data(),
                                              numbers_in(other).data(), pair_order::own_first)));
    }
    blocks = {};
    pairs.shrink_to_fit();
  }

  buffer<id_pair> pairs;
  buffer<pair_block> blocks;
  std::size_t count = 0;  ///< The pairs in `pairs` and `blocks` together.
};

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

/// Moves all blocks out of the lists, if the blocks that overlap broadly hold at least
/// `least_pairs` pairs in all. Otherwise it unpacks every block into its list, and returns none.
template <std::size_t D>
buffer<pair_block> take_blocks(buffer<pair_listing>& lists, const buffer<key_box<D>>& boxes,
                               std::size_t least_pairs) {
  std::size_t pairs = 0;
  for (const pair_listing& list : lists) {
    for (const pair_block& block : list.blocks)
      pairs += overlaps_broadly(block, boxes) ? pairs_in(block.matrix) : 0;
  }
  buffer<pair_block> all;
  for (pair_listing& list : lists)
    pairs >= least_pairs ? all.append(std::exchange(list.blocks, {})) : list.unpack();
  return all;
}

}  // namespace pairscope::detail
