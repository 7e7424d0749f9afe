#pragma once

// The kernels in plain C++, written as loops that compilers can vectorise. They are the fallback on
// any processor, and their comments are the contract for the other instruction sets.

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "pairscope/detail/simd/codes.hpp"

namespace pairscope::detail {

/// A mask whose bit i is the bit `bit` of `bytes[i]`.
template <std::size_t Lanes>
std::uint64_t mask_of(const std::array<std::uint8_t, Lanes>& bytes, int bit) {
  // The product gathers the low bits of eight bytes into the top byte.
  constexpr std::uint64_t gather =
      std::endian::native == std::endian::little ? 0x0102040810204080 : 0x8040201008040201;
  std::uint64_t mask = 0;
  PAIRSCOPE_UNROLL
  for (std::size_t lane = 0; lane < Lanes; lane += 8) {
    std::uint64_t eight = 0;
    std::memcpy(&eight, &bytes[lane], sizeof eight);
    mask |= ((eight >> bit & 0x0101010101010101) * gather >> 56) << lane;
  }
  return mask;
}

/// Every other set of kernels must give the same results as these.
struct portable_kernels {
  /// The lanes with `capped <= box.hi` and `floored >= box.lo` on every axis, or with `<` and `>`
  /// if `Strict`. Passing the lanes' lows and highs tests whether they meet the box, and passing
  /// their highs and lows tests whether they lie inside it. The vector versions take only keys.
  template <bool Strict, coordinate T, std::size_t D>
  PAIRSCOPE_NOINLINE static lane_mask bounded(const rows<T, D>& capped, const rows<T, D>& floored,
                                              const aabb<T, D> box) {
    std::array<std::uint8_t, lane_count> passes;
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      bool all = true;
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis) {
        all &= Strict ? capped[axis][lane] < box.hi[axis] : capped[axis][lane] <= box.hi[axis];
        all &= Strict ? floored[axis][lane] > box.lo[axis] : floored[axis][lane] >= box.lo[axis];
      }
      passes[lane] = all ? 1 : 0;
    }
    return static_cast<lane_mask>(mask_of(passes, 0));
  }

  /// The lanes, of at most 32, that are above the limit if `Above`, and else those that are below
  /// it.
  template <bool Above, std::size_t Lanes>
  static lane_mask beyond(const std::array<double, Lanes>& row, double limit) {
    std::array<std::uint8_t, Lanes> passes;
    for (std::size_t lane = 0; lane < Lanes; ++lane)
      passes[lane] = (Above ? row[lane] > limit : row[lane] < limit) ? 1 : 0;
    return static_cast<lane_mask>(mask_of(passes, 0));
  }

  /// Codes the limits in a leaf's frame, and compares `Count` rows of codes with them, starting at
  /// row `First`.
  template <std::size_t First, std::size_t Count, code Code, std::size_t D>
  static lane_order compare_codes(const code_lanes<Code, D>& codes, const code_frame<D>& frame,
                                  const bound_list<D>& limits) {
    std::array<Code, Count> coded;
    PAIRSCOPE_UNROLL
    for (std::size_t row = 0; row < Count; ++row) {
      coded[row] = frame.template code_of<Code>(First + row, limits[First + row]);
    }
    std::array<std::uint8_t, lanes_of<Code>> orders;
    for (std::size_t lane = 0; lane < orders.size(); ++lane) {
      bool below = true;
      bool not_above = true;
      PAIRSCOPE_UNROLL
      for (std::size_t row = 0; row < Count; ++row) {
        below &= codes.at[First + row][lane] < coded[row];
        not_above &= codes.at[First + row][lane] <= coded[row];
      }
      orders[lane] = static_cast<std::uint8_t>((below ? 1 : 0) | (not_above ? 2 : 0));
    }
    return {mask_of(orders, 0), mask_of(orders, 1)};
  }

  /// Copies those of `selection_size` pairs whose bit is set in `chosen`, and returns their number.
  /// `out` needs room for all `selection_size`.
  static std::size_t select_pairs(id_pair* out, const id_pair* pairs, std::uint32_t chosen) {
    std::size_t count = 0;
    while (chosen != 0) out[count++] = pairs[pop_lane(chosen)];
    return count;
  }

  /// Writes the pairs of a matrix row by row, and returns their number. `out` needs room for
  /// `matrix_size` pairs.
  static std::size_t write_pairs(id_pair* out, const pair_matrix& matrix, const std::uint32_t* own,
                                 const std::uint32_t* others, pair_order order) {
    std::size_t count = 0;
    for (std::size_t row = 0; row < lane_count; ++row) {
      for (lane_mask chosen = matrix[row]; chosen != 0;)
        out[count++] = ordered_pair(own[row], others[pop_lane(chosen)], order);
    }
    return count;
  }
};

}  // namespace pairscope::detail
