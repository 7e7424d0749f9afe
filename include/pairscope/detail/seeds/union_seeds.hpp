#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/seeds/seed_set.hpp"
#include "pairscope/detail/seeds/unions/region_locator.hpp"
#include "pairscope/detail/seeds/unions/representatives.hpp"
#include "pairscope/detail/seeds/unions/searchable_shapes.hpp"

// The paper's seed set: the shapes whose o* meets the window. Such a region either has a
// representative point in the window or meets one of its sides. A leaf of the tree of unions stands
// for up to eight shapes. Shapes that the regions cannot serve are found by their bounds.

namespace pairscope::detail {

/// The tree of unions, with point location at each node. It serves vertical segments.
class side_tree {
 public:
  side_tree() = default;

  /// Shows each leaf's region to `on_leaf`, from many threads.
  side_tree(const outline_source& shapes, bool swapped,
            function_ref<void(std::size_t, const region&)> on_leaf, const build_step& step) {
    union_tree tree(shapes, swapped, union_tree::keeping::unions, step.part(0, 0.45));
    layout_ = tree.layout();
    for (std::size_t level = 0; level < layout_.levels(); ++level) {
      locators_.emplace_back(layout_.nodes(level));
    }
    const auto keep = [&](std::size_t level, std::size_t node, region&& edges) {
      if (level == 0) on_leaf(node, edges);
      locators_[level][node] = region_locator(std::move(edges));
    };
    tree.skip([&](std::size_t shape) { return shapes.blurred(shape); });
    tree.descend(keep, step.part(0.45, 1));
    arcs_ = tree.take_arcs();
    tangled_ = tree.tangled();
  }

  [[nodiscard]] bool tangled() const { return tangled_; }
  [[nodiscard]] const tree_layout& layout() const { return layout_; }

  /// Adds the leaves whose region meets a column between two heights.
  void cross(column at, double low, double high, buffer<std::uint32_t>& leaves,
             std::uint64_t& nodes_visited) const {
    const auto search = [&](const auto& self, std::size_t level, std::size_t node) -> void {
      if (!locators_[level][node].meets(at, low, high, nodes_visited)) return;
      if (level == 0) return leaves.push_back(static_cast<std::uint32_t>(node));
      const auto [first, past] = layout_.children(level, node);
      for (std::size_t child = first; child < past; ++child) self(self, level - 1, child);
    };
    search(search, layout_.levels() - 1, 0);
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(layout_, locators_, arcs_); }

 private:
  tree_layout layout_;
  buffer<buffer<region_locator>> locators_;
  buffer<arc_store> arcs_;
  bool tangled_ = false;
};

template <search_policy Policy>
class union_seeds : public shape_finder<Policy> {
 public:
  template <shape_set Shapes>
  void index(const shape_classes<2>& classes, const shape_store<Shapes>& store,
             const options& /*settings*/, const build_step& step) {
    index(class_outlines(store.shapes, classes), classes, step);
  }

  void index(const outline_source& shapes, const shape_classes<2>& classes,
             const build_step& step) {
    frame_ = shapes.frame;
    buffer<buffer<bounding_box>> by_leaf(shapes.count / tree_layout::fan_out + 2);
    const auto represent = [&](std::size_t leaf, const region& edges) {
      by_leaf[leaf] = representatives_of(edges);
    };
    upright_ = side_tree(shapes, false, represent, step.part(0, 0.5));
    if (!upright_.tangled()) {
      swapped_ = side_tree(shapes, true, [](std::size_t, const region&) {}, step.part(0.5, 0.95));
    }
    tangled_ = upright_.tangled() || swapped_.tangled();
    if (tangled_) {
      upright_ = side_tree();
      swapped_ = side_tree();
    } else {
      index_representatives(by_leaf, step.part(0.95, 1));
    }
    buffer<key_box<2>> keys;
    for (std::uint32_t index = 0; index < shapes.count; ++index) {
      if (!tangled_ && !shapes.blurred(index)) continue;
      keys.push_back(classes.keys()[index]);
      bounded_classes_.push_back(index);
    }
    bounded_ = box_search(std::span<const key_box<2>>(keys));
  }

