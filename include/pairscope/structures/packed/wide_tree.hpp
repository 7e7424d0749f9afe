#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/simd/dispatch.hpp"
#include "pairscope/simd/lanes.hpp"
#include "pairscope/support/buffer.hpp"

namespace pairscope::detail {

/// A 16-way tree of hulls over a sequence of leaves, in one flat array. It holds only the leaves'
/// boxes; what a leaf contains is its owner's business. Every subtree is a run of leaves.
template <coordinate T, std::size_t D>
class wide_tree {
 public:
  using box = aabb<T, D>;

  /// Passed in place of `on_inside`, to have every leaf that meets the window go to `on_rim`.
  struct leaf_by_leaf {};

  wide_tree() = default;

  explicit wide_tree(std::span<const box> leaves) : leaves_(leaves.size()) {
    if (leaves.empty()) return;
    std::size_t total = 0;
    for (std::size_t entries = leaves_; levels_ == 0 || entries > 1;
         entries = blocks_for(entries)) {
      level_[levels_++] = {static_cast<std::uint32_t>(total), static_cast<std::uint32_t>(entries)};
      total += blocks_for(entries);
    }
    nodes_.resize(total);
    for (std::size_t height = 0; height < levels_; ++height) {
      const level& here = level_[height];
      for (std::size_t slot = 0; slot < blocks_for(here.entries) * lane_count; ++slot) {
        // Spare lanes repeat the last entry, so that they do not widen a hull.
        const std::size_t entry = std::min<std::size_t>(slot, here.entries - 1);
        nodes_[here.start + slot / lane_count].set(
            slot % lane_count,
            height == 0 ? leaves[entry] : hull_of_node(level_[height - 1].start + entry));
      }
    }
  }

  [[nodiscard]] std::size_t leaf_count() const { return leaves_; }

  PAIRSCOPE_INLINE box leaf_box(std::size_t leaf) const {
    return nodes_[leaf / lane_count].get(leaf % lane_count);
  }

  /// Finds the leaves from `first_leaf` on that meet the window. Runs [begin, end) that lie inside
  /// it go to `on_inside(begin, end)`; the others go to `on_rim(first, lanes)`, where lane i is
  /// leaf `first + i`. Either returns `false` to stop, and then so does this. `first_leaf` is for
  /// `leaf_by_leaf` walks.
  template <kernel_set Kernels, class OnInside, std::predicate<std::size_t, lane_mask> OnRim>
    requires std::same_as<OnInside, leaf_by_leaf> ||
             std::predicate<OnInside, std::size_t, std::size_t>
  PAIRSCOPE_INLINE bool walk(Kernels kernels, const box window, std::uint64_t& nodes_visited,
                             const OnInside& on_inside, const OnRim& on_rim,
                             std::size_t first_leaf = 0) const {
    constexpr bool finds_runs = !std::same_as<OnInside, leaf_by_leaf>;
    if (levels_ == 0) return true;
    std::array<pending, most_levels * lane_count> stack;
    std::size_t depth = 0;
    pending next{0, static_cast<std::uint32_t>(levels_ - 1)};
    for (;; next = stack[--depth]) {
      const level here = level_[next.height];
      const box_lanes<T, D>& node = nodes_[here.start + next.node];
      const std::size_t first = next.node * lane_count;
      const std::size_t shift = next.height * lane_bits;
      ++nodes_visited;
      lane_mask rim = lanes_meeting(kernels, node, window) & first_lanes(here.entries - first);
      if constexpr (finds_runs) {
        lane_mask inside = rim & lanes_inside(kernels, node, window);
        rim ^= inside;
        while (inside != 0) {
          const lane_mask past_run = inside + (inside & (~inside + 1));
          const std::size_t begin = first + static_cast<std::size_t>(std::countr_zero(inside));
          const std::size_t end = first + static_cast<std::size_t>(std::countr_zero(past_run));
          if (!on_inside(begin << shift, std::min(end << shift, leaves_))) return false;
          inside &= past_run;
        }
      } else {
        rim &= ~first_lanes(std::max(first_leaf >> shift, first) - first);
      }

      if (next.height == 0) {
        if (rim != 0 && !on_rim(first, rim)) return false;
      } else {
        const std::size_t children = level_[next.height - 1].start + first;
        while (rim != 0) {
          const std::size_t lane = pop_lane(rim);
          prefetch_lanes(nodes_[children + lane]);
          stack[depth++] = {static_cast<std::uint32_t>(first + lane), next.height - 1};
        }
      }
      if (depth == 0) return true;
    }
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(nodes_); }

 private:
  static constexpr std::size_t most_levels = 8;

  struct level {
    std::uint32_t start;    // of its nodes
    std::uint32_t entries;  // lanes in use, over all its nodes
  };

  struct pending {
    std::uint32_t node;
    std::uint32_t height;
  };

  [[nodiscard]] box hull_of_node(std::size_t node) const {
    return hull_of(nodes_[node].lo, nodes_[node].hi);
  }

  buffer<box_lanes<T, D>> nodes_;
  std::size_t leaves_ = 0;
  std::size_t levels_ = 0;
  std::array<level, most_levels> level_{};
};

}  // namespace pairscope::detail
