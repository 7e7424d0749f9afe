#pragma once

// A non-owning view of one figure, with the walks over its tree of edges on which the exact tests
// are built: point location, the edges near a box, and the nearby edges of two figures.
// `objects/figure_list.hpp` owns the data.

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/exact/capsule_predicates.hpp"
#include "pairscope/detail/exact/run_tree.hpp"

namespace pairscope::detail {

enum class figure_kind : std::uint8_t {
  lines,       ///< Only the chains. A point is a chain with one edge of no length.
  drawn_area,  ///< Closed chains, with each polygon filled by the even-odd rule.
  valid_area,  ///< A `drawn_area` that is known to be a valid polygon.
};

/// What a walk does at a node.
enum class walk { skip, open, stop };

/// The set of those polygons of a multi-polygon whose rings enclose some point an odd number of
/// times. Polygon 0 needs no allocation.
class odd_parts {
 public:
  void toggle(std::uint32_t part) {
    if (part == 0) {
      first_ = !first_;
    } else if (std::uint32_t* const found = std::ranges::find(others_, part);
               found == others_.end()) {
      others_.push_back(part);
    } else {
      *found = others_.back();
      others_.pop_back();
    }
  }

  [[nodiscard]] std::size_t count() const { return (first_ ? 1 : 0) + others_.size(); }

 private:
  bool first_ = false;
  buffer<std::uint32_t> others_;
};

/// Whether an edge crosses the ray that goes straight down from a point. For a point on the edge,
/// either answer may come.
template <stored_number S, located Point>
PAIRSCOPE_INLINE bool passes_beneath(const point_of<S>& from, const point_of<S>& to,
                                     const Point& point) {
  const bool rightward = compare(point, from[0], 0) >= 0;
  return rightward != (compare(point, to[0], 0) >= 0) &&
         (orientation(from, to, point) > 0) == rightward;
}

/// Any built-in shape of the plane: chains of edges, perhaps filled, and grown by some reach.
/// Edge i runs from vertex i to the next.
template <stored_number S>
struct figure_view {
  polygon_view<S> chains;
  figure_kind kind;
  growth reach;
  const run_node* tree;  ///< Null if the figure is one short chain.
  run_node lone_run;     ///< The root, and only node, if `tree` is null.
  mutable std::uint64_t nodes_visited = 0;

  /// `nodes` is the figure's tree, or empty if it has none. `bounds` are those of its vertices.
  PAIRSCOPE_INLINE static figure_view of(const polygon_view<S>& chains, figure_kind kind,
                                         const growth& reach, std::span<const run_node> nodes,
                                         const bounding_box& bounds) {
    const auto last = static_cast<std::uint32_t>(chains.points.size() - 1);
    // Every member is given, or g++ would first clear the whole view, which is slow.
    const run_node whole{bounds, 0, last, 0, 0, true, true, {{0, 0}, 0, 0}};
    return {chains, kind, reach, nodes.empty() ? nullptr : nodes.data(), whole, 0};
  }

  [[nodiscard]] bool is_area() const { return kind != figure_kind::lines; }
  [[nodiscard]] const run_node& root() const { return tree != nullptr ? *tree : lone_run; }
  [[nodiscard]] const point_of<S>& vertex(std::size_t at) const { return chains.points[at]; }
  [[nodiscard]] real_segment edge(std::size_t at) const {
    return {as_real(vertex(at)), as_real(vertex(at + 1))};
  }

  [[nodiscard]] PAIRSCOPE_INLINE bounding_box edge_bounds(std::size_t at) const {
    return hull(around(vertex(at)), around(vertex(at + 1)));
  }

  [[nodiscard]] grown_edge capsule(std::size_t at, bool touching) const {
    return {edge(at), reach, !touching && !reach.is_zero()};
  }

  /// Walks the tree under `node`, asking `steer` what to do at each node. Returns true as soon as
  /// `steer` says `stop`, or `test(leaf, edge)` holds for an edge of an opened leaf.
  template <std::invocable<const run_node&> Steer,
            std::predicate<const run_node&, std::size_t> Test>
  [[nodiscard]] bool any_edge(const run_node& node, const Steer& steer, const Test& test) const {
    ++nodes_visited;
    const walk next = steer(node);
    if (next != walk::open) return next == walk::stop;
    if (!node.is_leaf())
      return any_edge(node.child(0), steer, test) || any_edge(node.child(1), steer, test);
    for (std::size_t at = node.first; at < node.last; ++at) {
      if (test(node, at)) return true;
    }
    return false;
  }

