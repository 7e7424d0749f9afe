#pragma once

// The pair cache of `policy::packed`, which lists pairs during the build and stores as many as its
// budget allows. `pair_lister` finds the pairs, and `coded_pairs` stores them. Very many pairs of
// boxes go to `pair_blocks` instead, and very few pairs are also copied to a `pair_grid`.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/cache/block_packing.hpp"
#include "pairscope/detail/cache/block_search.hpp"
#include "pairscope/detail/cache/cache_search.hpp"
#include "pairscope/detail/cache/pair_grid.hpp"
#include "pairscope/detail/objects/object_store.hpp"
#include "pairscope/detail/objects/pair_rules.hpp"

namespace pairscope::detail {

template <std::size_t D, overlap_box Kind>
class pair_cache {
 public:
  /// Stores the pairs that fit the budget. Every other pair is of two dense objects, for which the
  /// result has a 1 by slot. It is empty if all pairs fit.
  template <object_store Store>
  buffer<std::uint8_t> fill(const Store& store, const keyed_objects<D>& objects,
                            const options& settings, const build_step& step) {
    const bool vary = store.objects().clearances.vary();
    const auto meet = [&](std::span<id_pair> pairs) { return store.keep_meeting(pairs); };
    const auto measure = [&](leaf_draft<D>& leaf) {
      if (vary) store.place(leaf.pairs, leaf.boxes);
      if constexpr (!Store::keys_decide) {
        leaf.measured = store.measure(leaf.pairs, leaf.among_many, leaf.boxes, leaf.inner);
      }
    };
    buffer<std::uint8_t> is_dense;
    if (!store.sets().may_pair()) return is_dense;
    const auto thin = [&](buffer<column_entry>& entries, join_outlet<D>& outlet, bool counts) {
      // Only the engine for shapes includes `thin_out.hpp`.
      [[maybe_unused]] const thinning_rules<D> rules{settings.tags, settings.memory_limit, counts};
      if constexpr (requires { thin_out(store.objects(), {}, rules, entries, outlet); })
        thin_out(store.objects(), slots_in(entries), rules, entries, outlet);
    };
    keep(list(objects, store.sets(), meet, thin, settings, is_dense, step.part(0, 0.4)),
         objects.steering.empty() ? objects.keys : objects.steering, store.sets(), measure, !vary,
         settings, step.part(0.4, 1));
    return is_dense;
  }

  [[nodiscard]] bool empty() const { return stored_.size == 0 && blocks_.blocks.empty(); }

  /// Sends the pairs in a window to the sink, and returns false if the sink stops the query.
  /// `steering` is the window in the cache's keys, and `verdict` tests the pairs that keys leave in
  /// doubt.
  PAIRSCOPE_INLINE bool report(const key_box<D>& steering, pair_filter verdict,
                               pair_sink& sink) const {
    grid_hits hits;
    if (!grid_.search(steering, hits)) return search_tree(steering, verdict, sink);
    sink.work.nodes_visited += 1 + hits.doubtful_count;
    const std::span<id_pair> doubtful(hits.doubtful.data(), hits.doubtful_count);
    return sink.take_cached({hits.sure.data(), hits.sure_count}) &&
           (doubtful.empty() || sink.take_cached(doubtful.first(verdict(doubtful))));
  }

  /// Like `report`, for the pairs that a tile owns. `verdict` tests every pair of the leaves on the
  /// rim.
  PAIRSCOPE_NOINLINE bool report_owned(const key_box<D>& steering, pair_filter verdict,
                                       pair_sink& sink) const {
    const auto on_inside = [&](std::size_t begin, std::size_t end) {
      return sink.take_cached(stored_.of_leaves(begin, end));
    };
    const auto on_rim = [&](std::size_t first, lane_mask rim) {
      while (rim != 0) {
        const std::size_t leaf = first + pop_lane(rim);
        const std::span<const id_pair> pairs = stored_.of_leaves(leaf, leaf + 1);
        std::array<id_pair, lanes_of<std::int8_t>> some;
        std::copy_n(pairs.data(), pairs.size(), some.data());
        sink.work.nodes_visited += pairs.size();
        if (!sink.take_cached({some.data(), verdict({some.data(), pairs.size()})})) return false;
      }
      return true;
    };
    return block_search<D>(blocks_, steering, verdict, sink).report_starting() &&
           stored_.starts.find(steering, sink.work.nodes_visited, on_inside, on_rim);
  }

  void fields(field_visitor auto& visit) const { visit(stored_, grid_, blocks_); }

 private:
  /// A pair of shapes needs a box of its own, so only boxes at one clearance have blocks. Blocks
  /// are used if they hold at least `least_in_blocks` pairs for each object. Below that, coded
  /// pairs are small enough, and up to three times as quick to search.
  static constexpr bool has_blocks = Kind == overlap_box::exact;
  static constexpr std::size_t least_in_blocks = 24;

