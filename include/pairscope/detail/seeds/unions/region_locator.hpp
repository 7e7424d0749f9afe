#pragma once

// Tests whether a vertical segment meets a region. A `side_tree` has one such locator at each node.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "pairscope/detail/seeds/unions/arc_sweep.hpp"
#include "pairscope/detail/support/function_ref.hpp"

namespace pairscope::detail {

/// Point location in a region of m edges that do not cross: O(m) memory, O(log^2 m) a search.
///
/// It is an interval tree over the columns. The edges that span a node's centre are sorted by
/// height. Over them stand two tournament trees, in which a *match* is won by the edge that reaches
/// farthest left, or farthest right.
class region_locator {
 public:
  region_locator() = default;

  /// `number_of` gives an arc's position in the array `arcs` that searches will pass.
  region_locator(region edges, function_ref<std::uint32_t(const arc*)> number_of) {
    for (const region_edge& edge : edges) {
      const auto [low, high] = edge.curve->heights(edge.first, edge.last);
      bounds_ = hull(bounds_, {{edge.first, low}, {edge.last, high}});
    }
    build(edges, 0, static_cast<std::uint32_t>(edges.size()));
    edges_.reserve(edges.size());
    for (const region_edge& edge : edges)
      edges_.push_back({edge.first, edge.last, number_of(edge.curve), edge.floor});
    for (const node& each : nodes_) hold_tournaments(each);
    nodes_.shrink_to_fit();
    winners_.shrink_to_fit();
  }

  /// Whether the region meets a column between two whole heights.
  [[nodiscard]] bool meets(const arc* arcs, column at, double low, double high,
                           std::uint64_t& nodes_visited) const {
    ++nodes_visited;
    if (!detail::meets(bounds_, {{at, low}, {at, high}})) return false;
    const probe from{arcs, at, arc::level(low)};
    const held_edge* lowest = nullptr;  // of the edges that are not below `low`
    const auto offer = [&](const held_edge& edge) {
      if (lowest == nullptr || is_lower(edge.among(arcs), lowest->among(arcs), at)) lowest = &edge;
    };
    std::uint32_t begin = 0;
    auto end = static_cast<std::uint32_t>(edges_.size());
    for (std::uint32_t index = 0; end - begin > few_edges; ++nodes_visited) {
      const node& here = nodes_[index];
      if (const held_edge* edge = lowest_in(here, from, nodes_visited)) offer(*edge);
      if (at < here.centre) {
        end = here.begin;
        ++index;
      } else {
        begin = here.end;
        index = here.right;
      }
    }
    for (; begin < end; ++begin) {
      if (from.reaches(edges_[begin]) && !from.is_above(edges_[begin])) offer(edges_[begin]);
    }
    return lowest != nullptr &&
           (!lowest->floor || height_gap(arcs[lowest->curve], arc::level(high), at) <= 0);
  }

  void fields(field_visitor auto& visit) const { visit(edges_, nodes_, winners_, bounds_); }

 private:
  static constexpr std::uint32_t few_edges = 24;

  /// A `region_edge` with the number of its arc.
  struct held_edge {
    column first;
    column last;
    std::uint32_t curve;
    bool floor;

    [[nodiscard]] region_edge among(const arc* arcs) const {
      return {arcs + curve, first, last, floor};
    }

    void fields(field_visitor auto& visit) const { visit(first, last, curve, floor); }
  };

  /// A node's edges are a range of `edges_`, between those of its two subtrees. Its left child is
  /// the next node in `nodes_`.
  struct node {
    column centre;
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t right;
    std::size_t winners;

    void fields(field_visitor auto& visit) const { visit(centre, begin, end, right, winners); }
  };

  struct probe {
    const arc* arcs;
    column at;
    arc level;

    [[nodiscard]] bool reaches(const held_edge& edge) const {
      return edge.first <= at && at <= edge.last;
    }
    [[nodiscard]] bool is_above(const held_edge& edge) const {
      return height_gap(arcs[edge.curve], level, at) < 0;
    }
  };

