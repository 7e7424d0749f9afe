#pragma once

// Turns each kind of shape into its *outline*, the region that stands for it in unions. An outline
// is never too small: the shape is snapped to the grid, which moves each coordinate by less than a
// step, and then grown by three steps. So the outline holds each point of the shape, even after
// that point has moved to the nearest column.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/objects/custom_set.hpp"
#include "pairscope/detail/objects/disk_set.hpp"
#include "pairscope/detail/objects/figure_set.hpp"
#include "pairscope/detail/seeds/unions/convex_ring.hpp"
#include "pairscope/detail/seeds/unions/grid.hpp"
#include "pairscope/detail/seeds/unions/overlay.hpp"

namespace pairscope::detail {

/// Draws outlines on a grid, upright or with x and y swapped. Both ways sample the same point set.
class outline_pen {
 public:
  using point = std::array<double, 2>;

  outline_pen(const grid& frame, bool swapped, arc_store& store)
      : frame_(frame), swapped_(swapped), store_(store) {}

  template <stored_number S>
  [[nodiscard]] region draw(const disk_set<S>& disks, std::size_t id) const {
    return circle(snap(disks[id].center), radius_of({disks[id].radius, disks.clearance()}), 0,
                  store_);
  }

  /// A figure whose edges cross each other far too often is drawn as its bounds.
  template <stored_number S>
  [[nodiscard]] region draw(const figure_set<S>& figures, std::size_t id) {
    const figure_view<S> figure = figures[id];
    if (figures.is_plain_polygon(id) && figure.root().is_run()) {
      corners_.clear();
      for (const point_of<S>& vertex : figure.chains.points) corners_.push_back(snap(vertex));
      if (swapped_) std::ranges::reverse(corners_);
      if (const convex_ring ring(corners_); ring.is_convex()) return ring.grown(margin, store_);
    }
    crossings_left_ =
        figures.is_plain_polygon(id) ? any_crossings : 256 * figure.chains.points.size() + 4096;
    buffer<const run_node*> leaves;
    const auto note_leaf = [&](const run_node& node) {
      if (node.is_leaf()) leaves.push_back(&node);
      return node.is_leaf() ? walk::skip : walk::open;
    };
    static_cast<void>(figure.any_edge(figure.root(), note_leaf,
                                      [](const run_node&, std::size_t) { return false; }));

    buffer<region> pieces;
    for (std::size_t at = 0; at < leaves.size() && !figure.reach.is_zero(); ++at) {
      add_capsules(figure, *leaves[at]);
      pieces.push_back(fill_edges());
    }
    if (figure.is_area() || figure.reach.is_zero()) add_skeletons(figure, leaves, pieces);
    region outline = united(pieces);
    if (std::exchange(crossings_left_, any_crossings) == 0)
      outline = grown_rectangle(figures.bounds(id));
    return kept(std::move(outline));
  }

  template <custom_shape Shape>
  [[nodiscard]] region draw(const custom_set<Shape>& shapes, std::size_t id) {
    return draw(recorded_boundary(shapes[id]), shapes.bounds(id));
  }

  /// The region of a box whose corners are on the grid.
  static region rectangle(const bounding_box& box, arc_store& store) {
    return {{store.keep(arc::level(box.lo[1])), box.lo[0], box.hi[0], true},
            {store.keep(arc::level(box.hi[1])), box.lo[0], box.hi[0], false}};
  }

  /// The union of some regions. It unites halves, because the union of neighbouring regions has far
  /// fewer edges than they have.
  region united(std::span<region> pieces) {
    if (pieces.size() == 1) return std::move(pieces.front());
    const std::array halves{united(pieces.first(pieces.size() / 2)),
                            united(pieces.subspan(pieces.size() / 2))};
    return wound_by({{{halves[0], 1}, {halves[1], 1}}});
  }

 private:
  static constexpr double margin = 3;

  static double whole(double value) { return std::floor(value + 0.5); }

  template <stored_number S>
  [[nodiscard]] point snap(const point_of<S>& p) const {
    const point upright{whole(frame_.place(p[0], 0)), whole(frame_.place(p[1], 1))};
    return swapped_ ? point{upright[1], upright[0]} : upright;
  }

