#pragma once

// The kernels for 64-bit ARM processors. NEON has no compress instruction, so the kernels that
// write pairs are inherited from the portable set, as are those that are seldom the bottleneck.

#include "pairscope/instruction_set.hpp"

#if defined(PAIRSCOPE_NEON_KERNELS)

#include <arm_neon.h>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/simd/portable.hpp"

namespace pairscope::detail {

/// See `portable_kernels` for the contract.
struct neon_kernels : portable_kernels {
  template <bool Strict, std::size_t D>
  static lane_mask bounded(const rows<key, D>& capped, const rows<key, D>& floored,
                           const key_box<D>& box) {
    return all_pass<key, D>(0, [&](std::size_t axis, std::size_t lane) PAIRSCOPE_INLINE_LAMBDA {
      const int32x4_t caps = lanes(&capped[axis][lane]);
      const int32x4_t floors = lanes(&floored[axis][lane]);
      return Strict ? (caps < box.hi[axis]) & (floors > box.lo[axis])
                    : (caps <= box.hi[axis]) & (floors >= box.lo[axis]);
    });
  }

  template <std::size_t First, std::size_t Count, code Code, std::size_t D>
  static lane_order compare_codes(const code_lanes<Code, D>& codes, const code_frame<D>& frame,
                                  const bound_list<D>& limits) {
    const auto limit = [&](std::size_t row) PAIRSCOPE_INLINE_LAMBDA {
      return frame.template code_of<Code>(First + row, limits[First + row]);
    };
    const auto below = [&](std::size_t row, std::size_t lane) PAIRSCOPE_INLINE_LAMBDA {
      return lanes(&codes.at[First + row][lane]) < limit(row);
    };
    const auto not_above = [&](std::size_t row, std::size_t lane) PAIRSCOPE_INLINE_LAMBDA {
      return lanes(&codes.at[First + row][lane]) <= limit(row);
    };
    lane_order order{};
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < lanes_of<Code>; lane += 16) {
      order.below |= std::uint64_t{all_pass<Code, Count>(lane, below)} << lane;
      order.not_above |= std::uint64_t{all_pass<Code, Count>(lane, not_above)} << lane;
    }
    return order;
  }

  template <std::size_t D>
  static lane_mask sweep(const sweep_rows<D>& rows, std::size_t own, std::size_t first) {
    const key_box<D> box = rows.box(own);
    const std::uint32_t marks = rows.marks[own];
    const auto four = [&](std::size_t at) PAIRSCOPE_INLINE_LAMBDA {
      uint32x4_t live = vceqzq_u32(vandq_u32(vld1q_u32(rows.marks + at), vdupq_n_u32(marks)));
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis) {
        live &= vcleq_s32(lanes(rows.lo[axis] + at), vdupq_n_s32(box.hi[axis])) &
                vcgeq_s32(lanes(rows.hi[axis] + at), vdupq_n_s32(box.lo[axis]));
      }
      return vreinterpretq_u16_u32(live);
    };
    const uint8x8_t passes = vmovn_u16(vuzp1q_u16(four(first), four(first + 4)));
    return vaddv_u8(vand_u8(passes, vcreate_u8(0x8040201008040201)));
  }

 private:
  static int8x16_t lanes(const std::int8_t* row) { return vld1q_s8(row); }
  static int16x8_t lanes(const std::int16_t* row) { return vld1q_s16(row); }
  static int32x4_t lanes(const std::int32_t* row) { return vld1q_s32(row); }

  /// Which of the 16 lanes from `lane` on pass the test in every row. `test(row, first)` compares
  /// the one vector that starts at lane `first`.
  template <std::signed_integral T, std::size_t Rows, std::invocable<std::size_t, std::size_t> Test>
  PAIRSCOPE_INLINE static lane_mask all_pass(std::size_t lane, const Test& test) {
    return mask_of(narrowed<T, Rows, sizeof(T)>(lane, test));
  }

  /// The results for `Vectors` vectors of lanes, packed into one vector by halving the width of
  /// each result repeatedly.
  template <std::signed_integral T, std::size_t Rows, std::size_t Vectors,
            std::invocable<std::size_t, std::size_t> Test>
  PAIRSCOPE_INLINE static uint8x16_t narrowed(std::size_t lane, const Test& test) {
    if constexpr (Vectors > 1) {
      constexpr std::size_t half = Vectors / 2;
      return vuzp1q_u8(narrowed<T, Rows, half>(lane, test),
                       narrowed<T, Rows, half>(lane + half * 16 / sizeof(T), test));
    } else {
      uint8x16_t live = vdupq_n_u8(0xff);
      PAIRSCOPE_UNROLL
      for (std::size_t row = 0; row < Rows; ++row) {
        live = vandq_u8(live, std::bit_cast<uint8x16_t>(test(row, lane)));
      }
      return live;
    }
  }

  static lane_mask mask_of(uint8x16_t passes) {
    const uint8x16_t bits = vandq_u8(passes, vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201)));
    return lane_mask{vaddv_u8(vget_low_u8(bits))} | lane_mask{vaddv_u8(vget_high_u8(bits))} << 8;
  }
};

}  // namespace pairscope::detail

#endif
