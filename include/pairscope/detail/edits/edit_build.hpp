#pragma once

// Builds an `edit_state` from all its objects at once, for a constructor, a large batch or a
// shrinking. It counts each object's neighbours, which are the objects whose bounds meet its own,
// to tell light objects from dense ones. It then stores the pairs that have a light object, and
// settles the dense objects. All memory is charged to the current meter.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/edits/edit_state.hpp"
#include "pairscope/detail/trees/spatial_order.hpp"

namespace pairscope::detail {

template <built_pipeline Pipeline>
edit_state<Pipeline>::edit_state(live_objects<typename Pipeline::list> given,
                                 const build_step& step)
    : objects(std::move(given)) {
  const std::size_t count = sort_in_space(step.part(0, 0.15));
  const auto entry_at = [&](std::size_t slot) -> typename light_tree::entry {
    return {objects.geometry().bounds(slot), {{static_cast<std::uint32_t>(slot), 0}}, {}};
  };
  light_ = light_tree(count, entry_at, step.part(0.15, 0.2));

  if constexpr (Pipeline::caches_pairs) {
    // The last two bounds make the lists of neighbours fit in memory, and keep the pairs of one
    // pile of light objects to a small share of it.
    const std::size_t room = current_meter->available();
    most_crowding_ = std::min(
        {objects.settings().cache_bytes_per_object / 16, std::size_t{256}, room / 32 / (count + 1),
         static_cast<std::size_t>(std::sqrt(static_cast<double>(room))) / 32});
  }
  buffer<buffer<id_pair>> lists = list_neighbours(count, step.part(0.2, 0.4));
  fit_crowding(count);

  for (std::uint32_t slot = 0; slot < count; ++slot) {
    objects[slot].is_dense = objects[slot].crowding > most_crowding_;
    if (objects[slot].is_dense)
      dense.add(objects, slot, objects.geometry().bounds(slot), origin::build);
  }
  if (dense.size() > 0) {
    buffer<std::uint32_t> lights = first_numbers(count);
    lights.erase_if([&](std::uint32_t slot) { return objects[slot].is_dense; });
    light_ = {};
    light_ = light_tree(
        lights.size(), [&](std::size_t at) { return entry_at(lights[at]); }, step.part(0.4, 0.4));
  }
  store_pairs(std::move(lists), step.part(0.4, 0.7));
  dense.settle(objects, step.part(0.7, 1));
}

/// Gives the objects new slots in spatial order, with those that can meet nothing last. Returns the
/// number of the others.
template <built_pipeline Pipeline>
std::size_t edit_state<Pipeline>::sort_in_space(const build_step& step) {
  const auto bounds_of = [&](std::size_t slot) { return objects.geometry().bounds(slot); };
  buffer<std::uint32_t> order;
  buffer<std::uint32_t> voids;
  order.reserve(objects.size());
  for (std::uint32_t slot = 0; slot < objects.size(); ++slot)
    (is_empty(bounds_of(slot)) ? voids : order).push_back(slot);
  order = spatial_order<dimension>(order, light_tree::packed_size, bounds_of, step);
  order.append(voids);
  objects = objects.gathered(order);
  return order.size() - voids.size();
}

/// Sets each object's `crowding`, counting no further than `most_crowding_ + 1`. Returns a pair
/// (object, neighbour) for each neighbour of each object within that limit.
template <built_pipeline Pipeline>
buffer<buffer<id_pair>> edit_state<Pipeline>::list_neighbours(std::size_t count,
                                                              const build_step& step) {
  constexpr std::size_t grain = 1024;
  buffer<buffer<id_pair>> lists(blocks_for(count, grain));
  step.for_each_run(count, grain, [&](std::size_t begin, std::size_t end) {
    buffer<id_pair>& list = lists[begin / grain];
    std::uint64_t work = 0;
    for (auto slot = static_cast<std::uint32_t>(begin); slot < end; ++slot) {
      const std::size_t before = list.size();
      const auto note = [&](id_pair item, const box& /*bounds*/) {
        if (item.first != slot) list.push_back({slot, item.first});
        return list.size() - before <= most_crowding_;
      };
      const bool is_light = light_.for_each_meeting(objects.geometry().bounds(slot), work, note);
      objects[slot].crowding = static_cast<std::uint16_t>(list.size() - before);
      if (!is_light) list.resize(before);
    }
  });
  return lists;
}

/// Halves `most_crowding_` until the pairs of the light objects fit both the cache's budget and the
/// memory that is left.
template <built_pipeline Pipeline>
void edit_state<Pipeline>::fit_crowding(std::size_t count) {
  constexpr std::size_t building_bytes_per_pair = 5 * sizeof(box);
  for (; most_crowding_ > 0; most_crowding_ /= 2) {
    std::uint64_t pairs = 0;
    for (std::size_t slot = 0; slot < count; ++slot)
      pairs += objects[slot].crowding <= most_crowding_ ? objects[slot].crowding : 0U;
    // Most pairs are counted from both sides, and a stored pair takes the room of about two boxes.
    if (pairs * sizeof(box) / (count + 1) <= objects.settings().cache_bytes_per_object &&
        pairs * building_bytes_per_pair <= current_meter->available())
      return;
  }
}

/// Builds the tree of pairs from the lists of neighbours. A pair is taken from the list of its
/// light object, or from that of the lower slot if both are light.
template <built_pipeline Pipeline>
void edit_state<Pipeline>::store_pairs(buffer<buffer<id_pair>> lists, const build_step& step) {
  step.part(0, 0.4).for_each(lists.size(), [&](std::size_t at) {
    lists[at].erase_if([&](id_pair pair) {
      return objects[pair.first].is_dense ||
             (pair.second < pair.first && !objects[pair.second].is_dense);
    });
    lists[at].resize(objects.keep_wanted(lists[at]));
  });
  std::size_t count = 0;
  for (const buffer<id_pair>& list : lists) count += list.size();
  if (count > max_objects) current_meter->refuse();
  buffer<id_pair> all;
  all.reserve(count);
  for (buffer<id_pair>& list : lists) all.append(std::exchange(list, {}));

  const auto common_at = [&](std::size_t at) {
    return overlap(objects.geometry().bounds(all[at].first),
                   objects.geometry().bounds(all[at].second));
  };
  const buffer<std::uint32_t> order =
      spatial_order<dimension>(count, pairs_.packed_size, common_at, step.part(0.4, 0.7));
  const auto entry_at = [&](std::size_t at) -> typename pair_tree<dimension>::entry {
    return {common_at(order[at]), {all[order[at]]}, objects.ids_of(all[order[at]])};
  };
  pairs_ = pair_tree<dimension>(count, entry_at, step.part(0.7, 1));
}

}  // namespace pairscope::detail
