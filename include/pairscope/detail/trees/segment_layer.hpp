#pragma once

// The outer layers of the public `segment_tree` and `point_enclosure`, and the choice of layers for
// each dimension. The last two axes are in `segment_cascade.hpp`.

#include <cstddef>
#include <span>
#include <type_traits>

#include "pairscope/detail/trees/segment_cascade.hpp"

namespace pairscope::detail {

template <coordinate T, std::size_t D, std::size_t Axis, bool Hereditary>
class segment_layer;

template <coordinate T, std::size_t D, std::size_t Axis, bool Hereditary>
using segment_layer_for = std::conditional_t<Axis + 2 == D, segment_cascade<T, D, Hereditary>,
                                             segment_layer<T, D, Axis, Hereditary>>;

/// An axis of a segment tree before the last two, with a tree of the remaining axes at each node. A
/// plain layer finds the boxes that contain the probe's low end on this axis. A `Hereditary` layer
/// also finds the boxes that start further on, inside the probe.
template <coordinate T, std::size_t D, std::size_t Axis, bool Hereditary>
class segment_layer {
 public:
  using box = aabb<T, D>;

  segment_layer() = default;

  segment_layer(std::span<const box> boxes, member_span members) {
    if (members.size() <= blocks_.block_size) {
      few_ = {boxes, members};
      return;
    }
    const buffer<block_run> reached = blocks_.assign(boxes, members);
    const std::size_t blocks = blocks_.size();
    const auto make = [&](member_span set) { return inner(boxes, set); };
    spanning_ = {blocks, members, reached, make};
    starting_ = {blocks, members, [&](std::size_t at) { return reached[at].begin - 1; }, make,
                 Hereditary ? blocks : 1};
  }

  bool search(layer_search<box>& walk) const {
    if (blocks_.size() == 0) return few_.search(walk);
    ++walk.nodes_visited;
    const auto [first, last] = blocks_.around(walk.probe);
    const auto descend = [&](const inner& set) { return set.search(walk); };
    return spanning_.visit_over(first, descend) &&
           starting_.visit_within(first, (Hereditary ? last : first) + 1, descend);
  }

  void fields(field_visitor auto& visit) const { visit(few_, blocks_, spanning_, starting_); }

 private:
  using inner = segment_layer_for<T, D, Axis + 1, Hereditary>;

  interval_list<T, D> few_;  // all the members, if they are no more than a block
  end_blocks<T, D, Axis> blocks_;
  spanning_sets<inner> spanning_;
  subtree_sets<inner, 4> starting_;
};

template <coordinate T, std::size_t D, bool Hereditary>
using layered_boxes =
    layered<aabb<T, D>, std::conditional_t<D == 1, interval_list<T, D>,
                                           segment_layer_for<T, D, 0, Hereditary>>>;

}  // namespace pairscope::detail
