#pragma once

// The set in which `dense_search` remembers the seeds of one query. It starts as a short list, so
// that a query with few seeds does not pay for clearing a bitmap over all dense objects.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

/// A growing set of numbers below `count`.
class number_set {
 public:
  explicit number_set(std::size_t count) : count_(count) {}

  [[nodiscard]] PAIRSCOPE_INLINE bool contains(std::uint32_t number) const {
    if (!bits_.empty()) return (bits_[number / 64] >> number % 64 & 1) != 0;
    return std::count(few_.data(), few_.data() + listed_, number) != 0;
  }

  void add(std::uint32_t number) {
    few_[listed_++] = number;
    if (bits_.empty() && listed_ < few_.size() && listed_ < count_ / 4096) return;
    if (bits_.empty()) bits_.resize(count_ / 64 + 1, 0);
    for (; listed_ > 0; --listed_)
      bits_[few_[listed_ - 1] / 64] |= std::uint64_t{1} << few_[listed_ - 1] % 64;
  }

 private:
  std::size_t count_;
  std::size_t listed_ = 0;
  std::array<std::uint32_t, 16> few_{};
  buffer<std::uint64_t> bits_;
};

}  // namespace pairscope::detail
