#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "pairscope/detail/exact/edge_sweep.hpp"

// A polygon is valid if its rings cover no area twice or less than never, and no two of its edges
// share more than a point. Rings may touch themselves and each other.

namespace pairscope::detail {

enum class polygon_fault { none, crossing, doubled_edge };

/// 1 if a closed ring runs counter-clockwise, -1 if clockwise, 0 if its signed area is 0.
template <stored_number S>
int winding_of(std::span<const point_of<S>> ring) {
  return sign_of([&](auto lift) {
    const auto from_first = [&](std::size_t at, std::size_t axis) {
      return lift(ring[at][axis]) - lift(ring[0][axis]);
    };
    auto area = lift(0.0);
    for (std::size_t at = 2; at + 1 < ring.size(); ++at) {
      area = area + (from_first(at - 1, 0) * from_first(at, 1) -
                     from_first(at - 1, 1) * from_first(at, 0));
    }
    return area;
  });
}

/// Whether a closed ring with area has no contact between edges that are not consecutive. A ring
/// that doubles back has such a contact too. It takes quadratic time.
template <stored_number S>
bool is_plainly_simple(std::span<const point_of<S>> ring) {
  const std::size_t edges = ring.size() - 1;
  for (std::size_t i = 0; i + 2 < edges; ++i) {
    for (std::size_t j = i + 2; j < (i == 0 ? edges - 1 : edges); ++j) {
      if (contact_of(ring[i], ring[i + 1], ring[j], ring[j + 1]) != contact::none) return false;
    }
  }
  return true;
}

inline polygon_fault fault_by_sweep(buffer<polygon_edge>& edges) {
  const auto slanted = std::ranges::partition(edges, [](const polygon_edge& edge) {
                         return edge.vertical();
                       }).begin();
  std::sort(edges.begin(), slanted,
            [](const polygon_edge& a, const polygon_edge& b) { return a.left < b.left; });
  const auto doubled = [](const polygon_edge& a, const polygon_edge& b) {
    return b.left < a.right;
  };
  if (std::adjacent_find(edges.begin(), slanted, doubled) != slanted) {
    return polygon_fault::doubled_edge;
  }
  edge_sweep sweep;
  for (auto edge = slanted; edge != edges.end(); ++edge) {
    sweep.add(*edge, {edge->left[0]}, {edge->right[0]});
  }
  polygon_fault fault = polygon_fault::crossing;
  const bool found = sweep.finds(
      [&](const edge_sweep::neighbours& pair) {
        if (pair.order_here == 0 && pair.order_at_end == 0) fault = polygon_fault::doubled_edge;
        return fault == polygon_fault::doubled_edge || pair.conflict();
      },
      [](const edge_sweep::line_state& line) {
        return line.lowest != nullptr && !line.lowest->floor;
      });
  return found ? fault : polygon_fault::none;
}

/// What is wrong with a polygon, in O(m log m) time. `has_area` says that no ring's winding is 0.
template <stored_number S>
polygon_fault fault_in(const polygon_view<S>& polygon, bool has_area) {
  constexpr std::size_t few_vertices = 64;
  if (has_area && polygon.rings() == 1 && polygon.points.size() <= few_vertices &&
      is_plainly_simple(polygon.points)) {
    return polygon_fault::none;
  }
  buffer<polygon_edge> edges;
  edges.reserve(polygon.points.size());
  polygon.for_each_edge([&](const point_of<S>& from, const point_of<S>& to) {
    edges.emplace_back(from, to, std::uint8_t{0});
  });
  return fault_by_sweep(edges);
}

}  // namespace pairscope::detail
