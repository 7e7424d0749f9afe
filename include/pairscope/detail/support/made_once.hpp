#pragma once

// A structure that is built by the first query that needs it, so that nobody else pays for it.

#include <atomic>
#include <concepts>
#include <utility>

#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

/// It takes no lock: threads that find no value each make one, and the first to finish wins. The
/// value counts in `memory_usage`, but is charged to no build and saved in no file.
template <reports_memory Value>
class made_once {
 public:
  made_once() = default;
  made_once(made_once&& other) noexcept : value_(other.value_.exchange(nullptr)) {}
  ~made_once() {
    const metered_scope unmetered(nullptr);
    delete value_.load();
  }

  template <std::invocable Make>
  [[nodiscard]] const Value& get(const Make& make) const {
    const Value* known = value_.load(std::memory_order_acquire);
    if (known != nullptr) return *known;
    const metered_scope unmetered(nullptr);
    const auto* const made = new Value(make());
    if (value_.compare_exchange_strong(known, made)) return *made;
    delete made;
    return *known;
  }

  template <field_visitor Visitor>
  void fields([[maybe_unused]] Visitor& visit) const {
    if constexpr (std::same_as<Visitor, heap_counter>) {
      if (const Value* const known = value_.load(std::memory_order_acquire))
        visit.bytes += sizeof(Value) + heap_bytes(*known);
    }
  }

 private:
  mutable std::atomic<const Value*> value_ = nullptr;
};

}  // namespace pairscope::detail
