#pragma once

// The basic exact predicates of the plane, which are the orientation of three points and the
// contact of two segments. Also here is a non-owning view of a polygon's rings, which the tests on
// polygons and figures share.

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <span>

#include "pairscope/detail/exact/staged_sign.hpp"

namespace pairscope::detail {

/// Whether a number is an integer so small that a `determinant` of such numbers is exact in
/// doubles.
inline bool is_small_integer(const real& number) {
  return std::abs(number.nearest) < 0x1p25 &&
         number.nearest == static_cast<double>(static_cast<int>(number.nearest));
}

template <stored_number S, number_lift Lift>
PAIRSCOPE_INLINE auto determinant(const point_of<S>& a, const point_of<S>& b, const point_of<S>& c,
                                  Lift lift) {
  return (lift(b[0]) - lift(a[0])) * (lift(c[1]) - lift(a[1])) -
         (lift(b[1]) - lift(a[1])) * (lift(c[0]) - lift(a[0]));
}

/// The second stage of `orientation`. Shared vertices and edges are ordinary input, so it first
/// tries the cases that need no multiprecision arithmetic.
PAIRSCOPE_COLD inline int close_orientation(const real_point& a, const real_point& b,
                                            const real_point& c) {
  if (c == a || c == b || (a[0] == b[0] && b[0] == c[0]) || (a[1] == b[1] && b[1] == c[1]))
    return 0;
  const auto is_small = [](const real_point& p) {
    return is_small_integer(p[0]) && is_small_integer(p[1]);
  };
  if (is_small(a) && is_small(b) && is_small(c))
    return order_of(determinant(a, b, c, to_estimate{}).value, 0.0);
  return sign_of([&](auto lift) { return determinant(a, b, c, lift); });
}

/// 1 if `c` is left of the line from `a` to `b`, -1 if right, 0 if on it.
inline int orientation(const real_point& a, const real_point& b, const real_point& c) {
  const auto sign = filtered_sign([&](auto lift) { return determinant(a, b, c, lift); });
  return sign ? *sign : close_orientation(a, b, c);
}

/// Twice the signed area of the triangle abc, with a bound on the error. It is positive for a left
/// turn.
PAIRSCOPE_INLINE estimate turn_of(const point_of<double>& a, const point_of<double>& b,
                                  const point_of<double>& c) {
  const double left = (b[0] - a[0]) * (c[1] - a[1]);
  const double right = (b[1] - a[1]) * (c[0] - a[0]);
  // Each product has three roundings and the difference one, or fewer if they are fused.
  return {left - right, (std::abs(left) + std::abs(right)) * 0x1p-50 + estimate::underflow};
}

PAIRSCOPE_INLINE int orientation(const point_of<double>& a, const point_of<double>& b,
                                 const point_of<double>& c) {
  const estimate area = turn_of(a, b, c);
  if (std::abs(area.value) > area.error) return area.value > 0 ? 1 : -1;
  return close_orientation({a[0], a[1]}, {b[0], b[1]}, {c[0], c[1]});
}

/// Which `real_bounds::corner` of any box lies farthest to the left of a line.
inline std::size_t leftmost_corner(const real_point& from, const real_point& to) {
  return (to[1] < from[1] ? 1U : 0U) | (from[0] < to[0] ? 2U : 0U);
}

/// How two closed segments meet.
enum class contact { none, touch, cross };

/// Whether the bounds of the segments ab and cd meet.
template <stored_number S>
PAIRSCOPE_INLINE bool spans_meet(const point_of<S>& a, const point_of<S>& b, const point_of<S>& c,
                                 const point_of<S>& d) {
  bool all = true;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    all &= std::min(a[axis], b[axis]) <= std::max(c[axis], d[axis]);
    all &= std::min(c[axis], d[axis]) <= std::max(a[axis], b[axis]);
  }
  return all;
}

/// The contact of the segments ab and cd. They cross if they share exactly one point, which is an
/// end of neither. Any other contact is a touch.
template <stored_number S>
PAIRSCOPE_INLINE contact contact_of(const point_of<S>& a, const point_of<S>& b,
                                    const point_of<S>& c, const point_of<S>& d) {
  if (!spans_meet(a, b, c, d)) return contact::none;
  const int first = orientation(a, b, c) * orientation(a, b, d);
  if (first > 0) return contact::none;
  const int second = orientation(c, d, a) * orientation(c, d, b);
  if (second > 0) return contact::none;
  return first < 0 && second < 0 ? contact::cross : contact::touch;
}

/// The rings of one polygon or multi-polygon. Each ring ends with a copy of its first vertex, has
/// no two equal vertices in a row, and has the interior on its left. A `figure_view` also uses this
/// type for chains that are not rings.
template <stored_number S>
struct polygon_view {
  using point = point_of<S>;

  std::span<const point> points;
  /// Where each ring but the first starts.
  std::span<const std::size_t> breaks;

  [[nodiscard]] std::size_t rings() const { return breaks.size() + 1; }
  [[nodiscard]] std::span<const point> ring(std::size_t index) const {
    const std::size_t start = index == 0 ? 0 : breaks[index - 1];
    return points.subspan(start, (index < breaks.size() ? breaks[index] : points.size()) - start);
  }
  /// The index of the ring that holds `points[vertex]`.
  [[nodiscard]] std::size_t ring_of(std::size_t vertex) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(breaks, vertex) - breaks.begin());
  }

  template <std::predicate<const point&, const point&> Test>
  [[nodiscard]] PAIRSCOPE_INLINE bool any_edge(const Test& test) const {
    for (std::size_t index = 0; index < rings(); ++index) {
      const std::span<const point> vertices = ring(index);
      for (std::size_t at = 1; at < vertices.size(); ++at) {
        if (test(vertices[at - 1], vertices[at])) return true;
      }
    }
    return false;
  }

  template <std::invocable<const point&, const point&> Visitor>
  PAIRSCOPE_INLINE void for_each_edge(const Visitor& visit) const {
    static_cast<void>(any_edge([&](const point& from, const point& to) {
      visit(from, to);
      return false;
    }));
  }

  /// Whether a point is in the interior.
  [[nodiscard]] bool surrounds(const point& p) const {
    bool inside = false;
    const bool on_boundary = any_edge([&](const point& from, const point& to) {
      const bool passes = (from[0] <= p[0]) != (to[0] <= p[0]);
      if (!passes) return spans_meet(from, to, p, p) && orientation(from, to, p) == 0;
      const int side = orientation(from, to, p);
      inside ^= (side > 0) == (from[0] < to[0]);
      return side == 0;
    });
    return inside && !on_boundary;
  }
};

}  // namespace pairscope::detail
