#pragma once

// Two helpers for exception safety: one ignores the failure of optional work, and the other rolls
// back work that fails halfway. Both also compile without exceptions.

#include <concepts>
#include <utility>

#include "pairscope/detail/support/compiler.hpp"

namespace pairscope::detail {

/// Runs optional work and swallows any exception. Returns whether the work succeeded.
template <std::invocable Work>
bool attempt(const Work& work) noexcept {
#if defined(PAIRSCOPE_HAS_EXCEPTIONS)
  try {
    work();
  } catch (...) {
    return false;
  }
#else
  work();
#endif
  return true;
}

/// Calls `undo` at the end of its scope, unless `dismiss` was called first.
template <std::invocable Undo>
class undo_guard {
 public:
  explicit undo_guard(Undo undo) : undo_(std::move(undo)) {}
  undo_guard(const undo_guard&) = delete;
  undo_guard& operator=(const undo_guard&) = delete;
  ~undo_guard() {
    if (is_armed_) undo_();
  }

  void dismiss() noexcept { is_armed_ = false; }

 private:
  Undo undo_;
  bool is_armed_ = true;
};

}  // namespace pairscope::detail
