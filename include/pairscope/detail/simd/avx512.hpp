#pragma once

// The kernels for x86-64 processors with AVX-512. Those that are not defined here are inherited
// from AVX2.

#include "pairscope/instruction_set.hpp"

#if defined(PAIRSCOPE_X86_KERNELS)

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "pairscope/detail/simd/avx2.hpp"

namespace pairscope::detail::x86 {

/// See `portable_kernels` for the contract.
struct avx512_kernels : avx2_kernels {
  template <bool Strict, std::size_t D>
  PAIRSCOPE_AVX512 static lane_mask bounded(const rows<key, D>& capped, const rows<key, D>& floored,
                                            const key_box<D>& box) {
    lane_mask passes = all_lanes;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      const std::uint16_t are_capped = compare<Strict ? greater : at_least>(
          i32x16{} + box.hi[axis], load<i32x16>(capped[axis].data()));
      passes &= compare<Strict ? less : at_most>(i32x16{} + box.lo[axis],
                                                 load<i32x16>(floored[axis].data()), are_capped);
    }
    return passes;
  }

  template <std::size_t First, std::size_t Count, code Code, std::size_t D>
  PAIRSCOPE_AVX512 static lane_order compare_codes(const code_lanes<Code, D>& codes,
                                                   const code_frame<D>& frame,
                                                   const bound_list<D>& limits) {
    using vector = std::conditional_t<sizeof(Code) == 2, i16x32, i8x64>;
    const __m128i coded = encode<Code>(frame, limits);
    vector greatest{};
    PAIRSCOPE_UNROLL
    for (std::size_t row = First; row < First + Count; ++row) {
      const auto limit = reinterpret_cast<vector>(spread_wide(coded, place_of<Code>(row)));
      const vector in_row = excess(load<vector>(codes.at[row].data()), limit);
      greatest = row == First ? in_row : (greatest > in_row ? greatest : in_row);
    }
    return {signs(greatest), not_positive(greatest)};
  }

  PAIRSCOPE_AVX512 static std::size_t select_pairs(id_pair* out, const id_pair* pairs,
                                                   std::uint32_t chosen) {
    if (lanes_in(chosen) <= few_lanes) return select_few(out, pairs, chosen);
    std::size_t count = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < selection_size; lane += 8) {
      const auto some = static_cast<std::uint8_t>(chosen >> lane);
      const i64x8 in_front = compressed(load<i64x8>(pairs + lane), some);
      std::memcpy(static_cast<void*>(out + count), &in_front, sizeof in_front);
      count += lanes_in(lane_mask{some});
    }
    return count;
  }
};

}  // namespace pairscope::detail::x86

#endif
