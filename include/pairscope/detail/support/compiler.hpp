#pragma once

// Macros and helpers that hide the differences between compilers: inlining, unrolling, prefetching,
// assertions, and errors with or without exceptions. The vector kernels are in `simd/`.

#include <concepts>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <exception>

// Code between `with_kernels` and the kernels that it calls must be inlined, so that it is compiled
// for their instruction set.
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define PAIRSCOPE_INLINE [[gnu::always_inline]] inline
#define PAIRSCOPE_INLINE_LAMBDA __attribute__((always_inline))
#define PAIRSCOPE_NOINLINE [[gnu::noinline]]
#else
#define PAIRSCOPE_INLINE inline
#define PAIRSCOPE_INLINE_LAMBDA
#define PAIRSCOPE_NOINLINE
#endif

// Marks code that seldom runs, so that it is kept out of line and optimised for size. The compiler
// also treats any path that always calls it as cold.
#if defined(__GNUC__)
#define PAIRSCOPE_COLD __attribute__((cold, noinline))
#else
#define PAIRSCOPE_COLD
#endif

// Unrolls a short loop over axes or vectors, which -O2 would leave rolled.
#if defined(__GNUC__)
#define PAIRSCOPE_UNROLL _Pragma("GCC unroll 16")
#else
#define PAIRSCOPE_UNROLL
#endif

// Gives a symbol one copy in the whole process, even among shared libraries that hide their
// symbols.
#if defined(__GNUC__) && !defined(_WIN32) && !defined(__CYGWIN__)
#define PAIRSCOPE_SHARED __attribute__((visibility("default")))
#else
#define PAIRSCOPE_SHARED
#endif

#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
#define PAIRSCOPE_HAS_EXCEPTIONS 1
#endif

// Checks what a function requires of the library's own code, if PAIRSCOPE_CHECKED is defined. It is
// not `assert`, because many programs are optimised without NDEBUG and should not pay for this.
#if defined(PAIRSCOPE_CHECKED)
#define PAIRSCOPE_ASSERT(...) \
  ((__VA_ARGS__) ? void() : ::pairscope::detail::fail_assertion(#__VA_ARGS__, __FILE__, __LINE__))
#else
#define PAIRSCOPE_ASSERT(...) static_cast<void>(sizeof(static_cast<bool>(__VA_ARGS__)))
#endif

namespace pairscope::detail {

[[noreturn]] PAIRSCOPE_COLD inline void fail_assertion(const char* condition, const char* file,
                                                       int line) {
  std::fprintf(stderr, "%s:%d: pairscope expected %s\n", file, line, condition);
  std::abort();
}

/// Throws the error. In a program without exceptions, prints it and aborts.
template <std::derived_from<std::exception> Error>
[[noreturn]] PAIRSCOPE_COLD void fail(const Error& error) {
#if defined(PAIRSCOPE_HAS_EXCEPTIONS)
  throw error;
#else
  std::fprintf(stderr, "%s\n", error.what());
  std::abort();
#endif
}

/// The compiler moves no load or store past this.
PAIRSCOPE_INLINE void memory_barrier() {
#if defined(__GNUC__)
  asm volatile("" : : : "memory");
#endif
}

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
