#pragma once

// The general test of whether two figures meet in a window. A figure is the union of its edges'
// capsules and, if it is filled, its area. So two figures meet in the window if two of their
// capsules do, if one's capsules reach into the other's area there, or if both areas contain the
// whole window.

#include <cstddef>
#include <optional>

#include "pairscope/detail/exact/figure_interiors.hpp"

namespace pairscope::detail {

/// Whether the capsules of `own` reach into the area of `other` within the window. Requires that
/// the two figures' capsules do not meet there. Each connected piece of `own` in the window is then
/// wholly inside or outside that area, so one point of it decides.
template <stored_number S>
bool reaches_into(const figure_view<S>& own, const figure_view<S>& other,
                  const figure_pair<S>& pair) {
  if (!other.is_area()) return false;
  const bounding_box outer = pair.window.outer();
  const bounding_box inner = pair.window.inner();
  const double reach = own.reach.upper();
  // A vertex in the window is in the same piece as the edge before it. So a run that lies within
  // the window needs a test only if it starts a chain.
  const auto steer = [&](const run_node& node) {
    if (!may_be_within(node.bounds, outer, reach) || node.band.misses(outer, reach) ||
        pair.gave_up())
      return walk::skip;
    if (!node.is_run() || !contains(inner, node.bounds)) return walk::open;
    return node.starts_chain && other.encloses(own.vertex(node.first)) ? walk::stop : walk::skip;
  };
  return own.any_edge(own.root(), steer, [&](const run_node& leaf, std::size_t at) {
    if (!may_be_within(own.edge_bounds(at), outer, reach)) return false;
    if (contains(inner, around(own.vertex(at)))) {
      return leaf.starts_chain && at == leaf.first && other.encloses(own.vertex(at));
    }
    const std::optional<site> point = shared_point(own.capsule(at, pair.touching), pair.window);
    return point && other.encloses(*point);
  });
}

/// Whether the figures meet in the pair's window. Returns nothing if the budget `most_nodes` ran
/// out first.
template <stored_number S>
std::optional<bool> figures_meet(const figure_pair<S>& pair) {
  const auto fills_window = [&](const figure_view<S>& figure) {
    return figure.is_area() && figure.encloses(site(pair.window.lo));
  };
  const bool found = !pair.touching && (pair.a.reach.is_zero() || pair.b.reach.is_zero())
                         ? interior_test<S>(pair).meet()
                         : (fills_window(pair.a) && fills_window(pair.b)) ||
                               pair.any_close_edges([&](std::size_t i, std::size_t j) {
                                 return pair.capsules_meet(i, j);
                               }) ||
                               reaches_into(pair.a, pair.b, pair) ||
                               reaches_into(pair.b, pair.a, pair);
  return found || !pair.gave_up() ? std::optional(found) : std::nullopt;
}

}  // namespace pairscope::detail
