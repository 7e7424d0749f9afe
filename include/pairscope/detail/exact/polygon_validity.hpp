#pragma once

// Checks in two stages whether a polygon is valid. It is valid if its rings wind around every point
// off its edges either once or not at all, and no two edges share more than a point. Rings may
// touch themselves and each other.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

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

/// The first stage, for rings that have area, with shells counter-clockwise and holes clockwise. It
/// allows only *pinches*: vertices that two different rings share, and where they do not cross.
template <stored_number S>
class plain_validity {
 public:
  explicit plain_validity(const figure_view<S>& figure) : figure_(figure) {}

  /// True if the rings meet only in pinches, and the holes are exactly the rings that lie within an
  /// odd number of others. False proves nothing. It gives up after visiting 16 nodes for each
  /// vertex.
  [[nodiscard]] bool holds() {
    if (!is_clear(figure_.root())) return false;
    if (figure_.chains.rings() == 1) return true;
    for (std::size_t index = 0; index < figure_.chains.rings(); ++index) {
      if (!is_rightly_nested(figure_.chains.ring(index))) return false;
    }
    return true;
  }

 private:
  using point = point_of<S>;
  using ring = std::span<const point>;

  [[nodiscard]] bool has_time() const {
    return figure_.nodes_visited < 16 * figure_.chains.points.size();
  }

  [[nodiscard]] std::size_t position_of(const point& vertex) const {
    return static_cast<std::size_t>(&vertex - figure_.chains.points.data());
  }

  /// Whether the edges under a node meet only in pinches, unless they are consecutive. A ring that
  /// doubles back has area, so it has some other contact too.
  bool is_clear(const run_node& node) {
    const auto is_fault = [&](std::size_t i, std::size_t j) PAIRSCOPE_INLINE_LAMBDA {
      const point* const a = &figure_.vertex(i);
      const point* const b = &figure_.vertex(j);
      return j != i + 1 && contact_of(a[0], a[1], b[0], b[1]) != contact::none && !may_touch(i, j);
    };
    if (node.is_leaf()) {
      for (std::size_t i = node.first; i + 2 < node.last; ++i) {
        for (std::size_t j = i + 2; j < node.last; ++j) {
          if (is_fault(i, j)) return false;
        }
      }
      return true;
    }
    const auto are_near = [&](const bounding_box& a, const bounding_box& b) {
      return meets(a, b) && has_time();
    };
    return is_clear(node.child(0)) && is_clear(node.child(1)) &&
           !any_edge_pair(figure_, node.child(0), figure_, node.child(1), 0, are_near, is_fault) &&
           has_time();
  }

  /// Whether two edges that meet are the first and the last of a ring, or end in a pinch.
  PAIRSCOPE_NOINLINE bool may_touch(std::size_t i, std::size_t j) {
    const ring own = figure_.chains.ring(figure_.chains.ring_of(i));
    const ring other = figure_.chains.ring(figure_.chains.ring_of(j));
    if (own.data() == other.data()) return j - i == own.size() - 2;
    for (const point& end : figure_.chains.points.subspan(i, 2)) {
      for (const point& others : figure_.chains.points.subspan(j, 2)) {
        if (end != others) continue;
        is_pinched_.resize(figure_.chains.points.size(), 0);
        is_pinched_[position_of(end)] = is_pinched_[position_of(others)] = 1;
        return stays_on_one_side(end, neighbours(own, end), neighbours(other, others));
      }
    }
    return false;
  }

  /// Whether a ring that passes through another's `corner` stays strictly on one side of it there.
  /// Each ring is given by its two vertices beside the corner.
  static bool stays_on_one_side(const point& corner, const std::array<point, 2>& own,
                                const std::array<point, 2>& passing) {
    const bool is_convex = orientation(own[0], corner, own[1]) > 0;
    const auto side_of = [&](const point& next) {
      const std::array sides{orientation(own[0], corner, next), orientation(corner, own[1], next)};
      return is_convex ? std::ranges::min(sides) : std::ranges::max(sides);
    };
    return side_of(passing[0]) * side_of(passing[1]) > 0;
  }

  /// The vertices before and after one that is given by reference into its ring.
  static std::array<point, 2> neighbours(ring all, const point& vertex) {
    const std::size_t edges = all.size() - 1;
    const auto at = static_cast<std::size_t>(&vertex - all.data());
    return {all[(at + edges - 1) % edges], all[(at + 1) % edges]};
  }

  [[nodiscard]] bool is_rightly_nested(ring own) const {
    const auto free = std::ranges::find_if(own, [&](const point& vertex) {
      return is_pinched_.empty() || is_pinched_[position_of(vertex)] == 0;
    });
    if (free == own.end() || !has_time()) return false;
    bool in_itself = false;
    for (std::size_t at = 1; at < own.size(); ++at)
      in_itself ^= passes_beneath(own[at - 1], own[at], *free);
    return ((figure_.parts_around(*free).count() % 2 != 0) != in_itself) == (winding_of(own) < 0);
  }

  const figure_view<S>& figure_;
  buffer<std::uint8_t> is_pinched_;  // by vertex, and empty if none is
};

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
