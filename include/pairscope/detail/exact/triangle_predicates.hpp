#pragma once

// Tests on triangles in space: against another triangle, a box, and a ball. They construct no exact
// points, so they are much cheaper than `triangle_part.hpp`, to which `solid_predicates.hpp` turns
// when they cannot decide.

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>

#include "pairscope/detail/exact/overlap_bounds.hpp"
#include "pairscope/detail/exact/solid.hpp"

namespace pairscope::detail {

/// Two triangles that have area. Every test is an orientation of input points.
template <stored_number S>
class triangle_pair {
 public:
  triangle_pair(const solid<S>& a, const solid<S>& b) : both_{&a, &b} {
    for (std::size_t own = 0; own < 2 && !apart_; ++own) {
      const auto& [p, q, r] = both_[1 - own]->corners;
      std::array<int, 3>& sides = sides_[own];
      if (own == 1 && coplanar()) break;
      const std::array<point, 3>& corners = both_[own]->corners;
      if constexpr (std::same_as<S, double>) {
        const oriented_plane plane(p, q, r);
        const bool are_small = a.has_small_integers && b.has_small_integers;
        sides = {plane.side_of(corners[0], are_small), plane.side_of(corners[1], are_small),
                 plane.side_of(corners[2], are_small)};
      } else {
        for (std::size_t at = 0; at < 3; ++at) sides[at] = orientation(p, q, r, corners[at]);
      }
      apart_ = sides[0] != 0 && sides[0] == sides[1] && sides[0] == sides[2];
    }
  }

  /// Whether the closed triangles meet or, without `touching`, their interiors.
  [[nodiscard]] bool meet(bool touching) const {
    if (apart_) return false;
    const int most = touching ? 0 : -1;
    if (coplanar()) return !has_parting_edge(0, -1 - most) && !has_parting_edge(1, -1 - most);

    // Each triangle meets the other's plane in an interval, and both intervals lie on one line.
    // Rotate each triangle so that its first corner is alone furthest to one side of that plane,
    // and orient the other triangle so that this is its positive side. Two orientations then tell
    // whether the intervals overlap.
    std::array<std::size_t, 2> lone{};
    std::array<bool, 2> is_below{};
    PAIRSCOPE_UNROLL
    for (std::size_t own = 0; own < 2; ++own) {
      const auto [p, q, r] = sides_[own];
      if (!touching && std::min({p * q, q * r, r * p}) >= 0) return false;
      lone[own] = (p - q) * (p - r) > 0 ? 0 : ((q - r) * (q - p) > 0 ? 1 : 2);
      is_below[own] = 3 * sides_[own][lone[own]] < p + q + r;
    }
    const auto turned = [&](std::size_t own, std::size_t at) -> const point& {
      return corner(own, lone[own] + (is_below[1 - own] ? 3 - at : at));
    };
    return orientation(turned(0, 0), turned(0, 1), turned(1, 0), turned(1, 1)) <= most &&
           orientation(turned(0, 0), turned(0, 2), turned(1, 2), turned(1, 0)) <= most;
  }

  /// Whether `test` holds for a small box around some corner of the closed triangles' overlap. Such
  /// a corner is a corner of one triangle that lies in the other, or a point where an edge passes
  /// through the other triangle or crosses one of its edges.
  template <std::predicate<const bounds_in<3>&> Test>
  [[nodiscard]] bool any_corner(const Test& test) const {
    for (std::size_t at = 0; at < 6 && !apart_; ++at) {
      const std::size_t own = at / 3;
      const int from = sides_[own][at % 3];
      if (from == 0 && holds(1 - own, corner(own, at)) && test(around(corner(own, at))))
        return true;
      if (from * sides_[own][(at + 1) % 3] >= 0 ||
          !is_pierced(1 - own, corner(own, at), corner(own, at + 1)))
        continue;
      const auto& [p, q, r] = both_[1 - own]->corners;
      if (test(crossing(own, at,
                        [&](const point& end) { return volume(p, q, r, end, to_estimate{}); })))
        return true;
    }
    for (std::size_t at = 0; at < 9 && coplanar(); ++at) {
      const std::size_t axis = both_[0]->axis;
      const point_of<S> from = projected(corner(1, at / 3), axis);
      const point_of<S> to = projected(corner(1, at / 3 + 1), axis);
      if (contact_of(projected(corner(0, at), axis), projected(corner(0, at + 1), axis), from,
                     to) != contact::cross)
        continue;
      if (test(crossing(0, at, [&](const point& end) {
            return determinant(from, to, projected(end, axis), to_estimate{});
          })))
        return true;
    }
    return false;
  }

