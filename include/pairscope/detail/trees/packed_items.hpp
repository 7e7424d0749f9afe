#pragma once

// The implementation of the public `packed_tree` and `packed_point_tree`. It sorts the items along
// the Hilbert curve into a `leaf_tree`, and reports them by their positions in the user's span.

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/trees/checked_items.hpp"
#include "pairscope/detail/trees/leaf_tree.hpp"
#include "pairscope/detail/trees/spatial_order.hpp"

namespace pairscope::detail {

template <coordinate T, std::size_t D, item_lanes Lanes>
class packed_items {
 public:
  packed_items() = default;

  /// Throws `invalid_object` for an item that is inverted or not finite.
  PAIRSCOPE_NOINLINE explicit packed_items(std::span<const typename Lanes::item> items)
      : positions_(spatial_order<D>(checked_items(items).size(), lane_count,
                                    [&](std::size_t index) { return box_of(items[index]); })),
        tree_(items, {}, positions_.data()) {}

  /// Visits the items that meet the probe, which may be inverted on its last axis.
  template <item_visitor Visitor>
  search_status report(const aabb<T, D>& probe, Visitor&& visit) const {
    require_window(probe, true);
    return tree_.find(probe, [&](std::size_t leaf, lane_mask hits) {
      const std::uint32_t* const positions = &positions_[leaf * lane_count];
      while (hits != 0) {
        if (!proceed(visit, positions[pop_lane(hits)])) return false;
      }
      return true;
    });
  }

  /// Visits the items that contain the point.
  template <item_visitor Visitor>
  search_status stab(const std::array<T, D>& point, Visitor&& visit) const {
    return report(point_box(point), visit);
  }

  [[nodiscard]] std::size_t size() const noexcept { return positions_.size(); }
  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(positions_, tree_); }

  void fields(field_visitor auto& visit) const { visit(positions_, tree_); }

 private:
  buffer<std::uint32_t> positions_;
  leaf_tree<T, D, Lanes> tree_;
};

}  // namespace pairscope::detail
