#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/options.hpp"
#include "pairscope/report/cache/cache_search.hpp"
#include "pairscope/report/cache/coded_pairs.hpp"
#include "pairscope/report/cache/pair_grid.hpp"
#include "pairscope/report/cache/peeling.hpp"
#include "pairscope/report/pair_sink.hpp"
#include "pairscope/results.hpp"
#include "pairscope/seeds/objects.hpp"
#include "pairscope/simd/dispatch.hpp"
#include "pairscope/support/buffer.hpp"
#include "pairscope/support/build_step.hpp"

namespace pairscope::detail {

/// The stored pairs of `policy::packed`.
template <std::size_t D, overlap_box Kind>
class pair_cache {
 public:
  /// Stores the pairs that fit the budget, and returns the dense core, whose pairs it leaves out.
  /// `steering` has each object's box in the keys of later windows. See `peeling` for `test`.
  numbered_objects<D> fill(const numbered_objects<D>& objects, std::span<const key_box<D>> steering,
                           const pair_filter* test, leaf_finisher<D> finish,
                           const options& settings, const build_step& step) {
    peeling<D> peeled(objects, budget(objects.size(), settings, step), step.part(0, 0.4), test);
    const buffer<id_pair> listed = peeled.take_pairs(step.part(0.4, 0.45));
    const auto fits = [&](std::size_t bytes_per_pair) {
      const std::uint64_t room = std::min<std::size_t>(settings.cache_bytes_per_object, 160);
      return std::uint64_t{listed.size()} * bytes_per_pair <= room * objects.size();
    };
    // Few pairs get 16-bit codes, which leave next to no ties, and very few get a grid too.
    constexpr std::size_t fine_bytes = coded_pairs<D>::template bytes_per_pair<std::int16_t>;
    const bool has_grid = listed.size() <= objects.size() / 8 &&
                          fits(fine_bytes + pair_grid<D, Kind>::bytes_per_pair);
    buffer<placed_pair<D>> placed(has_grid ? listed.size() : 0);
    const auto finish_and_copy = [&](leaf_draft<D>& leaf) {
      finish(leaf);
      for (std::size_t lane = 0; lane < leaf.pairs.size() && leaf.first + lane < placed.size();
           ++lane) {
        placed[leaf.first + lane] = {bounds_of(leaf.boxes[lane]), leaf.pairs[lane]};
      }
    };
    stored_ = {{listed, steering}, Kind, fits(fine_bytes), finish_and_copy, step.part(0.45, 1)};
    grid_ = pair_grid<D, Kind>(placed);
    return peeled.core();
  }

  [[nodiscard]] bool empty() const { return stored_.size == 0; }

  /// Sends the pairs in the window to the sink, and returns false if the query is over. `in_window`
  /// is a `pair_filter`, and `rival` a `rival_search`.
  template <std::invocable<std::span<id_pair>> Filter, std::predicate<std::size_t> Rival>
  PAIRSCOPE_INLINE bool report(const key_box<D>& window, const Filter& in_window,
                               const Rival& rival, pair_sink& sink) const {
    if (empty()) return true;
    grid_hits hits;
    if (!grid_.search(window, hits)) return search_tree(window, in_window, rival, sink);
    ++sink.work.nodes_visited;
    const std::span<id_pair> doubtful(hits.doubtful.data(), hits.doubtful_count);
    return sink.take_cached({hits.sure.data(), hits.sure_count}) &&
           (doubtful.empty() || sink.take_cached(doubtful.first(in_window(doubtful))));
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(stored_, grid_); }

 private:
  PAIRSCOPE_NOINLINE bool search_tree(const key_box<D>& window, pair_filter in_window,
                                      rival_search rival, pair_sink& sink) const {
    cache_search<D, Kind> search(stored_, window, in_window, &rival, sink);
    return with_kernels([&](auto kernels) PAIRSCOPE_INLINE_LAMBDA { return search.run(kernels); });
  }

  /// The pairs to store at most. A third of the memory limit is left to the core, so that the cache
  /// never makes a build fail.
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
};

}  // namespace pairscope::detail
