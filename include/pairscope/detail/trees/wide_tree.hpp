#pragma once

// The inner nodes of the packed trees, both those over objects and those of the pair cache. The
// *common box* of a leaf or a node has the greatest lows and the least highs of its items. A window
// that `meets` the common box meets all those items, even if the box is inverted, as it often is.

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/simd/dispatch.hpp"
#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

/// A 16-way tree of bounds over a sequence of leaves, in one flat array. It holds only the leaves'
/// boxes, and its owner holds their items. Every subtree is a run of leaves.
template <coordinate T, std::size_t D>
class wide_tree {
 public:
  using box = aabb<T, D>;

  /// Passed in place of `on_inside`, to have every leaf that meets the window go to `on_rim`.
  struct leaf_by_leaf {};

  wide_tree() = default;

  /// Takes each leaf's bounds and, optionally, its common box. Without common boxes, a subtree goes
  /// to `on_inside` only if it lies inside the window.
  explicit wide_tree(std::span<const box> hulls, std::span<const box> commons = {})
      : leaves_(hulls.size()) {
    if (hulls.empty()) return;
    std::size_t total = 0;
    for (std::size_t entries = leaves_; levels_ == 0 || entries > 1;
         entries = blocks_for(entries)) {
      const std::size_t last = (entries - 1) / lane_count;
      level_[levels_++] = {static_cast<std::uint32_t>(total), static_cast<std::uint32_t>(last),
                           first_lanes(entries - last * lane_count)};
      total += last + 1;
    }
    has_slim_root_ = levels_ > 2 && level_[levels_ - 2].last < slim;
    nodes_ = nodes_over(hulls, false);
    if (!commons.empty()) commons_ = nodes_over(commons, true);
  }

  PAIRSCOPE_INLINE box leaf_box(std::size_t leaf) const {
    return nodes_[leaf / lane_count].get(leaf % lane_count);
  }

  /// Finds the leaves that meet the window. A run of leaves [begin, end) whose items all meet it
  /// may go to `on_inside(begin, end)`. The other leaves go to `on_rim(first, lanes)`, where lane i
  /// is leaf `first + i`. The walk stops and returns false if either call does, or once
  /// `nodes_visited` passes `*most_nodes`.
  template <kernel_set Kernels, class OnInside, callable<std::size_t, lane_mask> OnRim>
    requires std::same_as<OnInside, leaf_by_leaf> || callable<OnInside, std::size_t, std::size_t>
  PAIRSCOPE_INLINE bool walk(Kernels kernels, const box window, std::uint64_t& nodes_visited,
                             const OnInside& on_inside, const OnRim& on_rim,
                             const std::uint64_t* most_nodes = nullptr) const {
    constexpr bool finds_runs = !std::same_as<OnInside, leaf_by_leaf>;
    if (levels_ == 0) return true;
    std::array<pending, most_levels * lane_count> stack;
    std::size_t depth = 0;
    std::size_t index = 0;
    std::size_t height = levels_ - 1;
    const auto descend = [&](std::size_t first, std::uint64_t lanes) PAIRSCOPE_INLINE_LAMBDA {
      --height;
      for (index = first + pop_lane(lanes); lanes != 0;) {
        const std::size_t child = first + pop_lane(lanes);
        prefetch_lanes(nodes_[level_[height].start + child]);
        if (finds_runs && !commons_.empty()) prefetch_lanes(commons_[level_[height].start + child]);
        stack[depth++] = {static_cast<std::uint32_t>(child), static_cast<std::uint32_t>(height)};
      }
    };
    if (has_slim_root_) {
      const std::uint64_t lanes = grandchildren_meeting(kernels, window);
      ++nodes_visited;
      if (lanes == 0) return true;
      if (lanes_in(lanes) <= slim) {
        --height;
        descend(0, lanes);
      }
    }
    for (;;) {
      const level& here = level_[height];
      const box_lanes<T, D>& node = nodes_[here.start + index];
      const std::size_t first = index * lane_count;
      if (most_nodes != nullptr && nodes_visited > *most_nodes) return false;
      ++nodes_visited;
      lane_mask rim =
          lanes_meeting(kernels, node, window) & (index == here.last ? here.last_lanes : all_lanes);
      if constexpr (finds_runs) {
        if (has_many(rim)) {
          const box_lanes<T, D>* const common =
              commons_.empty() ? nullptr : &commons_[here.start + index];
          const lane_mask inside = rim & Kernels::template bounded<true>(
                                             common != nullptr ? common->lo : node.hi,
                                             common != nullptr ? common->hi : node.lo, window);
          rim ^= inside;
          if (!report_runs(first, inside, height, on_inside)) return false;
        }
      }

      if (rim != 0 && height > 0) {
        descend(first, rim);
        continue;
      }
      if (rim != 0 && !on_rim(first, rim)) return false;
      if (depth == 0) return true;
      index = stack[--depth].node;
      height = stack[depth].height;
    }
  }

