#pragma once

// The second step for shapes in space. It finds the pairs of bounds as `partners.hpp` does for
// boxes, and `class_pairs` then tests each pair exactly.

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "pairscope/detail/report/class_pairs.hpp"
#include "pairscope/detail/report/partners.hpp"
#include "pairscope/detail/seeds/solid_seeds.hpp"

namespace pairscope::detail {

/// Reports the pairs of a batch of seeds, and says whether more may be wanted.
template <search_policy<3> Policy, shape_set Shapes>
bool report_pairs(const seed_batches& seeds, const searchable_solids<Policy>& classes,
                  const shape_store<Shapes>& store, const shape_window<3>& window,
                  pair_sink& sink) {
  class_pairs<Shapes> pairs(store, classes, window, sink);
  // With one set, a seed's rank among the bounds is also the index of its class.
  const bool has_piles = classes.has_copies() && !classes.two_sets();
  if (has_piles && !pairs.report_piles(seeds.fresh.list())) return false;

  const auto list_window = [&] { return classes.meeting(window.keys); };
  const function_ref<join_part()> in_window(list_window);
  pairs.race_with(in_window, seeds.fresh.size());

  bool goes_on = true;
  const auto test = [&](std::span<const id_pair> run) {
    std::array<id_pair, 256> some;
    for (std::size_t at = 0; at < run.size() && goes_on; at += some.size()) {
      const std::size_t count = std::min(some.size(), run.size() - at);
      std::copy_n(&run[at], count, some.data());
      goes_on = pairs.test({some.data(), count});
    }
    return goes_on;
  };
  const pair_sink::consumer consume(test);
  pair_sink bounds(consume);
  // The pairs among a class's copies are reported only when it is a seed. So if there are such
  // classes, a join of all the window's bounds must not cut the search for seeds short.
  const bool wants_more = report_pairs(seeds, classes.bounds, window.keys, bounds, !has_piles);
  sink.work.nodes_visited += bounds.work.nodes_visited;
  return goes_on && pairs.flush() && wants_more;
}

}  // namespace pairscope::detail
