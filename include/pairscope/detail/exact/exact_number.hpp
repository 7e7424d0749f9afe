#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <compare>
#include <concepts>
#include <cstdint>
#include <limits>
#include <utility>

#include "pairscope/detail/support/number_bits.hpp"

// Exact comparisons across doubles and 64-bit integers, in every arithmetic mode.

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

/// Requires a number that is not NaN. Infinities are their own floor in `double`.
template <wide_coordinate T, wide_coordinate From>
floor_value<T> floor_to(From number) {
  using limits = std::numeric_limits<T>;
  if constexpr (std::same_as<T, From>) {
    return {number, true, true};
  } else if constexpr (std::floating_point<T>) {
    const auto [nearest, rest] = split(number);
    return {rest < 0 ? next_below(nearest) : nearest, true, rest == 0};
  } else if constexpr (std::floating_point<From>) {
    constexpr From past_range = std::signed_integral<T> ? 0x1p63 : 0x1p64;
    const std::int64_t place = ordinal(number);
    if (place < ordinal(static_cast<From>(limits::min()))) return {0, false, false};
    if (place >= ordinal(past_range)) return {limits::max(), true, false};
    // By its bits: a compiler's conversion may try a number that is out of range, and trap.
    const auto [mantissa, exponent] = binary_parts(number);
    const int dropped = std::clamp(-exponent, 0, 63);
    const std::uint64_t size = mantissa >> dropped << std::max(exponent, 0);
    const bool is_whole = mantissa >> dropped << dropped == mantissa;
    return {static_cast<T>(place < 0 ? ~size + (is_whole ? 1 : 0) : size), true, is_whole};
  } else {
    if (std::cmp_less(number, limits::min())) return {0, false, false};
    if (std::cmp_greater(number, limits::max())) return {limits::max(), true, false};
    return {static_cast<T>(number), true, true};
  }
}

/// Any finite double or 64-bit integer, as a sign, a 64-bit mantissa and an exponent.
class exact_number {
 public:
  template <wide_coordinate T>
  explicit exact_number(T value) : negative_(ordinal(value) < ordinal(T{})) {
    if constexpr (std::floating_point<T>) {
      const auto [mantissa, exponent] = binary_parts(value);
      size_ = normalised(mantissa, exponent);
    } else {
      size_ = normalised(magnitude_of(value), 0);
    }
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
template <wide_coordinate A, wide_coordinate B>
int compare_shifted(A a, B b, double length, int halves) {
  // In quarters nothing overflows. Each of four roundings is within 2^-52 of the terms' total.
  const double near_a = static_cast<double>(a) / 4;
  const double near_b = static_cast<double>(b) / 4;
  const double estimate = near_a - near_b + length * (0.125 * halves);
  const double bound = (std::abs(near_a) + std::abs(near_b) + length / 4) * 0x1p-49 + 0x1p-1000;
  if (std::abs(estimate) > bound) return estimate < 0 ? -1 : 1;
  const exact_number shift = halves % 2 == 0 ? exact_number(length) : exact_number(length).halved();
  return sign_of_sum(exact_number(a), -exact_number(b), halves < 0 ? -shift : shift);
}

}  // namespace pairscope::detail