  bool find(const shape_window<2>& window, const shape_classes<2>& classes,
            seed_sink& seeds) const {
    const auto add = [&](std::uint32_t at) { return seeds.add(bounded_classes_[at]); };
    if (!seeds.finished(bounded_.report(window.keys, add))) return false;
    if (tangled_) return true;
    const buffer<std::uint32_t> leaves = in_standard_mode(
        [&] { return leaves_meeting(frame_.cover(window.exact), seeds.nodes_visited()); });
    for (const std::uint32_t leaf : leaves) {
      const auto [first, past] = upright_.layout().children(0, leaf);
      for (auto index = static_cast<std::uint32_t>(first); index < past; ++index) {
        if (meets(classes.keys()[index], window.keys) && !seeds.add(index)) return false;
      }
    }
    return true;
  }

  [[nodiscard]] std::size_t memory_usage() const {
    return heap_bytes(upright_, swapped_, space_, points_, boxes_, point_leaves_, box_leaves_,
                      bounded_, bounded_classes_);
  }

 private:
  using point_search = typename Policy::template range_search<2>;
  using box_search = typename Policy::template intersection_search<2>;

  /// A representative box up to this size is stored as its low corner.
  static constexpr double point_size = 8;

  void index_representatives(const buffer<buffer<bounding_box>>& by_leaf, const build_step& step) {
    buffer<bounding_box> all;
    buffer<bounding_box> large;
    for (std::uint32_t leaf = 0; leaf < by_leaf.size(); ++leaf) {
      for (const bounding_box& box : by_leaf[leaf]) {
        const bool is_small = std::max(box.hi[0] - box.lo[0], box.hi[1] - box.lo[1]) <= point_size;
        (is_small ? all : large).push_back(is_small ? point_box(box.lo) : box);
        (is_small ? point_leaves_ : box_leaves_).push_back(leaf);
      }
    }
    all.append(large);
    buffer<key_box<2>> keys(all.size());
    space_.fit(all, 0, keys, step);
    buffer<key_point<2>> points(point_leaves_.size());
    for (std::size_t at = 0; at < points.size(); ++at) points[at] = keys[at].lo;
    points_ = point_search(std::span<const key_point<2>>(points));
    boxes_ = box_search(std::span<const key_box<2>>(keys).subspan(points.size()));
  }

  /// The path to a representative never turns right, so the window's right side needs no search.
  buffer<std::uint32_t> leaves_meeting(const bounding_box& window,
                                       std::uint64_t& nodes_visited) const {
    buffer<std::uint32_t> leaves;
    upright_.cross(window.lo[0], window.lo[1], window.hi[1], leaves, nodes_visited);
    swapped_.cross(window.lo[1], window.lo[0], window.hi[0], leaves, nodes_visited);
    swapped_.cross(window.hi[1], window.lo[0], window.hi[0], leaves, nodes_visited);

    const key_box<2> keys = space_.keys_of(
        bounding_box{{window.lo[0] - point_size, window.lo[1] - point_size}, window.hi});
    const auto add_point = [&](std::uint32_t at) { leaves.push_back(point_leaves_[at]); };
    const auto add_box = [&](std::uint32_t at) { leaves.push_back(box_leaves_[at]); };
    nodes_visited += points_.report(keys, add_point).nodes_visited;
    nodes_visited += boxes_.report(keys, add_box).nodes_visited;
    return leaves;
  }

  grid frame_;
  side_tree upright_;
  side_tree swapped_;
  key_space<double, 2> space_;
  point_search points_;
  box_search boxes_;  // the large representatives
  buffer<std::uint32_t> point_leaves_;
  buffer<std::uint32_t> box_leaves_;
  box_search bounded_;
  buffer<std::uint32_t> bounded_classes_;
  bool tangled_ = false;
};

}  // namespace pairscope::detail
