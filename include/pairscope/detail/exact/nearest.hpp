#pragma once

// Finds the closest points of two shapes, for `pairscope::closest`. It finds the shortest bridge
// between their skeletons, and then shortens that by their radii. Everything here requires
// the standard mode.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <utility>

#include "pairscope/detail/exact/figure_view.hpp"
#include "pairscope/detail/exact/solid_gap.hpp"
#include "pairscope/detail/exact/solid_view.hpp"
#include "pairscope/detail/support/arithmetic_mode.hpp"
#include "pairscope/detail/support/work_meter.hpp"

namespace pairscope::detail {

/// The closest points of two boxes, which need no multiprecision arithmetic. On an axis where the
/// boxes overlap, both points are in the middle of the overlap.
template <std::size_t D>
closest_points<D> nearest_points(const real_bounds<D>& a, const real_bounds<D>& b) {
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
    const double gap = difference_of(low, high);
    found.distance = std::min(std::hypot(found.distance, gap), std::numeric_limits<double>::max());
  }
  return found;
}

template <wide_coordinate T, std::size_t D>
closest_points<D> nearest_points(const aabb<T, D>& a, const aabb<T, D>& b) {
  return nearest_points(real_bounds<D>(a), real_bounds<D>(b));
}

template <stored_number S, std::size_t D>
closest_points<D> nearest_points(const stored_disk<S, D>& a, const stored_disk<S, D>& b) {
  return bridge<S, D>({{a.center}}, {{b.center}}).between_disks(a.radius, b.radius);
}

/// The shortest bridge between two edges of the plane, each given as two vertices in a row. It goes
/// from the point of `a` that is nearest to the line of `b`, to the nearest point of `b`. If that
/// is an end of `b`, it comes back from there. No lengths are compared, so ties cost nothing.
template <stored_number S>
bridge<S, 2> between_edges(const point_of<S>* a, const point_of<S>* b) {
  using way = bridge<S, 2>;
  const auto back_from = [&](const point_of<S>& end) {
    return way::to_edge(end, a[0], a[1]).reversed();
  };
  if (a[0] == a[1]) return way::to_edge(a[0], b[0], b[1]);
  if (b[0] == b[1]) return back_from(b[0]);
  for (const point_of<S>& end : {a[0], a[1]}) {
    if (end == b[0] || end == b[1]) return {{{end}}, {{end}}};
  }
  const auto by_way_of = [&](const point_of<S>& end) PAIRSCOPE_INLINE_LAMBDA {
    const way out = way::to_edge(end, b[0], b[1]);
    const auto& [foot, rank] = out.target();
    return rank == 0 && (foot[0] == b[0] || foot[0] == b[1]) ? back_from(foot[0]) : out;
  };
  const auto are_level = [&](std::size_t axis) {
    return a[0][axis] == a[1][axis] && b[0][axis] == b[1][axis];
  };
  if (are_level(0) || are_level(1)) return by_way_of(a[0]);
  const int start = orientation(b[0], b[1], a[0]);
  if (start * orientation(b[0], b[1], a[1]) < 0) {
    const int other = orientation(a[0], a[1], b[0]);
    if (other * orientation(a[0], a[1], b[1]) < 0) return {{{a[0], a[1]}, 1}, {{b[0], b[1]}, 1}};
    return back_from(b[other * start < 0 ? 1 : 0]);
  }
  const int turn = settled_sign(
      [&](auto lift) { return cross(step(b[0], b[1], lift), step(a[0], a[1], lift))[0]; });
  return by_way_of(a[start * turn < 0 ? 1 : 0]);
}

/// A best-first search for the shortest bridge between the edges of two figures. It stops
/// early at one that is plainly shorter than their radii, since the figures then meet. Rounded
/// bounds only prune, and exact lengths decide.
template <stored_number S>
class bridge_search {
 public:
  bridge_search(const figure_view<S>& first, const figure_view<S>& second)
      : first_(first), second_(second) {}

  closest_points<2> nearest() {
    open(pair_of(first_.root(), second_.root()));
    while (!waiting_.empty() && waiting_.front().quarter <= best_quarter_) {
      std::pop_heap(waiting_.begin(), waiting_.end());
      const node_pair next = waiting_.back();
      waiting_.pop_back();
      open(next);
    }
    return shortest_.best().between_disks(first_.reach.radius, second_.reach.radius);
  }

 private:
  struct node_pair {
    const run_node* own;
    const run_node* other;
    double quarter;

    /// The greatest pair is the nearest, and among equals the one that is closest to the leaves.
    friend bool operator<(const node_pair& a, const node_pair& b) {
      return std::pair(b.quarter, b.own->to_second_child + b.other->to_second_child) <
             std::pair(a.quarter, a.own->to_second_child + a.other->to_second_child);
    }
  };

  /// Beyond this many waiting pairs the search goes depth first, so that its memory is bounded.
  static constexpr std::size_t most_waiting = 1024;

  static node_pair pair_of(const run_node& own, const run_node& other) {
    return {&own, &other, least_quarter(own.bounds, other.bounds)};
  }

