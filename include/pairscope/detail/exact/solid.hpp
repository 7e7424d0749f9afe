#pragma once

// The one type that holds a triangle, a ball or a box in space, and the exact orientation tests in
// 3D. `solid_predicates.hpp` has the tests on two solids.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "pairscope/detail/exact/polygon_view.hpp"
#include "pairscope/detail/exact/proximity.hpp"

namespace pairscope::detail {

using real_place = point_of<real, 3>;

/// A point projected along an axis. The other two axes follow in cyclic order.
template <stored_number S>
PAIRSCOPE_INLINE point_of<S> projected(const point_of<S, 3>& point, std::size_t axis) {
  return {point[(axis + 1) % 3], point[(axis + 2) % 3]};
}

/// The `orientation` of three points projected along an axis, which is the sign of their normal's
/// component on that axis.
template <stored_number S>
PAIRSCOPE_INLINE int orientation(const point_of<S, 3>& a, const point_of<S, 3>& b,
                                 const point_of<S, 3>& c, std::size_t axis) {
  return orientation(projected(a, axis), projected(b, axis), projected(c, axis));
}

/// Six times the signed volume of the tetrahedron abcd.
template <stored_number S, number_lift Lift>
auto volume(const point_of<S, 3>& a, const point_of<S, 3>& b, const point_of<S, 3>& c,
            const point_of<S, 3>& d, Lift lift) {
  return dot(cross(step(a, b, lift), step(a, c, lift)), step(a, d, lift));
}

/// 1 if a, b and c run counter-clockwise as seen from `d`, -1 if clockwise, and 0 if the four
/// points are coplanar. Shared corners, axis-aligned faces and small integers need no
/// multiprecision arithmetic.
inline int orientation(const point_of<double, 3>& a, const point_of<double, 3>& b,
                       const point_of<double, 3>& c, const point_of<double, 3>& d) {
  double value = 0;
  double size = 0;
  double height = 1;
  PAIRSCOPE_UNROLL
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const std::size_t u = (axis + 1) % 3;
    const std::size_t v = (axis + 2) % 3;
    const double left = (b[u] - a[u]) * (c[v] - a[v]);
    const double right = (b[v] - a[v]) * (c[u] - a[u]);
    const double rise = d[axis] - a[axis];
    value += (left - right) * rise;
    size += (std::abs(left) + std::abs(right)) * std::abs(rise);
    height += std::abs(rise);
  }
  // Each term has at most eight roundings.
  if (std::abs(value) > size * 0x1p-49 + estimate::underflow * height) return value > 0 ? 1 : -1;
  bool are_small = size < 0x1p53;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (a[axis] == b[axis] && a[axis] == c[axis] && a[axis] == d[axis]) return 0;
  }
  if (d == a || d == b || d == c || c == a || c == b) return 0;
  for (std::size_t axis = 0; axis < 3 && are_small; ++axis) {
    are_small = is_small_integer(a[axis]) && is_small_integer(b[axis]) &&
                is_small_integer(c[axis]) && is_small_integer(d[axis]);
  }
  return are_small ? order_of(value, 0.0)
                   : exact_sign([&](auto lift) { return volume(a, b, c, d, lift); });
}

inline int orientation(const real_place& a, const real_place& b, const real_place& c,
                       const real_place& d) {
  const real_bounds<3> first(a, b);
  const real_bounds<3> second(c, d);
  if (!first.in_doubles() || !second.in_doubles())
    return sign_of([&](auto lift) { return volume(a, b, c, d, lift); });
  return orientation(first.rounded().lo, first.rounded().hi, second.rounded().lo,
                     second.rounded().hi);
}

/// The order matters: `solids_meet` puts the solid of the earlier kind first.
enum class solid_kind : std::uint8_t { triangle, segment, ball, box };

/// Any built-in shape of space.
template <stored_number S>
struct solid {
  using point = point_of<S, 3>;

  static solid box(const point& lo, const point& hi) { return {{lo, hi, hi}, solid_kind::box, 0}; }
  static solid ball(const point& centre, const S& radius) {
    return {{centre, point{radius}, {}}, solid_kind::ball, 0};
  }

  /// A triangle with collinear corners becomes a segment, and one with equal corners a box that is
  /// a point. Requires the standard mode.
  static solid triangle(point a, point b, point c) {
    const auto normal = cross(step(a, b, to_estimate{}), step(a, c, to_estimate{}));
    std::size_t widest = std::abs(normal[1].value) > std::abs(normal[0].value) ? 1 : 0;
    if (std::abs(normal[2].value) > std::abs(normal[widest].value)) widest = 2;
    for (std::size_t turn = 0; turn < 3; ++turn) {
      const std::size_t seen_along = (widest + turn) % 3;
      const int winding = orientation(a, b, c, seen_along);
      if (winding < 0) std::swap(b, c);
      if (winding != 0)
        return {{a, b, c}, solid_kind::triangle, static_cast<std::uint8_t>(seen_along)};
    }
    const auto [low, high] = std::minmax({a, b, c});
    if (low == high) return box(low, high);
    const auto rising = std::mismatch(low.begin(), low.end(), high.begin()).first - low.begin();
    return {{low, high, high}, solid_kind::segment, static_cast<std::uint8_t>(rising)};
  }

  /// Whether this is a triangle or a segment. A box never counts as flat.
  [[nodiscard]] bool is_flat() const { return kind <= solid_kind::segment; }
  [[nodiscard]] const S& radius() const { return corners[1][0]; }

  /// The skeleton of a box or a ball, as a box: the box itself, or the ball's centre.
  [[nodiscard]] real_bounds<3> skeleton_box() const {
    return {as_real(corners[0]), as_real(corners[kind == solid_kind::ball ? 0 : 1])};
  }

  [[nodiscard]] PAIRSCOPE_INLINE bounds_in<3> bounds(double clearance = 0) const {
    if (kind == solid_kind::ball) return growth{radius(), clearance}.around(around(corners[0]));
    return hull(hull(around(corners[0]), around(corners[1])), around(corners[2]));
  }

  [[nodiscard]] solid<real> exactly() const {
    return {for_axes<3>([&](std::size_t at) { return as_real(corners[at]); }), kind, axis};
  }

  friend bool operator==(const solid&, const solid&) = default;

  void fields(field_visitor auto& visit) const { visit(corners, kind, axis); }

  std::array<point, 3> corners;
  solid_kind kind;
  /// A triangle projected along this axis runs counter-clockwise. A segment's coordinate on this
  /// axis increases from its first corner to its second.
  std::uint8_t axis;
};

}  // namespace pairscope::detail
