#pragma once

#include "pairscope/support/hide_macros.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/geometry/validate.hpp"
#include "pairscope/simd/lanes.hpp"
#include "pairscope/structures/checked_items.hpp"
#include "pairscope/structures/concepts.hpp"
#include "pairscope/structures/packed/leaf_tree.hpp"
#include "pairscope/structures/packed/spatial_order.hpp"
#include "pairscope/support/buffer.hpp"
#include "pairscope/support/function_ref.hpp"

namespace pairscope {
namespace detail {

template <coordinate T, std::size_t D, item_lanes Lanes>
class packed_items {
 public:
  packed_items() = default;

  /// Throws `invalid_object` for an item that is inverted or not finite.
  explicit packed_items(std::span<const typename Lanes::item> items)
      : positions_(spatial_order<D>(checked_items(items).size(), lane_count,
                                    [&](std::size_t index) { return box_of(items[index]); })),
        tree_(items.size(), [&](std::size_t at) { return items[positions_[at]]; }) {}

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

 private:
  buffer<std::uint32_t> positions_;
  leaf_tree<T, D, Lanes> tree_;
};

}  // namespace detail

/// A flat 16-way tree of boxes in Hilbert order: an `intersection_structure` and an
/// `enclosure_structure`. Linear memory and an O(n log n) build; a search is quick in practice but
/// has no bound below O(n). Coordinates of type `key` use the vector kernels.
template <coordinate T, std::size_t D>
  requires(D == 2 || D == 3)
class packed_tree : public detail::packed_items<T, D, detail::box_lanes<T, D>> {
 public:
  using packed_tree::packed_items::packed_items;
};

/// The same over points, in half the memory: a `range_structure`.
template <coordinate T, std::size_t D>
  requires(D == 2 || D == 3)
class packed_point_tree : public detail::packed_items<T, D, detail::point_lanes<T, D>> {
 public:
  using packed_point_tree::packed_items::packed_items;
};

}  // namespace pairscope

#include "pairscope/support/restore_macros.hpp"
