#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "pairscope/detail/simd/codes.hpp"

namespace pairscope::detail {

/// One bit of each byte.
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

/// The kernels in plain C++, with loops that compilers vectorise. These define the contract that
/// the other instruction sets meet.
struct portable_kernels {
  /// The lanes with `capped <= box.hi` and `floored >= box.lo` on every axis; if `Strict`, with
  /// `<` and `>`. The vector kernels take keys alone.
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

  /// The lanes of up to 32 doubles that are above the limit, or else those below it.
  template <bool Above, std::size_t Lanes>
  static lane_mask beyond(const std::array<double, Lanes>& row, double limit) {
    std::array<std::uint8_t, Lanes> passes;
    for (std::size_t lane = 0; lane < Lanes; ++lane)
      passes[lane] = (Above ? row[lane] > limit : row[lane] < limit) ? 1 : 0;
    return static_cast<lane_mask>(mask_of(passes, 0));
  }

  /// Codes the limits in a leaf's frame, and compares `Count` of its rows from `First` with them.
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

  /// Copies the chosen ones of `selection_size` pairs, and returns their number.
  static std::size_t select_pairs(id_pair* out, const id_pair* pairs, std::uint32_t chosen) {
    std::size_t count = 0;
    while (chosen != 0) out[count++] = pairs[pop_lane(chosen)];
    return count;
  }

  /// Writes the pairs of a matrix row by row, and returns their number. May write `matrix_size`.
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
