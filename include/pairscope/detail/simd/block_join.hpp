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

/// The most pairs that `join_blocks` writes.
inline constexpr std::size_t block_join_size = lane_count * lane_count;

/// Finds the pairs of one of `own` and one of `others` that meet, and returns their number. It
/// writes them to `out` unless that is null. Within one block, each pair comes once.
template <std::size_t D>
PAIRSCOPE_INLINE std::size_t join_blocks(const block_part<D>& own, const block_part<D>& others,
                                         pair_order order, id_pair* out) {
  return with_kernels([&own, &others, order, out](auto kernels) PAIRSCOPE_INLINE_LAMBDA {
    std::array<std::uint16_t, lane_count> found;
    lane_mask with_partners = 0;
    lane_mask candidates = others.lanes;
    const lane_mask shared = own.boxes == others.boxes ? all_lanes : 0;
    for (lane_mask rest = own.lanes; rest != 0;) {
      const lane_mask self = rest & (~rest + 1);
      const std::size_t lane = pop_lane(rest);
      candidates &= ~(self & shared);
      const lane_mask row =
          lanes_meeting(kernels, *others.boxes, own.boxes->get(lane)) & candidates;
      found[lane] = static_cast<std::uint16_t>(row);
      with_partners |= row != 0 ? self : 0;
    }
    const std::uint32_t* const own_numbers = own.numbers;
    const std::uint32_t* const other_numbers = others.numbers;
    std::size_t count = 0;
    while (with_partners != 0) {
      const std::size_t lane = pop_lane(with_partners);
      count += out == nullptr ? lanes_in(found[lane])
                              : kernels.write_row(out + count, own_numbers[lane], other_numbers,
                                                  found[lane], order);
    }
    return count;
  });
}

}  // namespace pairscope::detail
