#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/instruction_set.hpp"
#include "pairscope/support/compiler.hpp"

#if defined(PAIRSCOPE_X86_KERNELS)
#include <emmintrin.h>
#endif

namespace pairscope::detail {

/// `(number - origin) * factor` on each axis, held between two keys, less its fraction.
template <std::size_t D>
struct box_scaler {
  std::array<double, D> origin;
  std::array<double, D> factor;

  static constexpr key least = -2;
  static constexpr key greatest = (1 << 30) + 2;

  /// Requires a number, a finite origin and a finite factor above 0.
  [[nodiscard]] PAIRSCOPE_INLINE key operator()(std::size_t axis, double number) const {
    const double scaled = (number - origin[axis]) * factor[axis];
    return static_cast<key>(std::clamp<double>(scaled, least, greatest));
  }

  [[nodiscard]] PAIRSCOPE_INLINE key_box<D> operator()(const aabb<double, D>& box) const {
    key_box<D> keys;
    std::size_t axis = 0;
#if defined(PAIRSCOPE_X86_KERNELS)
    const auto four =
        std::bit_cast<std::array<key, 4>>(_mm_unpacklo_epi64(first_two(box.lo), first_two(box.hi)));
    for (; axis < 2; ++axis) {
      keys.lo[axis] = four[axis];
      keys.hi[axis] = four[2 + axis];
    }
#endif
    for (; axis < D; ++axis) {
      keys.lo[axis] = (*this)(axis, box.lo[axis]);
      keys.hi[axis] = (*this)(axis, box.hi[axis]);
    }
    return keys;
  }

#if defined(PAIRSCOPE_X86_KERNELS)
 private:
  /// Every x86-64 has these instructions. Left to itself, g++ branches on each bound.
  [[nodiscard]] PAIRSCOPE_INLINE __m128i first_two(const std::array<double, D>& point) const {
    const __m128d offsets = _mm_sub_pd(_mm_loadu_pd(point.data()), _mm_loadu_pd(origin.data()));
    const __m128d scaled = _mm_mul_pd(offsets, _mm_loadu_pd(factor.data()));
    return _mm_cvttpd_epi32(
        _mm_min_pd(_mm_max_pd(scaled, _mm_set1_pd(least)), _mm_set1_pd(greatest)));
  }
#endif
};

}  // namespace pairscope::detail
