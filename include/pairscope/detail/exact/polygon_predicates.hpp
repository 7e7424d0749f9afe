#pragma once

// Tests whether two valid polygons meet in a window. Small polygons are tried edge against edge,
// which settles the clear cases. Large ones and close calls go to `polygon_sweeps.hpp`.

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "pairscope/detail/exact/polygon_sweeps.hpp"

namespace pairscope::detail {

/// The other coordinate of the point where an edge reaches `level` on `axis`, with a bound on the
/// error. The edge must span that level.
PAIRSCOPE_INLINE estimate edge_crossing(const point_of<double>& from, const point_of<double>& to,
                                        std::size_t axis, double level) {
  const std::size_t along = 1 - axis;
  const double span = to[axis] - from[axis];
  const double value = from[along] + (level - from[axis]) / span * (to[along] - from[along]);
  return {value, (std::abs(from[along]) + std::abs(to[along])) * 0x1p-49 +
                     (std::isinf(span) ? infinity : estimate::underflow)};
}

/// Whether two polygons overlap on the side of a box at `level` on `axis`. Returns nothing if a
/// vertex is on that side's line, or if the crossings are too many or too close to order.
inline std::optional<bool> plainly_meet_on_side(const polygon_pair<double>& polygons,
                                                const bounding_box& box, std::size_t axis,
                                                double level) {
  struct event {
    double place;
    unsigned toggle;
  };
  std::array<event, 32> events;
  events[0] = {box.lo[1 - axis], 4};
  events[1] = {box.hi[1 - axis], 4};
  std::size_t count = 2;
  double error = 0;
  for (unsigned owner = 0; owner < 2; ++owner) {
    const auto is_unclear = [&](const point_of<double>& from, const point_of<double>& to) {
      if (from[axis] == level || count == events.size()) return true;
      if ((from[axis] < level) == (to[axis] < level)) return false;
      const estimate crossing = edge_crossing(from, to, axis, level);
      error += crossing.error;
      std::size_t at = count++;
      for (; at > 0 && events[at - 1].place > crossing.value; --at) events[at] = events[at - 1];
      events[at] = {crossing.value, owner + 1};
      return false;
    };
    if (polygons[owner].any_edge(is_unclear)) return std::nullopt;
  }
  bool clear = true;
  unsigned inside = 0;
  for (std::size_t at = 1; at < count; ++at) {
    const bool apart = events[at].place - events[at - 1].place > 2 * error;
    inside ^= events[at - 1].toggle;
    if (apart && inside == 7) return true;
    clear &= apart;
  }
  return clear ? std::optional(false) : std::nullopt;
}

/// Whether the point where ab crosses cd is strictly within a box's finite bounds.
template <stored_number S>
bool crossing_inside(const point_of<S>& a, const point_of<S>& b, const point_of<S>& c,
                     const point_of<S>& d, const bounding_box& box) {
  const auto beyond = [&](std::size_t axis, double bound) {
    return orientation(c, d, a) * sign_of([&](auto lift) {
             return determinant(c, d, a, lift) * (lift(b[axis]) - lift(bound)) -
                    determinant(c, d, b, lift) * (lift(a[axis]) - lift(bound));
           });
  };
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const S low = std::max(std::min(a[axis], b[axis]), std::min(c[axis], d[axis]));
    const S high = std::min(std::max(a[axis], b[axis]), std::max(c[axis], d[axis]));
    if (high <= box.lo[axis] || low >= box.hi[axis]) return false;
    if (low <= box.lo[axis] && beyond(axis, box.lo[axis]) <= 0) return false;
    if (high >= box.hi[axis] && beyond(axis, box.hi[axis]) >= 0) return false;
  }
  return true;
}

/// Whether the first vertex of some ring of `inner` is both in the box from `low` to `high` and in
/// the interior of `outer`.
template <stored_number S>
bool starts_inside(const polygon_view<S>& inner, const polygon_view<S>& outer,
                   const point_of<S>& low, const point_of<S>& high) {
  for (std::size_t ring = 0; ring < inner.rings(); ++ring) {
    const point_of<S>& p = inner.ring(ring).front();
    if (spans_meet(p, p, low, high) && outer.surrounds(p)) return true;
  }
  return false;
}

/// The first stage, in time proportional to the product of the polygons' sizes. Returns nothing if
/// the call is close. `common` is the overlap of the polygons' bounds, and `nearby` is the part of
/// `common` in the window.
template <stored_number S>
std::optional<bool> polygons_plainly_meet(const polygon_pair<S>& polygons,
                                          const bounding_box& common, const bounding_box& nearby,
                                          bool touching) {
  using point = point_of<S>;
  const bool whole = nearby == common;
  bounding_box cuts = whole_plane;  // the window's sides that cut `common`
  bool unclear = false;
  for (std::size_t side = 0; side < 4 && !whole; ++side) {
    const std::size_t axis = side / 2;
    const auto end = side % 2 == 0 ? &bounding_box::lo : &bounding_box::hi;
    if ((nearby.*end)[axis] == (common.*end)[axis]) continue;
    (cuts.*end)[axis] = (nearby.*end)[axis];
    std::optional<bool> on_side;
    if constexpr (std::same_as<S, double>) {
      on_side = plainly_meet_on_side(polygons, nearby, axis, (nearby.*end)[axis]);
    }
    if (on_side.value_or(false)) return true;
    unclear |= !on_side;
  }

  // Unless a side was unclear, each piece of the overlap is wholly in the window or wholly out.
  const point low{nearby.lo[0], nearby.lo[1]};
  const point high{nearby.hi[0], nearby.hi[1]};
  const auto touches_at = [&](const point& p, const point& from, const point& to) {
    return spans_meet(p, p, low, high) && spans_meet(p, p, from, to) &&
           orientation(from, to, p) == 0;
  };
  const bool found = polygons[0].any_edge([&](const point& a, const point& b) {
    if (!spans_meet(a, b, low, high)) return false;
    return polygons[1].any_edge([&](const point& c, const point& d) {
      const contact kind = contact_of(a, b, c, d);
      if (kind == contact::cross) return whole || crossing_inside(a, b, c, d, cuts);
      if (kind == contact::none) return false;
      unclear |= !touching;
      return touching && (touches_at(a, c, d) || touches_at(c, a, b));
    });
  });
  if (found) return true;
  if (unclear) return std::nullopt;
  return starts_inside(polygons[0], polygons[1], low, high) ||
         starts_inside(polygons[1], polygons[0], low, high);
}

template <stored_number S>
bool polygons_meet(const polygon_pair<S>& polygons, const bounding_box& common,
                   const real_box& window, bool touching) {
  constexpr std::uint64_t few_edge_pairs = 4096;
  if (window.in_doubles() &&
      std::uint64_t{polygons[0].points.size()} * polygons[1].points.size() <= few_edge_pairs) {
    const bounding_box nearby = overlap(window.rounded(), common);
    if (is_empty(nearby)) return false;
    if (const auto answer = polygons_plainly_meet(polygons, common, nearby, touching))
      return *answer;
  }
  const real_box part = window.clipped(common);
  return !part.empty() && meet_by_sweeps(polygons, part, touching);
}

}  // namespace pairscope::detail
