#pragma once

// The library's packed R-tree: a `wide_tree` together with the items in its leaves. It is behind
// `packed_tree`, and behind most searches of `policy::packed`.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/support/build_step.hpp"
#include "pairscope/detail/trees/wide_tree.hpp"
#include "pairscope/structures/concepts.hpp"

namespace pairscope::detail {

/// A search may visit `nodes` nodes, plus `per_leaf` for each leaf in which it finds a match.
struct node_budget {
  std::uint64_t nodes = ~std::uint64_t{0};
  std::uint64_t per_leaf = 0;
};

/// Boxes or points in the order given, 16 to a leaf, under a `wide_tree`.
template <coordinate T, std::size_t D, item_lanes Lanes = box_lanes<T, D>>
class leaf_tree {
 public:
  using box = aabb<T, D>;

  leaf_tree() = default;

  /// Takes `items[order[0]]`, `items[order[1]]` and so on; without an order, the items as they are.
  PAIRSCOPE_NOINLINE explicit leaf_tree(std::span<const typename Lanes::item> items,
                                        const build_step& step = {},
                                        const std::uint32_t* order = nullptr)
      : leaves_(blocks_for(items.size())), size_(items.size()) {
    buffer<box> hulls(leaves_.size());
    step.for_each_run(leaves_.size(), 256, [&](std::size_t begin, std::size_t end) {
      const auto* const all = items.data();
      const std::size_t last = items.size() - 1;
      for (std::size_t leaf = begin; leaf < end; ++leaf) {
        Lanes& lanes = leaves_[leaf];
        for (std::size_t lane = 0; lane < lane_count; ++lane) {
          const std::size_t at = std::min(leaf * lane_count + lane, last);
          lanes.set(lane, all[order != nullptr ? order[at] : at]);
        }
        with_wide_vectors(
            [&]() PAIRSCOPE_INLINE_LAMBDA { hulls[leaf] = hull_of(lanes.lows(), lanes.highs()); });
      }
    });
    directory_ = wide_tree<T, D>(hulls);
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t leaf_count() const { return leaves_.size(); }
  [[nodiscard]] const Lanes& leaf(std::size_t index) const { return leaves_[index]; }
  [[nodiscard]] box leaf_box(std::size_t index) const { return directory_.leaf_box(index); }

  /// The lanes of a leaf that hold an item.
  [[nodiscard]] lane_mask lanes_used(std::size_t leaf) const {
    return first_lanes(size_ - leaf * lane_count);
  }

  /// Calls `found(leaf, lanes)` for each leaf with items that meet the probe. It stops if `found`
  /// returns false, or soon after its budget is spent.
  search_status find(const box& probe, function_ref<bool(std::size_t, lane_mask)> found,
                     node_budget budget = {}) const {
    search_status status;
    status.stopped = !with_kernels<T>([&](auto kernels) PAIRSCOPE_INLINE_LAMBDA {
      const auto on_inside = [&](std::size_t begin, std::size_t end) {
        for (std::size_t index = begin; index < end; ++index) {
          ++status.nodes_visited;
          budget.nodes += budget.per_leaf;
          if (!found(index, lanes_used(index))) return false;
        }
        return true;
      };
      const auto on_rim = [&](std::size_t first, lane_mask rim) PAIRSCOPE_INLINE_LAMBDA {
        prefetch_leaves(first, rim);
        while (rim != 0) {
          const std::size_t index = first + pop_lane(rim);
          ++status.nodes_visited;
          const lane_mask hits = lanes_meeting(kernels, leaves_[index], probe) & lanes_used(index);
          if (hits == 0) continue;
          budget.nodes += budget.per_leaf;
          if (!found(index, hits)) return false;
        }
        return true;
      };
      return directory_.walk(kernels, probe, status.nodes_visited, on_inside, on_rim,
                             &budget.nodes);
    });
    return status;
  }

  /// Searches for up to 16 probes in one walk. For each leaf that meets
  /// `reach`, it calls `on_leaf(leaf, nearby, items)`: `items` are the leaf's lanes that meet
  /// `reach`, and `nearby` the `active` probes that meet the leaf's box, or none if `items` is
  /// empty. It stops if `on_leaf` returns false, or soon after `nodes_visited` passes
  /// `*most_nodes`.
  bool join(const box_lanes<T, D>& probes, lane_mask active, const box& reach,
            std::uint64_t& nodes_visited,
            function_ref<bool(std::size_t, lane_mask, lane_mask)> on_leaf,
            const std::uint64_t* most_nodes = nullptr) const {
    return with_kernels<T>([&](auto kernels) PAIRSCOPE_INLINE_LAMBDA {
      const auto on_rim = [&](std::size_t first, lane_mask rim) PAIRSCOPE_INLINE_LAMBDA {
        while (rim != 0) {
          const std::size_t index = first + pop_lane(rim);
          ++nodes_visited;
          const lane_mask items = lanes_meeting(kernels, leaves_[index], reach) & lanes_used(index);
          const lane_mask nearby =
              lanes_meeting(kernels, probes, directory_.leaf_box(index)) & active;
          if (!on_leaf(index, items != 0 ? nearby : 0, items)) return false;
        }
        return true;
      };
      return directory_.walk(kernels, reach, nodes_visited,
                             typename wide_tree<T, D>::leaf_by_leaf{}, on_rim, most_nodes);
    });
  }

  /// The bare walk, for a search that wants its work on the leaves inlined. It calls `on_rim(first,
  /// lanes)` for the leaves that meet the probe, as `wide_tree::walk` does.
  template <kernel_set Kernels, callable<std::size_t, lane_mask> OnRim>
  PAIRSCOPE_INLINE bool walk(Kernels kernels, const box& probe, std::uint64_t& nodes_visited,
                             const OnRim& on_rim) const {
    return directory_.walk(kernels, probe, nodes_visited, typename wide_tree<T, D>::leaf_by_leaf{},
                           on_rim);
  }

  void fields(field_visitor auto& visit) const { visit(leaves_, directory_, size_); }

 private:
  PAIRSCOPE_INLINE void prefetch_leaves(std::size_t first, lane_mask lanes) const {
    while (lanes != 0) prefetch_lanes(leaves_[first + pop_lane(lanes)]);
  }

  buffer<Lanes> leaves_;
  wide_tree<T, D> directory_;
  std::size_t size_ = 0;
};

}  // namespace pairscope::detail
