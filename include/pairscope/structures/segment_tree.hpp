#pragma once

#include "pairscope/support/hide_macros.hpp"

#include <cstddef>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/geometry/validate.hpp"
#include "pairscope/structures/concepts.hpp"
#include "pairscope/structures/layers/segment_layer.hpp"

namespace pairscope {

/// A hereditary segment tree, built from a span of boxes or axis-parallel segments: an
/// `intersection_structure`. O(n log^(D-1) n) memory; t answers cost O(log^D n + t log n), on every
/// input.
template <coordinate T, std::size_t D>
  requires(D >= 1)
class segment_tree : public detail::layered_boxes<T, D, true> {
 public:
  using segment_tree::layered::layered;

  /// Visits the boxes that meet the closed probe. If the probe is inverted on its last axis, the
  /// boxes must span the gap there.
  template <item_visitor Visitor>
  search_status report(const aabb<T, D>& probe, Visitor&& visit) const {
    detail::require_window(probe, true);
    return this->search(probe, visit);
  }
};

}  // namespace pairscope

#include "pairscope/support/restore_macros.hpp"
