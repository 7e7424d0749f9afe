#pragma once

// Computes a newcomer's contact zones: up to two boxes around the places where it may meet older
// dense objects. A query searches for the newcomer's partners only if its window meets a zone. So a
// long bar that crosses a lattice at each end has two small zones, and costs nothing to a window
// between them.

#include <algorithm>
#include <array>
#include <cstddef>

#include "pairscope/detail/exact/real.hpp"
#include "pairscope/detail/support/buffer.hpp"
#include "pairscope/detail/trees/dynamic_tree.hpp"

namespace pairscope::detail {

/// Two disjoint boxes, of which either may be empty.
template <std::size_t D>
using zone_pair = std::array<bounds_in<D>, 2>;

/// Returns boxes that together cover the overlaps of `box` with the items of a tree, but those with
/// the label `unwanted`. It opens at most eight nodes for each level, those with the largest
/// overlap first, so even a pile costs only a logarithm. A node that stays unopened contributes its
/// whole overlap with `box`.
template <std::size_t D, tree_kind Kind>
buffer<bounds_in<D>> contacts_of(const bounds_in<D>& box, const dynamic_tree<D, Kind>& tree,
                                 id_pair unwanted, function_ref<bool(id_pair)> is_ignored) {
  using node = dynamic_node<D, Kind>;
  struct part {
    double size;
    const node* below;
    bounds_in<D> common;
  };
  // An overlap's volume as a share of the volume of `box`. A flat overlap still counts a little.
  const auto size_of = [&](const bounds_in<D>& common) {
    double size = 1;
    for (std::size_t axis = 0; axis < D; ++axis) {
      const double side = box.hi[axis] / 2 - box.lo[axis] / 2;
      if (side > 0) size *= (common.hi[axis] / 2 - common.lo[axis] / 2) / side + 0x1p-20;
    }
    return size;
  };
  const auto smaller = [](const part& a, const part& b) { return a.size < b.size; };

  buffer<bounds_in<D>> contacts;
  if (tree.root() == nullptr) return contacts;
  buffer<part> unopened{{1, tree.root(), box}};
  for (std::size_t budget = 8 * (tree.root()->level + 1); budget > 0 && !unopened.empty();
       --budget) {
    std::ranges::pop_heap(unopened, smaller);
    const node& own = *unopened.back().below;
    unopened.pop_back();
    for (lane_mask lanes = own.meeting(box, unwanted); lanes != 0;) {
      const std::size_t lane = pop_lane(lanes);
      const bounds_in<D> common = overlap(box, own.box_at(lane));
      if (own.is_leaf()) {
        if (is_ignored(own.links[lane].item)) continue;
        if (common == box) return {box};
        contacts.push_back(common);
      } else {
        unopened.push_back({size_of(common), &own.child(lane), common});
        std::ranges::push_heap(unopened, smaller);
      }
    }
  }
  for (const part& each : unopened) contacts.push_back(each.common);
  return contacts;
}

/// Splits the boxes at the widest gap on any axis, and returns the hull of each side. If there is
/// no gap, the second zone is empty.
template <std::size_t D>
zone_pair<D> zones_around(buffer<bounds_in<D>> contacts) {
  bounds_in<D> all = no_bounds_in<D>;
  for (const bounds_in<D>& each : contacts) all = hull(all, each);
  double widest = 0;  // as a share of the hull
  std::size_t cut_axis = 0;
  double cut = infinity;
  for (std::size_t axis = 0; axis < D; ++axis) {
    std::ranges::sort(contacts, {}, [&](const bounds_in<D>& each) { return each.lo[axis]; });
    const double side = all.hi[axis] / 2 - all.lo[axis] / 2;
    double reached = all.lo[axis];
    for (const bounds_in<D>& each : contacts) {
      if (const double gap = each.lo[axis] / 2 - reached / 2; gap > 0 && gap / side > widest) {
        widest = gap / side;
        cut_axis = axis;
        cut = each.lo[axis];
      }
      reached = std::max(reached, each.hi[axis]);
    }
  }
  zone_pair<D> zones{no_bounds_in<D>, no_bounds_in<D>};
  for (const bounds_in<D>& each : contacts) {
    bounds_in<D>& zone = zones[each.lo[cut_axis] < cut ? 0 : 1];
    zone = hull(zone, each);
  }
  return zones;
}

}  // namespace pairscope::detail
