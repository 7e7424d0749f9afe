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
#include "pairscope/detail/objects/key_space.hpp"
#include "pairscope/detail/trees/spatial_order.hpp"

namespace pairscope::detail {

template <built_pipeline Pipeline>
edit_state<Pipeline>::edit_state(live_objects<typename Pipeline::list> given,
                                 const build_step& step)
    : objects(std::move(given)) {
  const std::size_t count = sort_in_space(step.part(0, 0.15));
  const auto bounds_of = [&](std::size_t slot) { return objects.geometry().bounds(slot); };
  buffer<key_box<dimension>> keys(count);
  {
    buffer<box> bounds(count);
    step.unmeasured().for_each_item(count,
                                    [&](std::size_t slot) { bounds[slot] = bounds_of(slot); });
    key_space<double, dimension>().fit(bounds, 0, keys, step.part(0.15, 0.25));
  }
  pair_lister<dimension> lister({keys, key_meaning::exact});
  const buffer<std::uint32_t> neighbours = lister.count_neighbours(step.part(0.25, 0.3));
  if constexpr (Pipeline::caches_pairs) fit_crowding(neighbours);
  const buffer<std::uint8_t> is_dense = dense_among(neighbours, most_crowding_);
  lister.input.exclusions = is_dense;

  buffer<std::uint32_t> lights;
  for (std::uint32_t slot = 0; slot < count; ++slot) {
    objects[slot].is_dense = is_dense[slot] != 0;
    objects[slot].crowding =
        static_cast<std::uint16_t>(objects[slot].is_dense ? 0 : neighbours[slot]);
    objects[slot].is_dense ? dense.add(objects, slot, bounds_of(slot), origin::build)
                           : lights.push_back(slot);
    wide_.add(objects.geometry(), slot);
  }
  const auto entry_at = [&](std::size_t at) ->
      typename light_tree::entry { return {bounds_of(lights[at]), {{lights[at], 0}}, {}}; };
  light_ = light_tree(lights.size(), entry_at, step.part(0.3, 0.35));

  const auto wanted = [&](std::span<id_pair> pairs) { return objects.keep_wanted(pairs); };
  store_pairs(lister.list(wanted, wanted, ~std::size_t{0}, step.part(0.35, 0.5)),
              step.part(0.5, 0.7));
  dense.settle(objects, step.part(0.7, 1));
}

/// Gives the objects new slots in spatial order, with those that have no points last. Returns the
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

/// Sets `most_crowding_`, so that the pairs of the light objects fit both the cache's budget and
/// the memory that is left.
template <built_pipeline Pipeline>
void edit_state<Pipeline>::fit_crowding(member_span neighbours) {
  const std::size_t room = current_meter->available();
  const std::size_t bytes_each = objects.settings().cache_bytes_per_object;
  // The last two bounds keep the pairs that edits may add, and those of one pile of light objects,
  // to a small share of the memory.
  const std::size_t most =
      std::min({bytes_each / 16, std::size_t{256}, room / 32 / (neighbours.size() + 1),
                static_cast<std::size_t>(std::sqrt(static_cast<double>(room))) / 32});
  // Most pairs are counted from both sides, and a stored pair takes the room of about two boxes.
  // While they are sorted, it takes five times that.
  const std::uint64_t asked =
      std::min<std::uint64_t>(bytes_each, 1 << 20) * (neighbours.size() + 1);
  most_crowding_ =
      most_neighbours(neighbours, most, std::min<std::uint64_t>(asked, room / 5) / sizeof(box));
}

template <built_pipeline Pipeline>
void edit_state<Pipeline>::store_pairs(pair_listing listed, const build_step& step) {
  const std::size_t count = listed.size;
  if (count > max_objects) current_meter->refuse();
  buffer<id_pair> all;
  all.reserve(count);
  for (const std::span<id_pair> run : listed.runs) all.append(run);
  listed = {};

  const auto common_at = [&](std::size_t at) {
    return overlap(objects.geometry().bounds(all[at].first),
                   objects.geometry().bounds(all[at].second));
  };
  const buffer<std::uint32_t> order =
      spatial_order<dimension>(count, pairs_.packed_size, common_at, step.part(0, 0.5));
  const auto entry_at = [&](std::size_t at) -> typename pair_tree<dimension>::entry {
    return {common_at(order[at]), {all[order[at]]}, objects.ids_of(all[order[at]])};
  };
  pairs_ = pair_tree<dimension>(count, entry_at, step.part(0.5, 1));
}

}  // namespace pairscope::detail
