#pragma once

#include <concepts>
#include <utility>

#include "pairscope/detail/support/compiler.hpp"

namespace pairscope::detail {

/// Runs work that can be done without, and returns whether it ended with no exception.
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

/// Undoes the steps taken so far, unless it is dismissed before its scope ends.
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
