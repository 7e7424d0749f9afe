#pragma once

// Tests whether two solids meet in a window, for every mix of triangles, boxes and balls except two
// balls, which go to `disk_predicates.hpp`. Orientation and distance tests settle most pairs, and
// the rest are clipped exactly by `triangle_part`.

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <optional>

#include "pairscope/detail/exact/triangle_part.hpp"
#include "pairscope/detail/exact/triangle_predicates.hpp"

namespace pairscope::detail {

/// The last stage: whether a triangle or a segment meets another solid in a finite window.
PAIRSCOPE_COLD inline bool meet_by_clipping(const solid<real>& flat, const solid<real>& other,
                                            const real_bounds<3>& window, bool touching) {
  triangle_part part(flat, !touching);
  if (other.kind != solid_kind::ball) part.keep_in(other, !touching);
  part.keep_in(window, false);
  if (part.empty()) return false;
  return other.kind != solid_kind::ball ||
         part.link_from(other.corners[0]).is_within(to_exact{}(other.radius()), !touching);
}

/// Whether the closed window has a point in the interior of the box.
inline bool enters(const real_bounds<3>& window, const real_bounds<3>& box) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (!(box.lo[axis] < box.hi[axis] && window.lo[axis] < box.hi[axis] &&
          box.lo[axis] < window.hi[axis]))
      return false;
  }
  return true;
}

/// Whether a solid meets a box in the window. There must be no clearance.
inline bool meets_box(const solid<real>& other, real_bounds<3> box, const real_bounds<3>& window,
                      bool touching) {
  if (other.kind == solid_kind::box) box = box.clipped(other.skeleton_box());
  const real_bounds<3> part = window.clipped(box);
  if (part.empty() || (!touching && !enters(window, box))) return false;
  if (other.kind == solid_kind::box) return true;
  if (other.kind == solid_kind::ball) {
    return is_within(part.nearest_to(other.corners[0]), other.corners[0], growth{other.radius()},
                     !touching);
  }
  const auto is_inside = [&](const real_place& corner) {
    return part.nearest_to(corner) == corner;
  };
  if (touching && std::ranges::any_of(other.corners, is_inside)) return true;
  const int depth = penetration(other, part);
  if (touching || depth < 0) return depth >= 0;
  if (depth > 0 && part.flat_axes() == 0) return true;
  return part != box && meet_by_clipping(other, solid<real>::box(box.lo, box.hi), part, false);
}

/// The outcome is hard to predict, so all nine pairs of corners are compared with no branch.
template <stored_number S>
bool share_a_corner(const solid<S>& a, const solid<S>& b) {
  if constexpr (std::same_as<S, double>) {
    // A sum of absolute differences is 0 only for equal points.
    double least = 1;
    PAIRSCOPE_UNROLL
    for (std::size_t at = 0; at < 9; ++at) {
      const auto &p = a.corners[at / 3], &q = b.corners[at % 3];
      least =
          std::min(least, std::abs(p[0] - q[0]) + std::abs(p[1] - q[1]) + std::abs(p[2] - q[2]));
    }
    return least == 0;
  }
  return std::ranges::find_first_of(a.corners, b.corners) != a.corners.end();
}

/// Whether two solids meet in a window. Requires that there is no clearance.
template <stored_number S>
bool solids_meet(const solid<S>& a, const solid<S>& b, const real_bounds<3>& window,
                 bool touching) {
  PAIRSCOPE_ASSERT(a.kind != solid_kind::ball || b.kind != solid_kind::ball);
  if (b.kind < a.kind) return solids_meet(b, a, window, touching);
  if (b.kind == solid_kind::box) return meets_box(a.exactly(), b.skeleton_box(), window, touching);
  const bounds_in<3> common = overlap(a.bounds(), b.bounds());
  if (is_empty(overlap(common, window.outer()))) return false;
  const bool is_whole = contains(window.inner(), common);

  if (b.kind == solid_kind::ball) {
    const bool meet = comes_within(a.exactly(), as_real(b.corners[0]), {b.radius()}, !touching);
    if (is_whole || !meet) return meet;
  } else if (b.kind == solid_kind::triangle) {
    const triangle_pair<S> pair(a, b);
    if (is_whole) return pair.meet(touching);
    if (const std::optional<bool> answer = plainly_meet_in(pair, window, touching)) return *answer;
  }
  const real_bounds<3> part = window.clipped(common);
  return !part.empty() && penetration(a.exactly(), part) >= 0 &&
         (!b.is_flat() || penetration(b.exactly(), part) >= 0) &&
         meet_by_clipping(a.exactly(), b.exactly(), part, touching);
}

}  // namespace pairscope::detail
