#pragma once

#include "pairscope/instruction_set.hpp"

#if defined(PAIRSCOPE_X86_KERNELS)

#include <immintrin.h>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/results.hpp"
#include "pairscope/simd/lanes.hpp"

#define PAIRSCOPE_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))

namespace pairscope::detail {

/// For each choice among four 64-bit lanes, the 32-bit shuffle that moves the chosen to the front.
alignas(32) inline constexpr auto avx2_front_shuffles = [] {
  std::array<std::array<std::uint32_t, 8>, 16> shuffles{};
  for (std::uint32_t choice = 0; choice < 16; ++choice) {
    std::size_t next = 0;
    for (std::uint32_t half = 0; half < 8; ++half) {
      if ((choice >> (half / 2) & 1) != 0) shuffles[choice][next++] = half;
    }
  }
  return shuffles;
}();

/// See `portable_kernels` for the contract.
struct avx2_kernels {
  template <bool Strict, std::signed_integral T, std::size_t D>
  PAIRSCOPE_AVX2 static std::uint64_t bounded(const rows<T, D, lanes_of<T>>& capped,
                                              const rows<T, D, lanes_of<T>>& floored,
                                              const aabb<T, D>& box) {
    const __m256i front = half_bounded<Strict>(capped, floored, box, 0);
    const __m256i back = half_bounded<Strict>(capped, floored, box, lanes_of<T> / 2);
    const auto bits = [](int mask) { return std::uint64_t{static_cast<std::uint32_t>(mask)}; };
    if constexpr (sizeof(T) == 4) {
      return bits(_mm256_movemask_ps(_mm256_castsi256_ps(front))) |
             bits(_mm256_movemask_ps(_mm256_castsi256_ps(back))) << 8;
    } else if constexpr (sizeof(T) == 2) {
      return bits(_mm256_movemask_epi8(in_order(_mm256_packs_epi16(front, back))));
    } else {
      return bits(_mm256_movemask_epi8(front)) | bits(_mm256_movemask_epi8(back)) << 32;
    }
  }

  template <std::size_t Lanes>
  PAIRSCOPE_AVX2 static std::size_t select_pairs(id_pair* out, const id_pair* pairs,
                                                 std::uint64_t chosen) {
    std::size_t count = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < Lanes; lane += 4) {
      count += store_chosen(out + count, load(pairs + lane), chosen >> lane & 15);
    }
    return count;
  }

  PAIRSCOPE_AVX2 static std::size_t write_row(id_pair* out, std::uint32_t own,
                                              const std::uint32_t* others, lane_mask chosen,
                                              pair_order order) {
    const __m256i mine = _mm256_set1_epi32(static_cast<int>(own));
    std::size_t count = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < lane_count; lane += 8) {
      const __m256i theirs = in_order(load(others + lane));
      __m256i firsts = order == pair_order::own_first ? mine : theirs;
      __m256i seconds = order == pair_order::own_first ? theirs : mine;
      if (order == pair_order::ascending) {
        firsts = _mm256_min_epu32(mine, theirs);
        seconds = _mm256_max_epu32(mine, theirs);
      }
      const lane_mask eight = chosen >> lane;
      count += store_chosen(out + count, _mm256_unpacklo_epi32(firsts, seconds), eight & 15);
      count += store_chosen(out + count, _mm256_unpackhi_epi32(firsts, seconds), eight >> 4 & 15);
    }
    return count;
  }

 private:
  /// Packing and unpacking work within 128-bit halves; swapping the middle quarters makes up for
  /// it.
  PAIRSCOPE_AVX2 static __m256i in_order(__m256i lanes) {
    return _mm256_permute4x64_epi64(lanes, 0xd8);
  }

  template <std::signed_integral T>
  PAIRSCOPE_AVX2 static __m256i repeated(T value) {
    if constexpr (sizeof(T) == 4)
      return _mm256_set1_epi32(value);
    else if constexpr (sizeof(T) == 2)
      return _mm256_set1_epi16(value);
    else
      return _mm256_set1_epi8(value);
  }

  template <std::signed_integral T>
  PAIRSCOPE_AVX2 static __m256i greater(__m256i a, __m256i b) {
    if constexpr (sizeof(T) == 4)
      return _mm256_cmpgt_epi32(a, b);
    else if constexpr (sizeof(T) == 2)
      return _mm256_cmpgt_epi16(a, b);
    else
      return _mm256_cmpgt_epi8(a, b);
  }

  /// Keeps the lanes of `live` with `a < b`, or `a <= b`.
  template <bool Strict, std::signed_integral T>
  PAIRSCOPE_AVX2 static __m256i keep_ordered(__m256i live, __m256i a, __m256i b) {
    return Strict ? _mm256_and_si256(greater<T>(b, a), live)
                  : _mm256_andnot_si256(greater<T>(a, b), live);
  }

  template <bool Strict, std::signed_integral T, std::size_t D>
  PAIRSCOPE_AVX2 static __m256i half_bounded(const rows<T, D, lanes_of<T>>& capped,
                                             const rows<T, D, lanes_of<T>>& floored,
                                             const aabb<T, D>& box, std::size_t lane) {
    __m256i live = _mm256_set1_epi32(-1);
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      live = keep_ordered<Strict, T>(live, load(&capped[axis][lane]), repeated(box.hi[axis]));
      live = keep_ordered<Strict, T>(live, repeated(box.lo[axis]), load(&floored[axis][lane]));
    }
    return live;
  }

  PAIRSCOPE_AVX2 static __m256i load(const void* from) {
    return _mm256_loadu_si256(static_cast<const __m256i*>(from));
  }

  PAIRSCOPE_AVX2 static std::size_t store_chosen(void* out, __m256i four, std::uint64_t choice) {
    const __m256i shuffle = load(avx2_front_shuffles[choice].data());
    _mm256_storeu_si256(static_cast<__m256i*>(out), _mm256_permutevar8x32_epi32(four, shuffle));
    return lanes_in(choice);
  }
};

}  // namespace pairscope::detail

#endif
