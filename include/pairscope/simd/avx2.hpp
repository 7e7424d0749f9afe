#pragma once

#include "pairscope/instruction_set.hpp"

#if defined(PAIRSCOPE_X86_KERNELS)

#include <immintrin.h>

#include <array>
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
  template <std::size_t D>
  PAIRSCOPE_AVX2 static lane_mask bounded(const rows<key, D>& capped, const rows<key, D>& floored,
                                          const key_box<D>& box) {
    lane_mask outside = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < lane_count; lane += 8) {
      __m256i fails = _mm256_setzero_si256();
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis) {
        const __m256i over =
            _mm256_cmpgt_epi32(load(&capped[axis][lane]), _mm256_set1_epi32(box.hi[axis]));
        const __m256i under =
            _mm256_cmpgt_epi32(_mm256_set1_epi32(box.lo[axis]), load(&floored[axis][lane]));
        fails = _mm256_or_si256(fails, _mm256_or_si256(over, under));
      }
      outside |= static_cast<lane_mask>(_mm256_movemask_ps(_mm256_castsi256_ps(fails))) << lane;
    }
    return outside ^ all_lanes;
  }

  template <std::size_t D>
  PAIRSCOPE_AVX2 static std::uint64_t bounded_codes(const code_rows<D>& capped,
                                                    const code_rows<D>& floored,
                                                    const aabb<std::uint8_t, D>& box) {
    std::uint64_t mask = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < code_lane_count; lane += 32) {
      __m256i excess = _mm256_setzero_si256();  // saturating differences are 0 within the bounds
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis) {
        const __m256i over = _mm256_subs_epu8(load(&capped[axis][lane]),
                                              _mm256_set1_epi8(static_cast<char>(box.hi[axis])));
        const __m256i under = _mm256_subs_epu8(_mm256_set1_epi8(static_cast<char>(box.lo[axis])),
                                               load(&floored[axis][lane]));
        excess = _mm256_or_si256(excess, _mm256_or_si256(over, under));
      }
      const int passes = _mm256_movemask_epi8(_mm256_cmpeq_epi8(excess, _mm256_setzero_si256()));
      mask |= std::uint64_t{static_cast<std::uint32_t>(passes)} << lane;
    }
    return mask;
  }

  PAIRSCOPE_AVX2 static std::size_t select_pairs(id_pair* out, const id_pair* pairs,
                                                 std::uint64_t chosen) {
    std::size_t count = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < code_lane_count; lane += 4) {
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
      // Unpacking works within 128-bit halves, so swap the middle quarters first.
      const __m256i theirs = _mm256_permute4x64_epi64(load(others + lane), 0xd8);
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
