#pragma once

// Finds the pairs of boxes that meet between two blocks of 16, by comparing each box of one block
// with all lanes of the other. It is the innermost step both in filling the pair cache and in
// reporting the partners of seeds.

#include <array>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/simd/dispatch.hpp"

namespace pairscope::detail {

/// A block of 16 boxes, the number to report for each, and a mask of the lanes that take part.
template <std::size_t D>
struct block_part {
  const box_lanes<key, D>* boxes;
  const std::uint32_t* numbers;
  lane_mask lanes;
};

/// Which boxes of `own` meet which boxes of `others`. If both are the same block, each pair appears
/// once, and no box is paired with itself.
template <kernel_set Kernels, std::size_t D>
PAIRSCOPE_INLINE pair_matrix matrix_of(Kernels kernels, const block_part<D>& own,
                                       const block_part<D>& others) {
  pair_matrix found{};
  lane_mask candidates = others.lanes;
  const lane_mask shared = own.boxes == others.boxes ? all_lanes : 0;
  for (lane_mask rest = own.lanes; rest != 0;) {
    candidates &= ~(rest & (~rest + 1) & shared);
    const std::size_t lane = pop_lane(rest);
    found[lane] = static_cast<std::uint16_t>(
        lanes_meeting(kernels, *others.boxes, own.boxes->get(lane)) & candidates);
  }
  return found;
}

/// Counts the pairs of `matrix_of`, and writes them to `out` unless that is null. `out` needs room
/// for `matrix_size` pairs, however few there are.
template <std::size_t D>
PAIRSCOPE_INLINE std::size_t join_blocks(const block_part<D>& own, const block_part<D>& others,
                                         pair_order order, id_pair* out) {
  return with_kernels([&own, &others, order, out](auto kernels) PAIRSCOPE_INLINE_LAMBDA {
    const pair_matrix found = matrix_of(kernels, own, others);
    if (out == nullptr) return pairs_in(found);
    return kernels.write_pairs(out, found, own.numbers, others.numbers, order);
  });
}

}  // namespace pairscope::detail
