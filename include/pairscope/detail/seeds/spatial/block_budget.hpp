#pragma once

// What slabs and clusters share. Both cut an axis into blocks, and both trade the size of a block,
// which a query pays for, against the number of copies, which take memory.

#include <concepts>
#include <cstddef>
#include <limits>

#include "pairscope/detail/support/boxes.hpp"

namespace pairscope::detail {

/// Extends a rectangle to a box whose third axis is the run of blocks [begin, end).
inline key_box<3> over_blocks(const key_box<2>& outline, std::size_t begin, std::size_t end) {
  return {{outline.lo[0], outline.lo[1], static_cast<key>(begin)},
          {outline.hi[0], outline.hi[1], static_cast<key>(end - 1)}};
}

/// The paper's trade-off between time and space, for one structure: how small its blocks may be,
/// and how many copies of boxes it may hold.
struct block_budget {
  std::size_t least_size;
  std::size_t most_copies = std::numeric_limits<std::size_t>::max();

  /// Doubles the block size, starting from `least_size`, until `fits(size, most_copies)` holds.
  /// Once a single block holds all `items`, the copies are no longer limited, so the search always
  /// ends.
  template <std::predicate<std::size_t, std::size_t> Fits>
  void settle(std::size_t items, const Fits& fits) const {
    std::size_t size = least_size;
    while (!fits(size, size >= items ? std::numeric_limits<std::size_t>::max() : most_copies)) {
      size *= 2;
    }
  }
};

}  // namespace pairscope::detail
