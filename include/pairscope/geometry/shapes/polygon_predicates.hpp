#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include "pairscope/geometry/shapes/polygon_sweeps.hpp"
#include "pairscope/geometry/shapes/polygon_view.hpp"
#include "pairscope/geometry/shapes/real.hpp"
#include "pairscope/geometry/shapes/staged_sign.hpp"

// Whether two polygons meet in a window. Small ones are tried edge against edge, which settles the
// plain cases; large ones and close calls go to the sweeps.

namespace pairscope::detail {

/// Whether the point where ab crosses cd is strictly inside a box.
template <stored_number S>
bool crossing_inside(const point_of<S>& a, const point_of<S>& b, const point_of<S>& c,
                     const point_of<S>& d, const bounding_box& box) {
  const int direction = orientation(c, d, a);
  const auto beyond = [&](std::size_t axis, double bound) {
    return direction * sign_of([&](auto lift) {
             const auto height = [&](const point_of<S>& p) {
               return (lift(d[0]) - lift(c[0])) * (lift(p[1]) - lift(c[1])) -
                      (lift(d[1]) - lift(c[1])) * (lift(p[0]) - lift(c[0]));
             };
             return height(a) * (lift(b[axis]) - lift(bound)) -
                    height(b) * (lift(a[axis]) - lift(bound));
           });
  };
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const auto [low, high] = std::minmax(a[axis], b[axis]);
    if (high <= box.lo[axis] || low >= box.hi[axis]) return false;
    if (low <= box.lo[axis] && beyond(axis, box.lo[axis]) <= 0) return false;
    if (high >= box.hi[axis] && beyond(axis, box.hi[axis]) >= 0) return false;
  }
  return true;
}

/// Whether a ring of `inner` starts within `common` and inside `outer`.
template <stored_number S>
bool starts_inside(const polygon_view<S>& inner, const polygon_view<S>& outer,
                   const bounding_box& common) {
  for (std::size_t ring = 0; ring < inner.rings(); ++ring) {
    const point_of<S>& p = inner.ring(ring).front();
    if (common.lo[0] <= p[0] && p[0] <= common.hi[0] && common.lo[1] <= p[1] &&
        p[1] <= common.hi[1] && outer.surrounds(p)) {
      return true;
    }
  }
  return false;
}

/// The first stage, in time proportional to the product of the sizes: the answer, or nothing.
/// `common` is where the polygons' bounds overlap, and must meet the window.
template <stored_number S>
std::optional<bool> meet_by_edges(const polygon_pair<S>& polygons, const bounding_box& common,
                                  const real_box& window, bool touching) {
  using point = point_of<S>;
  const bounding_box inner = window.inner();
  const bool whole = encloses(inner, common);
  const bounding_box near = overlap(window.outer(), common);
  const point low{near.lo[0], near.lo[1]};
  const point high{near.hi[0], near.hi[1]};

  if (!whole) {
    if (!polygons[0].reaches(near) || !polygons[1].reaches(near)) return false;
    const std::array middle{near.lo[0] / 2 + near.hi[0] / 2, near.lo[1] / 2 + near.hi[1] / 2};
    const point probe{middle[0], middle[1]};
    if (encloses(inner, point_box(middle)) && polygons[0].surrounds(probe) &&
        polygons[1].surrounds(probe)) {
      return true;
    }
  }
  bool touched = false;
  const bool found = polygons[0].any_edge([&](const point& a, const point& b) {
    if (!spans_meet(a, b, low, high)) return false;
    return polygons[1].any_edge([&](const point& c, const point& d) {
      const contact kind = contact_of(a, b, c, d);
      if (kind == contact::none) return false;
      touched = true;
      if (kind == contact::touch) return whole && touching;
      return whole || crossing_inside(a, b, c, d, inner);
    });
  });
  if (found) return true;
  if (touched || !whole) return std::nullopt;
  return starts_inside(polygons[0], polygons[1], common) ||
         starts_inside(polygons[1], polygons[0], common);
}

template <stored_number S>
bool polygons_meet(const polygon_pair<S>& polygons, const bounding_box& common,
                   const real_box& window, bool touching) {
  constexpr std::size_t few_edge_pairs = 4096;
  const real_box part = window.clipped(common);
  if (part.empty()) return false;
  if (polygons[0].points().size() <= few_edge_pairs / polygons[1].points().size()) {
    if (const auto answer = meet_by_edges(polygons, common, window, touching)) return *answer;
  }
  return meet_by_sweeps(polygons, part, touching);
}

}  // namespace pairscope::detail
