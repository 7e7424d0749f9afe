#pragma once

// The kernels for x86-64 processors with AVX-512. Those that are not defined here are inherited
// from AVX2.

#include "pairscope/instruction_set.hpp"

#if defined(PAIRSCOPE_X86_KERNELS)

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "pairscope/detail/simd/avx2.hpp"

namespace pairscope::detail::x86 {

/// See `portable_kernels` for the contract.
struct avx512_kernels : avx2_kernels {
  template <bool Strict, std::size_t D>
  PAIRSCOPE_AVX512 static lane_mask bounded(const rows<key, D>& capped, const rows<key, D>& floored,
                                            const key_box<D>& box) {
    lane_mask passes = all_lanes;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      const std::uint16_t are_capped = compare<Strict ? greater : at_least>(
          i32x16{} + box.hi[axis], load<i32x16>(capped[axis].data()));
      passes &= compare<Strict ? less : at_most>(i32x16{} + box.lo[axis],
                                                 load<i32x16>(floored[axis].data()), are_capped);
    }
    return passes;
  }

  template <std::size_t First, std::size_t Count, code Code, std::size_t D>
  PAIRSCOPE_AVX512 static lane_order compare_codes(const code_lanes<Code, D>& codes,
                                                   const code_frame<D>& frame,
                                                   const bound_list<D>& limits) {
    using vector = std::conditional_t<sizeof(Code) == 2, i16x32, i8x64>;
    const __m128i coded = encode<Code>(frame, limits);
    vector greatest{};
    PAIRSCOPE_UNROLL
    for (std::size_t row = First; row < First + Count; ++row) {
      const auto limit = reinterpret_cast<vector>(spread_wide(coded, place_of<Code>(row)));
      const vector in_row = excess(load<vector>(codes.at[row].data()), limit);
      greatest = row == First ? in_row : (greatest > in_row ? greatest : in_row);
    }
    return {signs(greatest), not_positive(greatest)};
  }

  PAIRSCOPE_AVX512 static std::size_t select_pairs(id_pair* out, const id_pair* pairs,
                                                   std::uint32_t chosen) {
    if (lanes_in(chosen) <= few_lanes) return select_few(out, pairs, chosen);
    std::size_t count = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < selection_size; lane += 8) {
      const auto some = static_cast<std::uint8_t>(chosen >> lane);
      const i64x8 in_front = compressed(load<i64x8>(pairs + lane), some);
      std::memcpy(static_cast<void*>(out + count), &in_front, sizeof in_front);
      count += lanes_in(lane_mask{some});
    }
    return count;
  }

  /// For sixteen balls. Floats that are not negative are in the order of their bits.
  template <std::size_t D>
  PAIRSCOPE_AVX512 static lane_verdicts judge_balls(const ball_rows<D>& rows,
                                                    const key_ball<D>& own, std::size_t first) {
    f32x16 span{};
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      const f32x16 step = __builtin_convertvector(
          load<i32x16>(rows.centres[axis] + first) - own.centre[axis], f32x16);
      span = axis == 0 ? step * step : span + step * step;
    }
    const f32x16 inner = load<f32x16>(rows.inner + first) + own.inner;
    const f32x16 outer = load<f32x16>(rows.outer + first) + own.outer;
    const std::uint16_t nearby = compare<at_most>(
        i32x16(span), i32x16(outer * outer),
        compare<at_most>(load<i32x16>(rows.marks + first) & static_cast<key>(own.marks), i32x16{}));
    return {compare<less>(i32x16(span), i32x16(inner * f32x16(i32x16(inner) & beyond_all_keys)),
                          nearby),
            nearby};
  }

  static_assert(lane_count == 16);

  PAIRSCOPE_AVX512 static std::size_t write_pairs(id_pair* out, const pair_matrix& matrix,
                                                  const std::uint32_t* own,
                                                  const std::uint32_t* others, pair_order order) {
    using enum pair_order;
    if (order == ascending) return write_rows<ascending>(out, matrix, own, others);
    return order == own_first ? write_rows<own_first>(out, matrix, own, others)
                              : write_rows<own_second>(out, matrix, own, others);
  }

  /// `write_partners` for sixteen numbers.
  template <pair_order Order>
  PAIRSCOPE_AVX512 static std::size_t write_row(id_pair* out, std::uint32_t own,
                                                const std::uint32_t* others, lane_mask chosen) {
    const u32x16 mine = u32x16{} + own;
    const auto theirs =
        u32x16(compressed(load<i32x16>(others), static_cast<std::uint16_t>(chosen)));
    u32x16 firsts = Order == pair_order::own_first ? mine : theirs;
    u32x16 seconds = Order == pair_order::own_first ? theirs : mine;
    if constexpr (Order == pair_order::ascending) {
      firsts = mine < theirs ? mine : theirs;
      seconds = mine > theirs ? mine : theirs;
    }
    const i32x16 turns{0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23};
    PAIRSCOPE_UNROLL
    for (int lane = 0; lane < 16; lane += 8) {
      const i32x16 pairs = permuted(i32x16(firsts), i32x16(seconds), turns + lane);
      std::memcpy(static_cast<void*>(out + lane), &pairs, sizeof pairs);
    }
    return lanes_in(chosen);
  }

 private:
  template <pair_order Order>
  PAIRSCOPE_AVX512 static std::size_t write_rows(id_pair* out, const pair_matrix& matrix,
                                                 const std::uint32_t* own,
                                                 const std::uint32_t* others) {
    std::size_t count = 0;
    for (std::uint32_t rest = signs(i8x32(load<i16x16>(matrix.data()) != 0)) & 0x55555555;
         rest != 0;) {
      const std::size_t row = pop_lane(rest) / 2;
      count += write_row<Order>(out + count, own[row], others, matrix[row]);
    }
    return count;
  }
};

}  // namespace pairscope::detail::x86

#endif
