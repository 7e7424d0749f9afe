#pragma once

// The shapes of the plane as an index holds them, unless all are disks or the user's own type. For
// each pair of figures it chooses the cheapest test in `exact/` that applies.

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "pairscope/detail/exact/figure_predicates.hpp"
#include "pairscope/detail/exact/polygon_predicates.hpp"
#include "pairscope/detail/exact/polygon_shortcuts.hpp"
#include "pairscope/detail/exact/ring_overlap.hpp"
#include "pairscope/detail/objects/figure_list.hpp"
#include "pairscope/detail/objects/shape_set.hpp"
#include "pairscope/detail/support/work_meter.hpp"

namespace pairscope::detail {

template <stored_number S>
PAIRSCOPE_INLINE bounding_box grown_bounds(const figure_view<S>& figure, double clearance) {
  return growth{figure.reach.radius, clearance}.around(figure.lone_run.bounds);
}

template <stored_number S, std::invocable<const point_of<S>&> Visitor>
real for_each_extreme(const figure_view<S>& figure, const Visitor& visit) {
  std::ranges::for_each(figure.chains.points, visit);
  return figure.reach.radius;
}

/// The tests on two figures at one clearance. Two small valid polygons, and two capsules, have
/// quicker tests of their own.
template <stored_number S>
class figure_test {
 public:
  /// The figures' own clearances are ignored.
  PAIRSCOPE_INLINE figure_test(const figure_view<S>& a, const figure_view<S>& b, double clearance)
      : a_(a), b_(b), clearance_(clearance) {}

  [[nodiscard]] PAIRSCOPE_INLINE bool meet(bool touching) const {
    if constexpr (std::same_as<S, double>) {
      if (are_small_polygons()) {
        if (const auto answer = meet_head_on(polygons(), a_.lone_run.bounds, b_.lone_run.bounds))
          return *answer;
      }
    }
    if (const auto answer = as_capsules(real_box(whole_plane), true)) return *answer;
    if (const auto answer =
            a_.chains.points.size() == 2 ? as_capsule_and_box(a_, b_) : as_capsule_and_box(b_, a_))
      return *answer;
    return meet_by_edges(real_box(whole_plane), touching);
  }

  [[nodiscard]] PAIRSCOPE_INLINE bool meet_in(const real_box& window, bool touching) const {
    if (const auto answer = as_capsules(window, false)) return *answer;
    return meet_by_edges(window, touching);
  }

  [[nodiscard]] std::optional<bracketed_box> overlap_bounds() const {
    if (!are_small_polygons()) return std::nullopt;
    return ring_overlap::bounds(polygons(), {a_.lone_run.bounds, b_.lone_run.bounds});
  }

 private:
  [[nodiscard]] polygon_pair<S> polygons() const { return {a_.chains, b_.chains}; }

  [[nodiscard]] growth reach_of(const figure_view<S>& figure) const {
    return {figure.reach.radius, clearance_};
  }

  /// Whether both are valid polygons that nothing has grown.
  [[nodiscard]] PAIRSCOPE_INLINE bool are_polygons() const {
    return a_.kind == figure_kind::valid_area && b_.kind == figure_kind::valid_area &&
           reach_of(a_).is_zero() && reach_of(b_).is_zero();
  }

  [[nodiscard]] PAIRSCOPE_INLINE bool are_small_polygons() const {
    constexpr std::size_t few_vertices = 64;
    return are_polygons() &&
           std::max(a_.chains.points.size(), b_.chains.points.size()) <= few_vertices;
  }

  /// The first stage for two figures that are each one edge with a reach. Returns nothing for other
  /// figures, or if the call is close. `is_whole` says that the window can be ignored.
  [[nodiscard]] PAIRSCOPE_INLINE std::optional<bool> as_capsules(const real_box& window,
                                                                 bool is_whole) const {
    if (a_.chains.points.size() != 2 || b_.chains.points.size() != 2) return std::nullopt;
    if constexpr (std::same_as<S, double>) {
      return capsules_plainly_meet(&a_.vertex(0), reach_of(a_), &b_.vertex(0), reach_of(b_), window,
                                   is_whole);
    } else {
      return as_nearby_capsules(window, is_whole);
    }
  }

