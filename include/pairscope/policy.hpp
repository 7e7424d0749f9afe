#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <concepts>
#include <cstddef>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/structures/concepts.hpp"
#include "pairscope/structures/packed_tree.hpp"
#include "pairscope/structures/point_enclosure.hpp"
#include "pairscope/structures/range_tree.hpp"
#include "pairscope/structures/segment_tree.hpp"

namespace pairscope {

/// Names the structures under an engine of `D` dimensions. To replace one role, derive from a
/// policy and declare that alias again.
template <class Policy, std::size_t D = 2>
concept search_policy =
    range_structure<typename Policy::template range_search<D>, D> &&
    enclosure_structure<typename Policy::template enclosure_search<D>, D> &&
    intersection_structure<typename Policy::template intersection_search<D>, D> &&
    std::same_as<decltype(Policy::caches_pairs), const bool>;

namespace policy {

/// Flat, wide, vectorised trees and the pair cache: the fastest in practice.
struct packed {
  template <std::size_t D>
  using range_search = packed_point_tree<key, D>;
  template <std::size_t D>
  using enclosure_search = packed_tree<key, D>;
  template <std::size_t D>
  using intersection_search = packed_tree<key, D>;
  static constexpr bool caches_pairs = true;
};

/// Output-sensitive bounds on every input, for more memory and a larger constant.
struct worst_case {
  template <std::size_t D>
  using range_search = range_tree<key, D>;
  template <std::size_t D>
  using enclosure_search = point_enclosure<key, D>;
  template <std::size_t D>
  using intersection_search = segment_tree<key, D>;
  static constexpr bool caches_pairs = false;
};

}  // namespace policy
}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
