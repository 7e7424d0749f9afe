#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <cstddef>

#include "pairscope/detail/trees/packed_items.hpp"

namespace pairscope {

/// A flat 16-way tree of boxes in Hilbert order: an `intersection_structure` and an
/// `enclosure_structure`. Linear memory and an O(n log n) build; a search is quick in practice but
/// has no bound below O(n). Coordinates of type `key` use the vector kernels.
template <coordinate T, std::size_t D>
  requires(D == 2 || D == 3)
class packed_tree : public detail::packed_items<T, D, detail::box_lanes<T, D>> {
 public:
  using packed_tree::packed_items::packed_items;
};

/// A `packed_tree` of points, in half the memory: a `range_structure`.
template <coordinate T, std::size_t D>
  requires(D == 2 || D == 3)
class packed_point_tree : public detail::packed_items<T, D, detail::point_lanes<T, D>> {
 public:
  using packed_point_tree::packed_items::packed_items;
};

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
