#pragma once

// The pair cache of `policy::packed`, which lists pairs during the build and stores as many as its
// budget allows. `peeling` chooses the pairs, and `coded_pairs` stores them. Very many pairs of
// boxes go to `pair_blocks` instead, and very few pairs are also copied to a `pair_grid`.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/cache/block_search.hpp"
#include "pairscope/detail/cache/cache_search.hpp"
#include "pairscope/detail/cache/pair_grid.hpp"
#include "pairscope/detail/cache/peeling.hpp"
#include "pairscope/detail/objects/object_store.hpp"
#include "pairscope/detail/objects/pair_rules.hpp"

namespace pairscope::detail {

template <std::size_t D, overlap_box Kind>
class pair_cache {
 public:
  /// Stores the pairs that fit the budget, and reduces `objects` to the dense core. Every pair that
  /// is not stored has both of its objects in the core.
  template <object_store Store>
  void fill(const Store& store, numbered_objects<D>& objects, const buffer<key_box<D>>& steering,
            const options& settings, const build_step& step) {
    const numbered_rules<D> rules(objects, store.sets(), settings, step.unmeasured());
    const auto meet = [&](std::span<id_pair> pairs) {
      pairs = pairs.first(rules.keep_allowed(pairs));
      return store.starts_rough() ? store.keep_meeting(objects, pairs) : pairs.size();
    };
    const auto measure = [&]([[maybe_unused]] leaf_draft<D>& leaf) {
      if constexpr (!Store::keys_decide) {
        leaf.measured = store.measure(leaf.pairs, leaf.among_many, leaf.boxes, leaf.inner);
      }
    };
    const verdicts judge{meet, measure};
    fill(objects, steering.empty() ? objects.boxes : steering,
         store.starts_rough() || rules.exist() ? &judge : nullptr, settings, step);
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
  /// The most equal shares of the budget that one leaf may take. A cached pair of shapes may cost
  /// an exact test in every window that meets its box. In the plane the seed set does better for a
  /// leaf with very many pairs, so such a leaf is left to the dense core.
  static constexpr std::size_t most_shares =
      Kind == overlap_box::bounding && D == 2 ? 8 : max_objects;

  /// A pair of shapes needs a box of its own, so only boxes have blocks. Blocks are used if they
  /// hold at least `least_in_blocks` pairs for each object. Below that, coded pairs are small
  /// enough, and up to three times as quick to search.
  static constexpr bool has_blocks = Kind == overlap_box::exact;
  static constexpr std::size_t least_in_blocks = 24;

  /// The build's calls to the store and to the rules on tags and `keep`. They are not needed if
  /// keys alone decide every pair.
  struct verdicts {
    pair_filter meet;
    leaf_finisher<D> measure;
  };

  PAIRSCOPE_NOINLINE void fill(numbered_objects<D>& objects, const buffer<key_box<D>>& steering,
                               const verdicts* judge, const options& settings,
                               const build_step& step) {
    peeling<D> peeled(objects, budget(objects.size(), settings, step), step.part(0, 0.4),
                      judge != nullptr ? &judge->meet : nullptr, most_shares, has_blocks);
    buffer<pair_listing> found = peeled.take_lists();
    if constexpr (has_blocks) {
      blocks_.fill(take_blocks(found, objects.boxes, least_in_blocks * objects.size()), objects,
                   steering, step.part(0.4, 0.5));
    }
    buffer<buffer<id_pair>> lists;
    lists.reserve(found.size());
    for (pair_listing& each : found) lists.push_back(std::move(each.pairs));
    std::size_t listed = 0;
    for (const buffer<id_pair>& list : lists) listed += list.size();
    const auto fits = [&](std::size_t bytes_per_pair) {
      const std::uint64_t room = std::min<std::size_t>(settings.cache_bytes_per_object, 160);
      return std::uint64_t{listed} * bytes_per_pair <= room * objects.size();
    };
    // Few pairs get 16-bit codes, which leave next to no ties, and very few get a grid too.
    constexpr std::size_t fine_bytes = coded_pairs<D>::template bytes_per_pair<std::int16_t>;
    const bool has_grid = blocks_.blocks.empty() && listed <= objects.size() / 8 &&
                          fits(fine_bytes + pair_grid<D, Kind>::bytes_per_pair);
    buffer<placed_pair<D>> placed(has_grid ? listed : 0);
    const auto finish = [&](leaf_draft<D>& leaf) {
      objects.turn_into_ids(leaf.pairs);
      if (judge != nullptr) judge->measure(leaf);
      for (std::size_t lane = 0; lane < leaf.pairs.size() && leaf.first + lane < placed.size();
           ++lane) {
        placed[leaf.first + lane] = {bounds_of(leaf.boxes.get(lane)), leaf.pairs[lane]};
      }
    };
    stored_.fill(std::move(lists), {steering.data()}, Kind, fits(fine_bytes), finish,
                 step.part(0.5, 1));
    grid_.fill(placed);
    peeled.keep_core(objects);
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
