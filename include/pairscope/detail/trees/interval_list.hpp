#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/simd/lanes.hpp"
#include "pairscope/detail/trees/layered.hpp"

namespace pairscope::detail {

/// The last axis of a tree of boxes: intervals by rising low end, under a tree of greatest high
/// ends. It answers as a priority search tree does, in linear memory. Of the nodes that a search
/// enters, at most one a level has no answer below it, so t answers cost O((t + 1) log n).
template <coordinate T, std::size_t D>
class interval_list {
 public:
  using box = aabb<T, D>;

  interval_list() = default;

  interval_list(std::span<const box> boxes, member_span members)
      : members_(members.begin(), members.end()) {
    std::size_t total = 0;
    for (std::size_t size = members.size(); size > fanout;)
      total += size = blocks_for(size, fanout);
    hulls_.reserve(total);
    std::size_t below = 0;
    for (std::size_t size = members.size(); size > fanout; size = blocks_for(size, fanout)) {
      const std::size_t start = hulls_.size();
      for (std::size_t child = 0; child < size; ++child) {
        const interval next =
            start == 0 ? interval_of(boxes[members[child]]) : hulls_[below + child];
        if (child % fanout == 0) hulls_.push_back(next);
        hulls_.back().hi = std::max(hulls_.back().hi, next.hi);
      }
      below = start;
    }
  }

  bool search(layer_search<box>& walk) const {
    levels sizes;
    sizes.count[0] = members_.size();
    sizes.start[1] = 0;
    std::size_t top = 0;
    for (; sizes.count[top] > fanout; ++top) {
      sizes.count[top + 1] = blocks_for(sizes.count[top], fanout);
      sizes.start[top + 2] = sizes.start[top + 1] + sizes.count[top + 1];
    }
    return descend(walk, sizes, top, 0);
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(members_, hulls_); }

 private:
  static constexpr std::size_t fanout = 8;

  struct interval {
    T lo;
    T hi;
  };

  struct levels {
    std::array<std::size_t, 12> count;  // level 0 is the members
    std::array<std::size_t, 12> start;  // in `hulls_`
  };

  static interval interval_of(const box& item) { return {item.lo[D - 1], item.hi[D - 1]}; }

  bool descend(layer_search<box>& walk, const levels& sizes, std::size_t height,
               std::size_t first) const {
    ++walk.nodes_visited;
    const interval wanted = interval_of(walk.probe);
    for (std::size_t at = first; at < std::min(first + fanout, sizes.count[height]); ++at) {
      const interval child =
          height == 0 ? interval_of(walk.items[members_[at]]) : hulls_[sizes.start[height] + at];
      if (child.lo > wanted.hi) break;
      if (child.hi < wanted.lo) continue;
      if (!(height == 0 ? walk.test(members_[at])
                        : descend(walk, sizes, height - 1, at * fanout))) {
        return false;
      }
    }
    return true;
  }

  buffer<std::uint32_t> members_;
  buffer<interval> hulls_;
};

}  // namespace pairscope::detail
