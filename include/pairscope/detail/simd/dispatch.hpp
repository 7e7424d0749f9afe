#pragma once

// Chooses the kernels for the active instruction set at run time. A search is written once, as a
// generic lambda, and `with_kernels` compiles it for each instruction set.

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/simd/avx2.hpp"
#include "pairscope/detail/simd/avx512.hpp"
#include "pairscope/detail/simd/neon.hpp"
#include "pairscope/detail/simd/portable.hpp"

namespace pairscope::detail {

template <class Kernels>
concept kernel_set = requires(id_pair* out, std::uint32_t chosen) {
  { Kernels::select_pairs(out, out, chosen) } -> std::same_as<std::size_t>;
};

template <callable<portable_kernels> Work>
PAIRSCOPE_NOINLINE auto run_portably(const Work& work) {
  return work(portable_kernels{});
}

#if defined(PAIRSCOPE_X86_KERNELS)
template <callable<portable_kernels> Work>
PAIRSCOPE_AVX512 auto run_with_avx512(const Work& work) {
  return work(x86::avx512_kernels{});
}

template <callable<portable_kernels> Work>
PAIRSCOPE_AVX2 auto run_with_avx2(const Work& work) {
  return work(x86::avx2_kernels{});
}
#endif

/// Runs `work(kernels)` compiled for the active instruction set, whatever flags the user builds
/// with. Mark `work` PAIRSCOPE_INLINE_LAMBDA. Only coordinates of type `key` have vector kernels.
/// Work whose kernels have no AVX-512 form saves compile time by saying so.
template <coordinate T = key, bool HasAvx512 = true, callable<portable_kernels> Work>
auto with_kernels(const Work& work) {
  if constexpr (std::same_as<T, key>) {
    [[maybe_unused]] const instruction_set active = active_instruction_set();
#if defined(PAIRSCOPE_X86_KERNELS)
    if constexpr (HasAvx512) {
      if (active == instruction_set::avx512) return run_with_avx512(work);
    }
    if (active != instruction_set::portable) return run_with_avx2(work);
#elif defined(PAIRSCOPE_NEON_KERNELS)
    if (active == instruction_set::neon) return work(neon_kernels{});
#endif
  }
  return run_portably(work);
}

/// Runs plain loops for the compiler to vectorise. They are never compiled for AVX-512, which would
/// bring fused multiply-add, so they round alike whichever instruction set is active. Mark `work`
/// PAIRSCOPE_INLINE_LAMBDA.
template <callable Work>
void with_wide_vectors(const Work& work) {
  const auto run = [&](auto /*kernels*/) PAIRSCOPE_INLINE_LAMBDA { work(); };
#if defined(PAIRSCOPE_X86_KERNELS)
  if (active_instruction_set() != instruction_set::portable) return run_with_avx2(run);
#endif
  run_portably(run);
}

/// The lanes whose item meets the box.
template <kernel_set Kernels, item_lanes Lanes, coordinate T, std::size_t D>
PAIRSCOPE_INLINE lane_mask lanes_meeting(Kernels /*kernels*/, const Lanes& lanes,
                                         const aabb<T, D>& box) {
  return Kernels::template bounded<false>(lanes.lows(), lanes.highs(), box);
}

}  // namespace pairscope::detail
