#pragma once

// The structure behind `overlap_seeds`. It holds D, the region that at least two shapes cover, and
// finds the pieces of D in a window.

#include <cstddef>
#include <cstdint>

#include "pairscope/detail/seeds/unions/gap_order.hpp"
#include "pairscope/detail/seeds/unions/union_tree.hpp"
#include "pairscope/detail/trees/leaf_tree.hpp"

namespace pairscope::detail {

/// D as trapezoids in a packed tree. Its memory is linear in D's complexity.
class overlap_map {
 public:
  overlap_map() = default;

  overlap_map(const outline_source& shapes, const build_step& step) : frame_(shapes.frame) {
    union_tree tree(shapes, false, union_tree::keeping::overlap, step.part(0, 0.8));
    if (tree.tangled()) return;
    edges_ = tree.edges();
    const buffer<trapezoid> found = trapezoids_of(tree.overlap());
    tree.overlap() = region();
    step.report(0.9);
    buffer<bounding_box> boxes;
    boxes.reserve(found.size());
    for (const trapezoid& part : found) boxes.push_back(part.bounds(part.first, part.last));
    const buffer<std::uint32_t> order = gap_order::of(boxes);
    parts_.reserve(found.size());
    for (std::size_t at = 0; at < found.size(); ++at) {
      parts_.push_back({*found[order[at]].floor, *found[order[at]].ceiling});
    }
    tree_ = leaf_tree<double, 2>(boxes, {}, order.data());
    tangled_ = false;
  }

  /// Whether D is missing, because its unions were tangled or it was never built.
  [[nodiscard]] bool tangled() const { return tangled_; }

  /// The number of edges in the outlines that D was made from.
  [[nodiscard]] std::size_t edges() const { return edges_; }

  enum class outcome { covered, too_many_boxes, too_many_nodes };

  /// Replaces `boxes` with at most `limit` boxes, in the user's coordinates, that cover D within
  /// the window. If D is missing, the outcome is always `too_many_boxes`.
  outcome cover(const real_box& window, std::size_t limit, node_budget budget,
                buffer<bounding_box>& boxes, std::uint64_t& nodes_visited) const {
    boxes.clear();
    if (tangled_) return outcome::too_many_boxes;

    const bounding_box range = frame_.cover(window);
    const search_status status = tree_.find(
        range,
        [&](std::size_t leaf, lane_mask hits) {
          while (hits != 0) {
            const std::size_t lane = pop_lane(hits);
            const bounding_box span = overlap(tree_.leaf(leaf).get(lane), range);
            const arc_pair& part = parts_[leaf * lane_count + lane];
            const bounding_box nearby =
                trapezoid{&part.floor, &part.ceiling, span.lo[0], span.hi[0]}.bounds(span.lo[0],
                                                                                     span.hi[0]);
            if (!meets(nearby, range)) continue;
            if (boxes.size() == limit) return false;
            boxes.push_back(frame_.in_scene(overlap(nearby, range)));
          }
          return true;
        },
        budget);
    nodes_visited += status.nodes_visited;
    if (!status.stopped) return outcome::covered;
    return boxes.size() == limit ? outcome::too_many_boxes : outcome::too_many_nodes;
  }

  void fields(field_visitor auto& visit) const { visit(parts_, tree_, frame_, edges_, tangled_); }

 private:
  struct arc_pair {
    arc floor;
    arc ceiling;

    void fields(field_visitor auto& visit) const { visit(floor, ceiling); }
  };

  grid frame_;
  buffer<arc_pair> parts_;
  leaf_tree<double, 2> tree_;
  std::size_t edges_ = 0;
  bool tangled_ = true;
};

}  // namespace pairscope::detail
