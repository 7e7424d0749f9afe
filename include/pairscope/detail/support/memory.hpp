#pragma once

// Allocation that counts against `options::memory_limit`. A build installs a meter on each of its
// threads, and every `buffer` charges that meter before it allocates.

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <new>
#include <stdexcept>
#include <string>
#include <utility>

#include "pairscope/detail/support/compiler.hpp"

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace pairscope::detail {

/// Counts the bytes that one build holds on all its threads, and throws if they would pass the
/// limit.
class memory_meter {
 public:
  explicit memory_meter(std::size_t limit) : limit_(limit) {}

  void charge(std::size_t bytes) {
    const std::size_t left =
        left_beside(held_.fetch_add(static_cast<std::ptrdiff_t>(bytes), std::memory_order_relaxed));
    if (bytes <= left) return;
    refund(bytes);
    refuse();
  }

  [[noreturn]] PAIRSCOPE_COLD void refuse() const {
    fail(std::length_error("pairscope: the build needs more than its memory_limit of " +
                           std::to_string(limit_) +
                           " bytes; raise options::memory_limit, or index fewer objects at once"));
  }

  void refund(std::size_t bytes) noexcept {
    held_.fetch_sub(static_cast<std::ptrdiff_t>(bytes), std::memory_order_relaxed);
  }

  /// The bytes left under the limit. This is the same from run to run only between parallel steps.
  [[nodiscard]] std::size_t available() const noexcept {
    return left_beside(held_.load(std::memory_order_relaxed));
  }

 private:
  /// `held` is negative if a user's range or projection has freed some other index.
  [[nodiscard]] std::size_t left_beside(std::ptrdiff_t held) const noexcept {
    const std::size_t bytes = held > 0 ? static_cast<std::size_t>(held) : 0;
    return bytes < limit_ ? limit_ - bytes : 0;
  }

  std::size_t limit_;
  std::atomic<std::ptrdiff_t> held_ = 0;
};

/// The meter of the build that this thread is working on, if any.
inline thread_local memory_meter* current_meter = nullptr;

/// Charges this thread's allocations to `meter` for the scope's lifetime. A null meter turns
/// metering off.
class metered_scope {
 public:
  explicit metered_scope(memory_meter* meter) : outer_(std::exchange(current_meter, meter)) {}
  metered_scope(const metered_scope&) = delete;
  metered_scope& operator=(const metered_scope&) = delete;
  ~metered_scope() { current_meter = outer_; }

 private:
  memory_meter* outer_;
};

/// For its lifetime, keeps this thread's allocations within `limit`, of which `held` bytes are in
/// use already.
class memory_budget {
 public:
  memory_budget(std::size_t limit, std::size_t held) : meter_(limit) {
    meter_.charge(held < limit ? held : limit);
  }

 private:
  memory_meter meter_;
  metered_scope scope_{&meter_};
};

/// Asks for huge pages under a large array, which saves page faults in a build and TLB misses in a
/// search.
inline void advise_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#if defined(MADV_HUGEPAGE)
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  if (bytes < 2 * huge_page || std::align(huge_page, huge_page, start, bytes) == nullptr) return;
  ::madvise(start, bytes - bytes % huge_page, MADV_HUGEPAGE);
#endif
}

/// Charges the current build, if there is one, before it allocates.
PAIRSCOPE_NOINLINE inline void* allocate_metered(std::size_t count, std::size_t size,
                                                 std::size_t alignment) {
  if (count > std::size_t{PTRDIFF_MAX} / size) fail(std::bad_array_new_length());
  const std::size_t bytes = count * size;
  if (current_meter != nullptr) current_meter->charge(bytes);
  void* const start = alignment > __STDCPP_DEFAULT_NEW_ALIGNMENT__
                          ? ::operator new(bytes, std::align_val_t{alignment})
                          : ::operator new(bytes);
  advise_huge_pages(start, bytes);
  return start;
}

PAIRSCOPE_NOINLINE inline void free_metered(void* start, std::size_t bytes,
                                            std::size_t alignment) noexcept {
  if (current_meter != nullptr) current_meter->refund(bytes);
  if (alignment > __STDCPP_DEFAULT_NEW_ALIGNMENT__) {
    ::operator delete(start, std::align_val_t{alignment});
  } else {
    ::operator delete(start);
  }
}

struct element_layout {
  std::uint32_t size;
  std::uint32_t alignment;
};

/// Moves `count` plain elements to a new array, and frees the old one unless its capacity is 0.
PAIRSCOPE_NOINLINE inline void* reallocate_metered(void* start, std::size_t count,
                                                   std::size_t old_capacity, std::size_t capacity,
                                                   element_layout each) {
  void* moved = nullptr;
  if (capacity > 0) {
    moved = allocate_metered(capacity, each.size, each.alignment);
    if (count > 0) std::memcpy(moved, start, count * each.size);
  }
  if (old_capacity > 0) free_metered(start, old_capacity * each.size, each.alignment);
  return moved;
}

/// Makes a standard container's memory count against the limit.
template <class T>
struct metered_allocator {
  using value_type = T;

  metered_allocator() = default;
  template <class Other>
  metered_allocator(const metered_allocator<Other>& /*other*/) noexcept {}

  [[nodiscard]] T* allocate(std::size_t count) {
    return static_cast<T*>(allocate_metered(count, sizeof(T), alignof(T)));
  }

  void deallocate(T* elements, std::size_t count) noexcept {
    free_metered(static_cast<void*>(elements), count * sizeof(T), alignof(T));
  }

  friend bool operator==(metered_allocator /*a*/, metered_allocator /*b*/) { return true; }
};

}  // namespace pairscope::detail
