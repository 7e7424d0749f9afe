#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <array>
#include <cstddef>

#include "pairscope/detail/support/validate.hpp"
#include "pairscope/detail/trees/range_layer.hpp"
#include "pairscope/geometry/aabb.hpp"
#include "pairscope/structures/concepts.hpp"

namespace pairscope {

/// A range tree with fractional cascading, built from a span of points: a `range_structure`.
/// O(n log^(D-1) n) memory and build; t answers cost O(log^(D-1) n + t), on every input.
template <coordinate T, std::size_t D>
  requires(D >= 2)
class range_tree : public detail::layered<std::array<T, D>, detail::range_layer_for<T, D, 0>> {
 public:
  using range_tree::layered::layered;

  /// Visits the points in the closed range.
  template <item_visitor Visitor>
  search_status report(const aabb<T, D>& range, Visitor&& visit) const {
    detail::require_window(range);
    return this->search(range, visit);
  }
};

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
