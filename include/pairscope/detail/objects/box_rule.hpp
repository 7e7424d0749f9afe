#pragma once

// When two boxes are a pair, on their coordinates. A clearance is never added to a coordinate,
// which might round.

#include <concepts>
#include <cstddef>

#include "pairscope/detail/exact/exact_number.hpp"

namespace pairscope::detail {

/// An `aabb` or a `real_bounds`.
template <class Box>
concept exact_box = requires(const Box& box) { real(box.lo[0]) < real(box.hi[0]); };

/// The exact tests on boxes that are grown by half of one clearance.
template <std::size_t D>
struct box_rule {
  /// Without `touching`, a flat box and a point have no interior, and so can meet nothing.
  [[nodiscard]] bool is_void(const exact_box auto& box, bool is_segment) const {
    if (touching || clearance != 0) return false;
    std::size_t open_axes = 0;
    for (std::size_t axis = 0; axis < D; ++axis) open_axes += is_open(box, axis) ? 1U : 0U;
    return open_axes != (is_segment ? 1 : D);
  }

  /// Whether two boxes that are not void meet.
  template <exact_box Box>
  [[nodiscard]] bool meet(const Box& a, const Box& b) const {
    for (std::size_t axis = 0; axis < D; ++axis) {
      const int least = is_open(a, axis) || is_open(b, axis) ? 1 : 0;
      if (compare_ends(a.hi[axis], b.lo[axis]) < least ||
          compare_ends(b.hi[axis], a.lo[axis]) < least)
        return false;
    }
    return true;
  }

  [[nodiscard]] bool reaches(const exact_box auto& box, const real_bounds<D>& window) const {
    for (std::size_t axis = 0; axis < D; ++axis) {
      const int least = is_open(box, axis) ? 1 : 0;
      if (compare(real(box.hi[axis]), 1, window.lo[axis]) < least ||
          compare(real(box.lo[axis]), -1, window.hi[axis]) > -least)
        return false;
    }
    return true;
  }

  /// The sign of `end + outward * clearance / 2 - side`, for a side of a window.
  [[nodiscard]] int compare(const real& end, int outward, const real& side) const {
    if (clearance != 0 && is_finite(side.nearest))
      return compare_shifted(end, side, clearance, outward);
    return static_cast<int>(end > side) - static_cast<int>(end < side);
  }

  /// A box of doubles around a grown box.
  [[nodiscard]] bounds_in<D> bounds(const real_bounds<D>& box) const {
    return clearance == 0 ? box.outer() : widened_by(box.outer(), rounded_up_sum(0, clearance / 2));
  }

  double clearance;
  bool touching;

 private:
  /// Whether a box excludes its two ends on an axis. Without `touching` it does, unless it has no
  /// extent there, as a segment has none across its length.
  [[nodiscard]] bool is_open(const exact_box auto& box, std::size_t axis) const {
    return !touching && (clearance != 0 || box.lo[axis] != box.hi[axis]);
  }

  /// The sign of `high + clearance - low`.
  template <std::totally_ordered Number>
  [[nodiscard]] int compare_ends(const Number& high, const Number& low) const {
    if (clearance == 0) return static_cast<int>(high > low) - static_cast<int>(high < low);
    return compare_shifted(real(high), real(low), clearance, 2);
  }
};

}  // namespace pairscope::detail
