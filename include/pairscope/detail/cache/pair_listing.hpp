#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/cache/pair_blocks.hpp"

// Which of the pairs that peeling lists become blocks.

namespace pairscope::detail {

inline std::array<std::uint32_t, lane_count> numbers_in(std::uint32_t leaf) {
  std::array<std::uint32_t, lane_count> numbers;
  for (std::uint32_t lane = 0; lane < lane_count; ++lane) numbers[lane] = leaf << lane_bits | lane;
  return numbers;
}

/// What one task found, by the objects' numbers, lower first.
struct pair_listing {
  /// If a leaf has many pairs, makes blocks of the long runs with one other leaf. Moves the other
  /// pairs to the front, and returns their number.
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
  std::size_t count = 0;  ///< The pairs in both.
};

/// Judged by its first pair. Where thin objects cross, overlaps are specks in a wide block, and a
/// window searches it several times as long as their list.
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

/// Takes the blocks out, if those that overlap broadly have at least `least_pairs`. Else all their
/// pairs join the others.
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
