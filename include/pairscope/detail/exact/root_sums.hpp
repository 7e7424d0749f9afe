#pragma once

// Finds the sign of a sum with two square roots, in the same two stages as `staged_sign.hpp` uses
// for a polynomial. `capsule_predicates.hpp` needs it to compare the points where two capsules
// cross a window's side.

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "pairscope/detail/exact/vectors.hpp"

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

/// The first stage: -1 or 1, or nothing if doubles cannot tell.
inline std::optional<int> filtered_sign(const root_sum<estimate>& sum) {
  return (sum.whole + sum.factors[0] * square_root(sum.squares[0]) +
          sum.factors[1] * square_root(sum.squares[1]))
      .sign();
}

/// The second stage: -1, 0 or 1. A sum of two terms with opposite signs has the sign of the term
/// with the larger square, so squaring twice removes both roots.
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

/// The sign of the `root_sum` that `evaluate(lift)` returns, by both stages.
template <std::invocable<to_estimate> Terms>
int sign_of_roots(const Terms& evaluate) {
  const std::optional<int> sign = filtered_sign(evaluate(to_estimate{}));
  return sign ? *sign : exact_sign(evaluate(to_exact{}));
}

}  // namespace pairscope::detail
