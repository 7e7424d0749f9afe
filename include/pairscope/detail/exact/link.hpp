#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>

#include "pairscope/detail/exact/figure.hpp"
#include "pairscope/detail/exact/polygon_view.hpp"
#include "pairscope/results.hpp"

namespace pairscope::detail {

/// The top 62 or 63 bits of `top / bottom`, and a power of two that is even. Requires no 0.
inline std::pair<double, int> leading_bits(const dyadic& top, const dyadic& bottom) {
  dyadic::integer upper = abs(top.mantissa());
  dyadic::integer lower = abs(bottom.mantissa());
  int shift = 62 + static_cast<int>(msb(lower)) - static_cast<int>(msb(upper));
  shift += (top.exponent() - bottom.exponent() - shift) & 1;
  (shift > 0 ? upper : lower) <<= static_cast<unsigned>(std::abs(shift));
  const auto bits = static_cast<double>((upper / lower).convert_to<std::uint64_t>());
  return {bits * top.sign() * bottom.sign(), top.exponent() - bottom.exponent() - shift};
}

/// Within 2^-52 of the truth, or else the finite double nearest to it.
inline double quotient(const dyadic& top, const dyadic& bottom) {
  constexpr double most = std::numeric_limits<double>::max();
  if (top.sign() == 0) return 0;
  const auto [bits, exponent] = leading_bits(top, bottom);
  return std::clamp(std::ldexp(bits, exponent), -most, most);
}

/// Within 2^-52 of the truth. Requires a positive number.
inline dyadic square_root(const dyadic& square) {
  const auto [bits, exponent] = leading_bits(square, dyadic(1));
  return dyadic(std::sqrt(bits)).times_two_to(exponent / 2);
}

/// The way from a point of one figure's edges to a point of another's, exactly.
class link {
 public:
  /// From a point to the nearest point of an edge.
  static link to_edge(const real_point& point, const figure::edge& edge) {
    const vector p = exactly(point);
    const vector a = exactly(edge[0]);
    const vector along = less(exactly(edge[1]), a);
    const dyadic reach = dot(less(p, a), along);
    const dyadic length = dot(along, along);
    if (reach.sign() <= 0) return {p, a, dyadic(1)};
    if ((reach - length).sign() >= 0) return {p, exactly(edge[1]), dyadic(1)};
    return {{p[0] * length, p[1] * length}, mixed(a, length, along, reach), length};
  }

  /// Of no length, where two edges cross.
  static link at_crossing(const figure::edge& own, const figure::edge& other) {
    const dyadic before = determinant(other[0], other[1], own[0], to_exact{});
    const dyadic after = determinant(other[1], other[0], own[1], to_exact{});
    const vector point = mixed(exactly(own[0]), after, exactly(own[1]), before);
    return {point, point, before + after};
  }

  [[nodiscard]] link reversed() const { return {to_, from_, scale_}; }

  [[nodiscard]] bool is_shorter_than(const link& other) const {
    return (square_ * other.scale_ * other.scale_ - other.square_ * scale_ * scale_).sign() < 0;
  }

  [[nodiscard]] bool is_within(const dyadic& reach) const { return excess_over(reach).sign() <= 0; }

  /// A quarter of its length, rounded. Requires some length.
  [[nodiscard]] double quarter() const {
    return quotient(square_root(square_), scale_ * dyadic(4));
  }

  /// What is left of it when its ends grow into disks.
  [[nodiscard]] closest_points<2> between_disks(const dyadic& first, const dyadic& second) const {
    const dyadic reach = first + second;
    if (is_within(reach)) {
      const auto shared = reach.sign() == 0
                              ? rounded(from_, scale_)
                              : rounded(mixed(from_, second, to_, first), scale_ * reach);
      return {shared, shared, 0};
    }
    // The difference of the squares is exact, so a narrow gap is measured as well as a wide one.
    const dyadic length = square_root(square_);
    const double gap = quotient(excess_over(reach), scale_ * (length + reach * scale_));
    return {rounded(mixed(from_, length, less(to_, from_), first * scale_), scale_ * length),
            rounded(mixed(to_, length, less(from_, to_), second * scale_), scale_ * length),
            std::max(gap, std::numeric_limits<double>::denorm_min())};
  }

 private:
  using vector = std::array<dyadic, 2>;

  link(const vector& from, const vector& to, const dyadic& scale)
      : from_(from), to_(to), scale_(scale), square_(dot(less(to, from), less(to, from))) {}

  static vector exactly(const real_point& p) { return {to_exact{}(p[0]), to_exact{}(p[1])}; }
  static vector less(const vector& a, const vector& b) { return {a[0] - b[0], a[1] - b[1]}; }
  static dyadic dot(const vector& a, const vector& b) { return a[0] * b[0] + a[1] * b[1]; }

  static vector mixed(const vector& a, const dyadic& of_a, const vector& b, const dyadic& of_b) {
    return {a[0] * of_a + b[0] * of_b, a[1] * of_a + b[1] * of_b};
  }

  static std::array<double, 2> rounded(const vector& point, const dyadic& scale) {
    return {quotient(point[0], scale), quotient(point[1], scale)};
  }

  [[nodiscard]] dyadic excess_over(const dyadic& reach) const {
    return square_ - reach * reach * scale_ * scale_;
  }

  // The ends and the squared length are in units of 1 / scale_.
  vector from_;
  vector to_;
  dyadic scale_;
  dyadic square_;
};

}  // namespace pairscope::detail
