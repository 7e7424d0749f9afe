#pragma once

// The machinery of staged predicates, which find the sign of a polynomial in the input's numbers.
// The polynomial is written once, as a generic lambda that passes each input through its argument
// `lift`. `sign_of` evaluates it in doubles that carry an error bound, and again exactly only if
// that leaves the sign in doubt.

#include <array>
#include <cmath>
#include <concepts>
#include <optional>

#include "pairscope/detail/exact/dyadic.hpp"
#include "pairscope/detail/exact/real.hpp"

namespace pairscope::detail {

/// A double and a bound on its distance from the true value. The bound also holds under fused
/// multiply-add, which only leaves out a rounding. After an overflow it is infinite or NaN, and the
/// sign stays in doubt.
struct estimate {
  static constexpr double rounding = 0x1p-52;
  static constexpr double underflow = 0x1p-1000;

  double value;
  double error;

  /// -1 or 1, or nothing if it is in doubt. The margin covers the rounding of the bound itself.
  [[nodiscard]] PAIRSCOPE_INLINE std::optional<int> sign() const {
    if (std::abs(value) > error * 1.001) return value > 0 ? 1 : -1;
    return std::nullopt;
  }

  /// Doubles on either side of the true value. They are infinite if nothing is known.
  [[nodiscard]] std::array<double, 2> range() const {
    const double margin = error * 1.001 + 2 * rounding * std::abs(value);
    if (!(margin < infinity)) return {-infinity, infinity};
    return {value - margin, value + margin};
  }

  friend estimate operator/(estimate a, estimate b) {
    if (!(std::abs(b.value) > 2 * b.error)) return {0, infinity};
    const double ratio = a.value / b.value;
    return {ratio, 2 * ((a.error + std::abs(ratio) * b.error + underflow) / std::abs(b.value)) +
                       (rounding * std::abs(ratio) + underflow)};
  }

  PAIRSCOPE_INLINE friend estimate operator+(estimate a, estimate b) {
    const double sum = a.value + b.value;
    return {sum, a.error + b.error + rounding * std::abs(sum)};
  }
  PAIRSCOPE_INLINE friend estimate operator-(estimate a, estimate b) {
    return a + estimate{-b.value, b.error};
  }
  PAIRSCOPE_INLINE friend estimate operator*(estimate a, estimate b) {
    const double product = a.value * b.value;
    return {product, (std::abs(a.value) + a.error) * b.error + std::abs(b.value) * a.error +
                         (rounding * std::abs(product) + underflow)};
  }
};

struct to_estimate {
  estimate operator()(const real& number) const { return {number.nearest, std::abs(number.rest)}; }
};

struct to_exact {
  dyadic operator()(const real& number) const {
    if (number.rest == 0) return dyadic(number.nearest);
    return dyadic(number.nearest) + dyadic(number.rest);
  }
};

// Only `closest` needs this stage, so it has a header of its own.
struct twofold;
struct to_twofold;

/// Turns an input number into the number type of one stage.
template <class Lift>
concept number_lift = std::same_as<Lift, to_estimate> || std::same_as<Lift, to_twofold> ||
                      std::same_as<Lift, to_exact>;

/// A callable that takes a `number_lift`, passes finite numbers through it, and combines the
/// results with `+`, `-` and `*`.
template <class Polynomial>
concept polynomial = requires(const Polynomial& evaluate) {
  { evaluate(to_estimate{}) } -> std::same_as<estimate>;
};

/// The first stage: -1 or 1, or nothing if doubles cannot tell.
template <polynomial Polynomial>
PAIRSCOPE_INLINE std::optional<int> filtered_sign(const Polynomial& evaluate) {
  return evaluate(to_estimate{}).sign();
}

/// The second stage: -1, 0 or 1.
template <polynomial Polynomial>
PAIRSCOPE_COLD int exact_sign(const Polynomial& evaluate) {
  return evaluate(to_exact{}).sign();
}

template <polynomial Polynomial>
PAIRSCOPE_INLINE int sign_of(const Polynomial& evaluate) {
  const std::optional<int> sign = filtered_sign(evaluate);
  return sign ? *sign : exact_sign(evaluate);
}

/// The sign of `a - b`.
template <std::totally_ordered T>
constexpr int order_of(const T& a, const T& b) {
  return static_cast<int>(b < a) - static_cast<int>(a < b);
}

}  // namespace pairscope::detail
