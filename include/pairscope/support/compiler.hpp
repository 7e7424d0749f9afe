#pragma once

#include <cstddef>

// Everything that depends on the compiler, other than the vector kernels.

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || \
    defined(_M_FP_FAST)
#error "pairscope is exact only with IEEE arithmetic: compile without -ffast-math or /fp:fast"
#if defined(__clang__)  // which would bury that error under a warning for each use of infinity
#pragma clang diagnostic ignored "-Weverything"
#endif
#endif

// Code between a dispatch and its kernels must be inlined, to take on their instruction set.
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define PAIRSCOPE_INLINE [[gnu::always_inline]] inline
#define PAIRSCOPE_INLINE_LAMBDA __attribute__((always_inline))
#define PAIRSCOPE_NOINLINE [[gnu::noinline]]
#else
#define PAIRSCOPE_INLINE inline
#define PAIRSCOPE_INLINE_LAMBDA
#define PAIRSCOPE_NOINLINE
#endif

// Code that seldom runs: compiled once, and for size.
#if defined(__GNUC__)
#define PAIRSCOPE_COLD __attribute__((cold, noinline))
#else
#define PAIRSCOPE_COLD
#endif

// Loops over axes or vectors, which -O2 would leave rolled.
#if defined(__GNUC__)
#define PAIRSCOPE_UNROLL _Pragma("GCC unroll 16")
#else
#define PAIRSCOPE_UNROLL
#endif

namespace pairscope::detail {

/// Hints that the cache line at `address` will soon be read.
PAIRSCOPE_INLINE void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
#endif
}

template <std::size_t Bytes>
PAIRSCOPE_INLINE void prefetch_bytes(const void* start) {
  PAIRSCOPE_UNROLL
  for (std::size_t offset = 0; offset < Bytes; offset += 64) {
    prefetch(static_cast<const char*>(start) + offset);
  }
}

}  // namespace pairscope::detail
