#pragma once

// The kernels in plain C++, written as loops that compilers can vectorise. They are the fallback on
// any processor, and their comments are the contract for the other instruction sets.

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "pairscope/detail/simd/codes.hpp"
#include "pairscope/detail/simd/sweep_rows.hpp"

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

  // Each kernel of the column join takes the object at `own`, and as its lanes the eight from
  // `first` on.

  /// The lanes that meet the object, and share no mark with it.
  template <std::size_t D>
  static lane_mask sweep(const sweep_rows<D>& rows, std::size_t own, std::size_t first) {
    const key_box<D> box = rows.box(own);
    const std::uint32_t marks = rows.marks[own];
    return lanes_where([&](std::size_t lane) PAIRSCOPE_INLINE_LAMBDA {
      bool all = meets(rows.box(first + lane), box);
      all &= (rows.marks[first + lane] & marks) == 0;
      return all;
    });
  }

  /// The lanes that start where the object ends, or end where it starts, on some axis.
  template <std::size_t D>
  static lane_mask ties(const sweep_rows<D>& rows, std::size_t own, std::size_t first) {
    const key_box<D> box = rows.box(own);
    return lanes_where([&](std::size_t lane) PAIRSCOPE_INLINE_LAMBDA {
      bool any = false;
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis) {
        any |= rows.lo[axis][first + lane] == box.hi[axis];
        any |= rows.hi[axis][first + lane] == box.lo[axis];
      }
      return any;
    });
  }

  /// Judges the eight balls from `first` on, but for those that share a mark with `own`.
  template <std::size_t D>
  static lane_verdicts judge_balls(const ball_rows<D>& rows, const key_ball<D>& own,
                                   std::size_t first) {
    std::array<std::uint8_t, sweep_lanes> verdicts;
    for (std::size_t lane = 0; lane < sweep_lanes; ++lane) {
      const key_ball<D> other = rows[first + lane];
      float span = 0;
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis) {
        const auto step = static_cast<float>(other.centre[axis] - own.centre[axis]);
        span += step * step;
      }
      const float inner = other.inner + own.inner;
      const float outer = other.outer + own.outer;
      const int within = (span < inner * std::abs(inner) ? 1 : 0) | (span <= outer * outer ? 2 : 0);
      verdicts[lane] = static_cast<std::uint8_t>((other.marks & own.marks) == 0 ? within : 0);
    }
    return {static_cast<lane_mask>(mask_of(verdicts, 0)),
            static_cast<lane_mask>(mask_of(verdicts, 1))};
  }

  /// Pairs `own` with each chosen one of eight others, the lower number first, and returns the
  /// number of pairs. `out` needs room for eight.
  static std::size_t write_partners(id_pair* out, std::uint32_t own, const std::uint32_t* others,
                                    lane_mask chosen) {
    std::size_t count = 0;
    while (chosen != 0)
      out[count++] = ordered_pair(own, others[pop_lane(chosen)], pair_order::ascending);
    return count;
  }

 private:
  template <std::predicate<std::size_t> Test>
  PAIRSCOPE_INLINE static lane_mask lanes_where(const Test& test) {
    lane_mask lanes = 0;
    for (std::size_t lane = 0; lane < sweep_lanes; ++lane) lanes |= test(lane) ? lane_bit[lane] : 0;
    return lanes;
  }

  /// A table, because a loop that shifts by its counter is not vectorised.
  static constexpr std::array<lane_mask, sweep_lanes> lane_bit{1, 2, 4, 8, 16, 32, 64, 128};
};

}  // namespace pairscope::detail