  /// Lists all pairs if they fit the budget. Otherwise it finds the dense objects, and lists the
  /// pairs of the others.
  PAIRSCOPE_NOINLINE static pair_listing list(const keyed_objects<D>& objects,
                                              const input_sets& sets, pair_filter meet,
                                              typename pair_lister<D>::thinner thin,
                                              const options& settings,
                                              buffer<std::uint8_t>& is_dense,
                                              const build_step& step) {
    const auto wanted = [&](std::span<id_pair> pairs) {
      return keep_wanted(settings.keep, pairs, [&](id_pair slots) { return sets.ids_of(slots); });
    };
    const std::size_t most = budget(sets.objects(), settings, step);
    pair_lister<D> lister({objects.keys, objects.meaning, sets.second_start, settings.tags});
    if (Kind == overlap_box::bounding) lister.thin = &thin;
    // An object that has its share of the pairs has twice as many neighbours.
    const std::size_t share = 2 * most / sets.objects();
    if (lister.plan.pairs <= 5.0 * static_cast<double>(most)) {
      pair_listing all = lister.list(meet, wanted, most, step.part(0, 0.9));
      if (all.is_whole && !has_deep_pile(all, sets.objects(), 8 * share)) return all;
    }
    const bool is_far_beyond = lister.plan.pairs > 16.0 * static_cast<double>(most);
    if (Kind == overlap_box::exact && is_far_beyond && lister.are_all_crowded()) {
      is_dense.assign(objects.keys.size(), 1);
      return {};
    }
    const buffer<std::uint32_t> neighbours = lister.count_neighbours(step.part(0.9, 0.95));
    is_dense = dense_among(neighbours, most_neighbours(neighbours, share, most));
    lister.input.exclusions = is_dense;
    return lister.list(meet, wanted, ~std::size_t{0}, step.part(0.95, 1));
  }

  /// A cached pair of shapes may cost an exact test in every window that meets its box. In the
  /// plane the seed set does better on a deep pile: `depth` or more objects, each with that many
  /// pairs.
  static bool has_deep_pile(const pair_listing& all, std::size_t objects, std::size_t depth) {
    if (Kind != overlap_box::bounding || D != 2 || depth == 0 || all.size / depth < depth / 2)
      return false;
    buffer<std::uint32_t> pairs(objects, 0);
    std::size_t deep = 0;
    for (const std::span<id_pair> run : all.runs) {
      for (const auto [first, second] : run)
        deep += (++pairs[first] == depth ? 1U : 0U) + (++pairs[second] == depth ? 1U : 0U);
    }
    return deep >= depth;
  }

  /// Stores a listing. `steering` has the objects' boxes in the cache's keys, by slot.
  PAIRSCOPE_NOINLINE void keep(pair_listing found, const buffer<key_box<D>>& steering,
                               const input_sets& sets, leaf_finisher<D> measure,
                               bool may_have_blocks, const options& settings,
                               const build_step& step) {
    if constexpr (has_blocks) {
      if (const std::size_t least = least_in_blocks * sets.objects();
          may_have_blocks && found.size >= least) {
        const auto objects =
            numbered_objects<D>::in_spatial_order(steering, sets, {}, step.part(0, 0.05));
        blocks_.fill(take_blocks(found, objects, sets, least), objects, step.part(0.05, 0.2));
      }
    }
    const std::size_t listed = found.size;
    const auto fits = [&](std::size_t bytes_per_pair) {
      const std::uint64_t room = std::min<std::size_t>(settings.cache_bytes_per_object, 160);
      return std::uint64_t{listed} * bytes_per_pair <= room * sets.objects();
    };
    // Few pairs get 16-bit codes, which leave next to no ties, and very few get a grid too.
    constexpr std::size_t fine_bytes = coded_pairs<D>::template bytes_per_pair<std::int16_t>;
    const bool has_grid = blocks_.blocks.empty() && listed <= sets.objects() / 8 &&
                          fits(fine_bytes + pair_grid<D, Kind>::bytes_per_pair);
    buffer<placed_pair<D>> placed(has_grid ? listed : 0);
    const auto finish = [&](leaf_draft<D>& leaf) {
      sets.turn_into_ids(leaf.pairs);
      measure(leaf);
      for (std::size_t lane = 0; lane < leaf.pairs.size() && leaf.first + lane < placed.size();
           ++lane) {
        placed[leaf.first + lane] = {bounds_of(leaf.boxes.get(lane)), leaf.pairs[lane]};
      }
    };
    stored_.fill(std::move(found), {steering.data()}, Kind, fits(fine_bytes), finish,
                 step.part(0.2, 1));
    grid_.fill(placed);
  }

  PAIRSCOPE_NOINLINE bool search_tree(const key_box<D>& steering, pair_filter verdict,
                                      pair_sink& sink) const {
    if constexpr (has_blocks) {
      if (!blocks_.blocks.empty() &&
          !block_search<D>(blocks_, steering, verdict, sink).report_meeting())
        return false;
    }
    cache_search<D, Kind> search(stored_, steering, verdict, sink);
    return with_kernels([&](auto kernels) PAIRSCOPE_INLINE_LAMBDA { return search.run(kernels); });
  }

  /// The most pairs to store. A third of the available memory is left to the dense core, so that
  /// the cache never makes a build fail.
  static std::size_t budget(std::size_t objects, const options& settings, const build_step& step) {
    constexpr std::size_t building_bytes_per_pair = 40;
    constexpr std::size_t most_pairs = std::size_t{1} << 31;
    const double asked = static_cast<double>(settings.cache_bytes_per_object) *
                         static_cast<double>(objects) /
                         coded_pairs<D>::template bytes_per_pair<std::int8_t>;
    const std::size_t affordable = step.bytes_available() / 3 * 2 / building_bytes_per_pair;
    return static_cast<std::size_t>(
        std::min(asked, static_cast<double>(std::min(affordable, most_pairs))));
  }

  coded_pairs<D> stored_;
  pair_grid<D, Kind> grid_;
  pair_blocks<D> blocks_;
};

}  // namespace pairscope::detail
