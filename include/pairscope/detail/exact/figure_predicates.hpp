#pragma once

#include <cstddef>
#include <optional>

#include "pairscope/detail/exact/figure_interiors.hpp"

// Whether two figures meet in a window. A figure is the capsules of its edges, and its area. So
// two capsules meet there, or one's capsules lie in the other's area, or both areas hold it all.

namespace pairscope::detail {

/// Whether one figure's capsules reach into another's area within the window. Requires that they
/// do not meet the other's capsules there, so that one point of each connected piece tells.
template <stored_number S>
bool reaches_into(const figure_view<S>& own, const figure_view<S>& other,
                  const figure_pair<S>& pair) {
  if (!other.is_area()) return false;
  const bounding_box outer = pair.window.outer();
  const bounding_box inner = pair.window.inner();
  const double reach = own.reach.upper();
  // A vertex in the window belongs to the piece of the edge before it.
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

/// The answer, or nothing if that takes more than the pair's `most_nodes`.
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
