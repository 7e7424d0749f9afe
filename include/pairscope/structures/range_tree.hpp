#pragma once

#include "pairscope/support/hide_macros.hpp"

#include <array>
#include <cstddef>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/geometry/validate.hpp"
#include "pairscope/structures/concepts.hpp"
#include "pairscope/structures/layers/range_layer.hpp"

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

#include "pairscope/support/restore_macros.hpp"
