#pragma once

// Finds the closest points of two shapes, for `pairscope::closest`. It finds the shortest link
// between their skeletons exactly, and then shortens that by their radii. Everything here requires
// the standard mode.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <utility>

#include "pairscope/detail/exact/figure_view.hpp"
#include "pairscope/detail/exact/triangle_part.hpp"
#include "pairscope/detail/support/arithmetic_mode.hpp"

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
    const double gap = (low.nearest - high.nearest) + (low.rest - high.rest);
    found.distance = std::min(std::hypot(found.distance, gap), std::numeric_limits<double>::max());
  }
  return found;
}

/// A branch-and-bound search for the shortest link between the edges of two figures. It stops early
/// at any link no longer than `reach`, since the grown figures then meet. Rounded bounds only
/// prune, and exact lengths decide.
class link_search {
 public:
  link_search(const figure_view<real>& first, const figure_view<real>& second, const dyadic& reach)
      : first_(first), second_(second), reach_(reach) {}

  link<2> shortest() {
    descend({&first_.root(), &second_.root()});
    return shortest_.best();
  }

 private:
  using nodes = std::array<const run_node*, 2>;

  /// A lower bound on a quarter of the distance between two boxes. Quarters cannot overflow.
  static double least_quarter(const bounding_box& a, const bounding_box& b) {
    const bounding_box common = overlap(a, b);
    const auto gap = [&](std::size_t axis) {
      return std::max(common.lo[axis] / 4 - common.hi[axis] / 4, 0.0);
    };
    return std::hypot(gap(0), gap(1)) * (1 - 0x1p-48) - 0x1p-1070;
  }

  static double least_quarter(nodes both) {
    return least_quarter(both[0]->bounds, both[1]->bounds);
  }

  void descend(nodes both) {
    if (least_quarter(both) > best_quarter_) return;
    const auto& [own, other] = both;
    if (own->is_leaf() && other->is_leaf()) {
      const auto may_be_shorter = [&](const bounding_box& a, const bounding_box& b) {
        return least_quarter(a, b) <= best_quarter_;
      };
      any_edge_pair(first_, *own, second_, *other, infinity, may_be_shorter,
                    [&](std::size_t i, std::size_t j) {
                      try_edges(first_.edge(i), second_.edge(j));
                      return false;
                    });
      return;
    }
    const std::size_t opened = own->to_second_child < other->to_second_child ? 1 : 0;
    nodes sibling = both;
    sibling[opened] = &both[opened]->child(1);
    both[opened] = &both[opened]->child(0);
    if (least_quarter(sibling) < least_quarter(both)) std::swap(both, sibling);
    descend(both);
    descend(sibling);
  }

  void try_edges(const real_segment& a, const real_segment& b) {
    if (contact_of(a[0], a[1], b[0], b[1]) == contact::cross) {
      const std::size_t left = orientation(b[0], b[1], a[0]) > 0 ? 0 : 1;
      const auto crossing =
          rational_point<2>::mean(a[left], determinant(b[1], b[0], a[1 - left], to_exact{}),
                                  a[1 - left], determinant(b[0], b[1], a[left], to_exact{}));
      return offer({crossing, crossing});
    }
    for (std::size_t end = 0; end < 2; ++end) {
      if (end == 0 || a[0] != a[1]) offer(link<2>::to_edge(a[end], b[0], b[1]));
      if (a[0] != a[1]) offer(link<2>::to_edge(b[end], a[0], a[1]).reversed());
    }
  }

  void offer(const link<2>& next) {
    if (shortest_.offer(next)) best_quarter_ = next.is_within(reach_) ? -infinity : next.quarter();
  }

  const figure_view<real>& first_;
  const figure_view<real>& second_;
  dyadic reach_;
  shortest_link<2> shortest_;
  double best_quarter_ = infinity;
};

/// The figure as a box, if it has no reach and is a point, or an axis-aligned segment or rectangle.
inline std::optional<real_box> as_box(const figure_view<real>& figure) {
  const std::size_t edges = figure.chains.points.size() - 1;
  if (figure.tree != nullptr || !figure.reach.is_zero() ||
      (edges > 1 && (edges != 4 || !figure.is_area())))
    return std::nullopt;
  const auto [x0, y0] = figure.vertex(0);
  const auto [x1, y1] = figure.vertex((edges + 1) / 2);
  const bool is_box = edges == 1 ? x0 == x1 || y0 == y1
                                 : std::minmax(figure.vertex(1), figure.vertex(3)) ==
                                       std::minmax(real_point{x0, y1}, real_point{x1, y0});
  if (!is_box) return std::nullopt;
  return real_box({std::min(x0, x1), std::min(y0, y1)}, {std::max(x0, x1), std::max(y0, y1)});
}

