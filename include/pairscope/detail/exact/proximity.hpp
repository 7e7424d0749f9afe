#pragma once

// A shape's reach, and the exact tests of whether a point is within a reach of another point or of
// a segment. They serve disks, capsules and balls, in the plane and in space.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>

#include "pairscope/detail/exact/vectors.hpp"

namespace pairscope::detail {

/// A shape's reach: its radius plus half the clearance. The two are kept apart so that their sum is
/// never rounded, and the struct is a `polynomial` that evaluates to it.
struct growth {
  real radius = 0.0;
  double clearance = 0;

  template <number_lift Lift>
  PAIRSCOPE_INLINE auto operator()(Lift lift) const {
    return clearance == 0 ? lift(radius) : lift(radius) + lift(clearance) * lift(0.5);
  }

  [[nodiscard]] bool is_zero() const { return radius.nearest == 0 && clearance == 0; }

  /// An upper bound on the reach, with enough slack that the rounded sum of two is an upper bound
  /// too.
  [[nodiscard]] double upper() const {
    if (is_zero()) return 0;
    return rounded_up_sum(radius.nearest, clearance / 2);
  }

  /// The bounds of a grown shape, given those of its skeleton. They are cut off at the largest
  /// double, which loses no pair: shapes that meet beyond it also meet nearer to their skeletons.
  template <std::size_t D>
  [[nodiscard]] bounds_in<D> around(bounds_in<D> skeleton) const {
    return is_zero() || is_empty(skeleton) ? skeleton : widened_by(skeleton, upper());
  }

  /// A box whose interior contains the grown shape's interior. It is as small as doubles allow if
  /// the reach is exactly a double. Returns nothing if a side comes near the largest double.
  template <std::size_t D>
  [[nodiscard]] std::optional<bounds_in<D>> tightly_around(const bounds_in<D>& skeleton) const {
    const auto rounding_of = [](double a, double b) {
      const double from_b = (a + b) - a;
      return (a - ((a + b) - from_b)) + (b - from_b);
    };
    bounds_in<D> box = around(skeleton);
    const double half = clearance / 2;
    const bool is_double =
        radius.rest == 0 && half * 2 == clearance && rounding_of(radius.nearest, half) == 0;
    const double reach = radius.nearest + half;
    for (std::size_t axis = 0; axis < D; ++axis) {
      if (std::max(-box.lo[axis], box.hi[axis]) > 0x1p1020) return std::nullopt;
      if (!is_double) continue;
      box.lo[axis] = rounded_down(
          real(split_number{skeleton.lo[axis] - reach, rounding_of(skeleton.lo[axis], -reach)}));
      box.hi[axis] = rounded_up(
          real(split_number{skeleton.hi[axis] + reach, rounding_of(skeleton.hi[axis], reach)}));
    }
    return box;
  }
};

/// False only if two finite boxes are farther apart than `reach`.
PAIRSCOPE_INLINE bool may_be_within(const bounding_box& a, const bounding_box& b, double reach) {
  const bounding_box common = overlap(a, b);
  const double x = std::max(common.lo[0] - common.hi[0], 0.0);
  const double y = std::max(common.lo[1] - common.hi[1], 0.0);
  return std::max(x, y) <= reach &&
         x * x + y * y <= reach * reach * (1 + 0x1p-48) + estimate::underflow;
}

/// Scales a length to match `step(from, point, lift)`. That changes nothing for an input point, but
/// the overload for a `site` multiplies by the site's denominator.
template <stored_number S, std::size_t D, stage_number Number, number_lift Lift>
PAIRSCOPE_INLINE Number in_unit_of(const point_of<S, D>& /*point*/, const Number& length,
                                   Lift /*lift*/) {
  return length;
}

/// An input point, or a `site`.
template <class Point, std::size_t D = 2>
concept located = requires(const Point& point, const point_of<real, D>& origin) {
  step(origin, point, to_estimate{});
  in_unit_of(point, estimate{}, to_estimate{});
};

/// Whether two points are at most `reach` apart or, if `strictly`, less.
template <std::size_t D, located<D> Point, polynomial Reach>
bool is_within(const Point& point, const point_of<real, D>& centre, const Reach& reach,
               bool strictly) {
  return sign_of([&](auto lift) {
           const auto radius = in_unit_of(point, reach(lift), lift);
           return squared(step(centre, point, lift)) - radius * radius;
         }) < (strictly ? 0 : 1);
}

enum class segment_part { none, start, end, middle };

/// Which part of a segment is within `reach` of a point: an end if one is, else `middle` if the
/// foot of the perpendicular is, and else `none`. With `strictly`, the distance must be less than
/// `reach`.
template <std::size_t D, located<D> Point, polynomial Reach>
segment_part part_within(const Point& point, const point_of<real, D>& from,
                         const point_of<real, D>& to, const Reach& reach, bool strictly) {
  if (from == to)
    return is_within(point, from, reach, strictly) ? segment_part::start : segment_part::none;
  const int past_line = sign_of([&](auto lift) {
    const auto radius = in_unit_of(point, reach(lift), lift);
    const auto along = step(from, to, lift);
    return squared(cross(along, step(from, point, lift))) - radius * radius * squared(along);
  });
  if (past_line >= (strictly ? 0 : 1)) return segment_part::none;
  if (is_within(point, from, reach, strictly)) return segment_part::start;
  if (is_within(point, to, reach, strictly)) return segment_part::end;
  const auto is_past = [&](const point_of<real, D>& start, const point_of<real, D>& end) {
    return sign_of([&](auto lift) {
             return dot(step(start, point, lift), step(start, end, lift));
           }) > 0;
  };
  return is_past(from, to) && is_past(to, from) ? segment_part::middle : segment_part::none;
}

}  // namespace pairscope::detail
