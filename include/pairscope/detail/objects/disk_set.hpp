#pragma once

// The `shape_set` of an index that holds only disks, or only balls. Each is stored as a centre and
// a radius.

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <tuple>

#include "pairscope/detail/exact/overlap_bounds.hpp"
#include "pairscope/detail/objects/shape_set.hpp"
#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

template <stored_number S, std::size_t D>
PAIRSCOPE_INLINE bounds_in<D> grown_bounds(const stored_disk<S, D>& disk, double clearance) {
  return growth{disk.radius, clearance}.around(around(disk.center));
}

/// Visits points whose bounds are those of a shape's skeleton, and returns its radius.
template <stored_number S, std::size_t D, std::invocable<const point_of<S, D>&> Visitor>
real for_each_extreme(const stored_disk<S, D>& disk, const Visitor& visit) {
  visit(disk.center);
  return disk.radius;
}

template <stored_number S, std::size_t D>
PAIRSCOPE_INLINE bool shapes_meet(const stored_disk<S, D>& a, const stored_disk<S, D>& b,
                                  double clearance, bool touching) {
  if constexpr (std::same_as<S, double>) {
    if (const auto answer = disks_plainly_meet(a, b, clearance)) return *answer;
  }
  return disk_pair<D>(a, b, clearance, touching).meet();
}

template <stored_number S, std::size_t D>
bool shapes_meet_in(const stored_disk<S, D>& a, const stored_disk<S, D>& b, double clearance,
                    const real_bounds<D>& window, bool touching) {
  return disks_meet_in(a, b, clearance, window, touching);
}

template <stored_number S, std::size_t D = 2>
class disk_set {
 public:
  using number = S;
  static constexpr std::size_t dimension = D;
  static constexpr bool are_balls = true;
  static constexpr bool has_outlines = D == 2;
  static constexpr const char* why_fixed = nullptr;

  disk_set() = default;
  explicit disk_set(const options& settings) : clearance_(settings.clearance) {}

  void reserve(std::size_t count) { disks_.reserve(count); }
  void add(const stored_disk<S, D>& disk) { disks_.push_back(disk); }
  void put(std::size_t slot, const disk_set& from, std::size_t at) { disks_.put(slot, from[at]); }
  void finish() { disks_.shrink_to_fit(); }

  [[nodiscard]] std::size_t size() const { return disks_.size(); }
  [[nodiscard]] const stored_disk<S, D>& operator[](std::size_t slot) const { return disks_[slot]; }
  [[nodiscard]] const buffer<stored_disk<S, D>>& all() const { return disks_; }
  [[nodiscard]] double clearance() const { return clearance_; }

  [[nodiscard]] bounds_in<D> bounds(std::size_t slot) const {
    return grown_bounds(disks_[slot], clearance_);
  }

  [[nodiscard]] std::optional<bounds_in<D>> open_bounds(std::size_t slot) const {
    return growth{disks_[slot].radius, clearance_}.tightly_around(around(disks_[slot].center));
  }

  [[nodiscard]] PAIRSCOPE_INLINE bool meet(std::size_t a, std::size_t b, bool touching) const {
    return shapes_meet(disks_[a], disks_[b], clearance_, touching);
  }

  [[nodiscard]] bool meet_in(std::size_t a, std::size_t b, const real_bounds<D>& window,
                             bool touching) const {
    return disks_meet_in(disks_[a], disks_[b], clearance_, window, touching);
  }

  static constexpr bool measures_quickly = true;

  [[nodiscard]] PAIRSCOPE_INLINE std::optional<bracketed_bounds<D>> overlap_bounds(
      std::size_t a, std::size_t b, double clearance = 0) const
    requires std::same_as<S, double>
  {
    return detail::overlap_bounds(disks_[a], disks_[b], std::max(clearance_, clearance));
  }

  PAIRSCOPE_INLINE void prefetch(std::size_t slot) const { detail::prefetch(&disks_[slot]); }

  [[nodiscard]] bool precedes(std::size_t a, std::size_t b) const {
    return std::tie(disks_[a].center, disks_[a].radius) <
           std::tie(disks_[b].center, disks_[b].radius);
  }
  [[nodiscard]] bool same(std::size_t a, std::size_t b) const { return disks_[a] == disks_[b]; }

  void fields(field_visitor auto& visit) const { visit(disks_, clearance_); }

 private:
  buffer<stored_disk<S, D>> disks_;
  double clearance_ = 0;
};

}  // namespace pairscope::detail
