#pragma once

// A stage of arithmetic between `estimate` and `dyadic`, with about twice the digits of a double.
// It keeps the last places of a result through a cancellation, and often knows that one is exactly
// zero. Everything here requires the standard mode.

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>

#include "pairscope/detail/exact/staged_sign.hpp"

namespace pairscope::detail {

/// The sum of two doubles, and a bound on its distance from the true value. `low` is at most half
/// of the last place of `high`. After an overflow the sum is NaN, and nothing is known.
struct twofold {
  double high;
  double low = 0;
  double error = 0;

  [[nodiscard]] double value() const { return high + low; }
  [[nodiscard]] bool is_double() const { return std::abs(low) + error == 0; }
  [[nodiscard]] bool is_zero() const { return std::abs(value()) + error == 0; }

  /// Whether the error is far below the last place of a double of this size.
  [[nodiscard]] bool is_sharp_beside(double size) const {
    return error * 0x1p58 <= size && size < infinity && std::abs(value()) < infinity;
  }

  /// -1, 0 or 1, or nothing if it is in doubt.
  [[nodiscard]] std::optional<int> sign() const {
    return is_zero() ? 0 : estimate{value(), error}.sign();
  }

  PAIRSCOPE_INLINE friend twofold operator+(const twofold& a, const twofold& b) {
    const twofold highs = sum_of(a.high, b.high);
    if (a.low == 0 && b.low == 0) return {highs.high, highs.low, a.error + b.error};
    const double lows = a.low + b.low;
    const twofold sum = sum_of(highs.high, highs.low + lows);
    return {sum.high, sum.low,
            a.error + b.error + lost_in(a.low, b.low) + lost_in(highs.low, lows)};
  }

  PAIRSCOPE_INLINE friend twofold operator-(const twofold& a, const twofold& b) {
    return a + twofold{-b.high, -b.low, b.error};
  }

  PAIRSCOPE_INLINE friend twofold operator*(const twofold& a, const twofold& b) {
    const twofold highs = product_of(a.high, b.high);
    const double size = std::abs(highs.high);
    if (size > 0x1p-900 && size < 0x1p1000) {
      if (a.is_double() && b.is_double()) return highs;
    } else if (a.is_zero() || b.is_zero()) {
      return {0};
    }
    // Four roundings and the product of the low parts lose at most 2^-103 of the size together.
    const twofold sum = sum_of(highs.high, highs.low + (a.high * b.low + a.low * b.high));
    return {sum.high, sum.low,
            (std::abs(a.high) + a.error) * b.error + std::abs(b.high) * a.error +
                (size * 0x1p-102 + estimate::underflow)};
  }

  /// Divides the high parts, and then what that leaves over.
  PAIRSCOPE_INLINE friend twofold operator/(const twofold& a, const twofold& b) {
    const double first = a.high / b.high;
    const twofold rest = a - twofold{first} * b;
    if (!(std::abs(b.value()) > 4 * b.error)) return {0, 0, infinity};
    if (rest.is_zero()) return {first};
    const double second = rest.value() / b.high;
    const twofold sum = sum_of(first, second);
    return {
        sum.high, sum.low,
        2 * ((rest.error + std::abs(second) * b.error + estimate::underflow) / std::abs(b.high)) +
            (std::abs(second) * 0x1p-51 + estimate::underflow)};
  }

 private:
  /// Knuth's exact sum.
  PAIRSCOPE_INLINE static twofold sum_of(double a, double b) {
    const double sum = a + b;
    const double of_b = sum - a;
    return {sum, (a - (sum - of_b)) + (b - of_b)};
  }

  /// A bound on the rounding of `a + b`, which is 0 if a term or the sum is.
  PAIRSCOPE_INLINE static double lost_in(double a, double b) {
    return std::min({std::abs(a), std::abs(b), std::abs(a + b) * 0x1p-53});
  }

  /// The product, which is exact unless it comes near the ends of the range of doubles.
  PAIRSCOPE_INLINE static twofold product_of(double a, double b) {
#if defined(FP_FAST_FMA) || defined(__FMA__) || defined(__FMA4__) || defined(__aarch64__)
    // The compiler could fuse a plain product into a later sum, and so undo its rounding.
    const double product = std::fma(a, b, 0.0);
    return {product, std::fma(a, b, -product)};
#else
    // Dekker's product. Each half has 26 bits, so the products of halves are exact.
    const auto upper_half = [](double whole) {
      return std::bit_cast<double>((std::bit_cast<std::uint64_t>(whole) + (1U << 26U)) >>
                                   27U << 27U);
    };
    const double product = a * b;
    const double upper_a = upper_half(a);
    const double upper_b = upper_half(b);
    const double lower_a = a - upper_a;
    const double lower_b = b - upper_b;
    return {product, upper_a * upper_b - product + upper_a * lower_b + lower_a * upper_b +
                         lower_a * lower_b};
#endif
  }
};

struct to_twofold {
  twofold operator()(const real& number) const { return {number.nearest, number.rest}; }
};

template <std::invocable<to_twofold> Question>
PAIRSCOPE_NOINLINE auto settled_late(const Question& ask) {
  auto answer = ask(to_twofold{});
  if (!answer) answer = ask(to_exact{});
  PAIRSCOPE_ASSERT(answer.has_value());
  return answer.value_or(typename decltype(answer)::value_type{});
}

/// The first answer that `ask(lift)` gives in the three stages. It returns an optional, which must
/// have a value in the last stage.
template <std::invocable<to_estimate> Question>
PAIRSCOPE_INLINE auto settled(const Question& ask) {
  const auto answer = ask(to_estimate{});
  return answer ? *answer : settled_late(ask);
}

/// Like `sign_of`, for a polynomial that is often zero.
template <polynomial Polynomial>
PAIRSCOPE_INLINE int settled_sign(const Polynomial& evaluate) {
  return settled([&](auto lift) { return std::optional<int>(evaluate(lift).sign()); });
}

}  // namespace pairscope::detail
