#pragma once

// A bounding-volume hierarchy over the edges of one figure, so that a test on a large shape visits
// only the edges nearby. Its leaves are runs of up to eight consecutive edges. `figure_view.hpp`
// has the walks over it.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include "pairscope/detail/exact/real.hpp"
#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

/// The points p with `low <= dot(normal, p) <= high`, with the limits rounded outward. By default
/// it is the whole plane.
struct strip {
  point_of<double> normal{};  ///< No longer than 1.
  double low = 0;
  double high = 0;

  void fields(field_visitor auto& visit) const { visit(normal, low, high); }

  /// A strip with the same normal that just contains a box. After an overflow its limits are not
  /// finite.
  [[nodiscard]] PAIRSCOPE_INLINE strip around(const bounding_box& box) const {
    strip made{normal, -std::numeric_limits<double>::min(), std::numeric_limits<double>::min()};
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const double from = normal[axis] * box.lo[axis];
      const double to = normal[axis] * box.hi[axis];
      const double margin = (std::abs(from) + std::abs(to)) * 0x1p-49;
      made.low += std::min(from, to) - margin;
      made.high += std::max(from, to) + margin;
    }
    return made;
  }

  /// True only if the box is farther than `reach` from the strip. False proves nothing.
  [[nodiscard]] PAIRSCOPE_INLINE bool misses(const bounding_box& box, double reach = 0) const {
    if (!(low < high)) return false;
    const strip other = around(box);
    return other.high - other.low < infinity &&
           (other.low - high > reach || low - other.high > reach);
  }
};

/// A node of a binary tree over a figure's edges, in preorder. The upper nodes hold whole chains,
/// and the lower ones a run of consecutive edges of one chain.
struct run_node {
  bounding_box bounds;
  std::uint32_t first = 0;  ///< A run's first vertex. It is 0 in an upper node.
  std::uint32_t last = 0;   ///< A run's last vertex. It is 0 in an upper node.
  std::uint32_t to_second_child = 0;
  std::uint32_t part = 0;  ///< Which polygon of a multi-polygon its ring is in.
  bool starts_chain = false;
  bool ends_chain = false;
  strip band = {};  ///< Narrower than the bounds where edges are long and slanted, as in a star.

  void fields(field_visitor auto& visit) const {
    visit(bounds, first, last, to_second_child, part, starts_chain, ends_chain, band);
  }

  /// False only if the node's edges all miss the box.
  [[nodiscard]] PAIRSCOPE_INLINE bool may_meet(const bounding_box& box) const {
    return meets(bounds, box) && !band.misses(box);
  }

  [[nodiscard]] bool is_run() const { return first < last; }
  [[nodiscard]] bool is_leaf() const { return to_second_child == 0; }
  [[nodiscard]] const run_node& child(std::size_t which) const {
    return *(this + (which == 0 ? 1 : to_second_child));
  }
};

template <stored_number S>
PAIRSCOPE_INLINE bounding_box around(std::span<const point_of<S>> points) {
  bounding_box box = no_bounds;
  for (const point_of<S>& point : points) box = hull(box, around(point));
  return box;
}

/// A strip that is parallel to the vector `edge` and contains a subtree. It is the whole plane
/// unless `edge` is slanted, and long compared with the subtree's bounds.
template <stored_number S>
strip strip_along(const point_of<double>& edge, std::span<const run_node> subtree,
                  std::span<const point_of<S>> points) {
  const auto& [lo, hi] = subtree.front().bounds;
  const double slant = std::min(std::abs(edge[0]), std::abs(edge[1]));
  if (!(8 * slant > std::min(hi[0] - lo[0], hi[1] - lo[1]))) return {};
  const double length =
      std::hypot(edge[0], edge[1]) * (1 + 0x1p-40) + std::numeric_limits<double>::min();
  strip made{{-edge[1] / length, edge[0] / length}, infinity, -infinity};
  for (const run_node& node : subtree) {
    for (std::size_t at = node.first; node.is_leaf() && at <= node.last; ++at) {
      const strip own = made.around(around(points[at]));
      if (!(own.high - own.low < infinity)) return {};
      made = {made.normal, std::min(made.low, own.low), std::max(made.high, own.high)};
    }
  }
  return made;
}

/// Appends the tree over some chains, each given as one run with its bounds, and returns the vector
/// along the longest edge. It takes O(m log m) time for m edges, and O(m) for one chain of short
/// edges.
template <stored_number S>
point_of<double> append_run_tree(buffer<run_node>& nodes, std::span<run_node> chains,
                                 std::span<const point_of<S>> points) {
  constexpr std::uint32_t leaf_edges = 8;
  const std::size_t own = nodes.size();
  run_node run = chains.front();
  std::array halves{run, run};
  std::span<run_node> children = chains;
  const auto longer = [](const point_of<double>& a, const point_of<double>& b) {
    return std::abs(a[0]) + std::abs(a[1]) < std::abs(b[0]) + std::abs(b[1]) ? b : a;
  };
  if (chains.size() > 1) {
    run = {no_bounds};
    for (const run_node& chain : chains) run.bounds = hull(run.bounds, chain.bounds);
    const auto& [lo, hi] = run.bounds;
    const std::size_t axis = hi[0] - lo[0] < hi[1] - lo[1] ? 1 : 0;
    std::nth_element(chains.data(), &chains[chains.size() / 2], chains.data() + chains.size(),
                     [&](const run_node& a, const run_node& b) {
                       return a.bounds.lo[axis] < b.bounds.lo[axis];
                     });
  } else if (run.last - run.first > leaf_edges) {
    const std::uint32_t leaves = (run.last - run.first + leaf_edges - 1) / leaf_edges;
    halves[0].last = halves[1].first = run.first + leaves / 2 * leaf_edges;
    halves[0].ends_chain = halves[1].starts_chain = false;
    children = halves;
  } else {
    run.bounds = around(points.subspan(run.first, run.last - run.first + 1));
    nodes.push_back(run);
    point_of<double> longest{};
    for (std::size_t at = run.first; at < run.last; ++at) {
      longest = longer(longest, for_axes<2>([&](std::size_t axis) {
                         return nearest(points[at + 1][axis]) - nearest(points[at][axis]);
                       }));
    }
    return longest;
  }
  nodes.push_back(run);
  const point_of<double> in_first =
      append_run_tree(nodes, children.first(children.size() / 2), points);
  const std::size_t second = nodes.size();
  const point_of<double> longest =
      longer(in_first, append_run_tree(nodes, children.subspan(children.size() / 2), points));
  nodes[own].to_second_child = static_cast<std::uint32_t>(second - own);
  nodes[own].bounds = hull(nodes[own + 1].bounds, nodes[second].bounds);
  nodes[own].band = strip_along(longest, std::span<const run_node>(nodes).subspan(own), points);
  return longest;
}

}  // namespace pairscope::detail
