#pragma once

#include <sys/mman.h>

#include <concepts>
#include <cstddef>
#include <memory>

namespace find_pairs {

/// Reserves room in a vector or a string. Filling a large one page by page would take longer than
/// parsing what goes into it.
template <std::movable Array>
void reserve_large(Array& array, std::size_t size) {
  array.reserve(size);
#if defined(MADV_HUGEPAGE)
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  void* start = array.data();
  std::size_t bytes = array.capacity() * sizeof(array[0]);
  if (std::align(huge_page, huge_page, start, bytes) != nullptr)
    madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

}  // namespace find_pairs
