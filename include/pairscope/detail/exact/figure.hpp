#pragma once

#include <array>
#include <cstddef>

#include "pairscope/detail/exact/real.hpp"
#include "pairscope/detail/support/buffer.hpp"

// The few forms that `closest` reduces every geometry to.

namespace pairscope::detail {

template <std::size_t D>
struct real_corners {
  std::array<real, D> lo;
  std::array<real, D> hi;
};

/// The points within a radius of some edges, and of the areas that they enclose.
struct figure {
  using edge = std::array<real_point, 2>;

  /// Closes a ring, whose edges run from each vertex to the next. A lone vertex is an edge too.
  void end_ring(const buffer<real_point>& vertices) {
    if (!vertices.empty()) anchors.push_back(vertices[0]);
    for (std::size_t at = 0; at < vertices.size(); ++at) {
      edges.push_back({vertices[at], vertices[(at + 1) % vertices.size()]});
    }
  }

  /// The rings since the last area enclose one, by the even-odd rule.
  void end_area() { area_ends.push_back(edges.size()); }

  buffer<edge> edges;
  buffer<real_point> anchors;  ///< A vertex of each ring.
  buffer<std::size_t> area_ends;
  real radius = 0.0;
  /// Whether it is a box, perhaps flat, with the first and the middle edge at opposite corners.
  bool is_box = false;
};

}  // namespace pairscope::detail
