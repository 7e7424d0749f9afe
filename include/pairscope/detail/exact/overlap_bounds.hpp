#pragma once

// Computes the bounds of the overlap of two disks, balls or small polygons that meet, in doubles
// with a bound on the error. The pair cache stores these tight boxes, so that most windows need no
// exact test. There is no answer where the shapes only just touch or the numbers are extreme, so
// any answer also holds for the overlap of the interiors.

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "pairscope/detail/exact/disk_predicates.hpp"
#include "pairscope/detail/exact/polygon_view.hpp"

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

/// Computes the bounds of the overlap of two polygons that each have one small ring. The overlap's
/// extreme points are crossings of edges, or vertices of one ring inside the other.
class ring_overlap {
 public:
  static std::optional<bracketed_box> bounds(const std::array<polygon_view<double>, 2>& polygons,
                                             const std::array<bounding_box, 2>& boxes) {
    const bounding_box both = hull(boxes[0], boxes[1]);
    const double width = both.hi[0] - both.lo[0];
    const double height = both.hi[1] - both.lo[1];
    if (!is_moderate(width) || !is_moderate(height)) return std::nullopt;
    for (const polygon_view<double>& polygon : polygons) {
      if (polygon.rings() != 1 || polygon.points.size() > most_vertices) return std::nullopt;
    }
    // A determinant's error is at most width * height / 2^49. Smaller areas than the one passed
    // here are not trusted, so a crossing is off by at most 2^-24 of its edge's length.
    ring_overlap overlap(detail::overlap(boxes[0], boxes[1]), width * height * 0x1p-25);
    if (!overlap.add_crossings(polygons[0].points, polygons[1].points)) return std::nullopt;
    overlap.add_inner_vertices(0, polygons[0].points, polygons[1]);
    overlap.add_inner_vertices(1, polygons[1].points, polygons[0]);
    if (is_empty(overlap.found_)) return std::nullopt;
    return bracketed_box::around(overlap.found_, (width + height) * 0x1p-22);
  }

 private:
  using point = point_of<double>;
  using ring = std::span<const point>;
  static constexpr std::size_t most_vertices = 32;

  ring_overlap(const bounding_box& common, double least_area)
      : common_(common), least_area_(least_area) {}

  /// The smaller absolute value of two signed areas, negated if their signs differ. It is positive
  /// if an edge has both ends on one side of a line.
  static double on_one_side(double a, double b) {
    const double both_below = -std::max(a, b);
    return std::max(std::min(a, b), both_below);
  }

  [[nodiscard]] std::uint32_t edges_near(ring points) const {
    std::uint32_t edges = 0;
    for (std::size_t at = 0; at + 1 < points.size(); ++at) {
      const bool nearby = spans_meet(points[at], points[at + 1], common_.lo, common_.hi);
      edges |= static_cast<std::uint32_t>(nearby) << at;
    }
    return edges;
  }

  /// Adds the points where the rings' edges cross. Gives up and returns false if a vertex is too
  /// close to the line of a nearby edge.
  bool add_crossings(ring first, ring second) {
    const std::uint32_t second_edges = edges_near(second);
    for (std::uint32_t edges = edges_near(first); edges != 0; edges &= edges - 1) {
      const auto own = static_cast<std::size_t>(std::countr_zero(edges));
      const point& a = first[own];
      const point& b = first[own + 1];
      for (std::uint32_t others = second_edges; others != 0; others &= others - 1) {
        const auto other = static_cast<std::size_t>(std::countr_zero(others));
        const point& c = second[other];
        const point& d = second[other + 1];
        const std::array areas{turn_of(c, d, a).value, turn_of(c, d, b).value,
                               turn_of(a, b, c).value, turn_of(a, b, d).value};
        const double apart =
            std::max(on_one_side(areas[0], areas[1]), on_one_side(areas[2], areas[3]));
        if (apart > least_area_) continue;
        if (apart >= -least_area_) {
          if (spans_meet(a, b, c, d)) return false;
          continue;
        }
        const double share = areas[0] / (areas[0] - areas[1]);
        add({a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])});
        odd_edges_[0] ^= 1U << own;
        odd_edges_[1] ^= 1U << other;
      }
    }
    return true;
  }

  /// Adds the vertices of one ring that are inside the other. Only the first needs a test, because
  /// an edge changes between inside and outside exactly if it has an odd number of crossings.
  void add_inner_vertices(std::size_t which, ring points, const polygon_view<double>& other) {
    bool inside = meets(point_box(points[0]), common_) && other.surrounds(points[0]);
    for (std::size_t at = 0; at + 1 < points.size(); ++at) {
      if (inside) add(points[at]);
      inside ^= (odd_edges_[which] >> at & 1) != 0;
    }
  }

  void add(const point& reached) { found_ = hull(found_, point_box(reached)); }

  bounding_box common_;
  double least_area_;
  bounding_box found_ = no_bounds;
  std::array<std::uint32_t, 2> odd_edges_{};
};

}  // namespace pairscope::detail
