#pragma once

// The shapes of the plane as an index holds them, unless all are disks or the user's own type. For
// each pair of figures it chooses the cheapest test in `exact/` that applies.

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "pairscope/detail/exact/figure_predicates.hpp"
#include "pairscope/detail/exact/overlap_bounds.hpp"
#include "pairscope/detail/exact/polygon_predicates.hpp"
#include "pairscope/detail/exact/polygon_shortcuts.hpp"
#include "pairscope/detail/objects/figure_list.hpp"
#include "pairscope/detail/objects/shape_set.hpp"
#include "pairscope/detail/support/work_meter.hpp"

namespace pairscope::detail {

/// Any built-in shapes of the plane, as a `shape_set`. Two small valid polygons, and two capsules,
/// have quicker tests of their own.
template <stored_number S>
class figure_set : public figure_list<S> {
 public:
  static constexpr std::size_t dimension = 2;
  static constexpr bool has_outlines = true;

  figure_set() = default;
  explicit figure_set(const options& settings) : figure_list<S>(settings) {}

  [[nodiscard]] bool meet(std::size_t a, std::size_t b, bool touching) const {
    if constexpr (std::same_as<S, double>) {
      if (are_small_polygons(a, b)) {
        if (const auto answer = meet_head_on(polygons(a, b), this->bounds(a), this->bounds(b)))
          return *answer;
      }
    }
    if (const auto answer = as_capsules(a, b, real_box(whole_plane), true)) return *answer;
    return meet_by_edges(a, b, real_box(whole_plane), touching);
  }

  [[nodiscard]] bool meet_in(std::size_t a, std::size_t b, const real_box& window,
                             bool touching) const {
    if (const auto answer = as_capsules(a, b, window, false)) return *answer;
    return meet_by_edges(a, b, window, touching);
  }

  static constexpr bool measures_quickly = false;

  [[nodiscard]] std::optional<bracketed_box> overlap_bounds(std::size_t a, std::size_t b) const
    requires std::same_as<S, double>
  {
    if (!are_small_polygons(a, b)) return std::nullopt;
    return ring_overlap::bounds(polygons(a, b), {this->bounds(a), this->bounds(b)});
  }

 private:
  [[nodiscard]] polygon_pair<S> polygons(std::size_t a, std::size_t b) const {
    return {this->chains(a), this->chains(b)};
  }

  [[nodiscard]] bool are_polygons(std::size_t a, std::size_t b) const {
    return this->is_plain_polygon(a) && this->is_plain_polygon(b);
  }

  [[nodiscard]] PAIRSCOPE_INLINE bool are_small_polygons(std::size_t a, std::size_t b) const {
    constexpr std::size_t few_vertices = 64;
    return are_polygons(a, b) &&
           std::max(this->chains(a).points.size(), this->chains(b).points.size()) <= few_vertices;
  }

  /// The first stage for two figures that are each one edge with a reach. Returns nothing for other
  /// figures, or if the call is close. `is_whole` says that the window can be ignored.
  [[nodiscard]] PAIRSCOPE_INLINE std::optional<bool> as_capsules(
      [[maybe_unused]] std::size_t a, [[maybe_unused]] std::size_t b,
      [[maybe_unused]] const real_box& window, [[maybe_unused]] bool is_whole) const {
    if constexpr (std::same_as<S, double>) {
      const auto own = this->chains(a).points;
      const auto other = this->chains(b).points;
      if (own.size() == 2 && other.size() == 2) {
        return capsules_plainly_meet(own.data(), this->reach(a), other.data(), this->reach(b),
                                     window, is_whole);
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] bool meet_by_edges(std::size_t a, std::size_t b, const real_box& window,
                                   bool touching) const {
    const bounding_box common = overlap(this->bounds(a), this->bounds(b));
    if (are_small_polygons(a, b)) return polygons_meet<S>(polygons(a, b), common, window, touching);
    return meet_by_trees(a, b, common, window, touching);
  }

  /// The general test, which walks the trees over the figures' edges. That is quadratic if the
  /// bounds of most edges overlap, so two valid polygons get a budget of nodes, and then go to the
  /// sweeps, which take O(m log m) for m edges.
  [[nodiscard]] PAIRSCOPE_NOINLINE bool meet_by_trees(std::size_t a, std::size_t b,
                                                      const bounding_box& common,
                                                      const real_box& window, bool touching) const {
    const real_box part = window.clipped(common);
    if (part.empty()) return false;
    const figure_view<S> first = (*this)[a];
    const figure_view<S> second = (*this)[b];
    figure_pair<S> pair{first, second, part, part == real_box(common), touching};
    if (are_polygons(a, b))
      pair.most_nodes =
          32 * std::uint64_t{first.chains.points.size() + second.chains.points.size()};
    const std::optional<bool> answer = figures_meet(pair);
    nodes_within_shapes += first.nodes_visited + second.nodes_visited;
    return answer ? *answer : meet_by_sweeps(polygons(a, b), part, touching);
  }
};

}  // namespace pairscope::detail