  void open(const node_pair& both) {
    ++first_.nodes_visited;
    const auto [own, other, quarter] = both;
    const double reach = rounded_up_sum(4 * best_quarter_, best_quarter_ * 0x1p-46);
    if (quarter > best_quarter_ || own->band.misses(other->bounds, reach) ||
        other->band.misses(own->bounds, reach))
      return;
    if (own->is_leaf() && other->is_leaf()) {
      const auto may_be_shorter = [&](const bounding_box& a, const bounding_box& b) {
        return least_quarter(a, b) <= best_quarter_;
      };
      any_edge_pair(first_, *own, second_, *other, infinity, may_be_shorter,
                    [&](std::size_t i, std::size_t j) { return settles(i, j); });
      return;
    }
    const bool opens_own = own->to_second_child >= other->to_second_child;
    std::array children = for_axes<2>([&](std::size_t which) {
      return opens_own ? pair_of(both.own->child(which), *both.other)
                       : pair_of(*both.own, both.other->child(which));
    });
    if (children[0] < children[1]) std::swap(children[0], children[1]);
    for (const node_pair& child : children) {
      if (waiting_.size() >= most_waiting) {
        open(child);
      } else if (child.quarter <= best_quarter_) {
        waiting_.push_back(child);
        std::push_heap(waiting_.begin(), waiting_.end());
      }
    }
  }

  /// Tries two edges, and returns whether the search is over.
  bool settles(std::size_t own, std::size_t other) {
    shortest_.offer(between_edges(&first_.vertex(own), &second_.vertex(other)));
    best_quarter_ = shortest_.quarter();
    const double radii = first_.reach.radius.nearest / 4 + second_.reach.radius.nearest / 4;
    const bool meet = !shortest_.has_length() || best_quarter_ * (1 + 0x1p-48) + 0x1p-1070 < radii;
    if (meet) best_quarter_ = -infinity;
    return meet;
  }

  const figure_view<S>& first_;
  const figure_view<S>& second_;
  buffer<node_pair> waiting_;  // a heap
  shortest_bridge<S, 2> shortest_;
  double best_quarter_ = infinity;
};

/// The figure as a box, if it has no radius and is a point, or an axis-aligned segment or
/// rectangle.
template <stored_number S>
std::optional<real_box> as_box(const figure_view<S>& figure) {
  const std::size_t edges = figure.chains.points.size() - 1;
  if (figure.tree != nullptr || figure.reach.radius != 0.0 ||
      (edges > 1 && (edges != 4 || !figure.is_area())))
    return std::nullopt;
  const auto [x0, y0] = figure.vertex(0);
  const auto [x1, y1] = figure.vertex((edges + 1) / 2);
  const bool is_box = edges == 1 ? x0 == x1 || y0 == y1
                                 : std::minmax(figure.vertex(1), figure.vertex(3)) ==
                                       std::minmax(point_of<S>{x0, y1}, point_of<S>{x1, y0});
  if (!is_box) return std::nullopt;
  return real_box({std::min(x0, x1), std::min(y0, y1)}, {std::max(x0, x1), std::max(y0, y1)});
}

/// The start of some chain of `inner` that lies in the area of `outer`, as their closest points.
template <stored_number S>
std::optional<closest_points<2>> start_within(const figure_view<S>& inner,
                                              const figure_view<S>& outer) {
  std::optional<closest_points<2>> found;
  const auto is_inside = [&](const point_of<S>& start) {
    const std::array shared{nearest(start[0]), nearest(start[1])};
    if (outer.encloses(start)) found = {shared, shared, 0};
    return found.has_value();
  };
  return outer.is_area() && inner.any_chain_start_near(outer.root().bounds, is_inside)
             ? found
             : std::nullopt;
}

/// Requires figures that are not empty, and ignores their clearances.
template <stored_number S>
closest_points<2> nearest_points(const figure_view<S>& a, const figure_view<S>& b) {
  PAIRSCOPE_ASSERT(standard_mode_scope::active != nullptr);
  if (const std::optional<real_box> own = as_box(a)) {
    if (const std::optional<real_box> other = as_box(b)) return nearest_points(*own, *other);
  }
  if (a.chains.points.size() == 2 && b.chains.points.size() == 2)
    return between_edges(&a.vertex(0), &b.vertex(0)).between_disks(a.reach.radius, b.reach.radius);
  std::optional<closest_points<2>> found = start_within(a, b);
  if (!found) found = start_within(b, a);
  if (!found) found = bridge_search<S>(a, b).nearest();
  nodes_within_shapes += a.nodes_visited + b.nodes_visited;
  return *found;
}

/// Requires shapes that are not empty.
template <stored_number S>
closest_points<3> nearest_points(const solid_view<S>& a, const solid_view<S>& b) {
  PAIRSCOPE_ASSERT(standard_mode_scope::active != nullptr);
  const auto is_box = [](const solid_view<S>& own) {
    return own.lone->kind == solid_kind::box && own.radius == 0.0;
  };
  if (is_box(a) && is_box(b)) return nearest_points(a.lone->skeleton_box(), b.lone->skeleton_box());
  if (a.chain == nullptr && b.chain == nullptr)
    return shortest_between(*a.lone, *b.lone).between_disks(a.radius, b.radius);
  shortest_bridge<S, 3> shortest;
  const auto may_be_shorter = [&](const bounds_in<3>& own, const bounds_in<3>& other) {
    return least_quarter(own, other) <= shortest.quarter();
  };
  any_piece_pair(a, b, may_be_shorter, [&](const solid<S>& own, const solid<S>& other) {
    shortest.offer(shortest_between(own, other));
    return !shortest.has_length();
  });
  return shortest.best().between_disks(a.radius, b.radius);
}

}  // namespace pairscope::detail