  /// Long integers that lie near each other are doubles, if they are seen from one of them.
  [[nodiscard]] std::optional<bool> as_nearby_capsules(const real_box& window,
                                                       bool is_whole) const {
    const real_box part =
        window.clipped(overlap(grown_bounds(a_, clearance_), grown_bounds(b_, clearance_)));
    if (part.empty()) return false;
    bool is_exact = true;
    const auto seen = [&](const real_point& point) {
      return for_axes<2>([&](std::size_t axis) {
        const double own = a_.vertex(0)[axis].nearest;
        const double place = difference_of(point[axis], real(std::abs(own) > 0x1p53 ? own : 0));
        is_exact &= std::abs(place) < 0x1p52 || (std::abs(own) <= 0x1p53 && point[axis].rest == 0);
        return place;
      });
    };
    const std::array ends{seen(a_.vertex(0)), seen(a_.vertex(1)), seen(b_.vertex(0)),
                          seen(b_.vertex(1))};
    const real_box nearby(bounding_box{seen(part.lo), seen(part.hi)});
    if (!is_exact) return std::nullopt;
    return capsules_plainly_meet(ends.data(), reach_of(a_), &ends[2], reach_of(b_), nearby,
                                 is_whole);
  }

  /// The same for a track and a pad: a capsule, and a box with area.
  [[nodiscard]] std::optional<bool> as_capsule_and_box(
      [[maybe_unused]] const figure_view<S>& track,
      [[maybe_unused]] const figure_view<S>& pad) const {
    if constexpr (std::same_as<S, double>) {
      const auto& [lo, hi] = pad.lone_run.bounds;
      const std::array<point_of<S>, 5> corners{lo, {hi[0], lo[1]}, hi, {lo[0], hi[1]}, lo};
      if (track.chains.points.size() == 2 && pad.kind == figure_kind::valid_area &&
          std::ranges::equal(pad.chains.points, corners)) {
        const std::array diagonal{lo, hi};
        return capsule_trial(&track.vertex(0), diagonal.data(),
                             track.reach.radius.nearest + clearance_ / 2,
                             pad.reach.radius.nearest + clearance_ / 2)
            .meet_box();
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] PAIRSCOPE_NOINLINE bool meet_by_edges(const real_box& window, bool touching) const {
    const bounding_box common = overlap(grown_bounds(a_, clearance_), grown_bounds(b_, clearance_));
    if (are_small_polygons()) return polygons_meet<S>(polygons(), common, window, touching);
    return meet_by_trees(common, window, touching);
  }

  /// The general test, which walks the trees over the figures' edges. That is quadratic if the
  /// bounds of most edges overlap, so two valid polygons get a budget of nodes, and then go to the
  /// sweeps, which take O(m log m) for m edges.
  [[nodiscard]] PAIRSCOPE_NOINLINE bool meet_by_trees(const bounding_box& common,
                                                      const real_box& window, bool touching) const {
    const real_box part = window.clipped(common);
    if (part.empty()) return false;
    figure_view<S> first = a_;
    figure_view<S> second = b_;
    first.reach.clearance = second.reach.clearance = clearance_;
    figure_pair<S> pair{first, second, part, part == real_box(common), touching};
    if (are_polygons())
      pair.most_nodes =
          32 * std::uint64_t{first.chains.points.size() + second.chains.points.size()};
    const std::optional<bool> answer = figures_meet(pair);
    nodes_within_shapes += first.nodes_visited + second.nodes_visited;
    return answer ? *answer : meet_by_sweeps(polygons(), part, touching);
  }

  const figure_view<S>& a_;
  const figure_view<S>& b_;
  double clearance_;
};

template <stored_number S>
bool shapes_meet(const figure_view<S>& a, const figure_view<S>& b, double clearance,
                 bool touching) {
  return figure_test<S>(a, b, clearance).meet(touching);
}

template <stored_number S>
bool shapes_meet_in(const figure_view<S>& a, const figure_view<S>& b, double clearance,
                    const real_box& window, bool touching) {
  return figure_test<S>(a, b, clearance).meet_in(window, touching);
}

/// Any built-in shapes of the plane, as a `shape_set`.
template <stored_number S>
class figure_set : public figure_list<S> {
 public:
  static constexpr std::size_t dimension = 2;
  static constexpr bool has_outlines = true;
  static constexpr const char* why_fixed = nullptr;

  figure_set() = default;
  explicit figure_set(const options& settings) : figure_list<S>(settings) {}

  [[nodiscard]] bool meet(std::size_t a, std::size_t b, bool touching) const {
    return shapes_meet((*this)[a], (*this)[b], this->reach(a).clearance, touching);
  }

  [[nodiscard]] bool meet_in(std::size_t a, std::size_t b, const real_box& window,
                             bool touching) const {
    return shapes_meet_in((*this)[a], (*this)[b], this->reach(a).clearance, window, touching);
  }

  static constexpr bool measures_quickly = false;

  [[nodiscard]] std::optional<bracketed_box> overlap_bounds(std::size_t a, std::size_t b,
                                                            double clearance = 0) const
    requires std::same_as<S, double>
  {
    return figure_test<S>((*this)[a], (*this)[b], std::max(clearance, this->reach(a).clearance))
        .overlap_bounds();
  }
};

}  // namespace pairscope::detail
