#pragma once

// Fractional cascading for the range tree and the segment tree. In place of pointers between lists,
// one bit for each entry says whether the entry is in a sublist. Counting bits then turns a
// position in the list into a position in the sublist.

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/simd/lanes.hpp"
#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

/// A bit vector that counts the ones before any position in constant time.
class ranked_bits {
 public:
  ranked_bits() = default;

  /// Calls `bit_at` for each position, in rising order.
  template <std::predicate<std::size_t> BitAt>
  ranked_bits(std::size_t size, const BitAt& bit_at) : words_(size / 32 + 1) {
    std::uint32_t ones = 0;
    for (std::size_t index = 0; index < words_.size(); ++index) {
      std::uint32_t bits = 0;
      for (std::size_t at = index * 32; at < std::min(size, index * 32 + 32); ++at) {
        bits |= static_cast<std::uint32_t>(bit_at(at)) << at % 32;
      }
      words_[index] = {ones, bits};
      ones += static_cast<std::uint32_t>(lanes_in(bits));
    }
  }

  [[nodiscard]] bool empty() const { return words_.empty(); }

  [[nodiscard]] std::size_t ones_before(std::size_t place) const {
    const word own = words_[place / 32];
    return own.ones_before + lanes_in(own.bits & ((1U << place % 32) - 1));
  }

  void fields(field_visitor auto& visit) const { visit(words_); }

 private:
  struct word {
    std::uint32_t ones_before;
    std::uint32_t bits;
  };

  buffer<word> words_;
};

/// `entries` is one level of a binary tree, whose nodes hold `node_size` entries each, side by
/// side. Distributes each node's entries to its two children in `next`, keeping their order, and
/// returns which entries went right.
template <std::copyable Entry, std::predicate<const Entry&> GoesRight>
ranked_bits deal_to_children(const buffer<Entry>& entries, std::size_t node_size,
                             const GoesRight& goes_right, buffer<Entry>& next) {
  std::array<std::size_t, 2> place{};
  return ranked_bits(entries.size(), [&](std::size_t at) {
    if ((at & (node_size - 1)) == 0) place = {at, at + node_size / 2};
    const bool right = goes_right(entries[at]);
    next[place[right ? 1 : 0]++] = entries[at];
    return right;
  });
}

}  // namespace pairscope::detail
