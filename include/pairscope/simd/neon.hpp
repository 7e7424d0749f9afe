#pragma once

#include "pairscope/instruction_set.hpp"

#if defined(PAIRSCOPE_NEON_KERNELS)

#include <arm_neon.h>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/simd/lanes.hpp"
#include "pairscope/simd/portable.hpp"

namespace pairscope::detail {

/// See `portable_kernels` for the contract. NEON cannot compress, so pairs are written by those.
struct neon_kernels : portable_kernels {
  template <bool Strict, std::signed_integral T, std::size_t D>
  static std::uint64_t bounded(const rows<T, D, lanes_of<T>>& capped,
                               const rows<T, D, lanes_of<T>>& floored, const aabb<T, D>& box) {
    std::uint64_t mask = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < lanes_of<T>; lane += 16) {
      mask |= std::uint64_t{mask_of(sixteen<Strict, sizeof(T)>(capped, floored, box, lane))}
              << lane;
    }
    return mask;
  }

 private:
  static int8x16_t lanes(const std::int8_t* row) { return vld1q_s8(row); }
  static int16x8_t lanes(const std::int16_t* row) { return vld1q_s16(row); }
  static int32x4_t lanes(const std::int32_t* row) { return vld1q_s32(row); }

  /// The verdicts on `Vectors` vectors of lanes, narrowed by halves to fit one.
  template <bool Strict, std::size_t Vectors, std::signed_integral T, std::size_t D>
  static uint8x16_t sixteen(const rows<T, D, lanes_of<T>>& capped,
                            const rows<T, D, lanes_of<T>>& floored, const aabb<T, D>& box,
                            std::size_t lane) {
    if constexpr (Vectors > 1) {
      constexpr std::size_t half = Vectors / 2;
      return vuzp1q_u8(sixteen<Strict, half>(capped, floored, box, lane),
                       sixteen<Strict, half>(capped, floored, box, lane + half * 16 / sizeof(T)));
    } else {
      uint8x16_t live = vdupq_n_u8(0xff);
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis) {
        const auto caps = lanes(&capped[axis][lane]);
        const auto floors = lanes(&floored[axis][lane]);
        const auto passes = Strict ? (caps < box.hi[axis]) & (floors > box.lo[axis])
                                   : (caps <= box.hi[axis]) & (floors >= box.lo[axis]);
        live = vandq_u8(live, std::bit_cast<uint8x16_t>(passes));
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
