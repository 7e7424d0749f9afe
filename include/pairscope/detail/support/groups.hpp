#pragma once

// Many lists of 32-bit numbers, stored in one flat array with an offset for each list (the
// compressed sparse row layout).

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>

#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

using member_span = std::span<const std::uint32_t>;

/// The `count` consecutive integers that start at `from`.
PAIRSCOPE_NOINLINE inline buffer<std::uint32_t> first_numbers(std::size_t count,
                                                              std::uint32_t from = 0) {
  buffer<std::uint32_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), from);
  return numbers;
}

/// A pseudo-random number below `count`, which is at most 2^32. Consecutive draws are spread
/// evenly.
constexpr std::size_t scattered(std::uint64_t draw, std::size_t count) {
  return static_cast<std::size_t>(((draw + 1) * 0x9e3779b97f4a7c15 >> 32) * count >> 32);
}

/// Numbered lists of members in one flat array. Each list keeps the order it was filled in.
class groups {
 public:
  groups() = default;

  /// Makes `count` lists. `fill(add)` must call `add(group, member)` for every entry. It runs
  /// twice, first to count the entries and then to store them.
  template <class Fill>
    requires std::invocable<const Fill&, void (*)(std::size_t, std::uint32_t)>
  groups(std::size_t count, const Fill& fill) : starts_(count + 2, 0) {
    fill([&](std::size_t group, std::uint32_t /*member*/) { ++starts_[group + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    members_.resize(starts_.back());
    fill([&](std::size_t group, std::uint32_t member) { members_[starts_[group + 1]++] = member; });
    starts_.pop_back();
  }

  [[nodiscard]] member_span operator[](std::size_t group) const {
    return {members_.data() + starts_[group], members_.data() + starts_[group + 1]};
  }

  void fields(field_visitor auto& visit) const { visit(starts_, members_); }

 private:
  buffer<std::size_t> starts_;
  buffer<std::uint32_t> members_;
};

}  // namespace pairscope::detail
