#pragma once

// The search behind queries for tiles. A tile owns a pair by where its overlap starts, so those
// queries select boxes by their lowest corner as well as by what they meet.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/simd/lanes.hpp"
#include "pairscope/detail/support/buffer.hpp"
#include "pairscope/structures/concepts.hpp"

namespace pairscope::detail {

/// A 16-way tree over boxes that are in spatial order. Each node has the bounds of its boxes and
/// the greatest of their lows. The tree does not hold the boxes, so a search must be given them
/// again.
template <std::size_t D>
class start_tree {
 public:
  start_tree() = default;

  PAIRSCOPE_NOINLINE explicit start_tree(std::span<const key_box<D>> boxes) {
    for (std::size_t count = boxes.size(); count > lane_count; count = blocks_for(count)) {
      buffer<node> level(blocks_for(count));
      for (std::size_t at = 0; at < count; ++at) {
        const node child = node_at(boxes, levels_.size(), at);
        node& parent = level[at / lane_count];
        if (at % lane_count == 0) parent = child;
        parent = {hull(parent.hull, child.hull),
                  hull(point_box(parent.last_start), point_box(child.last_start)).hi};
      }
      levels_.push_back(std::move(level));
    }
  }

  /// Visits the boxes that meet the probe and whose lowest corner is at least `floor` on every
  /// axis.
  search_status report(std::span<const key_box<D>> boxes, const key_box<D>& probe,
                       const key_point<D>& floor, function_ref<bool(std::uint32_t)> visit) const {
    search_status status;
    const auto open = [&](const auto& self, std::size_t height, std::size_t first) -> bool {
      ++status.nodes_visited;
      const std::size_t count = height == 0 ? boxes.size() : levels_[height - 1].size();
      for (std::size_t at = first; at < std::min(first + lane_count, count); ++at) {
        const node child = node_at(boxes, height, at);
        if (!meets(child.hull, probe) || !contains({floor, child.last_start}, point_box(floor)))
          continue;
        if (!(height == 0 ? visit(static_cast<std::uint32_t>(at))
                          : self(self, height - 1, at * lane_count))) {
          return false;
        }
      }
      return true;
    };
    status.stopped = !open(open, levels_.size(), 0);
    return status;
  }

  void fields(field_visitor auto& visit) const { visit(levels_); }

 private:
  struct node {
    key_box<D> hull;
    key_point<D> last_start;
  };

  [[nodiscard]] node node_at(std::span<const key_box<D>> boxes, std::size_t height,
                             std::size_t at) const {
    return height == 0 ? node{boxes[at], boxes[at].lo} : levels_[height - 1][at];
  }

  buffer<buffer<node>> levels_;
};

}  // namespace pairscope::detail
