#pragma once

#include "pairscope/instruction_set.hpp"

#if defined(PAIRSCOPE_X86_KERNELS)

#include <immintrin.h>

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/results.hpp"
#include "pairscope/simd/lanes.hpp"

#define PAIRSCOPE_AVX512 __attribute__((target("avx512f,avx512bw,avx2,bmi,bmi2,popcnt")))

namespace pairscope::detail {

/// See `portable_kernels` for the contract.
struct avx512_kernels {
  template <bool Strict, std::signed_integral T, std::size_t D>
  PAIRSCOPE_AVX512 static std::uint64_t bounded(const rows<T, D, lanes_of<T>>& capped,
                                                const rows<T, D, lanes_of<T>>& floored,
                                                const aabb<T, D>& box) {
    constexpr int above = Strict ? _MM_CMPINT_NLE : _MM_CMPINT_NLT;
    constexpr int below = Strict ? _MM_CMPINT_LT : _MM_CMPINT_LE;
    std::uint64_t passes = ~std::uint64_t{0};
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      passes &= compare<below>(compare<above>(~std::uint64_t{0}, box.hi[axis], capped[axis].data()),
                               box.lo[axis], floored[axis].data());
    }
    return passes;
  }

  template <std::size_t Lanes>
  PAIRSCOPE_AVX512 static std::size_t select_pairs(id_pair* out, const id_pair* pairs,
                                                   std::uint64_t chosen) {
    std::size_t count = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < Lanes; lane += 8) {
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

 private:
  /// The lanes among `live` where `bound` stands in the relation to the row.
  template <int Relation, std::signed_integral T>
  PAIRSCOPE_AVX512 static std::uint64_t compare(std::uint64_t live, T bound, const T* row) {
    const __m512i values = _mm512_loadu_si512(row);
    if constexpr (sizeof(T) == 4) {
      return _mm512_mask_cmp_epi32_mask(static_cast<__mmask16>(live), _mm512_set1_epi32(bound),
                                        values, Relation);
    } else if constexpr (sizeof(T) == 2) {
      return _mm512_mask_cmp_epi16_mask(static_cast<__mmask32>(live), _mm512_set1_epi16(bound),
                                        values, Relation);
    } else {
      return _mm512_mask_cmp_epi8_mask(live, _mm512_set1_epi8(bound), values, Relation);
    }
  }
};

}  // namespace pairscope::detail

#endif
