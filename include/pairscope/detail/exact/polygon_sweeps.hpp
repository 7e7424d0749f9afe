#pragma once

// Tests exactly whether two valid polygons meet in a finite window, in O(m log m) time for any m
// edges. The entry point is `meet_by_sweeps`, on which the quicker tests fall back. Edges are
// clipped to the window first, so crossings outside it cost nothing.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <tuple>

#include "pairscope/detail/exact/edge_sweep.hpp"

namespace pairscope::detail {

template <stored_number S>
using polygon_pair = std::array<polygon_view<S>, 2>;

/// Whether two polygons share a point of a horizontal segment, given their edges that reach its
/// line. Each polygon's cross-section is taken just above the line and just below it. A point is in
/// the polygon if it is in either cross-section, and in the interior if it is in both.
inline bool meet_on_row(const buffer<polygon_edge>& edges, const real& height, const real& from,
                        const real& to, bool touching) {
  struct event {
    abscissa x;
    unsigned toggles;  // two bits for each polygon, above and below, and then `segment_bit`
  };
  constexpr unsigned segment_bit = 16;
  buffer<event> events{{{from}, segment_bit}, {{to}, segment_bit}};
  for (const polygon_edge& edge : edges) {
    const auto [low, high] = std::minmax(edge.left[1], edge.right[1]);
    const unsigned sides = (height < high ? 1U : 0U) | (low < height ? 2U : 0U);
    if (sides != 0) events.push_back({abscissa_at(edge, height), sides << (2 * edge.owner)});
  }
  std::ranges::sort(events, [](const event& a, const event& b) { return compare(a.x, b.x) < 0; });

  const auto shared = [&](unsigned inside) {
    if (!touching) return inside == 31;
    return (inside & 3) != 0 && (inside & 12) != 0 && (inside & segment_bit) != 0;
  };
  unsigned inside = 0;
  for (std::size_t next = 0; next < events.size();) {
    const abscissa here = events[next].x;
    const unsigned before = inside;
    unsigned boundary = 0;
    do {
      boundary |= events[next].toggles;
      inside ^= events[next++].toggles;
    } while (next < events.size() && compare(events[next].x, here) == 0);
    const unsigned at_point =
        touching ? before | boundary : (before & ~boundary) | (boundary & segment_bit);
    if (shared(at_point) || shared(inside)) return true;
  }
  return false;
}

/// Whether two polygons share a point of the window's side at `level` on `axis`.
template <stored_number S>
bool meet_on_side(const polygon_pair<S>& polygons, const real_box& window, std::size_t axis,
                  const real& level, bool touching) {
  const std::size_t along = 1 - axis;
  buffer<polygon_edge> edges;
  for (std::uint8_t owner = 0; owner < 2; ++owner) {
    polygons[owner].for_each_edge([&](const point_of<S>& from, const point_of<S>& to) {
      if (level < std::min(from[axis], to[axis]) || std::max(from[axis], to[axis]) < level) return;
      edges.emplace_back(point_of<S>{from[along], from[axis]}, point_of<S>{to[along], to[axis]},
                         owner);
    });
  }
  return meet_on_row(edges, level, window.lo[along], window.hi[along], touching);
}

/// Adds to the sweep the part of an edge that is inside the window, and notes the part that passes
/// beneath the window.
inline void add_clipped(edge_sweep& sweep, const polygon_edge& edge, const real_box& window) {
  const abscissa start{std::max(edge.left[0], window.lo[0])};
  const abscissa end{std::min(edge.right[0], window.hi[0])};
  const auto [low, high] = std::minmax(edge.left[1], edge.right[1]);
  if (start.value >= end.value || low >= window.hi[1]) return;
  if (high <= window.lo[1]) {
    sweep.add_beneath(edge, start, end);
    return;
  }
  const auto reaches = [&](const real& height) {
    const abscissa x = abscissa_at(edge, height);
    if (compare(x, start) <= 0) return start;
    return compare(x, end) >= 0 ? end : x;
  };
  const bool rises = edge.left[1] < edge.right[1];
  const abscissa& low_end = rises ? start : end;
  const abscissa& high_end = rises ? end : start;
  const abscissa bottom = low < window.lo[1] ? reaches(window.lo[1]) : low_end;
  const abscissa top = high > window.hi[1] ? reaches(window.hi[1]) : high_end;
  if (rises) {
    sweep.add_beneath(edge, start, bottom);
    sweep.add(edge, bottom, top);
  } else {
    sweep.add(edge, top, bottom);
    sweep.add_beneath(edge, bottom, end);
  }
}

/// Whether the polygons' interiors meet in the window, which must have area. With `touching`, it
/// also finds edges that touch there and span a common range of x.
inline bool meet_in_sweep(const buffer<polygon_edge>& edges, const real_box& window,
                          bool touching) {
  edge_sweep sweep;
  for (const polygon_edge& edge : edges) add_clipped(sweep, edge, window);
  return sweep.finds(
      [&](const edge_sweep::neighbours& pair) {
        return pair.conflict() || (touching && pair.lower.owner != pair.upper.owner &&
                                   (pair.order_here == 0 || pair.order_at_end == 0));
      },
      [](const edge_sweep::line_state& line) {
        const auto fills = [&](std::size_t i) { return line.edges[i] == 0 && line.odd_beneath[i]; };
        const auto present = [&](std::size_t i) { return line.edges[i] > 0 || fills(i); };
        return (fills(0) && present(1)) || (fills(1) && present(0));
      });
}

/// Whether a vertex or vertical edge of one polygon touches a vertex or vertical edge of the other
/// in the window. The sweep can miss these contacts, since the edges need not share a range of x.
inline bool meet_at_stop(const buffer<polygon_edge>& edges, const real_box& window) {
  struct upright {
    real x;
    real low;
    real high;
    std::uint8_t owner;
  };
  buffer<upright> uprights;
  for (const polygon_edge& edge : edges) {
    const real_point& vertex = edge.floor ? edge.left : edge.right;
    const upright part{vertex[0], std::max((edge.vertical() ? edge.left : vertex)[1], window.lo[1]),
                       std::min((edge.vertical() ? edge.right : vertex)[1], window.hi[1]),
                       edge.owner};
    if (window.lo[0] <= part.x && part.x <= window.hi[0] && part.low <= part.high) {
      uprights.push_back(part);
    }
  }
  std::ranges::sort(uprights, [](const upright& a, const upright& b) {
    return std::tie(a.x, a.low) < std::tie(b.x, b.low);
  });
  std::array<real_point, 2> reach{{{-infinity, 0.0}, {-infinity, 0.0}}};
  for (const upright& part : uprights) {
    if (reach[1U - part.owner] >= real_point{part.x, part.low}) return true;
    reach[part.owner] = std::max(reach[part.owner], real_point{part.x, part.high});
  }
  return false;
}

template <stored_number S>
bool meet_by_sweeps(const polygon_pair<S>& polygons, const real_box& window, bool touching) {
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if (window.lo[axis] == window.hi[axis]) {
      return meet_on_side(polygons, window, axis, window.lo[axis], touching);
    }
  }
  const bounding_box nearby = window.outer();
  buffer<polygon_edge> edges;
  for (std::uint8_t owner = 0; owner < 2; ++owner) {
    polygons[owner].for_each_edge([&](const point_of<S>& from, const point_of<S>& to) {
      if (std::max(from[0], to[0]) >= nearby.lo[0] && std::min(from[0], to[0]) <= nearby.hi[0] &&
          std::min(from[1], to[1]) <= nearby.hi[1]) {
        edges.emplace_back(from, to, owner);
      }
    });
  }
  if (meet_in_sweep(edges, window, touching)) return true;
  if (!touching) return false;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if (meet_on_side(polygons, window, axis, window.lo[axis], touching)) return true;
    if (meet_on_side(polygons, window, axis, window.hi[axis], touching)) return true;
  }
  return meet_at_stop(edges, window);
}

}  // namespace pairscope::detail
