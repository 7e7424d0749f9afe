#pragma once

// Refuses compiler flags, such as -ffast-math, that would break the error bounds of the exact
// tests. Flags that the compiler reveals are refused at compile time. The others are detected at
// run time, when an index is built or loaded.

#include <cmath>
#include <concepts>
#include <stdexcept>

#include "pairscope/detail/support/arithmetic_mode.hpp"
#include "pairscope/detail/support/compiler.hpp"

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || \
    defined(_M_FP_FAST)
#error "pairscope is exact only with IEEE arithmetic: compile without -ffast-math or /fp:fast"
#if defined(__clang__)  // which would bury that error under a warning for each use of infinity
#pragma clang diagnostic ignored "-Weverything"
#endif
#elif defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__)
#error "pairscope is exact only with IEEE arithmetic: add -fno-unsafe-math-optimizations"
#elif (defined(__FLT_EVAL_METHOD__) && (__FLT_EVAL_METHOD__ == 2 || __FLT_EVAL_METHOD__ < 0)) || \
    (defined(_M_IX86_FP) && _M_IX86_FP < 2)
#error "pairscope is not exact with x87 arithmetic: add -msse2 -mfpmath=sse, or /arch:SSE2"
#elif defined(__clang__) && __clang_major__ >= 16
// clang has no macro for these flags, but it refuses this pragma under them and shows its line.
namespace pairscope::detail {
inline void refuse_unsafe_math() {
#pragma clang fp eval_method(source)  // pairscope is exact only with IEEE: add -fno-fast-math
}
}  // namespace pairscope::detail
#endif

namespace pairscope::detail {

static_assert(std::same_as<decltype(0.1), double>,
              "pairscope needs doubles: compile without -fsingle-precision-constant");

/// Throws if the compiler has reassociated a sum, replaced a division by a multiplication, or
/// assumed that all numbers are finite. The inputs are volatile so that nothing is folded at
/// compile time.
inline void require_ieee_arithmetic() {
  PAIRSCOPE_ASSERT(standard_mode_scope::active != nullptr);
  const volatile double unseen_three = 3;
  const volatile double unseen_large = 0x1p1000;
  const double three = unseen_three;
  const double large = unseen_large;
  const volatile double unseen_infinity = large * large;
  const volatile double unseen_nan = unseen_infinity * (three - 3);
  const double infinite = unseen_infinity;
  const double nan = unseen_nan;
  if ((large + three) - large == 0 && three / 10 == 0.3 && std::isinf(infinite) &&
      std::isnan(nan)) {
    return;
  }
  fail(std::logic_error(
      "pairscope is exact only with IEEE arithmetic, and was compiled without it: add "
      "-fno-fast-math, and leave out pragmas that turn fast math on"));
}

}  // namespace pairscope::detail
