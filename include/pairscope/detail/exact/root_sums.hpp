#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "pairscope/detail/exact/vectors.hpp"

// The sign of a sum with two square roots, in the same two stages as that of a polynomial.

namespace pairscope::detail {

/// `whole + factors[0] * sqrt(squares[0]) + factors[1] * sqrt(squares[1])`, where no square is
/// negative.
template <stage_number Number>
struct root_sum {
  Number whole;
  std::array<Number, 2> factors;
  std::array<Number, 2> squares;
};

inline estimate square_root(estimate square) {
  const double root = std::sqrt(std::max(square.value, 0.0));
  const double error = square.error < square.value ? square.error / root : std::sqrt(square.error);
  return {root, error + estimate::rounding * root};
}

/// The first stage.
inline std::optional<int> filtered_sign(const root_sum<estimate>& sum) {
  return (sum.whole + sum.factors[0] * square_root(sum.squares[0]) +
          sum.factors[1] * square_root(sum.squares[1]))
      .sign();
}

/// The second stage. Of two terms with opposite signs, that with the larger square prevails.
PAIRSCOPE_COLD inline int exact_sign(const root_sum<dyadic>& sum) {
  const auto& [whole, factors, squares] = sum;
  const auto with_first_root = [&sum](const dyadic& plain, const dyadic& factor) {
    const int other = factor.sign() * sum.squares[0].sign();
    if (plain.sign() * other >= 0) return order_of(plain.sign() + other, 0);
    return plain.sign() * (plain * plain - factor * factor * sum.squares[0]).sign();
  };
  const int first = with_first_root(whole, factors[0]);
  const int second = factors[1].sign() * squares[1].sign();
  if (first * second >= 0) return order_of(first + second, 0);
  return first * with_first_root(whole * whole + factors[0] * factors[0] * squares[0] -
                                     factors[1] * factors[1] * squares[1],
                                 dyadic(2) * whole * factors[0]);
}

/// `evaluate(lift)` gives the terms.
template <std::invocable<to_estimate> Terms>
int sign_of_roots(const Terms& evaluate) {
  const std::optional<int> sign = filtered_sign(evaluate(to_estimate{}));
  return sign ? *sign : exact_sign(evaluate(to_exact{}));
}

}  // namespace pairscope::detail
