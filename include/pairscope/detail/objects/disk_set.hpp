#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <optional>
#include <tuple>

#include "pairscope/detail/exact/overlap_bounds.hpp"
#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

/// Disks, as a `shape_set`.
template <stored_number S>
class disk_set {
 public:
  static constexpr bool has_outlines = true;

  void reserve(std::size_t count) { disks_.reserve(count); }
  void add(const stored_disk<S>& disk) { disks_.push_back(disk); }
  void finish(double clearance) {
    clearance_ = clearance;
    disks_.shrink_to_fit();
  }

  [[nodiscard]] std::size_t size() const { return disks_.size(); }
  [[nodiscard]] const stored_disk<S>& operator[](std::size_t id) const { return disks_[id]; }
  [[nodiscard]] double clearance() const { return clearance_; }

  /// Cut off at the largest double. Two disks that meet do so between their centres, so within it.
  [[nodiscard]] bounding_box bounds(std::size_t id) const {
    using limits = std::numeric_limits<double>;
    const double radius = nearest(disks_[id].radius) + clearance_ / 2;
    bounding_box box;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const double middle = nearest(disks_[id].center[axis]);
      const double reach = radius + (radius * 0x1p-50 + std::abs(middle) * 0x1p-50 + limits::min());
      box.lo[axis] = std::max(middle - reach, limits::lowest());
      box.hi[axis] = std::min(middle + reach, limits::max());
    }
    return box;
  }

  [[nodiscard]] PAIRSCOPE_INLINE bool meet(std::size_t a, std::size_t b, bool touching) const {
    if constexpr (std::same_as<S, double>) {
      if (const auto answer = disks_plainly_meet(disks_[a], disks_[b], clearance_)) return *answer;
    }
    return disk_pair<S>(disks_[a], disks_[b], clearance_, touching).meet();
  }

  [[nodiscard]] bool meet_in(std::size_t a, std::size_t b, const real_box& window,
                             bool touching) const {
    if constexpr (std::same_as<S, double>) {
      if (window.in_doubles()) {
        const auto answer = disks_plainly_meet(disks_[a], disks_[b], clearance_, window.rounded());
        if (answer) return *answer;
      }
    }
    return disk_pair<S>(disks_[a], disks_[b], clearance_, touching).meet_in(window);
  }

  static constexpr bool measures_quickly = true;

  [[nodiscard]] std::optional<bracketed_box> overlap_bounds(std::size_t a, std::size_t b) const
    requires std::same_as<S, double>
  {
    return detail::overlap_bounds(disks_[a], disks_[b], clearance_);
  }

  PAIRSCOPE_INLINE void prefetch(std::size_t id) const { detail::prefetch(&disks_[id]); }

  [[nodiscard]] bool precedes(std::size_t a, std::size_t b) const {
    return std::tie(disks_[a].center, disks_[a].radius) <
           std::tie(disks_[b].center, disks_[b].radius);
  }
  [[nodiscard]] bool same(std::size_t a, std::size_t b) const { return disks_[a] == disks_[b]; }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(disks_); }

 private:
  buffer<stored_disk<S>> disks_;
  double clearance_ = 0;
};

}  // namespace pairscope::detail
