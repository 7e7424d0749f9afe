#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <atomic>
#include <stdexcept>
#include <string>
#include <string_view>

#include "pairscope/detail/support/compiler.hpp"

#if defined(__GNUC__) && defined(__x86_64__) && !defined(_MSC_VER)
#define PAIRSCOPE_X86_KERNELS 1
#elif defined(__GNUC__) && defined(__aarch64__) && defined(__AARCH64EL__) && !defined(_MSC_VER)
#define PAIRSCOPE_NEON_KERNELS 1
#endif

namespace pairscope {

/// The instruction sets that the vector kernels are written for. All give the same pairs in the
/// same order.
enum class PAIRSCOPE_SHARED instruction_set { portable, neon, avx2, avx512 };

constexpr std::string_view name_of(instruction_set set) {
  switch (set) {
    case instruction_set::neon:
      return "NEON";
    case instruction_set::avx2:
      return "AVX2";
    case instruction_set::avx512:
      return "AVX-512";
    default:
      return "portable";
  }
}

/// Whether this build and this processor can run the set.
inline bool is_supported(instruction_set set) {
#if defined(PAIRSCOPE_X86_KERNELS)
  __builtin_cpu_init();
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
  if (set == instruction_set::avx2) return avx2;
  if (set == instruction_set::avx512) {
    return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw");
  }
#elif defined(PAIRSCOPE_NEON_KERNELS)
  if (set == instruction_set::neon) return true;
#endif
  return set == instruction_set::portable;
}

namespace detail {

/// For Windows, most builds of g++ spill wide vectors to a stack that they have not aligned.
#if defined(__GNUC__) && !defined(__clang__) && (defined(_WIN32) || defined(__CYGWIN__))
inline constexpr bool vectors_are_safe = false;
#else
inline constexpr bool vectors_are_safe = true;
#endif

PAIRSCOPE_SHARED inline std::atomic<instruction_set>& chosen_instruction_set() {
  static std::atomic<instruction_set> chosen = [] {
    using enum instruction_set;
    for (const instruction_set set : {avx512, avx2, neon}) {
      if (vectors_are_safe && is_supported(set)) return set;
    }
    return portable;
  }();
  return chosen;
}

}  // namespace detail

/// The set in use: the widest supported and safe one, unless `use_instruction_set` chose another.
inline instruction_set active_instruction_set() {
  return detail::chosen_instruction_set().load(std::memory_order_relaxed);
}

/// Switches the whole process to a set, at any time. Throws `std::invalid_argument` if unsupported.
inline void use_instruction_set(instruction_set set) {
  if (!is_supported(set)) {
    detail::fail(std::invalid_argument("pairscope: " + std::string(name_of(set)) +
                                       " is not supported by this processor or compiler"));
  }
  detail::chosen_instruction_set().store(set, std::memory_order_relaxed);
}

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
