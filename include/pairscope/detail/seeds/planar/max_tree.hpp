#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>

#include "pairscope/detail/support/boxes.hpp"
#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

/// Slots that each hold a key or nothing, with O(log n) searches by greatest key.
class max_tree {
 public:
  static constexpr key nothing = -1;

  explicit max_tree(std::size_t size) : leaves_(std::bit_ceil(size + 1)) {
    greatest_.assign(2 * leaves_, nothing);
  }

  /// Fills an empty slot.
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

  /// The greatest key in the first `count` slots.
  [[nodiscard]] key greatest_before(std::size_t count) const {
    key best = nothing;
    for (std::size_t node = leaves_ + count; node > 1; node /= 2) {
      best = std::max(best, node % 2 == 1 ? greatest_[node - 1] : nothing);
    }
    return best;
  }

  /// The first slot from `from` on with a key of at least `least`, or a number past every slot.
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
