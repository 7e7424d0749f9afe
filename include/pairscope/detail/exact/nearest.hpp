#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>

#include "pairscope/detail/exact/link.hpp"

// The nearest points of two figures. All of it needs the standard mode.

namespace pairscope::detail {

/// Boxes need no long arithmetic. On an axis where they overlap, it takes the middle of that.
template <std::size_t D>
closest_points<D> nearest_points(const real_corners<D>& a, const real_corners<D>& b) {
  closest_points<D> found{};
  for (std::size_t axis = 0; axis < D; ++axis) {
    const real low = std::max(a.lo[axis], b.lo[axis]);
    const real high = std::min(a.hi[axis], b.hi[axis]);
    if (low <= high) {
      found.on_first[axis] = found.on_second[axis] =
          std::clamp(low.nearest / 2 + high.nearest / 2, low.nearest, high.nearest);
      continue;
    }
    const bool first_is_lower = high == a.hi[axis];
    found.on_first[axis] = (first_is_lower ? high : low).nearest;
    found.on_second[axis] = (first_is_lower ? low : high).nearest;
    const double gap = (low.nearest - high.nearest) + (low.rest - high.rest);
    found.distance = std::min(std::hypot(found.distance, gap), std::numeric_limits<double>::max());
  }
  return found;
}

/// A figure's edges under a binary tree of bounds, in which node i has the children 2i and 2i + 1.
class edge_tree {
 public:
  explicit edge_tree(const figure& shape) : shape_(shape), bounds_(2 * shape.edges.size()) {
    for (std::size_t node = bounds_.size() - 1; node > 0; --node) {
      bounds_[node] = is_edge(node) ? hull(around(edge(node)[0]), around(edge(node)[1]))
                                    : hull(bounds_[2 * node], bounds_[2 * node + 1]);
    }
  }

  [[nodiscard]] bool is_edge(std::size_t node) const { return node >= shape_.edges.size(); }
  [[nodiscard]] const bounding_box& bounds(std::size_t node) const { return bounds_[node]; }
  [[nodiscard]] const figure::edge& edge(std::size_t node) const {
    return shape_.edges[node - shape_.edges.size()];
  }

  /// Whether a point is in one of the areas. On an edge, it may say either.
  [[nodiscard]] bool encloses(const real_point& point) const {
    if (shape_.area_ends.empty() || !meets(around(point), bounds_[1])) return false;
    buffer<std::size_t> crossed;
    cross_below(point, 1, crossed);
    std::ranges::sort(crossed);
    for (std::size_t at = 0; at < crossed.size(); at += 2) {
      if (at + 1 == crossed.size() || crossed[at] != crossed[at + 1]) return true;
    }
    return false;
  }

 private:
  static bounding_box around(const real_point& p) {
    return {{rounded_down(p[0]), rounded_down(p[1])}, {rounded_up(p[0]), rounded_up(p[1])}};
  }

  /// Notes the area of each edge that a ray from the point straight down crosses.
  void cross_below(const real_point& point, std::size_t node, buffer<std::size_t>& areas) const {
    const bounding_box& box = bounds_[node];
    if (point[0] < box.lo[0] || point[0] > box.hi[0] || point[1] < box.lo[1]) return;
    if (!is_edge(node)) {
      cross_below(point, 2 * node, areas);
      return cross_below(point, 2 * node + 1, areas);
    }
    const auto& [from, to] = edge(node);
    if ((from[0] <= point[0]) == (to[0] <= point[0])) return;
    if ((orientation(from, to, point) > 0) != (from[0] < to[0])) return;
    const auto& ends = shape_.area_ends;
    const auto area = std::ranges::upper_bound(ends, node - shape_.edges.size());
    areas.push_back(static_cast<std::size_t>(area - ends.begin()));
  }

  const figure& shape_;
  buffer<bounding_box> bounds_;
};

/// Finds the shortest link between two figures' edges, or any that is within a reach. Bounds steer
/// it, and only exact lengths decide.
class link_search {
 public:
  link_search(const edge_tree& first, const edge_tree& second, const dyadic& reach)
      : first_(first), second_(second), reach_(reach) {}

  link shortest() {
    descend({1, 1});
    return best_;
  }

 private:
  using nodes = std::array<std::size_t, 2>;

  /// Never above a quarter of the distance between two nodes' edges.
  [[nodiscard]] double least_quarter(nodes both) const {
    const bounding_box common = overlap(first_.bounds(both[0]), second_.bounds(both[1]));
    const auto gap = [&](std::size_t axis) {
      return std::max(common.lo[axis] / 4 - common.hi[axis] / 4, 0.0);
    };
    return std::hypot(gap(0), gap(1)) * (1 - 0x1p-48) - 0x1p-1070;
  }

  void descend(nodes both) {
    if (least_quarter(both) > best_quarter_) return;
    if (first_.is_edge(both[0]) && second_.is_edge(both[1])) {
      return try_edges(first_.edge(both[0]), second_.edge(both[1]));
    }
    const std::size_t opened =
        first_.is_edge(both[0]) || (!second_.is_edge(both[1]) && both[1] < both[0]) ? 1 : 0;
    both[opened] *= 2;
    nodes sibling = both;
    ++sibling[opened];
    if (least_quarter(sibling) < least_quarter(both)) std::swap(both, sibling);
    descend(both);
    descend(sibling);
  }

  void try_edges(const figure::edge& a, const figure::edge& b) {
    if (contact_of(a[0], a[1], b[0], b[1]) == contact::cross) return offer(link::at_crossing(a, b));
    for (std::size_t end = 0; end < 2; ++end) {
      if (end == 0 || a[0] != a[1]) offer(link::to_edge(a[end], b));
      if (a[0] != a[1]) offer(link::to_edge(b[end], a).reversed());
    }
  }

  void offer(const link& next) {
    if (best_quarter_ < infinity && !next.is_shorter_than(best_)) return;
    best_ = next;
    best_quarter_ = next.is_within(reach_) ? -infinity : next.quarter();
  }

  const edge_tree& first_;
  const edge_tree& second_;
  dyadic reach_;
  link best_ = link::to_edge({}, {});  // until there is one
  double best_quarter_ = infinity;
};

inline closest_points<2> nearest_points(const figure& a, const figure& b) {
  if (a.is_box && b.is_box) {
    const auto corners = [](const figure& box) {
      const auto [x0, y0] = box.edges[0][0];
      const auto [x1, y1] = box.edges[box.edges.size() / 2][0];
      return real_corners<2>{{std::min(x0, x1), std::min(y0, y1)},
                             {std::max(x0, x1), std::max(y0, y1)}};
    };
    return nearest_points(corners(a), corners(b));
  }
  const std::array trees{edge_tree(a), edge_tree(b)};
  for (std::size_t inner = 0; inner < 2; ++inner) {
    for (const real_point& anchor : (inner == 0 ? a : b).anchors) {
      const std::array shared{anchor[0].nearest, anchor[1].nearest};
      if (trees[1 - inner].encloses(anchor)) return {shared, shared, 0};
    }
  }
  const std::array radii{to_exact{}(a.radius), to_exact{}(b.radius)};
  return link_search(trees[0], trees[1], radii[0] + radii[1])
      .shortest()
      .between_disks(radii[0], radii[1]);
}

}  // namespace pairscope::detail
