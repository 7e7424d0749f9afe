#pragma once

// Lets a query build the dense objects' index for later queries, although queries are `const` and
// may run on many threads. One thread builds it, and the others carry on without waiting. The next
// edit takes the result.

#include <atomic>
#include <concepts>
#include <cstdint>
#include <optional>
#include <utility>

#include "pairscope/detail/support/attempt.hpp"

namespace pairscope::detail {

/// A value that queries make, with no lock, once the work that it would have saved them passes its
/// price. So they spend at most about twice what the better choice would have cost. A copy starts
/// empty.
template <std::movable Value>
class shared_draft {
 public:
  shared_draft() = default;
  shared_draft(const shared_draft& /*other*/) noexcept {}
  shared_draft& operator=(const shared_draft& other) noexcept {
    if (this != &other) take();
    return *this;
  }
  ~shared_draft() = default;

  /// Returns null until the value has been made.
  [[nodiscard]] const Value* get() const {
    return stage_.load(std::memory_order_acquire) == stage::made ? &value_ : nullptr;
  }

  /// Records work that the value would have saved, and returns the total so far.
  std::uint64_t spend(std::uint64_t work) const {
    return spent_.fetch_add(work, std::memory_order_relaxed) + work;
  }

  /// Makes the value, unless it exists. Returns null if another thread is making it, or if `make`
  /// throws.
  template <std::invocable Make>
  const Value* make(const Make& make) const {
    stage expected = stage::none;
    if (stage_.compare_exchange_strong(expected, stage::begun, std::memory_order_acquire)) {
      const bool is_made = attempt([&] { value_ = make(); });
      spent_.store(0, std::memory_order_relaxed);
      stage_.store(is_made ? stage::made : stage::none, std::memory_order_release);
    }
    return get();
  }

  /// Moves the value out, and resets the count of work. No query may be running.
  Value take() noexcept {
    stage_.store(stage::none, std::memory_order_relaxed);
    spent_.store(0, std::memory_order_relaxed);
    return std::exchange(value_, Value());
  }

 private:
  enum class stage : std::uint8_t { none, begun, made };

  mutable std::atomic<stage> stage_ = stage::none;
  mutable std::atomic<std::uint64_t> spent_ = 0;
  mutable Value value_;
};

}  // namespace pairscope::detail
