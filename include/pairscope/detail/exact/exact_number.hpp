#pragma once

// Exact comparisons between doubles and 64-bit integers, for the axis-aligned engines. They work on
// the numbers' bits, and so hold in every arithmetic mode.

#include <algorithm>
#include <bit>
#include <cmath>
#include <compare>
#include <concepts>
#include <cstdint>
#include <limits>
#include <utility>

#include "pairscope/detail/exact/real.hpp"

namespace pairscope::detail {

/// The greatest value of a type that is not above some number.
template <coordinate T>
struct floor_value {
  T value;      ///< Meaningless unless `exists`.
  bool exists;  ///< False if the number is below the type's range.
  bool exact;   ///< Whether the number equals `value`.
};

/// A finite double's size, as a whole number and a power of two.
inline std::pair<std::uint64_t, int> binary_parts(double value) {
  const std::uint64_t bits = size_bits(value);
  const std::uint64_t exponent = std::max<std::uint64_t>(bits >> 52, 1);
  return {bits - ((exponent - 1) << 52), static_cast<int>(exponent) - 1075};
}

/// What a long integer has beyond its nearest double, modulo 2^64.
inline std::uint64_t rest_bits(const real& number) {
  return static_cast<std::uint64_t>(static_cast<std::int64_t>(number.rest));
}

/// Rounds down to a `T`. An infinity is its own floor in `double`.
template <wide_coordinate T>
floor_value<T> floor_to(const real& number) {
  PAIRSCOPE_ASSERT(!is_nan(number.nearest));
  if constexpr (std::floating_point<T>) {
    return {rounded_down(number), true, number.rest == 0};
  } else {
    constexpr floor_value<T> greatest{std::numeric_limits<T>::max(), true, false};
    const std::int64_t place = ordinal(number.nearest);
    if (place < ordinal(static_cast<double>(std::numeric_limits<T>::min())))
      return {0, false, false};
    if (place >= ordinal(0x1p64) && number.rest == 0) return greatest;
    // By its bits: a compiler's conversion may try a number that is out of range, and trap.
    const auto [mantissa, exponent] = binary_parts(number.nearest);
    const int dropped = std::clamp(-exponent, 0, 63);
    const std::uint64_t size = mantissa >> dropped << std::max(exponent, 0);
    const bool is_whole = mantissa >> dropped << dropped == mantissa;
    const std::uint64_t bits = (place < 0 ? ~size + (is_whole ? 1 : 0) : size) + rest_bits(number);
    if (std::signed_integral<T> && place > 0 && bits >> 63 != 0) return greatest;
    return {static_cast<T>(bits), true, is_whole};
  }
}

/// Any finite double or 64-bit integer, as a sign, a 64-bit mantissa and an exponent.
class exact_number {
 public:
  explicit exact_number(const real& value) : negative_(ordinal(value.nearest) < 0) {
    const auto [mantissa, exponent] = binary_parts(value.nearest);
    const std::uint64_t rest = rest_bits(value);
    size_ = rest == 0 ? normalised(mantissa, exponent)
                      : normalised((mantissa << exponent) + (negative_ ? ~rest + 1 : rest), 0);
  }

  exact_number operator-() const {
    exact_number negated = *this;
    negated.negative_ = !negative_;
    return negated;
  }

  [[nodiscard]] exact_number halved() const {
    exact_number half = *this;
    half.size_ = normalised(size_.mantissa, size_.exponent - 1);
    return half;
  }

  /// The sign of `a + b + c`: -1, 0 or 1.
  friend int sign_of_sum(exact_number a, exact_number b, exact_number c) {
    if (a.size_ < b.size_) std::swap(a, b);
    if (b.size_ < c.size_) std::swap(b, c);
    if (a.size_ < b.size_) std::swap(a, b);
    // Only a second term of the other sign, and at least half the size, can cancel the first. Their
    // difference is then a multiple of the second's last place and no larger than it, so it fits.
    const magnitude twice{b.size_.exponent + 1, b.size_.mantissa};
    if (b.size_.mantissa == 0 || twice < a.size_) return a.sign();
    if (a.negative_ == b.negative_) return a.sign();
    const int shift = a.size_.exponent - b.size_.exponent;
    a.size_ = normalised((a.size_.mantissa << shift) - b.size_.mantissa, b.size_.exponent);
    if (a.size_ == c.size_ && a.negative_ != c.negative_) return 0;
    return a.size_ < c.size_ ? c.sign() : a.sign();
  }

 private:
  /// The mantissa's top bit is set, so magnitudes order as their members do.
  struct magnitude {
    int exponent;
    std::uint64_t mantissa;

    friend std::strong_ordering operator<=>(const magnitude&, const magnitude&) = default;
  };

  static magnitude normalised(std::uint64_t mantissa, int exponent) {
    if (mantissa == 0) return {std::numeric_limits<int>::min() / 2, 0};
    const int shift = std::countl_zero(mantissa);
    return {exponent - shift, mantissa << shift};
  }

  [[nodiscard]] int sign() const {
    if (size_.mantissa == 0) return 0;
    return negative_ ? -1 : 1;
  }

  bool negative_;
  magnitude size_{};
};

/// The sign of `a - b + halves * length / 2`, for finite numbers and `halves` in -2, -1, 1, 2.
PAIRSCOPE_NOINLINE inline int compare_shifted(const real& a, const real& b, double length,
                                              int halves) {
  // In quarters nothing overflows. Each of four roundings is within 2^-52 of the terms' total.
  const double near_a = a.nearest / 4;
  const double near_b = b.nearest / 4;
  const double estimate = near_a - near_b + length * (0.125 * halves);
  const double bound = (std::abs(near_a) + std::abs(near_b) + length / 4) * 0x1p-49 + 0x1p-1000;
  if (std::abs(estimate) > bound) return estimate < 0 ? -1 : 1;
  const exact_number shift = halves % 2 == 0 ? exact_number(length) : exact_number(length).halved();
  return sign_of_sum(exact_number(a), -exact_number(b), halves < 0 ? -shift : shift);
}

}  // namespace pairscope::detail
