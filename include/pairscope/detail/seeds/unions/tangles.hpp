#pragma once

// Shapes are *tangled* if their outlines cross far more often than those of fat shapes can, as in a
// lattice of bars. Their union may be quadratic, so `union_tree` gives up on it. This file chooses
// the shapes that `region_seeds` leaves out before it tries again.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>

#include "pairscope/detail/seeds/unions/scale_groups.hpp"
#include "pairscope/detail/seeds/unions/searchable_shapes.hpp"

namespace pairscope::detail {

/// Whether a shape's perimeter is long for its area. A bar is thin from an aspect ratio of about
/// 14.
inline bool is_thin(const outline_source& shapes, std::size_t shape) {
  arc_store arcs;
  outline_pen pen(shapes.frame, false, arcs);
  const region outline = shapes.outline(shape, pen);
  double length = 0;
  double area = 0;
  bounding_box all = no_bounds;
  for (const region_edge& edge : outline) {
    const double width = edge.last - edge.first;
    const std::array heights{edge.curve->height(edge.first),
                             edge.curve->height(std::floor(edge.first + width / 2)),
                             edge.curve->height(edge.last)};
    length += std::hypot(width, heights[2] - heights[0]);
    area += (edge.floor ? -1 : 1) * (width + 1) * (heights[0] + 4 * heights[1] + heights[2]) / 6;
    all = hull(all, point_box<double, 2>({edge.first, heights[1]}));
  }
  length += outline.empty() ? 0 : 2 * (all.hi[1] - all.lo[1]);
  return length * length > 64 * area;
}

/// The shapes to leave out of a group whose unions are tangled, in rising order. Only thin shapes
/// can tangle. Attempt 0 returns each heap of neighbouring thin shapes that is tangled on its own,
/// attempt 1 all the thin shapes, and any later attempt every shape.
template <shape_set Shapes>
PAIRSCOPE_COLD shape_group tangled_shapes(const Shapes& shapes, const shape_classes<2>& classes,
                                          std::span<const bounding_box> bounds,
                                          const join_part& group, int attempt,
                                          const build_step& step) {
  if (attempt >= 2) return group.members;
  const class_outlines outlines(shapes, classes, group, false);
  shape_group thin;
  for (std::size_t at = 0; at < outlines.count; ++at) {
    if (is_thin(outlines, at)) thin.push_back(group.members[at]);
  }
  if (attempt == 1) return thin;
  shape_group tangled;
  for (shape_group& coarse : cut_at_gaps(bounds, std::move(thin), 0)) {
    for (const shape_group& members : cut_at_gaps(bounds, std::move(coarse), 0)) {
      const join_part cluster = join_part::within(members);
      const class_outlines own(shapes, classes, cluster, false);
      if (members.size() == group.members.size() ||
          (members.size() > 1 &&
           union_tree(own, false, union_tree::keeping::overlap, step).tangled())) {
        tangled.append(members);
      }
    }
  }
  std::ranges::sort(tangled);
  return tangled;
}

}  // namespace pairscope::detail
