#pragma once

// Switches a thread between the standard mode, in which the library computes, and the user's
// floating-point mode, in which callbacks run. The standard mode rounds to nearest, keeps subnormal
// numbers and has no traps. Reading the mode would add a quarter to the shortest query, so windows
// are turned into keys by operations that work in every mode: see `number_bits.hpp`.

#include <cstdint>

#include "pairscope/detail/support/compiler.hpp"
#include "pairscope/detail/support/function_ref.hpp"

#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>
#elif !defined(__GNUC__) || !defined(__aarch64__)
#include <cfenv>
#endif

namespace pairscope::detail {

/// A thread's floating-point settings: how it rounds, which traps are on, and whether it flushes
/// subnormal numbers to zero.
class arithmetic_mode {
 public:
#if defined(__x86_64__) || defined(_M_X64)
  static arithmetic_mode current() { return arithmetic_mode(_mm_getcsr()); }
  static void set_standard() { _mm_setcsr(standard); }
  void set() const { _mm_setcsr(bits_); }
  [[nodiscard]] bool is_standard() const { return (bits_ & ~raised_flags) == standard; }

 private:
  using bits = unsigned;
  static constexpr bits standard = 0x1f80;
  static constexpr bits raised_flags = 0x3f;
#elif defined(__GNUC__) && defined(__aarch64__)
  static arithmetic_mode current() {
    bits control = 0;
    asm volatile("mrs %0, fpcr" : "=r"(control));
    return arithmetic_mode(control);
  }
  static void set_standard() { arithmetic_mode(0).set(); }
  void set() const { asm volatile("msr fpcr, %0" : : "r"(bits_)); }
  [[nodiscard]] bool is_standard() const { return bits_ == 0; }

 private:
  using bits = std::uint64_t;
#else
  static arithmetic_mode current() {
    bits environment;
    std::fegetenv(&environment);
    return arithmetic_mode(environment);
  }
  static void set_standard() { std::fesetenv(FE_DFL_ENV); }
  void set() const { std::fesetenv(&bits_); }
  [[nodiscard]] static bool is_standard() { return false; }

 private:
  using bits = std::fenv_t;
#endif

  explicit arithmetic_mode(const bits& value) : bits_(value) {}

  bits bits_;
};

/// Keeps this thread in the standard mode, and remembers the user's.
class standard_mode_scope {
 public:
  /// The scope in force on this thread. It is null outside any scope, and during a `pause`.
  static inline thread_local standard_mode_scope* active = nullptr;

  standard_mode_scope() { enter(); }
  standard_mode_scope(const standard_mode_scope&) = delete;
  standard_mode_scope& operator=(const standard_mode_scope&) = delete;
  ~standard_mode_scope() { leave(); }

  /// The mode that the user's code on this thread runs in.
  static arithmetic_mode users_mode() {
    return active != nullptr ? active->users_ : arithmetic_mode::current();
  }

  /// Restores the user's mode for its lifetime. If the user's code changes the mode meanwhile, the
  /// scope remembers the new one as the user's.
  class pause {
   public:
    pause() {
      if (paused_ != nullptr) paused_->leave();
    }
    pause(const pause&) = delete;
    pause& operator=(const pause&) = delete;
    ~pause() {
      if (paused_ == nullptr) return;
      paused_->users_ = arithmetic_mode::current();
      paused_->enter();
    }

   private:
    standard_mode_scope* paused_ = active;
  };

 private:
  void enter() {
    if (!users_.is_standard()) arithmetic_mode::set_standard();
    active = this;
    memory_barrier();
  }

  void leave() {
    memory_barrier();
    active = nullptr;
    if (!users_.is_standard()) users_.set();
  }

  arithmetic_mode users_ = arithmetic_mode::current();
};

/// Calls `work` out of line. A compiler may move arithmetic past a change of mode, but not out of a
/// call that reads memory.
template <callable Work>
PAIRSCOPE_NOINLINE auto call_apart(const Work& work) -> decltype(work()) {
  memory_barrier();
  return work();
}

/// Runs `work` in the standard mode. Calls may nest.
template <callable Work>
PAIRSCOPE_INLINE auto in_standard_mode(const Work& work) -> decltype(work()) {
  if (standard_mode_scope::active != nullptr) return call_apart(work);
  const standard_mode_scope scope;
  return call_apart(work);
}

/// Runs the user's code in the user's mode. It may be called inside or outside `in_standard_mode`.
template <callable Work>
PAIRSCOPE_INLINE auto in_users_mode(const Work& work) -> decltype(work()) {
  const standard_mode_scope::pause pause;
  return call_apart(work);
}

}  // namespace pairscope::detail
