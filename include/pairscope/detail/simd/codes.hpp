#pragma once

// The codes in which the pair cache stores boxes: each side in 8 or 16 bits, relative to its leaf.
// Coding never reverses an order, so different codes prove how two keys compare, but equal codes
// prove nothing.

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "pairscope/detail/simd/lanes.hpp"

namespace pairscope::detail {

template <class T>
concept code = std::same_as<T, std::int8_t> || std::same_as<T, std::int16_t>;

/// A box as `2 * D` bounds: its low sides, then the bitwise complements of its high sides. Every
/// bound decreases as the box grows, so one kind of comparison serves for all.
template <std::size_t D>
using bound_list = std::array<key, 2 * D>;

template <std::size_t D>
PAIRSCOPE_INLINE bound_list<D> bounds_of(const key_box<D>& box) {
  bound_list<D> bounds;
  PAIRSCOPE_UNROLL
  for (std::size_t axis = 0; axis < D; ++axis) {
    bounds[axis] = box.lo[axis];
    bounds[D + axis] = ~box.hi[axis];
  }
  return bounds;
}

template <std::size_t D>
key_box<D> box_with(const bound_list<D>& bounds) {
  key_box<D> box;
  for (std::size_t axis = 0; axis < D; ++axis) {
    box.lo[axis] = bounds[axis];
    box.hi[axis] = ~bounds[D + axis];
  }
  return box;
}

/// A limit for each entry of a `bound_list`. A box meets the window exactly when none of its bounds
/// is above its limit.
template <std::size_t D>
PAIRSCOPE_INLINE bound_list<D> limits_of(const key_box<D>& window) {
  return bounds_of<D>({window.hi, window.lo});
}

/// How the boxes of one leaf are coded. Each row, which holds one bound of every box, is measured
/// from its own origin in steps of 2^shift keys.
template <std::size_t D>
struct code_frame {
  bound_list<D> origin;
  std::array<std::uint8_t, 2 * D> shift;

  void fields(field_visitor auto& visit) const { visit(origin, shift); }

  /// Fits a row to bounds from `least` to `greatest`. The lowest and the highest code stay unused,
  /// so that they can stand for limits outside that range.
  template <code Code>
  void fit(std::size_t row, key least, key greatest) {
    const auto half = static_cast<std::uint32_t>(greatest - least + 1) / 2;
    const std::uint32_t padded = half + half / 64 + 1;
    origin[row] = least + static_cast<key>(half);
    shift[row] = static_cast<std::uint8_t>(
        32 - std::countl_zero(padded >> std::numeric_limits<Code>::digits));
  }

  [[nodiscard]] PAIRSCOPE_INLINE key steps_to(std::size_t row, key bound) const {
    return (bound - origin[row]) >> shift[row];
  }

  template <code Code>
  [[nodiscard]] PAIRSCOPE_INLINE Code code_of(std::size_t row, key bound) const {
    using range = std::numeric_limits<Code>;
    return static_cast<Code>(std::clamp<key>(steps_to(row, bound), range::min(), range::max()));
  }
};

/// The coded bounds of 32 or 64 boxes, a cache line for each bound.
template <code Code, std::size_t D>
struct alignas(64) code_lanes {
  rows<Code, 2 * D, lanes_of<Code>> at;
};

/// Two masks: the lanes whose codes are all below the coded limits, and the lanes with no code
/// above its limit.
struct lane_order {
  std::uint64_t below;
  std::uint64_t not_above;
};

/// How many pairs `select_pairs` reads, and may write.
inline constexpr std::size_t selection_size = 32;

PAIRSCOPE_INLINE void prefetch_selection(const id_pair* pairs) {
  prefetch_bytes<selection_size * sizeof(id_pair)>(pairs);
}

}  // namespace pairscope::detail
