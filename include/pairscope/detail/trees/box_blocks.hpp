#pragma once

// Joins a few boxes by brute force, 16 against 16 with the vector kernels. The second step uses
// this where a search or a sweep would cost more.

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/simd/block_join.hpp"

namespace pairscope::detail {

/// Holds up to `Most` boxes, each with a number, in blocks of 16. It allocates nothing.
template <std::size_t D, std::size_t Most>
  requires(Most % lane_count == 0)
class box_blocks {
 public:
  /// A run of boxes, by their positions in the order in which they were added.
  struct places {
    std::size_t begin;
    std::size_t end;
  };

  [[nodiscard]] std::size_t size() const { return size_; }

  PAIRSCOPE_INLINE void add(const key_box<D>& box, std::uint32_t number) {
    const std::size_t place = size_++;
    blocks_[place / lane_count].set(place % lane_count, box);
    numbers_[place] = number;
    // Kernels read whole blocks, so the first box of a block is copied to all of its lanes.
    if (place % lane_count == 0) fill(place, box);
  }

  /// Calls `join` for each two blocks that may hold a pair of `own` and `others`, until `join`
  /// returns false. The two runs must be disjoint or start at the same box. In the second case,
  /// each two blocks are joined only one way round.
  template <std::predicate<const block_part<D>&, const block_part<D>&> Join>
  bool for_each_join(places own, places others, const Join& join) const {
    const bool together = own.begin == others.begin;
    for (std::size_t across = block_start(others); across < others.end; across += lane_count) {
      const block_part<D> partners = part_of(others, across);
      const std::size_t rows_end = together ? std::min(own.end, across + 1) : own.end;
      for (std::size_t row = block_start(own); row < rows_end; row += lane_count) {
        const block_part<D> probes = part_of(own, row);
        if (probes.lanes != 0 && !join(probes, partners)) return false;
      }
    }
    return true;
  }

  /// How many boxes of `own` meet a box of `others` that was added later.
  [[nodiscard]] PAIRSCOPE_COLD std::size_t count_with_partners(places own, places others) const {
    const auto box_at = [&](std::size_t at) {
      return blocks_[at / lane_count].get(at % lane_count);
    };
    std::size_t count = 0;
    for (std::size_t at = own.begin; at < own.end; ++at) {
      std::size_t other = std::max(at + 1, others.begin);
      while (other < others.end && !meets(box_at(at), box_at(other))) ++other;
      count += other < others.end ? 1U : 0U;
    }
    return count;
  }

 private:
  static std::size_t block_start(places some) { return some.begin - some.begin % lane_count; }

  void fill(std::size_t first, const key_box<D> box) {
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      blocks_[first / lane_count].lo[axis].fill(box.lo[axis]);
      blocks_[first / lane_count].hi[axis].fill(box.hi[axis]);
    }
    std::fill_n(&numbers_[first], lane_count, numbers_[first]);
  }

  [[nodiscard]] block_part<D> part_of(places some, std::size_t first) const {
    return {&blocks_[first / lane_count], &numbers_[first],
            first_lanes(some.end - first) & ~first_lanes(std::max(some.begin, first) - first)};
  }

  std::size_t size_ = 0;
  std::array<box_lanes<key, D>, Most / lane_count> blocks_;
  std::array<std::uint32_t, Most> numbers_;
};

}  // namespace pairscope::detail
