#pragma once

#include <concepts>
#include <cstddef>

#include <pairscope/detail/support/memory.hpp>

namespace find_pairs {

/// Reserves room in a vector or a string. Filling a large one page by page would take longer than
/// parsing what goes into it.
template <std::movable Array>
void reserve_large(Array& array, std::size_t size) {
  array.reserve(size);
  pairscope::detail::advise_huge_pages(array.data(), array.capacity() * sizeof(array[0]));
}

}  // namespace find_pairs
