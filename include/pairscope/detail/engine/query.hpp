#pragma once

// A query of a static index of any engine, from start to finish. It reports the window's cached
// pairs, and then runs the paper's two steps on each part of the dense core. Every pair comes from
// the cache or from the core, and never from both.

#include <span>

#include "pairscope/detail/engine/pipeline.hpp"
#include "pairscope/detail/report/owned_pairs.hpp"
#include "pairscope/detail/report/partners.hpp"
#include "pairscope/detail/support/work_meter.hpp"

namespace pairscope::detail {

template <object_store Store, seed_finder Finder>
void pipeline<Store, Finder>::search(const window_type& window, pair_sink& sink) const {
  const auto verdict = [&](std::span<id_pair> pairs) { return store_.keep_in(window, pairs); };
  if (!parts_.empty()) {
    parts_.search([&](const pipeline& part, pair_sink& to) { part.search(window, to); }, window,
                  verdict, sink);
    if (sink.stopped()) return;
  }
  const work_meter<!Store::keys_decide> exact_tests(sink.work.nodes_visited);
  if constexpr (caches_pairs) {
    if (!cache_.empty() && !cache_.report(store_.steering_of(window), verdict, sink)) return;
  }
  if (!dense_.empty()) dense_.search(store_.probe(window), store_.geometry(), sink);
}

template <seed_finder Finder, std::destructible Geometry, std::size_t D>
void dense_core<Finder, Geometry, D>::search(const window_type& window, const Geometry& geometry,
                                             pair_sink& sink) const {
  search_each([&](const part& own, pair_sink& to) { search_part(own, window, geometry, to); },
              sink);
}

/// Searches each part, and drops the pairs that `keep` rejects or that another part reports.
template <seed_finder Finder, std::destructible Geometry, std::size_t D>
void dense_core<Finder, Geometry, D>::search_each(
    function_ref<void(const part&, pair_sink&)> search_one, pair_sink& sink) const {
  for (const part& own : parts_) {
    if (rules_.filters(own.name, !sink.counts_only(), sink.wanted() != pair_sink::goal::any)) {
      search_through([&](std::span<id_pair> pairs) { return rules_.keep_owned(own.name, pairs); },
                     [&](pair_sink& all) { search_one(own, all); }, sink);
    } else {
      search_one(own, sink);
    }
    if (sink.stopped()) return;
  }
}

/// Runs the paper's two steps on one part: find the seeds, and report their pairs.
template <seed_finder Finder, std::destructible Geometry, std::size_t D>
void dense_core<Finder, Geometry, D>::search_part(const part& own, window_type window,
                                                  const Geometry& geometry, pair_sink& sink) const {
  const auto& objects = own.objects;
  const Finder& finder = own.finder;
  if (!objects.clip(window)) return;
  if constexpr (std::same_as<Geometry, key_ruler>) {
    if (sink.wanted() == pair_sink::goal::any) return try_each_seed(finder, objects, window, sink);
    if (join_if_few(finder, objects, window, joins_directly_, sink)) return;
  }

  // Step 2 reports the pairs of a batch of seeds. It is in `partners.hpp` for boxes and segments,
  // in `seed_join.hpp` for shapes in the plane, and in `solid_join.hpp` for solids.
  seed_batches seeds(objects.leaf_count());
  const auto report = [&] {
    if (!seeds.seal()) return true;
    sink.work.seeds += seeds.fresh.size();
    return report_pairs(seeds, objects, geometry, window, sink);
  };

  // Step 1 finds the seeds, and runs step 2 after each batch. A count cannot stop early, so all its
  // seeds form one batch.
  const seed_sink::batch_end on_batch(report);
  seed_sink found(seeds, sink.wanted() == pair_sink::goal::count ? nullptr : &on_batch, sink.work);
  seeds.is_last = finder.find(window, objects, found);
  if (seeds.is_last) report();
}

template <object_store Store, seed_finder Finder>
void pipeline<Store, Finder>::search_owned([[maybe_unused]] const window_type& tile,
                                           [[maybe_unused]] pair_sink& sink) const {
  if constexpr (has_tiles) {
    const auto verdict = [&](std::span<id_pair> pairs) { return store_.keep_owned(tile, pairs); };
    if constexpr (caches_pairs) {
      if (!cache_.report_owned(store_.steering_of(tile), verdict, sink)) return;
    }
    if (!dense_.empty()) dense_.search_owned(store_.keys_owned_by(tile), sink);
    parts_.search([&](const pipeline& part, pair_sink& to) { part.search_owned(tile, to); }, tile,
                  verdict, sink);
  }
}

/// An object's pairs are the hits of a probe that is that object, less itself and what `keep`
/// rejects.
template <object_store Store, seed_finder Finder>
void pipeline<Store, Finder>::append_pairs_of(std::uint32_t slot, buffer<id_pair>& pairs) const {
  const input_sets& sets = store_.sets();
  const std::size_t other = opposite(slot < sets.sizes[0] ? 0 : 1, sets.count);
  const probe own{tags_[slot].plain(), objects().clearances.own(slot)};
  const std::size_t known = pairs.size();
  const auto take = [&](member_span ids) {
    for (const std::uint32_t id : ids) {
      const std::uint32_t partner = id + (other == 1 ? sets.second_start : 0);
      if (partner != slot) pairs.push_back(sets.pair_of(slot, partner));
    }
    return true;
  };
  probe_with(objects(), store_[slot], own.clearance,
             [&](const probe_query<list>& query) { search_hits(other, query, own, take); });
  pairs.resize(
      known + keep_wanted(keep_, std::span(pairs).subspan(known), [](id_pair ids) { return ids; }));
}

template <seed_finder Finder, std::destructible Geometry, std::size_t D>
void dense_core<Finder, Geometry, D>::search_owned(const key_box<D>& tile, pair_sink& sink) const {
  if (!meets(tile, tile)) return;
  const auto search_one = [&](const part& own, pair_sink& to) {
    key_box<D> clipped = tile;
    if (own.objects.clip(clipped)) report_owned_pairs(own.finder, own.objects, clipped, to);
  };
  search_each(search_one, sink);
}

}  // namespace pairscope::detail
