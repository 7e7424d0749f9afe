#pragma once

// Finds the shapes whose o* meets a side of the window, for `union_seeds`. A search descends the
// tree of unions, and enters only the nodes whose region meets that side.

#include <cstddef>
#include <cstdint>
#include <utility>

#include "pairscope/detail/seeds/unions/arc_numbers.hpp"
#include "pairscope/detail/seeds/unions/region_locator.hpp"
#include "pairscope/detail/seeds/unions/union_tree.hpp"

namespace pairscope::detail {

/// The tree of unions, with point location at each node. It answers for vertical segments; one that
/// is built `swapped` answers for horizontal ones.
class side_tree {
 public:
  side_tree() = default;

  /// Calls `on_leaf(leaf, region)` for each leaf whose region is not empty, from many threads.
  side_tree(const outline_source& shapes, bool swapped,
            function_ref<void(std::size_t, const region&)> on_leaf, const build_step& step) {
    union_tree tree(shapes, swapped, union_tree::keeping::unions, step.part(0, 0.45));
    layout_ = tree.layout();
    for (std::size_t level = 0; level < layout_.levels(); ++level) {
      locators_.emplace_back(layout_.nodes(level));
    }
    const arc_numbers number_of(tree.arcs(), arcs_);
    const auto keep = [&](std::size_t level, std::size_t node, region&& edges) {
      if (level == 0) on_leaf(node, edges);
      locators_[level][node] = region_locator(std::move(edges), number_of);
    };

    // With two sets, each shape of a pile may hold all of D, and the regions would be quadratic.
    const std::size_t linear = 8 * (tree.edges() + tree.overlap().size()) + 16384;
    tree.descend(keep, step.part(0.45, 1), shapes.split < shapes.count ? linear : ~std::size_t{0});
    tangled_ = tree.tangled();
  }

  [[nodiscard]] bool tangled() const { return tangled_; }
  [[nodiscard]] const tree_layout& layout() const { return layout_; }

  /// Visits the leaves whose region meets a column between two heights, until `visit` returns
  /// false.
  bool cross(column at, double low, double high, function_ref<bool(std::uint32_t)> visit,
             std::uint64_t& nodes_visited) const {
    const auto search = [&](const auto& self, std::size_t level, std::size_t node) -> bool {
      if (!locators_[level][node].meets(arcs_.data(), at, low, high, nodes_visited)) return true;
      if (level == 0) return visit(static_cast<std::uint32_t>(node));
      const auto [first, past] = layout_.children(level, node);
      for (std::size_t child = first; child < past; ++child) {
        if (!self(self, level - 1, child)) return false;
      }
      return true;
    };
    return search(search, layout_.levels() - 1, 0);
  }

  void fields(field_visitor auto& visit) const { visit(layout_, locators_, arcs_, tangled_); }

 private:
  tree_layout layout_;
  buffer<buffer<region_locator>> locators_;
  buffer<arc> arcs_;
  bool tangled_ = false;
};

}  // namespace pairscope::detail