inline closest_points<2> nearest_points(const figure_view<real>& a, const figure_view<real>& b) {
  PAIRSCOPE_ASSERT(standard_mode_scope::active != nullptr);
  const std::optional<real_box> own_box = as_box(a);
  const std::optional<real_box> other_box = as_box(b);
  if (own_box && other_box) return nearest_points(*own_box, *other_box);
  for (const auto& [inner, outer] : {std::pair(&a, &b), std::pair(&b, &a)}) {
    for (std::size_t chain = 0; chain < inner->chains.rings() && outer->is_area(); ++chain) {
      const real_point& start = inner->chains.ring(chain).front();
      const std::array shared{start[0].nearest, start[1].nearest};
      if (outer->encloses(start)) return {shared, shared, 0};
    }
  }
  const std::array radii{a.reach(to_exact{}), b.reach(to_exact{})};
  return link_search(a, b, radii[0] + radii[1]).shortest().between_disks(radii[0], radii[1]);
}

/// Calls `visit(from, to)` for each edge of a solid's skeleton. Every corner is the `from` of some
/// call, so one edge of a box has no length.
template <std::invocable<const real_place&, const real_place&> Visitor>
void for_each_edge(const solid<real>& shape, const Visitor& visit) {
  if (shape.is_flat()) {
    for (std::size_t at = 0; at < 3; ++at) visit(shape.corners[at], shape.corners[(at + 1) % 3]);
    return;
  }
  const real_bounds<3> box = shape.skeleton_box();
  if (box.flat_axes() == 3) return visit(box.lo, box.lo);
  for (std::size_t at = 0; at < 24; ++at) {
    const std::size_t end = at / 3 | std::size_t{1} << at % 3;
    if (end != at / 3 || at == 23) visit(box.corner(at / 3), box.corner(end));
  }
}

/// The shortest link from a triangle or a segment to the skeleton of any solid. If the two do not
/// meet, it has an end at a corner of one, or joins two edges.
inline link<3> link_between(const solid<real>& flat, const solid<real>& other) {
  const triangle_part whole(flat, false);
  if (other.kind == solid_kind::ball) return whole.link_from(other.corners[0]).reversed();
  triangle_part shared = whole;
  shared.keep_in(other, false);
  if (!shared.empty()) return {shared.some_point(), shared.some_point()};

  shortest_link<3> shortest;
  for (const real_place& corner : flat.corners) {
    shortest.offer(other.is_flat() ? triangle_part(other, false).link_from(corner)
                                   : link<3>(corner, other.skeleton_box().nearest_to(corner)));
  }
  for_each_edge(other, [&](const real_place& from, const real_place& to) {
    shortest.offer(whole.link_from(from).reversed());
    for_each_edge(flat, [&](const real_place& start, const real_place& end) {
      const auto along = step(from, to, to_exact{});
      const auto normal = cross(step(start, end, to_exact{}), along);
      const dyadic after = dot(cross(step(start, from, to_exact{}), along), normal);
      const dyadic before = squared(normal) - after;
      if (after.sign() > 0 && before.sign() > 0)
        shortest.offer(
            link<3>::to_edge(rational_point<3>::mean(start, before, end, after), from, to));
    });
  });
  return shortest.best();
}

inline closest_points<3> nearest_points(const solid<real>& a, const solid<real>& b) {
  PAIRSCOPE_ASSERT(standard_mode_scope::active != nullptr);
  if (a.kind == solid_kind::box && b.kind == solid_kind::box)
    return nearest_points(a.skeleton_box(), b.skeleton_box());
  const auto radius_of = [](const solid<real>& shape) {
    return to_exact{}(shape.kind == solid_kind::ball ? shape.radius() : 0.0);
  };
  const auto between_skeletons = [&]() -> link<3> {
    if (a.is_flat()) return link_between(a, b);
    if (b.is_flat()) return link_between(b, a).reversed();
    const real_place on_first = a.skeleton_box().nearest_to(b.corners[0]);
    return {on_first, b.skeleton_box().nearest_to(on_first)};
  };
  return between_skeletons().between_disks(radius_of(a), radius_of(b));
}

}  // namespace pairscope::detail
