#pragma once

// Both steps of a query for the pairs that a tile owns: those whose overlap has its lowest corner
// in the tile. Only the axis-aligned engines have tiles.

#include <cstddef>
#include <cstdint>

#include "pairscope/detail/report/partners.hpp"

namespace pairscope::detail {

/// Returns seeds for the pairs that a tile owns. The engine's seed set will do. So will the objects
/// that start in the tile on any one axis, because one object of each owned pair does. Each of
/// these lists is tried with a growing limit, and the first that is complete is returned.
template <seed_finder Finder, std::size_t D>
buffer<std::uint32_t> seeds_of_tile(const Finder& finder, const typename Finder::core_type& objects,
                                    const key_box<D>& tile, query_work& work) {
  buffer<std::uint32_t> list;
  std::size_t limit = 0;
  const auto append = [&](std::uint32_t object) {
    list.push_back(object);
    return list.size() <= limit;
  };
  const seed_sink::trial gather(append);
  seed_sink found(gather, work);
  for (std::size_t starters = 64;; starters *= 8) {
    list.clear();
    limit = 8 * starters;  // an engine finds a seed several times, and far sooner
    if (finder.find(tile, objects, found)) return list;
    limit = starters;
    for (std::size_t axis = 0; axis < D; ++axis) {
      list.clear();
      key_point<D> floor{};
      floor[axis] = tile.lo[axis];
      const auto lists = [&](std::size_t colour) {
        return found.finished(objects.report_from(floor, colour, tile, append));
      };
      if (lists(0) && (objects.colour_count == 1 || lists(1))) return list;
    }
  }
}

/// Reports the pairs whose overlap starts in the tile on every axis.
template <seed_finder Finder, std::size_t D>
void report_owned_pairs(const Finder& finder, const typename Finder::core_type& objects,
                        const key_box<D>& tile, pair_sink& sink) {
  const buffer<std::uint32_t> list = seeds_of_tile(finder, objects, tile, sink.work);
  seed_batches seeds(objects.leaf_count());
  seeds.is_last = true;
  // If a seed's lowest corner is in the tile, the tile owns all of the seed's pairs that meet it.
  // So the usual second step serves for such seeds.
  for (const std::uint32_t seed : list) {
    if (contains(tile, point_box(objects.boxes[seed].lo))) seeds.fresh.add(seed);
  }
  if (seeds.seal()) report_pairs(seeds, objects, tile, sink);
  if (sink.stopped()) return;
  seeds.start_next();
  for (const std::uint32_t seed : list) seeds.fresh.add(seed);
  seeds.seal();
  sink.work.seeds += seeds.earlier.size() + seeds.fresh.size();
  partner_search search(objects, tile, seeds, sink);
  for (const seed_group group : seeds.fresh.groups()) {
    if (!search.report_owned(group)) return;
  }
  search.flush();
}

}  // namespace pairscope::detail
