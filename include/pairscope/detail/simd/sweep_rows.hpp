#pragma once

// The layout that the kernels of the column join read. A column's objects are sorted along one
// axis, and each of their numbers lies in a row of its own, so that a kernel can load eight
// consecutive objects from any position.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "pairscope/detail/simd/lanes.hpp"

namespace pairscope::detail {

inline constexpr std::size_t sweep_lanes = 8;
inline constexpr std::size_t sweep_padding = 32;

inline constexpr std::uint32_t padding_mark = 1U << 30;
inline constexpr key beyond_all_keys = std::numeric_limits<key>::max();

/// The room for a row and its padding. An odd number of cache lines keeps the rows out of each
/// other's sets.
inline std::size_t padded_stride(std::size_t size) {
  return (blocks_for(size + sweep_padding) | 1) * lane_count;
}

/// Axis 0 is the one that the objects are sorted along, by all but the `unsorted_bits` of their low
/// ends. Each row is padded with entries that start beyond all keys, and have only the
/// `padding_mark`.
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

  /// The sweep for an object is over once another starts beyond this.
  [[nodiscard]] PAIRSCOPE_INLINE key limit_of(std::size_t at) const {
    return std::min(hi[0][at] | unsorted_bits, beyond_all_keys - 1);
  }

  std::array<key*, D> lo;
  std::array<key*, D> hi;
  std::uint32_t* marks;  ///< Two objects that share a bit here are no pair.
  std::uint32_t* slots;
  std::size_t size = 0;
  key unsorted_bits = 0;
};

/// A ball in doubled keys, between two radii that allow for all rounding.
template <std::size_t D>
struct key_ball {
  key_point<D> centre;
  float inner;
  float outer;
  std::uint32_t marks;
};

/// The same objects as some `sweep_rows`, as balls.
template <std::size_t D>
struct ball_rows {
  PAIRSCOPE_INLINE key_ball<D> operator[](std::size_t at) const {
    return {for_axes<D>([&](std::size_t axis) { return centres[axis][at]; }), inner[at], outer[at],
            marks[at]};
  }

  std::array<key*, D> centres;
  float* inner;
  float* outer;
  const std::uint32_t* marks;
};

/// Which of some balls are within the inner radii of another, and which within the outer ones.
struct lane_verdicts {
  lane_mask meeting;
  lane_mask nearby;
};

}  // namespace pairscope::detail
