#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/results.hpp"
#include "pairscope/simd/lanes.hpp"

namespace pairscope::detail {

/// The kernels in plain C++, with loops that compilers vectorise. These define the contract that
/// the other instruction sets meet.
struct portable_kernels {
  /// The lanes with `capped <= box.hi` and `floored >= box.lo` on every axis.
  template <coordinate T, std::size_t D>
  static lane_mask bounded(const rows<T, D>& capped, const rows<T, D>& floored,
                           const aabb<T, D>& box) {
    static constexpr std::array<lane_mask, lane_count> bit{
        1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    lane_mask outside = 0;
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      lane_mask fails = 0;
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis) {
        fails |= capped[axis][lane] > box.hi[axis] ? ~lane_mask{0} : 0;
        fails |= floored[axis][lane] < box.lo[axis] ? ~lane_mask{0} : 0;
      }
      outside |= fails & bit[lane];
    }
    return outside ^ all_lanes;
  }

  /// The same for 64 lanes of bytes.
  template <std::size_t D>
  static std::uint64_t bounded_codes(const code_rows<D>& capped, const code_rows<D>& floored,
                                     const aabb<std::uint8_t, D> box) {
    std::array<std::uint8_t, code_lane_count> passes;
    for (std::size_t lane = 0; lane < code_lane_count; ++lane) {
      std::uint8_t all = 1;
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis) {
        all &= static_cast<std::uint8_t>(capped[axis][lane] <= box.hi[axis]);
        all &= static_cast<std::uint8_t>(floored[axis][lane] >= box.lo[axis]);
      }
      passes[lane] = all;
    }
    // The product gathers the low bits of eight bytes into the top byte.
    constexpr std::uint64_t gather =
        std::endian::native == std::endian::little ? 0x0102040810204080 : 0x8040201008040201;
    std::uint64_t mask = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < code_lane_count; lane += 8) {
      std::uint64_t eight = 0;
      std::memcpy(&eight, &passes[lane], sizeof eight);
      mask |= (eight * gather >> 56) << lane;
    }
    return mask;
  }

  /// Copies the chosen ones of 64 pairs and returns their number. May write 64 pairs.
  static std::size_t select_pairs(id_pair* out, const id_pair* pairs, std::uint64_t chosen) {
    std::size_t count = 0;
    while (chosen != 0) out[count++] = pairs[pop_lane(chosen)];
    return count;
  }

  /// Pairs `own` with the chosen ones of 16 others and returns their number. May write 16 pairs.
  static std::size_t write_row(id_pair* out, std::uint32_t own, const std::uint32_t* others,
                               lane_mask chosen, pair_order order) {
    std::size_t count = 0;
    while (chosen != 0) out[count++] = ordered_pair(own, others[pop_lane(chosen)], order);
    return count;
  }

  static id_pair ordered_pair(std::uint32_t own, std::uint32_t other, pair_order order) {
    if (order == pair_order::ascending) return {std::min(own, other), std::max(own, other)};
    return order == pair_order::own_first ? id_pair{own, other} : id_pair{other, own};
  }
};

}  // namespace pairscope::detail
