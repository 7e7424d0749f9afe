#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <array>
#include <cstddef>

#include "pairscope/detail/support/validate.hpp"
#include "pairscope/detail/trees/segment_layer.hpp"
#include "pairscope/geometry/aabb.hpp"
#include "pairscope/structures/concepts.hpp"

namespace pairscope {

/// A plain segment tree, built from a span of boxes: an `enclosure_structure`. O(n log^(D-1) n)
/// memory, and linear for short boxes; t answers cost O(log^(D-1) n + (t + 1) log n), on every
/// input.
template <coordinate T, std::size_t D>
  requires(D >= 1)
class point_enclosure : public detail::layered_boxes<T, D, false> {
 public:
  using point_enclosure::layered::layered;

  /// Visits the closed boxes that contain the point.
  template <item_visitor Visitor>
  search_status stab(const std::array<T, D>& point, Visitor&& visit) const {
    detail::require_window(detail::point_box(point));
    return this->search(detail::point_box(point), visit);
  }
};

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
