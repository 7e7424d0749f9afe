#pragma once

// Computes the bounds of the overlap of two disks or balls that meet, in doubles
// with a bound on the error. The pair cache stores these tight boxes, so that most windows need no
// exact test. There is no answer where the shapes only just touch or the numbers are extreme, so
// any answer also holds for the overlap of the interiors.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>

#include "pairscope/detail/exact/disk_predicates.hpp"

namespace pairscope::detail {

/// Brackets a box that is not known exactly: each of its sides lies between the corresponding sides
/// of `outer` and `inner`. `inner` may be inverted.
template <std::size_t D>
struct bracketed_bounds {
  bounds_in<D> outer;
  bounds_in<D> inner;

  /// Brackets a box whose true sides are within `error` of those of `box`, allowing for one more
  /// rounding in each side.
  PAIRSCOPE_INLINE static bracketed_bounds around(const bounds_in<D>& box, double error) {
    bracketed_bounds both;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      const double margin = error + (std::abs(box.lo[axis]) + std::abs(box.hi[axis])) * 0x1p-50;
      both.outer.lo[axis] = box.lo[axis] - margin;
      both.outer.hi[axis] = box.hi[axis] + margin;
      both.inner.lo[axis] = box.lo[axis] + margin;
      both.inner.hi[axis] = box.hi[axis] - margin;
    }
    return both;
  }
};

using bracketed_box = bracketed_bounds<2>;

/// Whether a length is so far from the extremes that a product of three like it neither overflows
/// nor underflows.
inline bool is_moderate(double length) { return length > 0x1p-300 && length < 0x1p300; }

/// The bounds of the lens in which two disks or balls overlap. In each direction the lens reaches
/// farthest at a disk's own extreme point, if that is on the lens, and else at a corner. In space
/// the corners form a circle.
///
/// Let L be the sum of the radii. Unless one disk is inside the other, the distance between the
/// centres and half the common chord must both exceed L / 2^10. The error is then at most L / 2^40
/// in `along` and L / 2^29 in the half chord. Misjudging whether an extreme point is on the lens
/// adds less error than that, because the point is then next to a corner.
template <std::size_t D>
PAIRSCOPE_INLINE std::optional<bracketed_bounds<D>> overlap_bounds(const stored_disk<double, D>& a,
                                                                   const stored_disk<double, D>& b,
                                                                   double clearance) {
  const point_of<double, D> way = way_between(a.center, b.center);
  const double ra = a.radius + clearance / 2;
  const double rb = b.radius + clearance / 2;
  const double size = ra + rb;
  const double span = squared_length(way);
  const double distance = std::sqrt(span);
  const double error = size * 0x1p-26;
  if (!is_moderate(size) || !is_moderate(1 + squared_length(a.center))) {
    return std::nullopt;
  }
  const auto from_sides = [&](const auto& side) PAIRSCOPE_INLINE_LAMBDA {
    return bracketed_bounds<D>::around(
        {for_axes<D>([&](std::size_t axis) PAIRSCOPE_INLINE_LAMBDA { return side(axis, -1); }),
         for_axes<D>([&](std::size_t axis) PAIRSCOPE_INLINE_LAMBDA { return side(axis, 1); })},
        error);
  };
  if (distance < std::abs(ra - rb) - error) {
    const point_of<double, D>& middle = (ra < rb ? a : b).center;
    const double radius = std::min(ra, rb);
    return from_sides([&](std::size_t axis, double sign) { return middle[axis] + sign * radius; });
  }
  if (distance <= size * 0x1p-10) return std::nullopt;
  const double inverse = 1 / distance;
  const double along = (span + (ra - rb) * size) * (inverse / 2);
  const double half_chord = std::sqrt(std::max(ra * ra - along * along, 0.0));
  if (half_chord <= size * 0x1p-10) return std::nullopt;

  const auto unit = for_axes<D>([&](std::size_t axis) { return way[axis] * inverse; });
  const auto across = for_axes<D>([&](std::size_t axis) {
    const double next = unit[(axis + 1) % D];
    return D == 2 ? std::abs(next) : std::sqrt(squared_length<2>({next, unit[(axis + 2) % D]}));
  });
  const auto reach = [&](std::size_t axis, double sign) PAIRSCOPE_INLINE_LAMBDA {
    const double heading = sign * unit[axis];
    const double corner = along * heading + half_chord * across[axis];
    const std::array<double, 4> choices{corner, ra, distance * heading + rb, ra};
    const bool on_first = ra * heading >= along;
    const bool on_second = -rb * heading >= distance - along;
    return a.center[axis] + sign * choices[(on_first ? 1U : 0U) | (on_second ? 2U : 0U)];
  };
  return from_sides(reach);
}

}  // namespace pairscope::detail