  /// The region of a disk, without `trim` columns at its left and at its right.
  static region circle(const point& center, double radius, double trim, arc_store& store) {
    const column first = center[0] - radius + trim;
    const column last = center[0] + radius - trim;
    return {{store.keep({center[0], center[1], 0, -radius}), first, last, true},
            {store.keep({center[0], center[1], 0, radius}), first, last, false}};
  }

  [[nodiscard]] double radius_of(const growth& reach) const {
    return whole(frame_.length(reach.radius.nearest) + frame_.length(reach.clearance / 2)) + margin;
  }

  region grown_rectangle(const bounding_box& bounds) {
    const point low = snap(bounds.lo);
    const point high = snap(bounds.hi);
    return rectangle({{low[0] - margin, low[1] - margin}, {high[0] + margin, high[1] + margin}},
                     scratch_);
  }

  /// Adds a region for the skeleton of each part of a figure. Unless the figure has a reach, whose
  /// capsules cover the edges already, that includes a margin around each edge.
  template <stored_number S>
  void add_skeletons(const figure_view<S>& figure, std::span<const run_node*> leaves,
                     buffer<region>& pieces) {
    std::ranges::sort(leaves, [](const run_node* a, const run_node* b) {
      return std::pair(a->part, a->first) < std::pair(b->part, b->first);
    });
    for (std::size_t next = 0; next < leaves.size();) {
      const run_node& leaf = *leaves[next++];
      for (std::size_t at = leaf.first; at < leaf.last; ++at) {
        const point from = snap(figure.vertex(at));
        const point to = snap(figure.vertex(at + 1));
        if (figure.is_area()) add_ring_edge(from, to);
        if (figure.reach.is_zero()) add_rim(from, to);
      }
      if (next == leaves.size() || leaves[next]->part != leaf.part) pieces.push_back(fill_edges());
    }
  }

  /// Adds the capsules of a run of edges: a circle at each vertex, and a strip along each edge. The
  /// strip is widened by what its corners may lose in rounding. All wind counter-clockwise.
  template <stored_number S>
  void add_capsules(const figure_view<S>& figure, const run_node& run) {
    const double radius = radius_of(figure.reach);
    for (std::size_t at = run.first; at <= run.last; ++at) {
      const point to = snap(figure.vertex(at));
      const point from = snap(figure.vertex(at > run.first ? at - 1 : at));
      if (at > run.first && from == to) continue;
      rings_.append(circle(to, radius, 0, scratch_));
      if (from == to) continue;
      const double scale = (radius + 2) / std::hypot(to[0] - from[0], to[1] - from[1]);
      const point left{whole((from[1] - to[1]) * scale), whole((to[0] - from[0]) * scale)};
      const auto beside = [&](const point& end, double side) {
        return point{end[0] + side * left[0], end[1] + side * left[1]};
      };
      const std::array corners{beside(from, -1), beside(to, -1), beside(to, 1), beside(from, 1)};
      for (std::size_t side = 0; side < 4; ++side)
        add_ring_edge(corners[side], corners[(side + 1) % 4]);
    }
  }

  region wound_by(std::array<weighted_region, 2> inputs) {
    region filled;
    if (crossings_left_ == 0) return filled;
    const std::size_t crossings = overlay(
        inputs, [](std::int64_t weight) { return weight != 0 ? 1U : 0U; }, {&filled, 1},
        crossings_left_);
    crossings_left_ -= std::min(crossings, crossings_left_);
    return filled;
  }

  void add_ring_edge(point from, point to) {
    const bool forward = from < to;
    if (!forward) std::swap(from, to);
    if (from[0] == to[0]) return;
    rings_.push_back({scratch_.keep({from[0], from[1], to[0] - from[0], to[1] - from[1]}), from[0],
                      to[0] - 1, forward});
  }

