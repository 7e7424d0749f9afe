#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/simd/dispatch.hpp"

namespace pairscope::detail {

/// Some of 16 boxes, and the numbers to report for them.
template <std::size_t D>
struct block_part {
  const box_lanes<key, D>* boxes;
  const std::uint32_t* numbers;
  lane_mask lanes;
};

/// The pairs of one of `own` and one of `others` that meet. Within one block, each comes once.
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

/// Returns the number of those pairs, and writes them to `out` unless that is null. It may write
/// `matrix_size`.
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
