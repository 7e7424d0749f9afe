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

template <stored_number S>
bool is_small(const point_of<S, 3>& point) {
  return is_small_integer(point[0]) && is_small_integer(point[1]) && is_small_integer(point[2]);
}

/// The plane through three points, prepared so that the side of a fourth takes one dot product.
class oriented_plane {
 public:
  using point = point_of<double, 3>;

  PAIRSCOPE_INLINE oriented_plane(const point& a, const point& b, const point& c)
      : a_(a), b_(b), c_(c) {
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const std::size_t u = (axis + 1) % 3;
      const std::size_t v = (axis + 2) % 3;
      const double left = (b[u] - a[u]) * (c[v] - a[v]);
      const double right = (b[v] - a[v]) * (c[u] - a[u]);
      normal_[axis] = left - right;
      sizes_[axis] = std::abs(left) + std::abs(right);
    }
  }

  /// 1 if the three points run counter-clockwise as seen from `d`, -1 if clockwise, and 0 if `d` is
  /// in the plane. `are_small` may say that all four points have small integers.
  [[nodiscard]] PAIRSCOPE_INLINE int side_of(const point& d, bool are_small = false) const {
    double value = 0;
    double size = 0;
    double height = 1;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double rise = d[axis] - a_[axis];
      value += normal_[axis] * rise;
      size += sizes_[axis] * std::abs(rise);
      height += std::abs(rise);
    }
    // Each term has at most eight roundings.
    if ((are_small && size < 0x1p53) ||
        std::abs(value) > size * 0x1p-49 + estimate::underflow * height)
      return static_cast<int>(value > 0) - static_cast<int>(value < 0);
    return close_call(d, value, size);
  }

 private:
  /// Shared corners, axis-aligned faces and small integers need no multiprecision arithmetic.
  [[nodiscard]] PAIRSCOPE_NOINLINE int close_call(const point& d, double value, double size) const {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (a_[axis] == b_[axis] && a_[axis] == c_[axis] && a_[axis] == d[axis]) return 0;
    }
    if (d == a_ || d == b_ || d == c_ || c_ == a_ || c_ == b_) return 0;
    if (size < 0x1p53 && is_small(a_) && is_small(b_) && is_small(c_) && is_small(d))
      return order_of(value, 0.0);
    return exact_sign([&](auto lift) { return volume(a_, b_, c_, d, lift); });
  }

  const point &a_, &b_, &c_;
  point normal_;
  point sizes_;  // for each axis, the sum of the sizes of the normal's two terms
};

/// The side of the plane through a, b and c that `d` is on.
inline int orientation(const point_of<double, 3>& a, const point_of<double, 3>& b,
                       const point_of<double, 3>& c, const point_of<double, 3>& d) {
  return oriented_plane(a, b, c).side_of(d);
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
enum class solid_kind : std::uint8_t { triangle, segment, ball, box, chain };

/// A convex piece of a shape in space. The kind `chain` only holds the place of a `solid_chain`.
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
        return {{a, b, c},
                solid_kind::triangle,
                static_cast<std::uint8_t>(seen_along),
                is_small(a) && is_small(b) && is_small(c)};
    }
    const auto [low, high] = std::minmax({a, b, c});
    if (low == high) return box(low, high);
    const auto rising = std::mismatch(low.begin(), low.end(), high.begin()).first - low.begin();
    return {{low, high, high}, solid_kind::segment, static_cast<std::uint8_t>(rising)};
  }

  /// Whether this is a triangle or a segment. A box never counts as flat.
  [[nodiscard]] bool is_flat() const { return kind <= solid_kind::segment; }
  [[nodiscard]] const S& radius() const { return corners[1][0]; }

  /// The corner of a box that is opposite its first, or a ball's centre.
  [[nodiscard]] const point& far_corner() const {
    return corners[kind == solid_kind::ball ? 0 : 1];
  }

  /// The skeleton of a box or a ball, as a box: the box itself, or the ball's centre.
  [[nodiscard]] real_bounds<3> skeleton_box() const {
    return {as_real(corners[0]), as_real(far_corner())};
  }

  [[nodiscard]] PAIRSCOPE_INLINE bounds_in<3> skeleton_bounds() const {
    if (kind == solid_kind::ball) return around(corners[0]);
    return hull(hull(around(corners[0]), around(corners[1])), around(corners[2]));
  }

  [[nodiscard]] PAIRSCOPE_INLINE bounds_in<3> bounds() const {
    return kind == solid_kind::ball ? growth{radius()}.around(skeleton_bounds())
                                    : skeleton_bounds();
  }

  [[nodiscard]] solid<real> exactly() const {
    return {for_axes<3>([&](std::size_t at) { return as_real(corners[at]); }), kind, axis,
            has_small_integers};
  }

  friend bool operator==(const solid&, const solid&) = default;

  void fields(field_visitor auto& visit) const { visit(corners, kind, axis, has_small_integers); }

  std::array<point, 3> corners;
  solid_kind kind;
  /// A triangle projected along this axis runs counter-clockwise. A segment's coordinate on this
  /// axis increases from its first corner to its second.
  std::uint8_t axis;
  bool has_small_integers = false;  ///< Known only for a triangle.
};

}  // namespace pairscope::detail