  /// The bounds of the closed triangles' overlap, or nothing if they are disjoint. It stops early,
  /// with incomplete bounds, at a corner for which `enough` holds.
  template <std::predicate<const bounds_in<3>&> Enough>
  [[nodiscard]] std::optional<bracketed_bounds<3>> overlap_bounds(const Enough& enough) const {
    bracketed_bounds<3> found{no_bounds_in<3>, no_bounds_in<3>};
    static_cast<void>(any_corner([&](const bounds_in<3>& place) {
      found = {hull(found.outer, place), hull(found.inner, {place.hi, place.lo})};
      return enough(place);
    }));
    return is_empty(found.outer) ? std::nullopt : std::optional(found);
  }

 private:
  using point = point_of<S, 3>;

  [[nodiscard]] const point& corner(std::size_t own, std::size_t at) const {
    return both_[own]->corners[at % 3];
  }
  [[nodiscard]] bool coplanar() const {
    return sides_[0][0] == 0 && sides_[0][1] == 0 && sides_[0][2] == 0;
  }

  /// Which side of an edge `p` is on, for a point in the plane of the edge's triangle. 1 is the
  /// inner side.
  [[nodiscard]] int side_of(std::size_t own, std::size_t edge, const point& p) const {
    return orientation(corner(own, edge), corner(own, edge + 1), p, both_[own]->axis);
  }

  [[nodiscard]] bool holds(std::size_t own, const point& p) const {
    return std::ranges::count(both_[own]->corners, p) != 0 ||
           (side_of(own, 0, p) >= 0 && side_of(own, 1, p) >= 0 && side_of(own, 2, p) >= 0);
  }

  /// For coplanar triangles: whether the other's corners are all on the side `most`, or further
  /// out, of some edge of `own`. With 0 that separates their interiors, and with -1 the closed
  /// triangles.
  [[nodiscard]] bool has_parting_edge(std::size_t own, int most) const {
    const auto seen = [&](std::size_t which) {
      return for_axes<3>(
          [&](std::size_t at) { return projected(corner(which, at), both_[own]->axis); });
    };
    const auto [p, q, r] = seen(own);
    const auto others = seen(1 - own);
    const auto parts = [&](const point_of<S>& from, const point_of<S>& to) {
      return orientation(from, to, others[0]) <= most && orientation(from, to, others[1]) <= most &&
             orientation(from, to, others[2]) <= most;
    };
    return parts(p, q) || parts(q, r) || parts(r, p);
  }

  /// Whether a segment that crosses the plane of the triangle `own` passes through the closed
  /// triangle.
  [[nodiscard]] bool is_pierced(std::size_t own, const point& from, const point& to) const {
    int turn = 0;
    for (std::size_t edge = 0; edge < 3; ++edge) {
      const int next = orientation(from, to, corner(own, edge), corner(own, edge + 1));
      if (next * turn < 0) return false;
      if (next != 0) turn = next;
    }
    return true;
  }

  /// A box around the point of an edge where a linear `height` is 0.
  template <std::invocable<const point&> Height>
  [[nodiscard]] bounds_in<3> crossing(std::size_t own, std::size_t edge,
                                      const Height& height) const {
    const point& from = corner(own, edge);
    const point& to = corner(own, edge + 1);
    const estimate share = height(from) / (height(from) - height(to));
    const auto way = step(from, to, to_estimate{});
    bounds_in<3> place = overlap(hull(around(from), around(to)), both_[1 - own]->bounds());
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const auto [low, high] = (to_estimate{}(from[axis]) + share * way[axis]).range();
      place.lo[axis] = std::max(place.lo[axis], low);
      place.hi[axis] = std::min(place.hi[axis], high);
    }
    return place;
  }

