#pragma once

#include "pairscope/instruction_set.hpp"

#if defined(PAIRSCOPE_NEON_KERNELS)

#include <arm_neon.h>

#include <cstddef>
#include <cstdint>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/simd/lanes.hpp"
#include "pairscope/simd/portable.hpp"

namespace pairscope::detail {

/// See `portable_kernels` for the contract. NEON cannot compress, so pairs are written by those.
struct neon_kernels : portable_kernels {
  template <std::size_t D>
  static lane_mask bounded(const rows<key, D>& capped, const rows<key, D>& floored,
                           const key_box<D>& box) {
    const auto four = [&](std::size_t lane) {
      uint32x4_t passes = vdupq_n_u32(~0U);
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis) {
        const uint32x4_t below =
            vcleq_s32(vld1q_s32(&capped[axis][lane]), vdupq_n_s32(box.hi[axis]));
        const uint32x4_t above =
            vcgeq_s32(vld1q_s32(&floored[axis][lane]), vdupq_n_s32(box.lo[axis]));
        passes = vandq_u32(passes, vandq_u32(below, above));
      }
      return vmovn_u32(passes);
    };
    return mask_of(vcombine_u8(vmovn_u16(vcombine_u16(four(0), four(4))),
                               vmovn_u16(vcombine_u16(four(8), four(12)))));
  }

  template <std::size_t D>
  static std::uint64_t bounded_codes(const code_rows<D>& capped, const code_rows<D>& floored,
                                     const aabb<std::uint8_t, D>& box) {
    std::uint64_t mask = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < code_lane_count; lane += 16) {
      uint8x16_t passes = vdupq_n_u8(0xff);
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis) {
        const uint8x16_t below = vcleq_u8(vld1q_u8(&capped[axis][lane]), vdupq_n_u8(box.hi[axis]));
        const uint8x16_t above = vcgeq_u8(vld1q_u8(&floored[axis][lane]), vdupq_n_u8(box.lo[axis]));
        passes = vandq_u8(passes, vandq_u8(below, above));
      }
      mask |= std::uint64_t{mask_of(passes)} << lane;
    }
    return mask;
  }

 private:
  static lane_mask mask_of(uint8x16_t passes) {
    const uint8x16_t bits = vandq_u8(passes, vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201)));
    return lane_mask{vaddv_u8(vget_low_u8(bits))} | lane_mask{vaddv_u8(vget_high_u8(bits))} << 8;
  }
};

}  // namespace pairscope::detail

#endif
