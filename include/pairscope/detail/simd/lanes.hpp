#pragma once

// The data layouts that kernels read, and the bit masks that they return. A block stores its items
// as a structure of arrays: each row holds one coordinate of every item, and each item has one
// lane.

#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/support/boxes.hpp"
#include "pairscope/detail/support/function_ref.hpp"
#include "pairscope/results.hpp"

namespace pairscope::detail {

inline constexpr std::size_t lane_count = 16;
inline constexpr std::size_t lane_bits = 4;

/// How many numbers of a type fill a cache line.
template <coordinate T>
inline constexpr std::size_t lanes_of = 64 / sizeof(T);

/// Bit i stands for lane i.
using lane_mask = std::uint32_t;
inline constexpr lane_mask all_lanes = 0xffff;

/// The first `count` lanes, or all of them.
constexpr lane_mask first_lanes(std::size_t count) {
  return count < lane_count ? (lane_mask{1} << count) - 1 : all_lanes;
}

/// How many blocks of `size` items are needed to hold `items`.
constexpr std::size_t blocks_for(std::size_t items, std::size_t size = lane_count) {
  return (items + size - 1) / size;
}

/// Removes the lowest lane from a mask that is not empty, and returns that lane.
template <std::unsigned_integral Mask>
PAIRSCOPE_INLINE std::size_t pop_lane(Mask& mask) {
  const auto lane = static_cast<std::size_t>(std::countr_zero(mask));
  mask &= mask - 1;
  return lane;
}

template <std::unsigned_integral Mask>
PAIRSCOPE_INLINE std::size_t lanes_in(Mask mask) {
  return static_cast<std::size_t>(std::popcount(mask));
}

/// Whether a mask has more than two lanes. It needs no popcount instruction.
constexpr bool has_many(lane_mask mask) {
  const lane_mask rest = mask & (mask - 1);
  return (rest & (rest - 1)) != 0;
}

template <coordinate T, std::size_t D, std::size_t Lanes = lane_count>
using rows = std::array<std::array<T, Lanes>, D>;

template <coordinate T, std::size_t D, std::size_t Lanes = lane_count>
struct alignas(64) box_lanes {
  using item = aabb<T, D>;

  rows<T, D, Lanes> lo;
  rows<T, D, Lanes> hi;

  void fields(field_visitor auto& visit) const { visit(lo, hi); }

  [[nodiscard]] const rows<T, D, Lanes>& lows() const { return lo; }
  [[nodiscard]] const rows<T, D, Lanes>& highs() const { return hi; }

  PAIRSCOPE_INLINE item get(std::size_t lane) const {
    item box;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      box.lo[axis] = lo[axis][lane];
      box.hi[axis] = hi[axis][lane];
    }
    return box;
  }

  PAIRSCOPE_INLINE void set(std::size_t lane, const item& box) {
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      lo[axis][lane] = box.lo[axis];
      hi[axis][lane] = box.hi[axis];
    }
  }
};

template <coordinate T, std::size_t D>
struct alignas(64) point_lanes {
  using item = std::array<T, D>;

  rows<T, D> at;

  [[nodiscard]] const rows<T, D>& lows() const { return at; }
  [[nodiscard]] const rows<T, D>& highs() const { return at; }

  void set(std::size_t lane, const item& point) {
    for (std::size_t axis = 0; axis < D; ++axis) at[axis][lane] = point[axis];
  }
};

template <class Lanes>
concept item_lanes = requires(Lanes& lanes, const typename Lanes::item& item) {
  lanes.set(0, item);
  lanes.lows();
  lanes.highs();
};

/// The smallest box that contains the items of all lanes.
template <coordinate T, std::size_t D>
PAIRSCOPE_INLINE aabb<T, D> hull_of(const rows<T, D>& lows, const rows<T, D>& highs) {
  aabb<T, D> box;
  for (std::size_t axis = 0; axis < D; ++axis) {
    T least = lows[axis][0];
    T greatest = highs[axis][0];
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      least = lows[axis][lane] < least ? lows[axis][lane] : least;
      greatest = highs[axis][lane] > greatest ? highs[axis][lane] : greatest;
    }
    box.lo[axis] = least;
    box.hi[axis] = greatest;
  }
  return box;
}

/// Starts loading a whole block.
template <item_lanes Lanes>
PAIRSCOPE_INLINE void prefetch_lanes(const Lanes& block) {
  prefetch_bytes<sizeof(Lanes)>(&block);
}

/// Moves the pairs that pass to the front, in order, and returns their number.
using pair_filter = function_ref<std::size_t(std::span<id_pair>)>;

/// Moves the pairs for which `passes` holds to the front, in order, and returns their number.
template <std::predicate<id_pair> Test>
PAIRSCOPE_INLINE std::size_t keep_passing(std::span<id_pair> pairs, const Test& passes) {
  std::size_t kept = 0;
  for (const id_pair pair : pairs) {
    pairs[kept] = pair;
    kept += passes(pair) ? 1U : 0U;
  }
  return kept;
}

/// The pairs between two blocks of 16. Bit j of row i pairs lane i of the "own" block with lane j
/// of the other.
using pair_matrix = std::array<std::uint16_t, lane_count>;

PAIRSCOPE_INLINE std::size_t pairs_in(const pair_matrix& matrix) {
  const auto words = std::bit_cast<std::array<std::uint64_t, 4>>(matrix);
  return lanes_in(words[0]) + lanes_in(words[1]) + lanes_in(words[2]) + lanes_in(words[3]);
}

/// The most pairs in a matrix.
inline constexpr std::size_t matrix_size = lane_count * lane_count;

/// Which member of a pair is written first: the lower, the one from the "own" block, or the one
/// from the other block.
enum class pair_order { ascending, own_first, own_second };

PAIRSCOPE_INLINE id_pair ordered_pair(std::uint32_t own, std::uint32_t other, pair_order order) {
  // This swaps without a branch, because the order of ids is unpredictable.
  const bool swaps = order == pair_order::ascending ? other < own : order == pair_order::own_second;
  const std::uint32_t change = (own ^ other) * static_cast<std::uint32_t>(swaps);
  return {own ^ change, other ^ change};
}

}  // namespace pairscope::detail
