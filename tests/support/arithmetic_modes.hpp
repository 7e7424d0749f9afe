#pragma once

#include <array>
#include <cfenv>
#include <cstdint>

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

// The floating-point environments that users' programs set.

namespace modes {

/// Each rounding, with and without traps, and with and without subnormal numbers flushed to 0.
inline constexpr std::uint64_t count = 16;
inline constexpr std::uint64_t standard = 0, upward = 1, downward = 2, traps = 4, flushing = 8;

class scope {
 public:
  explicit scope(std::uint64_t mode) {
    std::fegetenv(&before_);
    std::feclearexcept(FE_ALL_EXCEPT);
    std::fesetround(std::array{FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}[mode % 4]);
#if defined(__GLIBC__)
    if ((mode & traps) != 0) feenableexcept(FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO);
#endif
    if ((mode & flushing) == 0) return;
#if defined(__SSE2__)
    _mm_setcsr(_mm_getcsr() | 0x8040);
#elif defined(__aarch64__)
    std::uint64_t control = 0;
    asm volatile("mrs %0, fpcr" : "=r"(control));
    asm volatile("msr fpcr, %0" : : "r"(control | 1 << 24));
#endif
  }
  scope(const scope&) = delete;
  scope& operator=(const scope&) = delete;
  ~scope() { std::fesetenv(&before_); }

 private:
  std::fenv_t before_{};
};

template <class Work>
auto under(std::uint64_t mode, const Work& work) {
  const scope held(mode);
  return work();
}

/// The rounding in force, as arithmetic shows it: 0 to 3.
inline std::uint64_t observed_rounding() {
  const volatile double one = 1;
  const volatile double small = 0x1p-60;
  if (one + small > one) return upward;
  if (-one - small < -one) return downward;
  return one - small < one ? 3 : standard;
}

}  // namespace modes