  /// Whether `test(leaf, edge)` holds for some edge near a box. Every edge that meets the box is a
  /// candidate.
  template <std::predicate<const run_node&, std::size_t> Test>
  [[nodiscard]] bool any_edge_near(const bounding_box& box, const Test& test) const {
    return any_edge(
        root(), [&](const run_node& node) { return node.may_meet(box) ? walk::open : walk::skip; },
        [&](const run_node& leaf, std::size_t at) {
          return meets(edge_bounds(at), box) && test(leaf, at);
        });
  }

  /// Whether `test(vertex)` holds for the first vertex of some chain near a box. Every chain that
  /// starts in the box is a candidate.
  template <std::predicate<const point_of<S>&> Test>
  [[nodiscard]] bool any_chain_start_near(const bounding_box& box, const Test& test) const {
    const auto steer = [&](const run_node& node) {
      if (!node.may_meet(box)) return walk::skip;
      if (!node.is_run()) return walk::open;
      return test(vertex(node.first)) ? walk::stop : walk::skip;
    };
    return any_edge(root(), steer, [](const run_node&, std::size_t) { return false; });
  }

  /// Whether a point is in the filled area. For a point on an edge, either answer may come.
  template <located Point>
  [[nodiscard]] bool encloses(const Point& point) const {
    return parts_around(point).count() > 0;
  }

  /// Casts a ray down from the point. A run that is clear of the point counts as one edge, from its
  /// first vertex to its last, since that has the same parity of crossings.
  template <located Point>
  [[nodiscard]] odd_parts parts_around(const Point& point) const {
    const bounding_box place = around(point);
    odd_parts odd;
    const auto steer = [&](const run_node& node) {
      if (node.may_meet(place)) return walk::open;
      if (node.is_run() && node.bounds.lo[1] <= place.hi[1] &&
          passes_beneath(vertex(node.first), vertex(node.last), point)) {
        odd.toggle(node.part);
      }
      return walk::skip;
    };
    const auto count = [&](const run_node& leaf, std::size_t at) {
      if (passes_beneath(vertex(at), vertex(at + 1), point)) odd.toggle(leaf.part);
      return false;
    };
    static_cast<void>(any_edge(root(), steer, count));
    return odd;
  }

  /// Whether a point is an end of the figure: whether an odd number of chain ends are there.
  [[nodiscard]] bool ends_at(const site& point) const {
    const auto is_at = [&](std::size_t at) {
      return point.is_in({as_real(vertex(at)), as_real(vertex(at))});
    };
    bool odd = false;
    const auto count = [&](const run_node& leaf, std::size_t at) {
      odd ^= leaf.starts_chain && at == leaf.first && is_at(at);
      odd ^= leaf.ends_chain && at + 1 == leaf.last && is_at(at + 1);
      return false;
    };
    return any_edge_near(around(point), count) || odd;
  }
};

/// Descends two trees together, and returns whether `test(edge of a, edge of b)` holds for some
/// edges under `own` and `other`. It skips two nodes or edges whose bounds fail `are_near`, and may
/// skip edges that are farther apart than `reach`.
template <stored_number S, std::predicate<const bounding_box&, const bounding_box&> AreNear,
          std::predicate<std::size_t, std::size_t> Test>
bool any_edge_pair(const figure_view<S>& a, const run_node& own, const figure_view<S>& b,
                   const run_node& other, double reach, const AreNear& are_near, const Test& test) {
  ++a.nodes_visited;
  if (!are_near(own.bounds, other.bounds) || own.band.misses(other.bounds, reach) ||
      other.band.misses(own.bounds, reach))
    return false;
  const auto size_of = [](const run_node& node) {
    const auto& [lo, hi] = node.bounds;
    return node.is_leaf() ? -1 : (hi[0] - lo[0]) + (hi[1] - lo[1]);
  };
  if (!own.is_leaf() || !other.is_leaf()) {
    const bool opens_own = size_of(own) >= size_of(other);
    const auto under = [&](std::size_t which) {
      return any_edge_pair(a, opens_own ? own.child(which) : own, b,
                           opens_own ? other : other.child(which), reach, are_near, test);
    };
    return under(0) || under(1);
  }
  for (std::size_t i = own.first; i < own.last; ++i) {
    const bounding_box bounds = a.edge_bounds(i);
    if (!are_near(bounds, other.bounds)) continue;
    for (std::size_t j = other.first; j < other.last; ++j) {
      if (are_near(bounds, b.edge_bounds(j)) && test(i, j)) return true;
    }
  }
  return false;
}

}  // namespace pairscope::detail
