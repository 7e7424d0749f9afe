#pragma once

#include <cstddef>
#include <cstdint>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/policy.hpp"
#include "pairscope/report/pair_sink.hpp"
#include "pairscope/seeds/objects.hpp"
#include "pairscope/seeds/seed_set.hpp"
#include "pairscope/simd/block_join.hpp"
#include "pairscope/simd/lanes.hpp"

namespace pairscope::detail {

/// Step 2 of the paper: from seeds to pairs. A seed reports each partner in the window, unless that
/// is a seed with a lower number, so each pair comes once.
template <class Policy, std::size_t D>
  requires search_policy<Policy, D>
class partner_search {
 public:
  partner_search(const searchable_objects<Policy, D>& objects, const key_box<D>& window,
                 const seed_set& seeds, pair_sink& sink)
      : objects_(objects), window_(window), seeds_(seeds), sink_(sink), batch_(sink) {}

  /// Requires seeds that meet the window. Returns false if the sink stopped it.
  bool report(seed_group group) {
    if constexpr (searchable_objects<Policy, D>::in_leaves) {
      return join(group);
    } else {
      while (group.lanes != 0) {
        if (!probe(static_cast<std::uint32_t>(group.leaf * lane_count + pop_lane(group.lanes)))) {
          return false;
        }
      }
      return true;
    }
  }

  bool flush() { return batch_.flush(); }

 private:
  [[nodiscard]] pair_order order_for(std::size_t colour) const {
    if (objects_.colour_count == 1) return pair_order::ascending;
    return colour == 0 ? pair_order::own_first : pair_order::own_second;
  }

  /// One search for one seed.
  bool probe(std::uint32_t seed) {
    const pair_order order = order_for(objects_.colour_of(seed));
    const auto report_partner = [&](std::uint32_t other) {
      if (other < seed && (seeds_.lanes_of(other / lane_count) >> other % lane_count & 1) != 0) {
        return true;
      }
      return batch_.add(ordered_pair(objects_.ids[seed], objects_.ids[other], order));
    };
    const search_status status =
        objects_.report_partners(seed, overlap(objects_.boxes[seed], window_), report_partner);
    sink_.work.nodes_visited += status.nodes_visited;
    return !status.stopped;
  }

  /// One search for all the seeds of a leaf. Boxes that meet each other and each meet the window
  /// also meet in it, so the window is tested once for a leaf and not for each pair.
  bool join(seed_group group) {
    const std::size_t start = std::size_t{group.leaf} * lane_count;
    const std::size_t colour = objects_.colour_of(start);
    const std::size_t other_colour = objects_.opposite(colour);
    const std::size_t other_start = objects_.first(other_colour) / lane_count;
    const auto& own = objects_.leaves(colour).leaf((start - objects_.first(colour)) / lane_count);
    const auto& others = objects_.leaves(other_colour);
    const pair_order order = order_for(colour);

    lane_mask rest = group.lanes;
    key_box<D> reach = own.get(pop_lane(rest));
    while (rest != 0) reach = hull(reach, own.get(pop_lane(rest)));

    const auto on_leaf = [&](std::size_t index, lane_mask nearby, lane_mask candidates) {
      const std::size_t leaf = other_start + index;
      if (nearby == 0) return true;
      if (leaf < group.leaf) candidates &= ~seeds_.lanes_of(leaf);
      return candidates == 0 ||
             batch_.add_join<D>({&own, &objects_.ids[start], nearby},
                                {&others.leaf(index), &objects_.ids[leaf * lane_count], candidates},
                                order);
    };
    return others.join(own, group.lanes, overlap(reach, window_), 0, sink_.work.nodes_visited,
                       on_leaf);
  }

  const searchable_objects<Policy, D>& objects_;
  key_box<D> window_;
  const seed_set& seeds_;
  pair_sink& sink_;
  pair_batch batch_;
};

}  // namespace pairscope::detail
