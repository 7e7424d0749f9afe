#pragma once

// The kernels for x86-64 processors with AVX-512. Those that are not defined here are inherited
// from AVX2.

#include "pairscope/instruction_set.hpp"

#if defined(PAIRSCOPE_X86_KERNELS)

#include <immintrin.h>

#include <cstddef>
#include <cstdint>

#include "pairscope/detail/simd/avx2.hpp"

#define PAIRSCOPE_AVX512 __attribute__((target("avx512f,avx512bw,avx2,bmi,bmi2,popcnt")))

namespace pairscope::detail {

/// See `portable_kernels` for the contract.
struct avx512_kernels : avx2_kernels {
  template <bool Strict, std::size_t D>
  PAIRSCOPE_AVX512 static lane_mask bounded(const rows<key, D>& capped, const rows<key, D>& floored,
                                            const key_box<D>& box) {
    lane_mask passes = all_lanes;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      const __m512i caps = _mm512_loadu_si512(capped[axis].data());
      const __m512i floors = _mm512_loadu_si512(floored[axis].data());
      const __m512i lo = _mm512_set1_epi32(box.lo[axis]);
      const __m512i hi = _mm512_set1_epi32(box.hi[axis]);
      passes &= Strict
                    ? _mm512_mask_cmplt_epi32_mask(_mm512_cmpgt_epi32_mask(hi, caps), lo, floors)
                    : _mm512_mask_cmple_epi32_mask(_mm512_cmpge_epi32_mask(hi, caps), lo, floors);
    }
    return passes;
  }

  template <std::size_t First, std::size_t Count, code Code, std::size_t D>
  PAIRSCOPE_AVX512 static lane_order compare_codes(const code_lanes<Code, D>& codes,
                                                   const code_frame<D>& frame,
                                                   const bound_list<D>& limits) {
    const __m512i coded = _mm512_maskz_broadcast_i32x4(all_lanes, encode<Code>(frame, limits));
    const __m512i zero = _mm512_setzero_si512();
    __m512i greatest = zero;
    PAIRSCOPE_UNROLL
    for (std::size_t row = First; row < First + Count; ++row) {
      const __m512i limit = _mm512_shuffle_epi8(coded, _mm512_set1_epi16(place_of<Code>(row)));
      const __m512i values = _mm512_loadu_si512(codes.at[row].data());
      if constexpr (sizeof(Code) == 2) {
        const __m512i excess = _mm512_subs_epi16(values, limit);
        greatest = row == First ? excess : _mm512_max_epi16(greatest, excess);
      } else {
        const __m512i excess = _mm512_subs_epi8(values, limit);
        greatest = row == First ? excess : _mm512_max_epi8(greatest, excess);
      }
    }
    if constexpr (sizeof(Code) == 2) {
      return {_mm512_movepi16_mask(greatest), _mm512_cmple_epi16_mask(greatest, zero)};
    } else {
      return {_mm512_movepi8_mask(greatest), _mm512_cmple_epi8_mask(greatest, zero)};
    }
  }

  PAIRSCOPE_AVX512 static std::size_t select_pairs(id_pair* out, const id_pair* pairs,
                                                   std::uint32_t chosen) {
    if (lanes_in(chosen) <= few_lanes) return select_few(out, pairs, chosen);
    std::size_t count = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < selection_size; lane += 8) {
      const auto eight = static_cast<__mmask8>(chosen >> lane);
      _mm512_storeu_si512(out + count,
                          _mm512_maskz_compress_epi64(eight, _mm512_loadu_si512(pairs + lane)));
      count += lanes_in(lane_mask{eight});
    }
    return count;
  }
};

}  // namespace pairscope::detail

#endif
