#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "pairscope/detail/seeds/unions/arc_sweep.hpp"

namespace pairscope::detail {

/// Point location in a region of m edges that do not cross: O(m) memory, O(log^2 m) a search.
///
/// It is an interval tree over the columns. The edges that span a node's centre are in order of
/// height, under a tournament for each side that names the edge that reaches farthest that way.
class region_locator {
 public:
  region_locator() = default;

  explicit region_locator(region edges) : edges_(std::move(edges)) {
    for (const region_edge& edge : edges_) {
      const auto [low, high] = edge.curve->heights(edge.first, edge.last);
      bounds_ = hull(bounds_, {{edge.first, low}, {edge.last, high}});
    }
    build(0, static_cast<std::uint32_t>(edges_.size()));
    nodes_.shrink_to_fit();
    winners_.shrink_to_fit();
  }

  /// Whether the region meets a column between two whole heights.
  [[nodiscard]] bool meets(column at, double low, double high, std::uint64_t& nodes_visited) const {
    ++nodes_visited;
    if (!detail::meets(bounds_, {{at, low}, {at, high}})) return false;
    const probe from{at, arc::level(low)};
    const region_edge* lowest = nullptr;  // of the edges that are not below `low`
    const auto offer = [&](const region_edge& edge) {
      if (lowest == nullptr || is_lower(edge, *lowest, at)) lowest = &edge;
    };
    std::uint32_t begin = 0;
    auto end = static_cast<std::uint32_t>(edges_.size());
    for (std::uint32_t index = 0; end - begin > few_edges; ++nodes_visited) {
      const node& here = nodes_[index];
      if (const region_edge* edge = lowest_in(here, from, nodes_visited)) offer(*edge);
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
           (!lowest->floor || height_gap(*lowest->curve, arc::level(high), at) <= 0);
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(edges_, nodes_, winners_); }

 private:
  static constexpr std::uint32_t few_edges = 24;

  /// Its edges are a range of `edges_`, between those of its children. The left child follows it.
  struct node {
    column centre;
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t right;
    std::size_t winners;
  };

  struct probe {
    column at;
    arc level;

    [[nodiscard]] bool reaches(const region_edge& edge) const {
      return edge.first <= at && at <= edge.last;
    }
    [[nodiscard]] bool is_above(const region_edge& edge) const {
      return height_gap(*edge.curve, level, at) < 0;
    }
  };

  static bool is_lower(const region_edge& a, const region_edge& b, column at) {
    const double gap = height_gap(*a.curve, *b.curve, at);
    return gap != 0 ? gap < 0 : a.floor && !b.floor;
  }

  /// Each call at least halves the range.
  void build(std::uint32_t begin, std::uint32_t end) {
    if (end - begin <= few_edges) return;
    const auto first = edges_.begin() + begin;
    const auto past = edges_.begin() + end;
    const auto middle = first + (end - begin) / 2;
    std::nth_element(first, middle, past,
                     [](const region_edge& a, const region_edge& b) { return a.first < b.first; });
    const column centre = middle->first;
    const auto own = std::partition(first, past, [&](const auto& e) { return e.last < centre; });
    const auto right = std::partition(own, past, [&](const auto& e) { return e.first <= centre; });
    std::sort(own, right,
              [&](const region_edge& a, const region_edge& b) { return is_lower(a, b, centre); });

    const node made{centre, static_cast<std::uint32_t>(own - edges_.begin()),
                    static_cast<std::uint32_t>(right - edges_.begin()), 0, winners_.size()};
    const std::size_t index = nodes_.size();
    nodes_.push_back(made);
    hold_tournaments(made);
    build(begin, made.begin);
    nodes_[index].right = static_cast<std::uint32_t>(nodes_.size());
    build(made.end, end);
  }

  /// The edge that won a match, numbered as in a heap. Spare places repeat the last edge.
  [[nodiscard]] std::uint32_t winner(const node& here, std::size_t side,
                                     std::uint32_t match) const {
    const std::uint32_t places = std::bit_ceil(here.end - here.begin);
    if (match < places) return winners_[here.winners + match][side];
    return std::min(here.begin + match - places, here.end - 1);
  }

  void hold_tournaments(const node& here) {
    const std::uint32_t places = std::bit_ceil(here.end - here.begin);
    winners_.resize(winners_.size() + places, {0, 0});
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

  /// The node's lowest edge on the probe's column that is not below it. That edge played in the
  /// last match won below the probe, or in the first won at or above it: two matches a round.
  [[nodiscard]] const region_edge* lowest_in(const node& here, const probe& from,
                                             std::uint64_t& nodes_visited) const {
    const std::size_t side = from.at < here.centre ? 0 : 1;
    std::array<std::uint32_t, 2> followed{};  // below, and at or above; 0 is none
    const auto consider = [&](std::uint32_t match) {
      const region_edge& edge = edges_[winner(here, side, match)];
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

  region edges_;
  buffer<node> nodes_;
  buffer<std::array<std::uint32_t, 2>> winners_;
  bounding_box bounds_ = no_bounds;
};

}  // namespace pairscope::detail
