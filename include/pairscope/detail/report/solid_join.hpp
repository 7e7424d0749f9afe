#pragma once

#include <cstddef>
#include <span>

#include "pairscope/detail/report/class_pairs.hpp"
#include "pairscope/detail/report/partners.hpp"
#include "pairscope/detail/seeds/solid_seeds.hpp"

namespace pairscope::detail {

/// The second step for shapes in space: that of their bounds, and then the verdict on each pair.
template <search_policy<3> Policy, shape_set Shapes>
void report_pairs(const seed_set& seeds, const searchable_solids<Policy>& classes,
                  const shape_store<Shapes>& store, const shape_window<3>& window,
                  pair_sink& sink) {
  class_pairs<Shapes> pairs(store, classes, window, sink);
  // With one set, a class's number is its index.
  if (classes.has_copies() && !classes.two_sets() && !pairs.report_piles(seeds.list())) return;
  const auto take_all = [&](std::span<id_pair> candidates) {
    pairs.test(candidates);
    return std::size_t{0};
  };
  search_through(
      take_all,
      [&](pair_sink& bounds) {
        report_pairs(seeds, classes.bounds, store.ruler(), window.keys, bounds);
      },
      sink);
  if (!sink.stopped()) pairs.flush();
}

}  // namespace pairscope::detail
