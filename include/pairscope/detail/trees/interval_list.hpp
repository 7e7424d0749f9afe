#pragma once

// The innermost layer of a segment tree, which searches the boxes' intervals on the last axis.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/trees/layered.hpp"
#include "pairscope/detail/trees/ranked_bits.hpp"

namespace pairscope::detail {

/// Many lists of intervals in one array, each sorted by low end. It takes constant time to tell
/// whether a prefix of a list has an interval that reaches a probe. Finding t such intervals takes
/// O(t log n), through a tree of greatest high ends.
template <coordinate T, std::size_t D>
class interval_lists {
 public:
  using box = aabb<T, D>;

  void reserve(std::size_t count) {
    members_.reserve(count);
    reach_.reserve(count);
  }

  void add(std::span<const box> boxes, std::uint32_t member, bool starts_list) {
    const T high = boxes[member].hi[D - 1];
    reach_.push_back(starts_list ? high : std::max(high, reach_.back()));
    members_.push_back(member);
  }

  void finish(std::span<const box> boxes) {
    for (std::size_t size = members_.size(); size > 2 * fanout; size = blocks_for(size, fanout)) {
      buffer<T> level(blocks_for(size, fanout));
      for (std::size_t at = 0; at < size; ++at) {
        const T high = highs_.empty() ? boxes[members_[at]].hi[D - 1] : highs_.back()[at];
        level[at / fanout] = at % fanout == 0 ? high : std::max(high, level[at / fanout]);
      }
      highs_.push_back(std::move(level));
    }
  }

  [[nodiscard]] const buffer<std::uint32_t>& members() const { return members_; }

  /// Tests the members in [begin, end) whose interval reaches the probe. `begin` is the start of a
  /// list.
  bool search(layer_search<box>& walk, std::size_t begin, std::size_t end) const {
    if (begin == end || reach_[end - 1] < walk.probe.lo[D - 1]) return true;
    std::size_t height = 0;
    for (; end - begin > 2 * fanout; ++height, begin /= fanout, end /= fanout) {
      const std::size_t whole = blocks_for(begin, fanout) * fanout;
      if (!open(walk, height, begin, whole) || !open(walk, height, end - end % fanout, end))
        return false;
      begin = whole;
    }
    return open(walk, height, begin, end);
  }

  void fields(field_visitor auto& visit) const { visit(members_, reach_, highs_); }

 private:
  static constexpr std::size_t fanout = 8;

  bool open(layer_search<box>& walk, std::size_t height, std::size_t begin, std::size_t end) const {
    if (height == 0) return walk.scan(member_span(members_).subspan(begin, end - begin));
    ++walk.nodes_visited;
    for (std::size_t at = begin; at < end; ++at) {
      if (highs_[height - 1][at] >= walk.probe.lo[D - 1] &&
          !open(walk, height - 1, at * fanout, (at + 1) * fanout)) {
        return false;
      }
    }
    return true;
  }

  buffer<std::uint32_t> members_;
  buffer<T> reach_;  // the greatest high end so far in the list
  buffer<buffer<T>> highs_;
};

/// How many members start, on the last axis, no later than the probe ends.
template <coordinate T, std::size_t D>
std::size_t starting_in_time(const layer_search<aabb<T, D>>& walk,
                             const buffer<std::uint32_t>& members) {
  return count_before(members, [&](std::uint32_t member) {
    return walk.items[member].lo[D - 1] <= walk.probe.hi[D - 1];
  });
}

/// A single list of intervals, as a layer. It answers the queries of a priority search tree, in
/// linear memory.
template <coordinate T, std::size_t D>
class interval_list {
 public:
  using box = aabb<T, D>;

  interval_list() = default;

  interval_list(std::span<const box> boxes, member_span members) {
    list_.reserve(members.size());
    for (std::size_t at = 0; at < members.size(); ++at) list_.add(boxes, members[at], at == 0);
    list_.finish(boxes);
  }

  bool search(layer_search<box>& walk) const {
    ++walk.nodes_visited;
    return list_.search(walk, 0, starting_in_time(walk, list_.members()));
  }

  void fields(field_visitor auto& visit) const { visit(list_); }

 private:
  interval_lists<T, D> list_;
};

}  // namespace pairscope::detail
