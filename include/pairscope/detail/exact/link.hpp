#pragma once

// Exact segments between rational points, called links, and their rounding to doubles.
// They are the last stage of `bridge.hpp`, and `triangle_part.hpp` uses
// links to measure the distance to a ball's centre.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>

#include "pairscope/detail/exact/vectors.hpp"
#include "pairscope/results.hpp"

namespace pairscope::detail {

/// Approximates `top / bottom` as `first * 2^second`, with an even exponent. `first` is rounded
/// from an integer quotient of at least 62 bits.
inline std::pair<double, int> leading_bits(const dyadic& top, const dyadic& bottom) {
  PAIRSCOPE_ASSERT(top.sign() != 0 && bottom.sign() != 0);
  dyadic::integer upper = abs(top.mantissa());
  dyadic::integer lower = abs(bottom.mantissa());
  int shift = 62 + static_cast<int>(msb(lower)) - static_cast<int>(msb(upper));
  shift += (top.exponent() - bottom.exponent() - shift) & 1;
  (shift > 0 ? upper : lower) <<= static_cast<unsigned>(std::abs(shift));
  const auto bits = static_cast<double>((upper / lower).convert_to<std::uint64_t>());
  return {bits * top.sign() * bottom.sign(), top.exponent() - bottom.exponent() - shift};
}

/// `top / bottom` with a relative error of at most 2^-52. Outside the range of normal doubles, it
/// gives the nearest finite double.
inline double quotient(const dyadic& top, const dyadic& bottom) {
  constexpr double most = std::numeric_limits<double>::max();
  if (top.sign() == 0) return 0;
  const auto [bits, exponent] = leading_bits(top, bottom);
  return std::clamp(std::ldexp(bits, exponent), -most, most);
}

/// The square root, with a relative error of at most 2^-52.
inline dyadic square_root(const dyadic& square) {
  PAIRSCOPE_ASSERT(square.sign() > 0);
  const auto [bits, exponent] = leading_bits(square, dyadic(1));
  return dyadic(std::sqrt(bits)).times_two_to(exponent / 2);
}

template <std::size_t D>
using exact_vector = std::array<dyadic, D>;

template <std::size_t D>
exact_vector<D> mixed(const exact_vector<D>& a, const dyadic& of_a, const exact_vector<D>& b,
                      const dyadic& of_b) {
  return for_axes<D>([&](std::size_t axis) { return a[axis] * of_a + b[axis] * of_b; });
}

/// The point `top / bottom`, with a positive `bottom`.
template <std::size_t D>
struct rational_point {
  rational_point(const exact_vector<D>& scaled, const dyadic& scale) : top(scaled), bottom(scale) {}
  rational_point(const point_of<real, D>& point)
      : top(for_axes<D>([&](std::size_t axis) { return to_exact{}(point[axis]); })), bottom(1) {}

  /// The weighted mean of two points. The weights must have a positive sum.
  static rational_point mean(const rational_point& a, const dyadic& of_a, const rational_point& b,
                             const dyadic& of_b) {
    return {mixed(a.top, of_a * b.bottom, b.top, of_b * a.bottom),
            (of_a + of_b) * a.bottom * b.bottom};
  }

  [[nodiscard]] exact_vector<D> top_times(const dyadic& factor) const {
    return for_axes<D>([&](std::size_t axis) { return top[axis] * factor; });
  }

  exact_vector<D> top;
  dyadic bottom;
};

/// An exact segment from a point of one shape's skeleton to a point of another's.
template <std::size_t D>
class link {
 public:
  using point = rational_point<D>;

  link(const point& from, const point& to)
      : link(from.top_times(to.bottom), to.top_times(from.bottom), from.bottom * to.bottom) {}

  /// The link from a point to the nearest point of the edge ab.
  static link to_edge(const point& from, const point& a, const point& b) {
    const vector along = less(b.top_times(a.bottom), a.top_times(b.bottom));
    const dyadic after_a = dot(less(from.top_times(a.bottom), a.top_times(from.bottom)), along);
    if (after_a.sign() <= 0) return {from, a};
    const dyadic before_b = dot(less(b.top_times(from.bottom), from.top_times(b.bottom)), along);
    if (before_b.sign() <= 0) return {from, b};
    return {from, point::mean(a, before_b * a.bottom, b, after_a * b.bottom)};
  }

  [[nodiscard]] bool is_shorter_than(const link& other) const {
    return (square_ * other.scale_ * other.scale_ - other.square_ * scale_ * scale_).sign() < 0;
  }

  [[nodiscard]] bool is_within(const dyadic& reach, bool strictly = false) const {
    return excess_over(reach).sign() < (strictly ? 0 : 1);
  }

  /// How much shorter it is than a positive `reach`, or 0.
  [[nodiscard]] double shortfall(const dyadic& reach) const {
    if (!is_within(reach, true)) return 0;
    const dyadic length = square_.sign() > 0 ? square_root(square_) : square_;
    return std::max(-quotient(excess_over(reach), scale_ * (length + reach * scale_)),
                    std::numeric_limits<double>::denorm_min());
  }

  /// A quarter of the length, rounded. Unlike the length, that always fits a double.
  [[nodiscard]] double quarter() const {
    PAIRSCOPE_ASSERT(square_.sign() > 0);
    return quotient(square_root(square_), scale_ * dyadic(4));
  }

  /// The closest points of two disks, or balls, that are centred on the link's ends and have the
  /// radii `first` and `second`.
  [[nodiscard]] closest_points<D> between_disks(const dyadic& first, const dyadic& second) const {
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
  using vector = exact_vector<D>;

  link(const vector& from, const vector& to, const dyadic& scale)
      : from_(from), to_(to), scale_(scale), square_(squared(less(to, from))) {}

  static vector less(const vector& a, const vector& b) {
    return for_axes<D>([&](std::size_t axis) { return a[axis] - b[axis]; });
  }

  static std::array<double, D> rounded(const vector& scaled, const dyadic& scale) {
    return for_axes<D>([&](std::size_t axis) { return quotient(scaled[axis], scale); });
  }

  [[nodiscard]] dyadic excess_over(const dyadic& reach) const {
    return square_ - reach * reach * scale_ * scale_;
  }

  // The true ends are `from_ / scale_` and `to_ / scale_`, and the true squared length is `square_
  // / scale_^2`.
  vector from_;
  vector to_;
  dyadic scale_;
  dyadic square_;
};

}  // namespace pairscope::detail
