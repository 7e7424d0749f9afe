#pragma once

#include <sys/mman.h>

#include <concepts>
#include <cstddef>
#include <memory>
#include <vector>

namespace find_pairs {

/// Filling a large array page by page would take longer than parsing what goes into it.
inline void ask_for_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#if defined(MADV_HUGEPAGE)
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  if (std::align(huge_page, huge_page, start, bytes) != nullptr)
    madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

/// Reserves room in a vector or a string, in huge pages.
template <std::movable Array>
void reserve_large(Array& array, std::size_t size) {
  array.reserve(size);
  ask_for_huge_pages(array.data(), array.capacity() * sizeof(array[0]));
}

template <std::copyable T>
struct large_allocator {
  using value_type = T;

  large_allocator() = default;
  template <std::copyable Other>
  explicit large_allocator(const large_allocator<Other>& /*other*/) {}

  T* allocate(std::size_t size) {
    T* const start = std::allocator<T>().allocate(size);
    ask_for_huge_pages(start, size * sizeof(T));
    return start;
  }

  void deallocate(T* start, std::size_t size) { std::allocator<T>().deallocate(start, size); }
  void construct(T* /*unset*/) {}

  friend bool operator==(large_allocator, large_allocator) = default;
};

/// A vector of plain data in huge pages. The elements that `resize` adds are not set, so that the
/// threads that fill them also share the page faults.
template <std::copyable T>
using large_array = std::vector<T, large_allocator<T>>;

}  // namespace find_pairs
