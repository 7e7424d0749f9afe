#pragma once

#include <span>

#include "pairscope/detail/engine/pipeline.hpp"
#include "pairscope/detail/report/owned_pairs.hpp"
#include "pairscope/detail/report/partners.hpp"
#include "pairscope/detail/support/work_meter.hpp"

// A whole query, of any engine. Every pair is in the cache or in the dense core, and not in both.

namespace pairscope::detail {

template <object_store Store, seed_finder Finder>
template <wide_coordinate T>
void pipeline<Store, Finder>::search(const box<T>& window, pair_sink& sink) const {
  const work_meter<!Store::keys_decide> exact_tests(sink.work.nodes_visited);
  if constexpr (caches_pairs) {
    if (!cache_.report(store_, window, sink)) return;
  }
  if (parts_.empty()) return;
  const window_type probe = store_.probe(window);
  search_core([&](const core_part& part, pair_sink& to) { search_part(part, probe, to); }, sink);
}

template <object_store Store, seed_finder Finder>
void pipeline<Store, Finder>::search_core(function_ref<void(const core_part&, pair_sink&)> search,
                                          pair_sink& sink) const {
  for (const core_part& part : parts_) {
    if (rules_.filters(part.name, !sink.counts_only(), sink.wanted() != pair_sink::goal::any)) {
      search_through([&](std::span<id_pair> pairs) { return rules_.keep_owned(part.name, pairs); },
                     [&](pair_sink& all) { search(part, all); }, sink);
    } else {
      search(part, sink);
    }
    if (sink.stopped()) return;
  }
}

/// The paper's two steps.
template <object_store Store, seed_finder Finder>
void pipeline<Store, Finder>::search_part(const core_part& part, window_type window,
                                          pair_sink& sink) const {
  const auto& objects = part.objects;
  const Finder& finder = part.finder;
  if (!objects.clip(window)) return;
  if constexpr (requires { join_if_few(objects, store_.geometry(), window, sink); }) {
    if (joins_directly_ && join_if_few(objects, store_.geometry(), window, sink)) return;
  }
  if constexpr (Store::keys_decide) {
    if (sink.wanted() == pair_sink::goal::any) return try_each_seed(finder, objects, window, sink);
    if (join_if_all_are_seeds(finder, objects, window, sink)) return;
  }

  // Step 2 reports the pairs of a batch of seeds. Where keys decide, that is `partners.hpp`; else
  // `seed_join.hpp`, or in space `solid_join.hpp`.
  seed_batches seeds(objects.leaf_count());
  const auto report = [&] {
    if (!seeds.seal()) return true;
    sink.work.seeds += seeds.fresh.size();
    return report_pairs(seeds, objects, store_.geometry(), window, sink);
  };

  // Step 1 finds the seeds, among them an object of every pair. A count never stops early.
  const seed_sink::batch_end on_batch(report);
  seed_sink found(seeds, sink.wanted() == pair_sink::goal::count ? nullptr : &on_batch, sink.work);
  seeds.is_last = finder.find(window, objects, found);
  if (seeds.is_last) report();
}

template <object_store Store, seed_finder Finder>
template <wide_coordinate T>
void pipeline<Store, Finder>::search_owned([[maybe_unused]] const box<T>& tile,
                                           [[maybe_unused]] pair_sink& sink) const {
  if constexpr (has_tiles) {
    if constexpr (caches_pairs) {
      const auto verdict = [&](std::span<id_pair> pairs) {
        return store_.keep_starting_in(tile, pairs);
      };
      if (!cache_.report_starting_in(store_.steering_of(tile), verdict, sink)) return;
    }
    if (parts_.empty()) return;
    const key_box<dimension> owned = store_.keys_owned_by(tile);
    if (!meets(owned, owned)) return;
    const auto search = [&](const core_part& part, pair_sink& to) {
      key_box<dimension> clipped = owned;
      if (part.objects.clip(clipped)) report_owned_pairs(part.finder, part.objects, clipped, to);
    };
    search_core(search, sink);
  }
}

}  // namespace pairscope::detail
