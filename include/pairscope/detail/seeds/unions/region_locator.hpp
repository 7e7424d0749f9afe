#pragma once

// Tests whether a vertical segment meets a region. A `side_tree` has one such locator at each node.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/seeds/unions/edge_bundles.hpp"

namespace pairscope::detail {

/// Point location in a region of m edges that do not cross: O(m) memory, O(log m) a search.
///
/// It is a B-tree over the edges for each column, and neighbouring columns share nearly all their
/// nodes, which are `edge_bundles`. A search finds its column's root by bisection. On each level,
/// the edge that it looks for is in one of the two bundles whose own edges lie next to its point.
class region_locator {
 public:
  region_locator() = default;

  /// `number_of` gives an arc's position in the array `arcs` that searches will pass.
  region_locator(region edges, function_ref<std::uint32_t(const arc*)> number_of) {
    for (const region_edge& edge : edges) {
      const auto [low, high] = edge.curve->heights(edge.first, edge.last);
      bounds_ = hull(bounds_, {{edge.first, low}, {edge.last, high}});
    }
    edge_count_ = edges.size();
    if (edges.size() > few_edges) bundle(edges);
    nodes_.reserve(edges.size());
    for (const region_edge& edge : edges)
      nodes_.push_back({edge.first, edge.last, number_of(edge.curve), edge.floor});
  }

  /// Whether the region meets a column between two whole heights.
  [[nodiscard]] bool meets(const arc* arcs, column at, double low, double high,
                           std::uint64_t& nodes_visited) const {
    ++nodes_visited;
    if (!detail::meets(bounds_, {{at, low}, {at, high}})) return false;
    const node* const lowest = lowest_from(arcs, at, arc::level(low), nodes_visited);
    return lowest != nullptr &&
           (!lowest->floor || height_gap(arcs[lowest->curve], arc::level(high), at) <= 0);
  }

  void fields(field_visitor auto& visit) const { visit(nodes_, bundles_, edge_count_, bounds_); }

 private:
  static constexpr std::size_t few_edges = 24;

  /// A `region_edge` with the number of its arc.
  struct node {
    column first;
    column last;
    std::uint32_t curve;
    bool floor;

    [[nodiscard]] bool spans(column at) const { return first <= at && at <= last; }
    [[nodiscard]] region_edge among(const arc* arcs) const {
      return {arcs + curve, first, last, floor};
    }

    void fields(field_visitor auto& visit) const { visit(first, last, curve, floor); }
  };

  /// Appends the bundles of all levels to `edges`.
  void bundle(region& edges) {
    for (std::size_t begin = 0; begin < edges.size();) {
      const std::size_t end = edges.size();
      bundle_sweep(edges, bundles_).run(begin);
      begin = end;
    }
    bundles_.finish();
  }

  /// The lowest edge on a column that is not below a level, or null.
  const node* lowest_from(const arc* arcs, column at, const arc& level,
                          std::uint64_t& nodes_visited) const {
    const auto is_below = [&](std::uint32_t index) {
      return height_gap(arcs[nodes_[index].curve], level, at) < 0;
    };
    if (edge_count_ <= few_edges) {
      const node* lowest = nullptr;
      for (std::uint32_t index = 0; index < edge_count_; ++index) {
        const node& own = nodes_[index];
        if (!own.spans(at) || is_below(index)) continue;
        if (lowest == nullptr || is_lower(own.among(arcs), lowest->among(arcs), at)) lowest = &own;
      }
      return lowest;
    }
    std::array<std::uint32_t, 2 * edge_bundles::most_members + 1> spanning;
    for (std::array lists{bundles_.root_at(at), member_span()};;) {
      std::size_t count = 0;
      for (const member_span members : lists) {
        for (const std::uint32_t index : members) {
          spanning[count] = index;
          count += nodes_[index].spans(at) ? 1U : 0U;
        }
      }
      nodes_visited += 2;
      const std::size_t below = count_before(member_span(spanning.data(), count), is_below);
      if (count == 0 || spanning[0] < edge_count_)
        return below < count ? &nodes_[spanning[below]] : nullptr;
      lists = {below > 0 ? bundles_.members(spanning[below - 1] - edge_count_) : member_span(),
               below < count ? bundles_.members(spanning[below] - edge_count_) : member_span()};
    }
  }

  buffer<node> nodes_;  // the region's edges, and then one for each bundle but the roots
  edge_bundles bundles_;
  std::size_t edge_count_ = 0;
  bounding_box bounds_ = no_bounds;
};

}  // namespace pairscope::detail