  std::array<const solid<S>*, 2> both_;
  std::array<std::array<int, 3>, 2> sides_{};  // each corner's side of the other triangle's plane
  bool apart_ = false;
};

/// The first stage for two triangles with area, in a window that cuts their bounds. Returns nothing
/// if it cannot tell. The overlap is convex, so its bounds decide when the window cuts them on at
/// most one axis. If the interiors meet at all, they meet arbitrarily near every point of the
/// overlap, so the same bounds serve without `touching`.
template <stored_number S>
std::optional<bool> plainly_meet_in(const triangle_pair<S>& pair, const real_bounds<3>& window,
                                    bool touching) {
  if (!touching && !pair.meet(false)) return false;
  const bounds_in<3> inner = window.inner();
  bool has_corner_inside = false;
  const auto found = pair.overlap_bounds([&](const bounds_in<3>& place) {
    return has_corner_inside = touching && contains(inner, place);
  });
  if (has_corner_inside) return true;
  if (!found || !meets(found->outer, window.outer())) return false;
  std::size_t cut_axes = 0;
  bool passes_through = true;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (inner.lo[axis] <= found->outer.lo[axis] && found->outer.hi[axis] <= inner.hi[axis])
      continue;
    ++cut_axes;
    passes_through =
        found->inner.lo[axis] < inner.hi[axis] && inner.lo[axis] < found->inner.hi[axis];
  }
  return cut_axes <= 1 && passes_through ? std::optional(true) : std::nullopt;
}

/// The separating-axis test for a triangle or a segment and a finite box. Returns -1 if a plane
/// separates them strictly, 0 if the only separating planes touch both, and 1 if there is none. It
/// tries the box's sides, the triangle's plane, and each edge projected along each axis.
inline int penetration(const solid<real>& flat, const real_bounds<3>& box) {
  const auto& [a, b, c] = flat.corners;
  int least = 1;
  std::size_t highest = 0;
  for (std::size_t axis = 0; axis < 3 && least >= 0; ++axis) {
    const auto [low, high] = std::minmax({a[axis], b[axis], c[axis]});
    least = std::min({least, order_of(high, box.lo[axis]), order_of(box.hi[axis], low)});
    const int winding = orientation(a, b, c, axis);
    if (winding > 0) highest |= std::size_t{1} << axis;
    const real_box shadow(projected(box.lo, axis), projected(box.hi, axis));
    for (std::size_t edge = 0; edge < 3; ++edge) {
      real_point from = projected(flat.corners[edge], axis);
      real_point to = projected(flat.corners[(edge + 1) % 3], axis);
      if (winding < 0) std::swap(from, to);
      if (from != to)
        least = std::min(least, orientation(from, to, shadow.corner(leftmost_corner(from, to))));
    }
  }
  if (least < 0 || flat.kind == solid_kind::segment) return least;
  return std::min({least, orientation(a, b, c, box.corner(highest)),
                   -orientation(a, b, c, box.corner(7 - highest))});
}

/// Whether a triangle or a segment comes within some reach of a point.
inline bool comes_within(const solid<real>& flat, const real_place& point, const growth& reach,
                         bool strictly) {
  const std::array<real_place, 3>& corners = flat.corners;
  const auto normal = [&](auto lift) {
    return cross(step(corners[0], corners[1], lift), step(corners[0], corners[2], lift));
  };
  bool is_over_face = flat.kind == solid_kind::triangle;
  for (std::size_t edge = 0; edge < (flat.kind == solid_kind::triangle ? 3U : 1U); ++edge) {
    const real_place& from = corners[edge];
    const real_place& to = corners[(edge + 1) % 3];
    if (part_within(point, from, to, reach, strictly) != segment_part::none) return true;
    is_over_face = is_over_face &&
                   sign_of([&](auto lift) {
                     return dot(cross(step(from, to, lift), step(from, point, lift)), normal(lift));
                   }) > 0;
  }
  return is_over_face &&
         sign_of([&](auto lift) {
           const auto height = dot(normal(lift), step(corners[0], point, lift));
           return height * height - reach(lift) * reach(lift) * squared(normal(lift));
         }) < (strictly ? 0 : 1);
}

}  // namespace pairscope::detail
