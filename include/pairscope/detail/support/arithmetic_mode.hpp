#pragma once

#include <concepts>
#include <cstdint>
#include <type_traits>

#include "pairscope/detail/support/compiler.hpp"

#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>
#elif !defined(__GNUC__) || !defined(__aarch64__)
#include <cfenv>
#endif

// The library computes in the standard mode: rounding to nearest, with subnormal numbers and with
// no traps. Its users' code runs in whatever mode they have set. To read the mode takes a quarter
// of the shortest query, so the way from a window to its keys does without: see `number_bits.hpp`.

namespace pairscope::detail {

/// A thread's rounding, traps and flushing of subnormal numbers.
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
  /// The one in force on this thread, if any.
  static inline thread_local standard_mode_scope* active = nullptr;

  standard_mode_scope() { enter(); }
  standard_mode_scope(const standard_mode_scope&) = delete;
  standard_mode_scope& operator=(const standard_mode_scope&) = delete;
  ~standard_mode_scope() { leave(); }

  /// The mode that the user's code on this thread runs in.
  static arithmetic_mode users_mode() {
    return active != nullptr ? active->users_ : arithmetic_mode::current();
  }

  /// Goes back to the user's mode while it lives. Their code may change that mode for good.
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

/// Compilers move arithmetic past a change of mode, but not out of a call that reads memory.
template <std::invocable Work>
PAIRSCOPE_NOINLINE std::invoke_result_t<const Work&> call_apart(const Work& work) {
  memory_barrier();
  return work();
}

/// Runs the library's arithmetic. Calls may nest.
template <std::invocable Work>
PAIRSCOPE_INLINE std::invoke_result_t<const Work&> in_standard_mode(const Work& work) {
  if (standard_mode_scope::active != nullptr) return call_apart(work);
  const standard_mode_scope scope;
  return call_apart(work);
}

/// Runs the user's code, from within `in_standard_mode` or not.
template <std::invocable Work>
PAIRSCOPE_INLINE std::invoke_result_t<const Work&> in_users_mode(const Work& work) {
  const standard_mode_scope::pause pause;
  return call_apart(work);
}

}  // namespace pairscope::detail
