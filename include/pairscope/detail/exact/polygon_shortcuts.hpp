#pragma once

// Quick tests in plain doubles, which take linear time with few branches and settle most roughly
// round polygons. Each gives an answer only if no rounding could have changed it.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>

#include "pairscope/detail/exact/polygon_view.hpp"

namespace pairscope::detail {

/// Recognises a closed ring that is star-shaped about the mean of its vertices, and so is simple.
/// Returns 1 if it runs counter-clockwise and -1 if clockwise. Returns 0 for any other ring, or if
/// in doubt.
inline int star_winding(std::span<const point_of<double>> ring) {
  point_of<double> middle{};
  for (const point_of<double>& vertex : ring.subspan(1)) {
    middle = {middle[0] + vertex[0], middle[1] + vertex[1]};
  }
  const std::size_t edges = ring.size() - 1;
  for (double& sum : middle) sum /= static_cast<double>(edges);
  std::size_t left_turns = 0;
  std::size_t right_turns = 0;
  std::size_t passes = 0;
  for (std::size_t at = 0; at < edges; ++at) {
    const estimate area = turn_of(middle, ring[at], ring[at + 1]);
    left_turns += static_cast<std::size_t>(area.value > area.error);
    right_turns += static_cast<std::size_t>(-area.value > area.error);
    passes += static_cast<std::size_t>((ring[at][0] < middle[0]) != (ring[at + 1][0] < middle[0]));
  }
  if (passes != 2) return 0;
  return static_cast<int>(left_turns == edges) - static_cast<int>(right_turns == edges);
}

/// True if a point is certainly inside a polygon. False if it is outside, or too close to the line
/// of some edge to tell.
inline bool plainly_surrounds(const polygon_view<double>& polygon, const point_of<double>& p) {
  bool inside = false;
  bool clear = true;
  polygon.for_each_edge([&](const point_of<double>& from, const point_of<double>& to) {
    const estimate area = turn_of(from, to, p);
    const bool rightward = from[0] <= p[0];
    inside ^= std::min(rightward != (to[0] <= p[0]), (area.value > 0) == rightward);
    clear &= std::abs(area.value) > area.error;
  });
  return inside && clear;
}

/// Projects two polygons onto the line through the centres of their bounds, `first` and `second`.
/// They are apart if the projections are, and they meet if the vertex of one that reaches farthest
/// towards the other is inside it. Otherwise it returns nothing.
inline std::optional<bool> meet_head_on(const std::array<polygon_view<double>, 2>& polygons,
                                        const bounding_box& first, const bounding_box& second) {
  const bounding_box both = hull(first, second);
  point_of<double> heading;
  double doubt = estimate::underflow;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    heading[axis] = (second.lo[axis] - first.lo[axis]) + (second.hi[axis] - first.hi[axis]);
    doubt += 4 * std::max(-both.lo[axis], both.hi[axis]) * std::abs(heading[axis]) * 0x1p-50;
  }
  std::array<std::size_t, 2> foremost{};
  double overlap_length = 0;
  for (std::size_t which = 0; which < 2; ++which) {
    double farthest = -infinity;
    const std::span<const point_of<double>> points = polygons[which].points;
    for (std::size_t at = 1; at < points.size(); ++at) {
      const double shadow = points[at][0] * heading[0] + points[at][1] * heading[1];
      foremost[which] += (at - foremost[which]) * static_cast<std::size_t>(shadow > farthest);
      farthest = std::max(farthest, shadow);
    }
    overlap_length += farthest;
    heading = {-heading[0], -heading[1]};
  }
  if (overlap_length < -doubt) return false;
  if (plainly_surrounds(polygons[1], polygons[0].points[foremost[0]]) ||
      plainly_surrounds(polygons[0], polygons[1].points[foremost[1]])) {
    return true;
  }
  return std::nullopt;
}

}  // namespace pairscope::detail
