#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pairscope {

/// The ids of two objects that meet. With one set `first < second`; with two, `first` is from the
/// first range and `second` from the second.
struct id_pair {
  std::uint32_t first;
  std::uint32_t second;

  friend constexpr std::strong_ordering operator<=>(const id_pair&, const id_pair&) = default;
};

/// The work of one query, as `explain` counts it.
struct query_work {
  std::uint64_t seeds = 0;          ///< Distinct objects in the seed set.
  std::uint64_t nodes_visited = 0;  ///< Tree nodes, scanned blocks and exact tests.
  std::uint64_t cached_pairs = 0;   ///< Pairs that came from the pair cache.
  std::uint64_t pairs = 0;          ///< Pairs in all.

  friend constexpr bool operator==(const query_work&, const query_work&) = default;
};

/// What `editable::take_changes` returns. Each list is sorted.
struct pair_changes {
  std::vector<id_pair> appeared;
  std::vector<id_pair> vanished;
};

/// Two groups that clash, as `group_pairs` gives them. With one set `first < second`; with two,
/// `first` is a group of the first set.
struct group_pair {
  std::uint64_t first;
  std::uint64_t second;
  id_pair example;  ///< One pair of those groups, as the index reports it.

  friend constexpr std::strong_ordering operator<=>(const group_pair&, const group_pair&) = default;
};

/// What `closest` returns.
template <std::size_t D>
struct closest_points {
  std::array<double, D> on_first;
  std::array<double, D> on_second;
  double distance;
};

}  // namespace pairscope
