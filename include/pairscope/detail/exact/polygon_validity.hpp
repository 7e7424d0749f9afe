#pragma once

// Checks in two stages whether a polygon is valid. It is valid if its rings wind around every point
// off its edges either once or not at all, and no two edges share more than a point. Rings may
// touch themselves and each other.

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "pairscope/detail/exact/edge_sweep.hpp"
#include "pairscope/detail/exact/figure_view.hpp"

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

/// True if no two edges under `node` meet, other than consecutive ones. The rings must have area,
/// so one that doubles back has such a contact too. It gives up and returns false after visiting
/// eight nodes for each vertex.
template <stored_number S>
bool has_no_contacts(const figure_view<S>& figure, const run_node& node) {
  const auto is_contact = [&](std::size_t i, std::size_t j) {
    if (i > j) std::swap(i, j);
    // A ring's first and last edges are consecutive too. Two different rings that start at one
    // vertex also pass this check, but then their first edges have a contact.
    const auto is_break = [&](std::size_t at) {
      const auto& breaks = figure.chains.breaks;
      return at == 0 || at == figure.chains.points.size() ||
             std::binary_search(breaks.begin(), breaks.end(), at);
    };
    return j > i + 1 &&
           !(figure.vertex(i) == figure.vertex(j + 1) && is_break(i) && is_break(j + 2)) &&
           contact_of(figure.vertex(i), figure.vertex(i + 1), figure.vertex(j),
                      figure.vertex(j + 1)) != contact::none;
  };
  if (node.is_leaf()) {
    for (std::size_t i = node.first; i + 2 < node.last; ++i) {
      for (std::size_t j = i + 2; j < node.last; ++j) {
        if (is_contact(i, j)) return false;
      }
    }
    return true;
  }
  const auto has_time = [&] { return figure.nodes_visited < 8 * figure.chains.points.size(); };
  const auto are_near = [&](const bounding_box& a, const bounding_box& b) {
    return meets(a, b) && has_time();
  };
  return has_no_contacts(figure, node.child(0)) && has_no_contacts(figure, node.child(1)) &&
         !any_edge_pair(figure, node.child(0), figure, node.child(1), 0, are_near, is_contact) &&
         has_time();
}

/// The first stage, for rings that have area, with shells counter-clockwise and holes clockwise.
/// True if the rings meet nowhere, and the holes are exactly the rings that lie within an odd
/// number of others. False proves nothing.
template <stored_number S>
bool is_plainly_valid(const figure_view<S>& figure) {
  if (!has_no_contacts(figure, figure.root())) return false;
  for (std::size_t index = 0; index < figure.chains.rings() && figure.chains.rings() > 1; ++index) {
    const std::span<const point_of<S>> ring = figure.chains.ring(index);
    bool in_itself = false;
    for (std::size_t at = 1; at < ring.size(); ++at)
      in_itself ^= passes_beneath(ring[at - 1], ring[at], ring[0]);
    if (figure.nodes_visited > 16 * figure.chains.points.size()) return false;
    if (((figure.parts_around(ring[0]).count() % 2 != 0) != in_itself) != (winding_of(ring) < 0))
      return false;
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

/// The second stage: what is wrong with a polygon, in O(m log m) time.
template <stored_number S>
polygon_fault fault_in(const polygon_view<S>& polygon) {
  buffer<polygon_edge> edges;
  edges.reserve(polygon.points.size());
  polygon.for_each_edge([&](const point_of<S>& from, const point_of<S>& to) {
    edges.emplace_back(from, to, std::uint8_t{0});
  });
  return fault_by_sweep(edges);
}

}  // namespace pairscope::detail
