#pragma once

#include <span>

#include "pairscope/detail/engine/pipeline.hpp"
#include "pairscope/detail/report/partners.hpp"

// A whole query, of any engine. Every pair is in the cache or in the dense core, and not in both.

namespace pairscope::detail {

template <object_store Store, seed_finder Finder>
template <wide_coordinate T>
void pipeline<Store, Finder>::search(const box<T>& window, pair_sink& sink) const {
  if constexpr (caches_pairs) {
    if (!cache_.report(store_, window, sink)) return;
  }
  if (!parts_.empty()) search_core(store_.probe(window), sink);
}

template <object_store Store, seed_finder Finder>
void pipeline<Store, Finder>::search_core(const window_type& window, pair_sink& sink) const {
  for (const core_part& part : parts_) {
    if (rules_.filters(part.name, !sink.counts_only(), sink.wanted() != pair_sink::goal::any)) {
      search_through([&](std::span<id_pair> pairs) { return rules_.keep_owned(part.name, pairs); },
                     [&](pair_sink& all) { search_part(part, window, all); }, sink);
    } else {
      search_part(part, window, sink);
    }
    if (sink.stopped()) return;
  }
}

/// The paper's two steps.
template <object_store Store, seed_finder Finder>
void pipeline<Store, Finder>::search_part(const core_part& part, window_type window,
                                          pair_sink& sink) const {
  const auto& [name, objects, finder] = part;
  if (!objects.clip(window)) return;
  if constexpr (Store::keys_decide) {
    if (sink.wanted() == pair_sink::goal::any) return try_each_seed(finder, objects, window, sink);
    if (join_if_all_are_seeds(finder, objects, window, sink)) return;
  }

  // Step 1: find the seeds, among them an object of every pair.
  seed_set seeds(objects.leaf_count());
  seed_sink found(seeds, sink.work);
  finder.find(window, objects, found);
  if (seeds.seal().empty()) return;
  sink.work.seeds += seeds.size();

  // Step 2: report their pairs. Where keys decide, that is `partners.hpp`; else `seed_join.hpp`, or
  // in space `solid_join.hpp`.
  report_pairs(seeds, objects, store_.geometry(), window, sink);
}

template <object_store Store, seed_finder Finder>
template <wide_coordinate T>
void pipeline<Store, Finder>::search_owned([[maybe_unused]] const box<T>& tile,
                                           [[maybe_unused]] pair_sink& sink) const {
  if constexpr (has_tiles) {
    const key_box<dimension> owned = store_.keys_owned_by(tile);
    const auto is_owned = [&](id_pair pair) {
      return meets(point_box(store_.overlap_of(pair).lo), owned);
    };
    if (!meets(owned, owned)) return;
    search_through([&](std::span<id_pair> pairs) { return keep_passing(pairs, is_owned); },
                   [&](pair_sink& meeting) { search(tile, meeting); }, sink);
  }
}

}  // namespace pairscope::detail
