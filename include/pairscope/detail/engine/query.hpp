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
  if (!core_.empty()) search_core(store_.probe(window), sink);
}

/// The paper's two steps.
template <object_store Store, seed_finder Finder>
void pipeline<Store, Finder>::search_core(typename Finder::window_type window,
                                          pair_sink& sink) const {
  if (!core_.clip(window)) return;
  if constexpr (Store::keys_decide) {
    if (sink.wanted() == pair_sink::goal::any) return try_each_seed(finder_, core_, window, sink);
    if (join_if_all_are_seeds(finder_, core_, window, sink)) return;
  }

  // Step 1: find the seeds, among them an object of every pair.
  seed_set seeds(core_.leaf_count());
  seed_sink found(seeds, sink.work);
  finder_.find(window, core_, found);
  if (seeds.seal().empty()) return;
  if (sink.wanted() == pair_sink::goal::explain) sink.work.seeds += seeds.size();

  // Step 2: report their pairs. Where keys decide, that is `partners.hpp`; else `seed_join.hpp`.
  report_pairs(seeds, core_, store_.geometry(), window, sink);
}

template <object_store Store, seed_finder Finder>
template <wide_coordinate T>
void pipeline<Store, Finder>::search_owned([[maybe_unused]] const box<T>& tile,
                                           [[maybe_unused]] pair_sink& sink) const {
  if constexpr (has_tiles) {
    const key_box<dimension> owned = store_.keys_owned_by(tile);
    if (!meets(owned, owned)) return;
    pair_batch kept(sink);
    const auto keep_owned = [&](std::span<const id_pair> run) {
      for (const id_pair pair : run) {
        if (meets(point_box(store_.overlap_of(pair).lo), owned) && !kept.add(pair)) return false;
      }
      return true;
    };
    const pair_sink::consumer filter(keep_owned);
    pair_sink meeting(filter);
    search(tile, meeting);
    static_cast<void>(kept.flush());
  }
}

}  // namespace pairscope::detail