  /// Adds the hexagon of the points within the margin of an edge, on both axes. Snapping can change
  /// a point's winding number only if one of these hexagons holds the point.
  void add_rim(point from, point to) {
    if (to < from) std::swap(from, to);
    const double run = to[0] - from[0];
    const double rise = to[1] - from[1];
    const auto add = [&](const arc& curve, column first, column last, bool floor) {
      rims_.push_back({scratch_.keep(curve), first, last, floor});
    };
    for (const bool floor : {true, false}) {
      const double dy = floor ? -margin : margin;
      // Each side is the edge moved outward, and a level piece at its farther end.
      const bool level_first = (rise >= 0) == floor;
      const arc level = arc::level((level_first ? from : to)[1] + dy);
      if (run == 0 || rise == 0) {
        add(level, from[0] - margin, to[0] + margin, floor);
        continue;
      }
      const double dx = level_first ? margin : -margin;
      add({from[0] + dx, from[1] + dy, run, rise}, from[0] + dx, to[0] + dx, floor);
      const column first = level_first ? from[0] - margin : to[0] - margin + 1;
      add(level, first, first + 2 * margin - 1, floor);
    }
  }

  /// The region that the edges added so far wind around or pass near. It then forgets those edges.
  region fill_edges() {
    sort_by_first_column(rings_);
    sort_by_first_column(rims_);
    region filled = wound_by({{{rings_, 1}, {rims_, std::int64_t{1} << 32}}});
    rings_.clear();
    rims_.clear();
    return filled;
  }

  /// Moves the arcs that a finished outline uses out of the scratch store.
  region kept(region outline) {
    for (region_edge& edge : outline) edge.curve = store_.keep(*edge.curve);
    scratch_.clear();
    return outline;
  }

  region draw(const recorded_boundary& boundary, const bounding_box& bounds) {
    using kind = recorded_boundary::kind;
    const region box = grown_rectangle(bounds);
    buffer<region> parts;
    buffer<region> inside{box};
    buffer<region> outside;
    const auto end_part = [&] {
      parts.push_back(combined(inside, outside, inside.size()));
      inside.resize(1);
      outside.clear();
    };
    for (const recorded_boundary::condition& each : boundary.conditions) {
      const std::span<const point> points = boundary.points_of(each);
      const double radius = whole(frame_.length(each.radius));
      if (each.what == kind::next_part) {
        end_part();
      } else if (!fits_grid(points, radius)) {
        continue;  // without one of its conditions, a part is only larger
      } else if (each.what == kind::inside_circle) {
        inside.push_back(circle(snap(points[0]), radius + margin, 0, scratch_));
      } else if (each.what == kind::inside_polygon) {
        for (std::size_t at = 0; at < points.size(); ++at) {
          const point from = snap(points[at]);
          const point to = snap(points[(at + 1) % points.size()]);
          add_ring_edge(from, to);
          add_rim(from, to);
        }
        inside.push_back(fill_edges());
      } else if (radius > margin) {
        outside.push_back(circle(snap(points[0]), radius - margin, 1, scratch_));
      }
    }
    if (parts.empty() || boundary.conditions.back().what != kind::next_part) end_part();
    return kept(combined(parts, {}, 1));
  }

  [[nodiscard]] bool fits_grid(std::span<const point> points, double radius) const {
    return std::ranges::all_of(points, [&](const point& p) {
      const point placed = snap(p);
      return std::max(std::abs(placed[0] - grid_side / 2), std::abs(placed[1] - grid_side / 2)) +
                 radius <=
             grid_side;
    });
  }

  /// Where the number of `inside` regions less that of `outside` ones is at least `depth`.
  static region combined(std::span<const region> inside, std::span<const region> outside,
                         std::size_t depth) {
    buffer<weighted_region> inputs;
    for (const region& each : inside) inputs.push_back({each, 1});
    for (const region& each : outside) inputs.push_back({each, -1});
    return covered(inputs, static_cast<std::int64_t>(depth));
  }

  const grid& frame_;
  bool swapped_;
  arc_store& store_;
  arc_store scratch_;
  buffer<point> corners_;
  region rings_;
  region rims_;
  std::size_t crossings_left_ = any_crossings;
};

}  // namespace pairscope::detail
