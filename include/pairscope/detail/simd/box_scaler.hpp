#pragma once

// Turns doubles into rough keys by scaling alone, with no search. The keys are the same in every
// floating-point mode, so a query need not switch to the standard mode for its window.

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>

#include "pairscope/detail/support/boxes.hpp"
#include "pairscope/detail/support/number_bits.hpp"
#include "pairscope/instruction_set.hpp"

#if defined(PAIRSCOPE_X86_KERNELS)
#include <emmintrin.h>
#endif

namespace pairscope::detail {

/// Cuts a range on each axis into about 2^30 equal steps, and gives a number the key of its step.
///
/// No operation rounds or overflows in a way that could change a key. A step's length is a power of
/// two, and so large that a subnormal number gets the same key as 0. The origin is 0, unless the
/// range is so far from 0 that subtracting its low end is exact.
template <std::size_t D>
class box_scaler {
 public:
  /// Sets the range of one axis. Requires the standard mode.
  void fit(std::size_t axis, double low, double high) {
    PAIRSCOPE_ASSERT(is_finite(low) && is_finite(high) && low <= high);
    low_[axis] = low;
    high_[axis] = high;
    origin_[axis] = (low > 0 && high <= 2 * low) || (high < 0 && low >= 2 * high) ? low : 0;
    factor_[axis] = std::ldexp(1.0, 28 - std::ilogb(std::max(high / 2 - low / 2, 0x1p-960)));
    first_[axis] = 0;
    first_[axis] = (*this)(axis, low);
  }

  /// A number outside the range counts as the nearer end. The low end has the key 0.
  [[nodiscard]] PAIRSCOPE_INLINE key operator()(std::size_t axis, double number) const {
    PAIRSCOPE_ASSERT(!is_nan(number));
    const double held = std::min(std::max(number, low_[axis]), high_[axis]);
    return static_cast<key>((held - origin_[axis]) * factor_[axis]) - first_[axis];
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

  void fields(field_visitor auto& visit) const { visit(low_, high_, origin_, factor_, first_); }

 private:
#if defined(PAIRSCOPE_X86_KERNELS)
  /// The keys on the first two axes, in SSE2, which every x86-64 has. Given the scalar code, g++
  /// branches on each bound.
  [[nodiscard]] PAIRSCOPE_INLINE __m128i first_two(const std::array<double, D>& point) const {
    const auto two = [](const std::array<double, D>& each) { return _mm_loadu_pd(each.data()); };
    const __m128d held = _mm_min_pd(_mm_max_pd(two(point), two(low_)), two(high_));
    const __m128d scaled = _mm_mul_pd(_mm_sub_pd(held, two(origin_)), two(factor_));
    return _mm_sub_epi32(_mm_cvttpd_epi32(scaled), _mm_loadu_si64(first_.data()));
  }
#endif

  std::array<double, D> low_{};
  std::array<double, D> high_{};
  std::array<double, D> origin_{};
  std::array<double, D> factor_{};
  std::array<key, D> first_{};
};

}  // namespace pairscope::detail
