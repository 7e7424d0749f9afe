#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <cstddef>

#include "pairscope/detail/support/validate.hpp"
#include "pairscope/detail/trees/segment_layer.hpp"
#include "pairscope/geometry/aabb.hpp"
#include "pairscope/structures/concepts.hpp"

namespace pairscope {

/// A hereditary segment tree, built from a span of boxes or axis-parallel segments: an
/// `intersection_structure`. O(n log^(D-1) n) memory; t answers cost
/// O(log^(D-1) n + (t + 1) log n), on every input.
template <coordinate T, std::size_t D>
  requires(D >= 1)
class segment_tree : public detail::layered_boxes<T, D, true> {
 public:
  using segment_tree::layered::layered;

  /// Visits the boxes that meet the closed probe. If the probe is inverted on its last axis, a box
  /// must cover the whole interval from `probe.hi` to `probe.lo` on that axis.
  template <item_visitor Visitor>
  search_status report(const aabb<T, D>& probe, Visitor&& visit) const {
    detail::require_window(probe, true);
    return this->search(probe, visit);
  }
};

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
