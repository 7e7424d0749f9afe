#pragma once

// Divides shapes into groups of like scale for `region_seeds`. One grid over a scene with a far
// outlier would be too coarse to tell the small shapes apart, so each group gets its own.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/exact/real.hpp"
#include "pairscope/detail/support/groups.hpp"
#include "pairscope/detail/support/sort.hpp"
#include "pairscope/detail/trees/leaf_tree.hpp"

namespace pairscope::detail {

using shape_group = buffer<std::uint32_t>;

/// Half the longer side, which cannot overflow.
inline double half_size(const bounding_box& box) {
  return std::max(box.hi[0] / 2 - box.lo[0] / 2, box.hi[1] / 2 - box.lo[1] / 2);
}

inline bounding_box hull_of(std::span<const bounding_box> bounds, member_span members) {
  bounding_box all = no_bounds;
  for (const std::uint32_t index : members) all = hull(all, bounds[index]);
  return all;
}

/// Cuts a group at every gap of at least twice `half_gap` between its bounds: first on x, and then
/// each piece on y. Each piece keeps the order of `members`.
PAIRSCOPE_COLD inline buffer<shape_group> cut_at_gaps(std::span<const bounding_box> bounds,
                                                      shape_group members, double half_gap) {
  buffer<shape_group> parts;
  parts.push_back(std::move(members));
  for (std::size_t axis = 0; axis < 2; ++axis) {
    for (const shape_group& whole : std::exchange(parts, {})) {
      buffer<std::uint32_t> part_of(whole.size());
      double reach = -infinity;
      for (const auto [low, at] : sorted_by(
               whole.size(), [&](std::size_t each) { return bounds[whole[each]].lo[axis]; })) {
        if (low > reach && low / 2 - reach / 2 >= half_gap) parts.emplace_back();
        part_of[at] = static_cast<std::uint32_t>(parts.size() - 1);
        reach = std::max(reach, bounds[whole[at]].hi[axis]);
      }
      for (std::size_t at = 0; at < whole.size(); ++at) parts[part_of[at]].push_back(whole[at]);
    }
  }
  return parts;
}

/// Cuts shapes into groups, so that no group has a *crowd*: many neighbouring shapes that are too
/// small for the group's grid. A *straddler* is a shape whose bounds reach a crowd that was taken
/// out of its group. Two shapes of different groups can meet only if one is a straddler, and then
/// only within its `zone`.
class scale_groups {
 public:
  struct straddler {
    std::uint32_t shape;
    bounding_box zone;
  };

  PAIRSCOPE_NOINLINE explicit scale_groups(std::span<const bounding_box> bounds) : bounds_(bounds) {
    for (waiting_.push_back(first_numbers(bounds.size())); !waiting_.empty();) {
      shape_group next = std::move(waiting_.back());
      waiting_.pop_back();
      if (!divide(next)) groups.push_back(std::move(next));
    }
  }

  buffer<shape_group> groups;
  buffer<straddler> straddlers;

 private:
  static constexpr std::size_t crowd = 32;

  [[nodiscard]] shape_group smaller_than(double size, shape_group members) const {
    members.erase_if([&](std::uint32_t index) { return half_size(bounds_[index]) >= size; });
    return members;
  }

  bool divide(const shape_group& members) {
    const double side = half_size(hull_of(bounds_, members));
    const std::size_t tiny = smaller_than(side * 0x1p-24, members).size();
    if (tiny < crowd) return false;
    buffer<shape_group> apart = cut_at_gaps(bounds_, members, side / 64);
    if (apart.size() == 1) {
      // Each large shape may become a straddler. A few straddlers cost little, but many are worth
      // it only where the grid would fail.
      const bool has_few_large = tiny < members.size() && members.size() - tiny <= crowd;
      apart = take_out_crowds(members, side * (has_few_large ? 0x1p-24 : 0x1p-42));
    }
    for (shape_group& part : apart) waiting_.push_back(std::move(part));
    return !apart.empty();
  }

  /// Returns each crowd of shapes smaller than `size`, and then the remaining shapes as one group.
  /// Returns no groups if there is no crowd.
  PAIRSCOPE_COLD buffer<shape_group> take_out_crowds(shape_group members, double size) {
    buffer<shape_group> parts;
    buffer<bounding_box> hulls;
    shape_group taken;
    for (shape_group& part : cut_at_gaps(bounds_, smaller_than(size, members), size)) {
      if (part.size() < crowd || part.size() == members.size()) continue;
      hulls.push_back(hull_of(bounds_, part));
      taken.append(part);
      parts.push_back(std::move(part));
    }
    if (parts.empty()) return parts;
    std::ranges::sort(taken);
    members.erase_if([&](std::uint32_t index) { return std::ranges::binary_search(taken, index); });

    const leaf_tree<double, 2> crowds(hulls);
    for (const std::uint32_t index : members) {
      bounding_box zone = no_bounds;
      const auto widen = [&](std::size_t leaf, lane_mask hits) {
        while (hits != 0) zone = hull(zone, crowds.leaf(leaf).get(pop_lane(hits)));
        return true;
      };
      if (crowds.find(bounds_[index], widen, {256}).stopped) zone = whole_plane;
      if (!is_empty(zone)) straddlers.push_back({index, overlap(zone, bounds_[index])});
    }
    if (!members.empty()) parts.push_back(std::move(members));
    return parts;
  }

  std::span<const bounding_box> bounds_;
  buffer<shape_group> waiting_;
};

}  // namespace pairscope::detail
