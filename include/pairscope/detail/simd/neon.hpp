#pragma once

// The kernels for 64-bit ARM processors. NEON has no compress instruction, so the kernels that
// write pairs are inherited from the portable set, as is `beyond`.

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
