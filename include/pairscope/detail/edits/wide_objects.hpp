#pragma once

// The objects of an editable index that are *wide*: their own clearance is above the common one.
// The index knows a pair by the overlap of its objects' `bounds`. A wide object's pair may lie
// outside that box, by at most the object's *excess*, which is half of the difference. So a query
// widens its window by the greatest excess of the objects that reach it.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/objects/object_list.hpp"
#include "pairscope/detail/trees/dynamic_tree.hpp"

namespace pairscope::detail {

/// Objects whose excesses are within a factor of four share a tree, so that a great one widens only
/// the windows that it reaches. Its members need the standard mode.
template <std::size_t D>
class wide_objects {
 public:
  /// Does nothing unless the object is wide. It must have bounds. O(log n).
  template <object_list List>
  void add(const List& list, std::uint32_t slot) {
    const double excess = excess_of(list.clearances, slot);
    if (excess == 0) return;
    band* own = band_for(excess);
    if (own == bands_.end()) own = &bands_.emplace_back();
    own->excess = std::max(own->excess, excess);
    own->tree.insert(list.bounds(slot, list.clearances.of(slot)), {slot, 0});
  }

  void remove(std::uint32_t slot) noexcept {
    for (band& each : bands_) each.tree.erase(slot);
  }

  /// Adapts a window to the pairs of wide objects.
  [[nodiscard]] rough_window<D> widened(rough_window<D> window, std::uint64_t& work) const {
    double reaching = 0;  // the greatest excess of an object that may have a pair in the window
    double nearby = 0;    // and of one whose `bounds` may meet the window
    for (const band& each : bands_) {
      const auto has_one_in = [&](const bounds_in<D>& range) {
        return !each.tree.for_each_meeting(range, work,
                                           [](id_pair, const bounds_in<D>&) { return false; });
      };
      if (each.excess <= reaching || !has_one_in(moved_out(window.outer, 2 * each.excess)))
        continue;
      nearby = std::max(nearby, each.excess);
      if (has_one_in(window.outer)) reaching = each.excess;
    }
    if (nearby == 0) return window;
    return {moved_out(window.outer, reaching), moved_out(window.inner, -nearby), false};
  }

  void fields(field_visitor auto& visit) const { visit(bands_); }

 private:
  struct band {
    double excess = 0;  // the greatest that it has held
    dynamic_tree<D, tree_kind::tracked> tree;

    void fields(field_visitor auto& visit) const { visit(excess, tree); }
  };

  /// An upper bound, with room for the rounding of the object's bounds.
  static double excess_of(const clearance_list& clearances, std::size_t slot) {
    const double own = clearances.of(slot);
    const double common = clearances.common();
    return own > common ? rounded_up_sum((own - common) / 2, own * 0x1p-44) : 0;
  }

  /// Moves each finite side outward by more than `distance`, or inward if that is negative.
  static bounds_in<D> moved_out(bounds_in<D> box, double distance) {
    const auto step_from = [&](double side) {
      return std::isinf(side) ? 0 : distance + std::copysign(side * 0x1p-44, distance);
    };
    for (std::size_t axis = 0; axis < D; ++axis) {
      box.lo[axis] -= step_from(box.lo[axis]);
      box.hi[axis] += step_from(box.hi[axis]);
    }
    return box;
  }

  band* band_for(double excess) {
    const auto size_of = [](double each) { return std::ilogb(each) >> 1; };
    return std::find_if(bands_.begin(), bands_.end(),
                        [&](const band& each) { return size_of(each.excess) == size_of(excess); });
  }

  buffer<band> bands_;
};

}  // namespace pairscope::detail
