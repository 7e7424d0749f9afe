#pragma once

// The objects of a drag. When an edit replaces just the objects that the one before it did, they
// are *lifted* out of the trees, and they and their pairs are kept in flat arrays. Each further
// step then costs one search for each object, and changes no tree.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/exact/real.hpp"
#include "pairscope/detail/objects/input_sets.hpp"
#include "pairscope/detail/support/buffer.hpp"
#include "pairscope/detail/support/groups.hpp"

namespace pairscope::detail {

/// Each object has a run of pairs of slots: those with objects in the trees, and those with lifted
/// objects that come before it. So they can go back to the trees one at a time, in order.
template <std::size_t D>
class lifted_objects {
 public:
  using box = bounds_in<D>;

  /// A query scans them all, so there are no more than this.
  static constexpr std::size_t most = 1024;

  [[nodiscard]] bool empty() const { return slots_.empty(); }

  /// An object that has gone has `nobody` here.
  [[nodiscard]] member_span slots() const { return slots_; }

  void add(std::uint32_t slot, const box& bounds, std::span<const id_pair> pairs) {
    if (slots_.size() % group_size == 0) hulls_.push_back(bounds);
    hulls_.back() = hull(hulls_.back(), bounds);
    slots_.push_back(slot);
    bounds_.push_back(bounds);
    runs_.push_back({pairs_.size(), pairs.size()});
    pairs_.append(pairs);
  }

  /// Calls `visit(slot, pairs)` for each object whose bounds meet `range`, until a call returns
  /// false.
  template <std::predicate<std::uint32_t, std::span<const id_pair>> Visitor>
  bool for_each_meeting(const box& range, const Visitor& visit) const {
    return for_each_position(range, [&](std::size_t at) { return visit(slots_[at], run_at(at)); });
  }

  void append_all_pairs(buffer<id_pair>& found) const {
    for (std::size_t at = 0; at < slots_.size(); ++at) found.append(run_at(at));
  }

  /// Drops an object with its run, once the trees have taken both.
  void drop(std::size_t at) noexcept {
    slots_[at] = nobody;
    bounds_[at] = no_bounds_in<D>;
    runs_[at].size = 0;
  }

  /// Erases every trace of an object, whether it is lifted or not.
  void erase(std::uint32_t slot, const box& bounds) noexcept {
    for_each_position(bounds, [&](std::size_t at) {
      runs_[at].size = keep_passing({pairs_.data() + runs_[at].first, run_at(at).size()},
                                    [&](id_pair pair) { return pair.second != slot; });
      if (slots_[at] == slot) drop(at);
      return true;
    });
  }

  void fields(field_visitor auto& visit) const { visit(slots_, bounds_, hulls_, runs_, pairs_); }

 private:
  static constexpr std::size_t group_size = 32;

  struct run {
    std::uint64_t first;
    std::uint64_t size;
  };

  [[nodiscard]] std::span<const id_pair> run_at(std::size_t at) const {
    return {pairs_.data() + runs_[at].first, static_cast<std::size_t>(runs_[at].size)};
  }

  template <std::predicate<std::size_t> Visitor>
  bool for_each_position(const box& range, const Visitor& visit) const {
    for (std::size_t first = 0; first < slots_.size(); first += group_size) {
      if (!meets(hulls_[first / group_size], range)) continue;
      lane_mask lanes = 0;
      for (std::size_t at = std::min(first + group_size, slots_.size()); at-- > first;) {
        const box common = overlap(bounds_[at], range);
        bool is_met = true;
        PAIRSCOPE_UNROLL
        for (std::size_t axis = 0; axis < D; ++axis) is_met &= common.lo[axis] <= common.hi[axis];
        lanes = lanes << 1 | static_cast<lane_mask>(is_met);
      }
      while (lanes != 0) {
        if (!visit(first + pop_lane(lanes))) return false;
      }
    }
    return true;
  }

  buffer<std::uint32_t> slots_;
  buffer<box> bounds_;
  buffer<box> hulls_;  // of each group of consecutive objects
  buffer<run> runs_;
  buffer<id_pair> pairs_;  // a run's own object is first in each
};

}  // namespace pairscope::detail
