#pragma once

// The status structure of the sweeps in `sweeps.hpp`. They give each rectangle a fixed position, by
// where it starts, and store there where it ends.

#include <algorithm>
#include <bit>
#include <cstddef>

#include "pairscope/detail/support/boxes.hpp"
#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

/// An array whose positions each hold a key or nothing, under a binary tree of maxima. Each update
/// and each search takes O(log n).
class max_tree {
 public:
  static constexpr key nothing = -1;

  explicit max_tree(std::size_t size) : leaves_(std::bit_ceil(size + 1)) {
    greatest_.assign(2 * leaves_, nothing);
  }

  /// Fills an empty position.
  void insert(std::size_t slot, key value) {
    for (std::size_t node = leaves_ + slot; node > 0 && greatest_[node] < value; node /= 2) {
      greatest_[node] = value;
    }
  }

  void erase(std::size_t slot) {
    key value = nothing;
    for (std::size_t node = leaves_ + slot; node > 0 && greatest_[node] != value; node /= 2) {
      greatest_[node] = value;
      value = std::max(value, greatest_[node ^ 1]);
    }
  }

  /// The greatest key in the first `count` positions, or `nothing`.
  [[nodiscard]] key greatest_before(std::size_t count) const {
    key best = nothing;
    for (std::size_t node = leaves_ + count; node > 1; node /= 2) {
      best = std::max(best, node % 2 == 1 ? greatest_[node - 1] : nothing);
    }
    return best;
  }

  /// The first position from `from` on whose key is at least `least`, or a number past every
  /// position.
  [[nodiscard]] std::size_t first_reaching(key least, std::size_t from = 0) const {
    std::size_t node = leaves_ + from;
    node >>= std::countr_zero(node);
    while (greatest_[node] < least) {
      if (std::has_single_bit(++node)) return leaves_;
      node >>= std::countr_zero(node);
    }
    while (node < leaves_) node = 2 * node + (greatest_[2 * node] < least ? 1 : 0);
    return node - leaves_;
  }

 private:
  std::size_t leaves_;
  buffer<key> greatest_;
};

}  // namespace pairscope::detail