  /// A `walk` that is compiled once, and not inlined into each caller.
  PAIRSCOPE_NOINLINE bool find(const box& window, std::uint64_t& nodes_visited,
                               function_ref<bool(std::size_t, std::size_t)> on_inside,
                               function_ref<bool(std::size_t, lane_mask)> on_rim) const {
    return with_kernels<T>([&](auto kernels) PAIRSCOPE_INLINE_LAMBDA {
      return walk(kernels, window, nodes_visited, on_inside, on_rim);
    });
  }

  void fields(field_visitor auto& visit) const {
    visit(nodes_, commons_, leaves_, levels_, has_slim_root_, level_);
  }

 private:
  static constexpr std::size_t most_levels = 8;
  static constexpr std::size_t slim = 4;

  struct level {
    std::uint32_t start;  // of its nodes
    std::uint32_t last;   // counted from there
    lane_mask last_lanes;
  };

  struct pending {
    std::uint32_t node;
    std::uint32_t height;
  };

  /// A walk waits for memory on each level in turn. If the root is *slim*, with at most four
  /// children, those can be read together, which spares a small window one of the waits.
  template <kernel_set Kernels>
  PAIRSCOPE_INLINE std::uint64_t grandchildren_meeting(Kernels kernels, const box& window) const {
    const level& children = level_[levels_ - 2];
    const box_lanes<T, D>* const first = &nodes_[children.start];
    std::uint64_t lanes =
        lanes_meeting(kernels, first[children.last], window) & children.last_lanes;
    for (std::size_t child = children.last; child-- > 0;) {
      lanes = lanes << lane_count | lanes_meeting(kernels, first[child], window);
    }
    return lanes;
  }

  [[nodiscard]] PAIRSCOPE_NOINLINE buffer<box_lanes<T, D>> nodes_over(std::span<const box> leaves,
                                                                      bool are_commons) const {
    buffer<box_lanes<T, D>> nodes(level_[levels_ - 1].start + 1);
    const auto around = [&](const box_lanes<T, D>& child) {
      const box both =
          hull_of(are_commons ? child.hi : child.lo, are_commons ? child.lo : child.hi);
      return are_commons ? box{both.hi, both.lo} : both;
    };
    std::size_t entries = leaves_;
    for (std::size_t height = 0; height < levels_; ++height, entries = blocks_for(entries)) {
      for (std::size_t slot = 0; slot < blocks_for(entries) * lane_count; ++slot) {
        // Spare lanes repeat the last entry, so that they do not widen a hull.
        const std::size_t entry = std::min(slot, entries - 1);
        nodes[level_[height].start + slot / lane_count].set(
            slot % lane_count,
            height == 0 ? leaves[entry] : around(nodes[level_[height - 1].start + entry]));
      }
    }
    return nodes;
  }

  template <callable<std::size_t, std::size_t> OnInside>
  PAIRSCOPE_INLINE bool report_runs(std::size_t first, lane_mask lanes, std::size_t height,
                                    const OnInside& on_inside) const {
    const std::size_t shift = height * lane_bits;
    while (lanes != 0) {
      const lane_mask past_run = lanes + (lanes & (~lanes + 1));
      const std::size_t begin = first + static_cast<std::size_t>(std::countr_zero(lanes));
      const std::size_t end = first + static_cast<std::size_t>(std::countr_zero(past_run));
      if (!on_inside(begin << shift, std::min(end << shift, leaves_))) return false;
      lanes &= past_run;
    }
    return true;
  }

  buffer<box_lanes<T, D>> nodes_;
  buffer<box_lanes<T, D>> commons_;
  std::size_t leaves_ = 0;
  std::size_t levels_ = 0;
  bool has_slim_root_ = false;
  std::array<level, most_levels> level_{};
};

}  // namespace pairscope::detail
