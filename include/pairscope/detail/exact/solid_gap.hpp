#pragma once

// Whether the skeletons of two solids come within some length of each other. It is the one
// predicate behind every radius and clearance in space. Plain doubles settle nearly all pairs, and
// the close calls try each `bridge` between the two.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>

#include "pairscope/detail/exact/bridge.hpp"
#include "pairscope/detail/exact/disk_predicates.hpp"
#include "pairscope/detail/exact/solid.hpp"

namespace pairscope::detail {

/// The sum of two reaches, less a `margin`. It is a `polynomial`.
struct joint_reach {
  growth first;
  growth second = {};
  double margin = 0;

  template <number_lift Lift>
  PAIRSCOPE_INLINE auto operator()(Lift lift) const {
    return first(lift) + second(lift) - lift(margin);
  }
};

/// The first stage, by the method of Gilbert, Johnson and Keerthi. It walks toward the shortest
/// difference of a point of one skeleton and a point of the other. Any such difference proves an
/// upper bound on the distance, and any plane between the skeletons a lower one. So the verdict
/// needs only a margin for those two proofs, however badly rounding has steered the walk.
class gap_trial {
 public:
  template <stored_number A, stored_number B>
  PAIRSCOPE_INLINE gap_trial(const solid<A>& a, const solid<B>& b)
      : both_{{skeleton::of(a, a.corners[0]), skeleton::of(b, a.corners[0])}} {}

  [[nodiscard]] std::optional<bool> is_within(estimate reach) const {
    const double size = both_[0].size() + both_[1].size();
    if (const bool is_moderate = size > 0x1p-200 && size < 0x1p200; !is_moderate)
      return std::nullopt;
    const double doubt = size * 0x1p-46;
    const auto [least, most] = reach.range();
    face own{{way_between(both_[1].corners[0], both_[0].corners[0])}, 1, {}};
    own.nearest = own.corners[0];
    for (int round = 0; round < 12 && own.size < 4; ++round) {
      const double length = std::sqrt(squared_length(own.nearest));
      if (length + doubt < least) return true;
      const point next =
          way_between(both_[1].extreme(own.nearest, 1), both_[0].extreme(own.nearest, -1));
      const double height = along(own.nearest, next);
      if (length <= doubt) break;
      if (height > (most + doubt) * length) return false;
      if (height >= (length - doubt) * length) break;
      own.corners[own.size++] = next;
      own = own.nearest_part();
    }
    if (std::sqrt(squared_length(own.nearest)) + doubt < least) return true;
    return std::nullopt;
  }

 private:
  using point = point_of<double, 3>;

  /// A skeleton as seen from some origin, so that its errors follow its size and not its place.
  struct skeleton {
    template <stored_number S, stored_number Origin>
    PAIRSCOPE_INLINE static skeleton of(const solid<S>& shape, const point_of<Origin, 3>& origin) {
      const auto seen = [&](std::size_t at) PAIRSCOPE_INLINE_LAMBDA {
        return for_axes<3>([&](std::size_t axis) PAIRSCOPE_INLINE_LAMBDA {
          return difference_of(shape.corners[shape.kind == solid_kind::ball ? 0 : at][axis],
                               origin[axis]);
        });
      };
      return {for_axes<3>(seen), shape.kind == solid_kind::box};
    }

    [[nodiscard]] PAIRSCOPE_INLINE double size() const {
      double sum = 0;
      PAIRSCOPE_UNROLL
      for (std::size_t at = 0; at < 9; ++at) sum += std::abs(corners[at / 3][at % 3]);
      return sum;
    }

    /// The corner that is furthest along a direction, or with a `sign` of -1 against it.
    [[nodiscard]] PAIRSCOPE_INLINE point extreme(const point& way, double sign) const {
      if (is_box)
        return for_axes<3>(
            [&](std::size_t axis) { return corners[sign * way[axis] > 0 ? 1 : 0][axis]; });
      const auto heights = for_axes<3>(
          [&](std::size_t at) PAIRSCOPE_INLINE_LAMBDA { return sign * along(corners[at], way); });
      const auto higher = static_cast<std::size_t>(heights[1] > heights[0]);
      return corners[std::max(
          higher, 2 * static_cast<std::size_t>(heights[2] > std::max(heights[0], heights[1])))];
    }

    std::array<point, 3> corners;
    bool is_box;
  };

  /// Up to four differences, the newest last, and a weighted mean of them.
  struct face {
    /// The part of it that is nearest to the origin. That always has the newest corner.
    [[nodiscard]] face nearest_part() const {
      const std::array<double, 4> weights = weights_of_origin();
      const double sum = weights[0] + weights[1] + weights[2] + weights[3];
      face best{{corners[size - 1]}, 1, corners[size - 1]};
      bool is_inside = weights[size - 1] / sum > 0;
      for (std::size_t gone = 0; gone + 1 < size; ++gone) {
        if (weights[gone] / sum > 0) continue;
        is_inside = false;
        if (size == 2) break;
        face part{{}, size - 1, {}};
        for (std::size_t at = 0; at < part.size; ++at)
          part.corners[at] = corners[at < gone ? at : at + 1];
        part = part.nearest_part();
        if (squared_length(part.nearest) < squared_length(best.nearest)) best = part;
      }
      if (!is_inside) return best;
      best = {corners, size, {}};
      for (std::size_t at = 0; at < size; ++at) {
        const double share = weights[at] / sum;
        PAIRSCOPE_UNROLL
        for (std::size_t axis = 0; axis < 3; ++axis)
          best.nearest[axis] += share * corners[at][axis];
      }
      return best;
    }

