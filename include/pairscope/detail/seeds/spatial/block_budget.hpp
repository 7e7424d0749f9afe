#pragma once

#include <concepts>
#include <cstddef>
#include <limits>

#include "pairscope/detail/support/boxes.hpp"

namespace pairscope::detail {

/// An outline, with the blocks from `begin` up to, but without, `end` as its third axis.
inline key_box<3> over_blocks(const key_box<2>& outline, std::size_t begin, std::size_t end) {
  return {{outline.lo[0], outline.lo[1], static_cast<key>(begin)},
          {outline.hi[0], outline.hi[1], static_cast<key>(end - 1)}};
}

/// The paper's trade-off between time and space, for one structure: how small its blocks may be,
/// and how many copies of boxes it may hold.
struct block_budget {
  std::size_t least_size;
  std::size_t most_copies = std::numeric_limits<std::size_t>::max();

  /// Doubles the block size from the least until `fits(size, most copies)` holds. One block for all
  /// `items` needs no copies to speak of, and is always accepted.
  template <std::predicate<std::size_t, std::size_t> Fits>
  void settle(std::size_t items, const Fits& fits) const {
    std::size_t size = least_size;
    while (!fits(size, size >= items ? std::numeric_limits<std::size_t>::max() : most_copies)) {
      size *= 2;
    }
  }
};

}  // namespace pairscope::detail
