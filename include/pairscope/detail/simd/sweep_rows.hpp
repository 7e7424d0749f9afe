#pragma once

// The layout that the kernels of the column join read. A column's objects are sorted along one
// axis, and each of their numbers lies in a row of its own, so that a kernel can load eight
// consecutive objects from any position.

#include <array>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/simd/lanes.hpp"

namespace pairscope::detail {

inline constexpr std::size_t sweep_lanes = 8;

/// Axis 0 is the one that the objects are sorted along. Each row is padded with at least
/// `sweep_lanes` entries that meet nothing.
template <std::size_t D>
struct sweep_rows {
  [[nodiscard]] PAIRSCOPE_INLINE key_box<D> box(std::size_t at) const {
    key_box<D> own;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      own.lo[axis] = lo[axis][at];
      own.hi[axis] = hi[axis][at];
    }
    return own;
  }

  std::array<key*, D> lo;
  std::array<key*, D> hi;
  std::uint32_t* marks;  ///< Two objects that share a bit here are no pair.
  std::uint32_t* slots;
};

/// What keys say about one object and eight others. A lane in neither mask needs an exact test.
struct lane_verdicts {
  lane_mask meeting;
  lane_mask missing;
};

/// The margins of the test on the keys of two balls. Doubling makes centres and radii whole: the
/// sum of a box's ends on an axis is twice its centre, and their difference is twice its radius.
struct ball_margin {
  /// Each key is within 1 of the true end, so a doubled distance is off by at most 7 and a doubled
  /// sum of radii by at most 4.
  static constexpr key keys = 16;

  /// Lengths are cut to 12 bits, so that their squares are exact in single precision, and a fused
  /// multiply-add changes nothing. The margin for that is the sum of radii, shifted right.
  static constexpr std::uint32_t float_bits = 0xfffff000;
  static constexpr int shift = 10;

  /// A ball no wider than this may be a point, which has no interior.
  static constexpr key point_width = 2;
};

}  // namespace pairscope::detail
