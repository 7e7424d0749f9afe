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
  /// The lanes with `capped <= box.hi` and `floored >= box.lo` on every axis; if `Strict`, with
  /// `<` and `>`. The vector kernels take rows of one cache line of signed integers.
  template <bool Strict, coordinate T, std::size_t D, std::size_t Lanes>
  static std::uint64_t bounded(const rows<T, D, Lanes>& capped, const rows<T, D, Lanes>& floored,
                               const aabb<T, D> box) {
    std::array<std::uint8_t, Lanes> passes;
    for (std::size_t lane = 0; lane < Lanes; ++lane) {
      bool all = true;
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis) {
        all &= Strict ? capped[axis][lane] < box.hi[axis] : capped[axis][lane] <= box.hi[axis];
        all &= Strict ? floored[axis][lane] > box.lo[axis] : floored[axis][lane] >= box.lo[axis];
      }
      passes[lane] = all ? 1 : 0;
    }
    // The product gathers the low bits of eight bytes into the top byte.
    constexpr std::uint64_t gather =
        std::endian::native == std::endian::little ? 0x0102040810204080 : 0x8040201008040201;
    std::uint64_t mask = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < Lanes; lane += 8) {
      std::uint64_t eight = 0;
      std::memcpy(&eight, &passes[lane], sizeof eight);
      mask |= (eight * gather >> 56) << lane;
    }
    return mask;
  }

  /// Copies the chosen ones of `Lanes` pairs and returns their number. May write `Lanes` pairs.
  template <std::size_t Lanes>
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