    /// Of the foot of the origin on the line, plane or space that the corners span.
    [[nodiscard]] PAIRSCOPE_INLINE std::array<double, 4> weights_of_origin() const {
      const auto& [a, b, c, d] = corners;
      if (size == 2) return {along(b, way_between(a, b)), along(a, way_between(b, a))};
      if (size == 4)
        return {along(b, across(c, d)), -along(a, across(c, d)), along(d, across(a, b)),
                -along(c, across(a, b))};
      const point normal = across(way_between(a, b), way_between(a, c));
      return {along(normal, across(b, c)), along(normal, across(c, a)),
              along(normal, across(a, b))};
    }

    std::array<point, 4> corners;
    std::size_t size;
    point nearest;
  };

  std::array<skeleton, 2> both_;
};

/// The corners, edges and faces of a solid's skeleton, by their ranks. A box has two triangles on
/// each side, and a ball has only its centre.
template <stored_number S, std::invocable<const simplex<S, 3>&> Visitor>
void for_each_simplex(const solid<S>& shape, std::size_t rank, const Visitor& visit) {
  const auto& all = shape.corners;
  if (shape.kind != solid_kind::box) {
    const std::size_t corners = shape.kind == solid_kind::triangle ? 3 : shape.is_flat() ? 2 : 1;
    for (std::size_t at = 0; at < (rank + 1 < corners ? corners : 1) && rank < corners; ++at)
      visit({{all[at], all[(at + 1) % 3], all[(at + 2) % 3]}, rank});
    return;
  }
  const auto corner = [&](std::size_t which) {
    return for_axes<3>([&](std::size_t axis) { return all[which >> axis & 1][axis]; });
  };
  for (std::size_t at = 0; at < 24; ++at) {
    const std::size_t start = at / 3;
    const std::size_t u = std::size_t{1} << at % 3;
    const std::size_t v = std::size_t{1} << (at + 1) % 3;
    const std::array is_wanted{u == 1, (start & u) == 0, ((start & u) == 0) == ((start & v) == 0)};
    if (is_wanted[rank]) visit({{corner(start), corner(start ^ u), corner(start ^ v)}, rank});
  }
}

/// Offers the bridges from each corner of `own` to the nearest point of `other`'s skeleton.
template <stored_number S, std::invocable<const bridge<S, 3>&> Offer>
void from_corners(const solid<S>& own, const solid<S>& other, const Offer& offer) {
  using way = bridge<S, 3>;
  for_each_simplex(own, 0, [&](const simplex<S, 3>& corner) {
    const point_of<S, 3>& from = corner.corners[0];
    if (!other.is_flat()) return offer(way::to_box(from, other.corners[0], other.far_corner()));
    if (const way down(corner, {other.corners, 2});
        other.kind == solid_kind::triangle && down.lands())
      return offer(down);
    for_each_simplex(other, 1, [&](const simplex<S, 3>& edge) {
      offer(way::to_edge(from, edge.corners[0], edge.corners[1]));
    });
  });
}

/// Offers bridges between two skeletons, among them the shortest. That has an end at a corner,
/// joins two edges, or is where an edge pierces a face. It stops soon after `offer` returns false.
template <stored_number S>
void offer_bridges(const solid<S>& a, const solid<S>& b,
                   function_ref<bool(const bridge<S, 3>&)> offer) {
  using way = bridge<S, 3>;
  if (!a.is_flat() && !b.is_flat()) {
    const way there = way::to_box(b.corners[0], a.corners[0], a.far_corner());
    offer(way::to_box(there.target().corners[0], b.corners[0], b.far_corner()));
    return;
  }
  bool goes_on = true;
  if (b.kind != solid_kind::ball)
    from_corners(a, b, [&](const way& next) { goes_on = goes_on && offer(next); });
  if (a.kind != solid_kind::ball)
    from_corners(b, a, [&](const way& next) { goes_on = goes_on && offer(next.reversed()); });
  for (const std::array<std::size_t, 2> ranks :
       {std::array<std::size_t, 2>{1, 2}, {2, 1}, {1, 1}}) {
    for_each_simplex(a, ranks[0], [&](const simplex<S, 3>& from) {
      for_each_simplex(b, ranks[1], [&](const simplex<S, 3>& to) {
        if (const way next(from, to); goes_on && next.lands()) goes_on = offer(next);
      });
    });
  }
}

template <stored_number S>
bridge<S, 3> shortest_between(const solid<S>& a, const solid<S>& b) {
  shortest_bridge<S, 3> shortest;
  offer_bridges<S>(a, b, [&](const bridge<S, 3>& next) {
    shortest.offer(next);
    return shortest.has_length();
  });
  return shortest.best();
}

/// Whether the skeletons are at most `reach` apart or, if `strictly`, less. `reach` must not be
/// negative.
PAIRSCOPE_COLD inline bool exactly_within(const solid<real>& a, const solid<real>& b,
                                          const joint_reach& reach, bool strictly) {
  bool found = false;
  offer_bridges<real>(a, b, [&](const bridge<real, 3>& next) {
    found = next.is_within(reach, strictly);
    return !found;
  });
  return found;
}

template <stored_number A, stored_number B>
bool skeletons_within(const solid<A>& a, const solid<B>& b, const joint_reach& reach,
                      bool strictly) {
  const std::optional<bool> answer = gap_trial(a, b).is_within(reach(to_estimate{}));
  return answer ? *answer : exactly_within(a.exactly(), b.exactly(), reach, strictly);
}

}  // namespace pairscope::detail
