#pragma once

#include "pairscope/instruction_set.hpp"

#if defined(PAIRSCOPE_X86_KERNELS)

#include <immintrin.h>

#include <cstddef>
#include <cstdint>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/results.hpp"
#include "pairscope/simd/lanes.hpp"

#define PAIRSCOPE_AVX512 __attribute__((target("avx512f,avx512bw,avx2,bmi,bmi2,popcnt")))

namespace pairscope::detail {

/// See `portable_kernels` for the contract.
struct avx512_kernels {
  template <std::size_t D>
  PAIRSCOPE_AVX512 static lane_mask bounded(const rows<key, D>& capped, const rows<key, D>& floored,
                                            const key_box<D>& box) {
    __mmask16 below = 0xffff;
    __mmask16 above = 0xffff;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      below = _mm512_mask_cmple_epi32_mask(below, _mm512_loadu_si512(capped[axis].data()),
                                           _mm512_set1_epi32(box.hi[axis]));
      above = _mm512_mask_cmpge_epi32_mask(above, _mm512_loadu_si512(floored[axis].data()),
                                           _mm512_set1_epi32(box.lo[axis]));
    }
    return static_cast<lane_mask>(below & above);
  }

  template <std::size_t D>
  PAIRSCOPE_AVX512 static std::uint64_t bounded_codes(const code_rows<D>& capped,
                                                      const code_rows<D>& floored,
                                                      const aabb<std::uint8_t, D>& box) {
    __mmask64 below = ~__mmask64{0};
    __mmask64 above = below;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      below = _mm512_mask_cmple_epu8_mask(below, _mm512_loadu_si512(capped[axis].data()),
                                          _mm512_set1_epi8(static_cast<char>(box.hi[axis])));
      above = _mm512_mask_cmpge_epu8_mask(above, _mm512_loadu_si512(floored[axis].data()),
                                          _mm512_set1_epi8(static_cast<char>(box.lo[axis])));
    }
    return below & above;
  }

  PAIRSCOPE_AVX512 static std::size_t select_pairs(id_pair* out, const id_pair* pairs,
                                                   std::uint64_t chosen) {
    std::size_t count = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < code_lane_count; lane += 8) {
      const auto eight = static_cast<__mmask8>(chosen >> lane);
      _mm512_storeu_si512(out + count,
                          _mm512_maskz_compress_epi64(eight, _mm512_loadu_si512(pairs + lane)));
      count += lanes_in(lane_mask{eight});
    }
    return count;
  }

  PAIRSCOPE_AVX512 static std::size_t write_row(id_pair* out, std::uint32_t own,
                                                const std::uint32_t* others, lane_mask chosen,
                                                pair_order order) {
    const __m512i mine = _mm512_set1_epi32(static_cast<int>(own));
    const __m512i theirs =
        _mm512_maskz_compress_epi32(static_cast<__mmask16>(chosen), _mm512_loadu_si512(others));
    __mmask16 swap = order == pair_order::own_second ? 0xffff : 0;
    if (order == pair_order::ascending) swap = _mm512_cmplt_epu32_mask(theirs, mine);
    const __m512i firsts = _mm512_mask_blend_epi32(swap, mine, theirs);
    const __m512i seconds = _mm512_mask_blend_epi32(swap, theirs, mine);
    const __m512i front = _mm512_set_epi32(23, 7, 22, 6, 21, 5, 20, 4, 19, 3, 18, 2, 17, 1, 16, 0);
    const __m512i back = _mm512_or_si512(front, _mm512_set1_epi32(8));
    _mm512_storeu_si512(out, _mm512_permutex2var_epi32(firsts, front, seconds));
    _mm512_storeu_si512(out + 8, _mm512_permutex2var_epi32(firsts, back, seconds));
    return lanes_in(chosen);
  }
};

}  // namespace pairscope::detail

#endif