  static bool is_lower(const region_edge& a, const region_edge& b, column at) {
    const double gap = height_gap(*a.curve, *b.curve, at);
    return gap != 0 ? gap < 0 : a.floor && !b.floor;
  }

  /// Each call at least halves the range.
  void build(region& edges, std::uint32_t begin, std::uint32_t end) {
    if (end - begin <= few_edges) return;
    const auto first = edges.begin() + begin;
    const auto past = edges.begin() + end;
    const auto middle = first + (end - begin) / 2;
    std::nth_element(first, middle, past,
                     [](const region_edge& a, const region_edge& b) { return a.first < b.first; });
    const column centre = middle->first;
    const auto own = std::partition(first, past, [&](const auto& e) { return e.last < centre; });
    const auto right = std::partition(own, past, [&](const auto& e) { return e.first <= centre; });
    std::sort(own, right,
              [&](const region_edge& a, const region_edge& b) { return is_lower(a, b, centre); });

    const node made{centre, static_cast<std::uint32_t>(own - edges.begin()),
                    static_cast<std::uint32_t>(right - edges.begin()), 0, winners_.size()};
    const std::size_t index = nodes_.size();
    nodes_.push_back(made);
    winners_.resize(winners_.size() + std::bit_ceil(made.end - made.begin), {0, 0});
    build(edges, begin, made.begin);
    nodes_[index].right = static_cast<std::uint32_t>(nodes_.size());
    build(edges, made.end, end);
  }

  /// The edge that won a match. Matches are numbered as in a heap, and spare leaves of the
  /// tournament repeat the last edge.
  [[nodiscard]] std::uint32_t winner(const node& here, std::size_t side,
                                     std::uint32_t match) const {
    const std::uint32_t places = std::bit_ceil(here.end - here.begin);
    if (match < places) return winners_[here.winners + match][side];
    return std::min(here.begin + match - places, here.end - 1);
  }

  void hold_tournaments(const node& here) {
    const std::uint32_t places = std::bit_ceil(here.end - here.begin);
    for (std::uint32_t match = places - 1; match > 0; --match) {
      for (std::size_t side = 0; side < 2; ++side) {
        const std::uint32_t a = winner(here, side, 2 * match);
        const std::uint32_t b = winner(here, side, 2 * match + 1);
        const bool a_wins =
            side == 0 ? edges_[a].first <= edges_[b].first : edges_[a].last >= edges_[b].last;
        winners_[here.winners + match][side] = a_wins ? a : b;
      }
    }
  }

  /// The node's lowest edge that spans the probe's column and is not below the probe. In each
  /// round, that edge is under the last match whose winner is below the probe, or under the first
  /// whose winner is not. So the search follows two matches a round.
  [[nodiscard]] const held_edge* lowest_in(const node& here, const probe& from,
                                           std::uint64_t& nodes_visited) const {
    const std::size_t side = from.at < here.centre ? 0 : 1;
    std::array<std::uint32_t, 2> followed{};  // below, and at or above; 0 is none
    const auto consider = [&](std::uint32_t match) {
      const held_edge& edge = edges_[winner(here, side, match)];
      if (followed[1] == 0 && from.reaches(edge)) followed[from.is_above(edge) ? 0 : 1] = match;
    };
    consider(1);
    for (std::uint32_t width = 1; width < here.end - here.begin; width *= 2, ++nodes_visited) {
      for (const std::uint32_t match : std::exchange(followed, {})) {
        if (match == 0) continue;
        consider(2 * match);
        consider(2 * match + 1);
      }
    }
    return followed[1] == 0 ? nullptr : &edges_[winner(here, side, followed[1])];
  }

  buffer<held_edge> edges_;
  buffer<node> nodes_;
  buffer<std::array<std::uint32_t, 2>> winners_;
  bounding_box bounds_ = no_bounds;
};

}  // namespace pairscope::detail
