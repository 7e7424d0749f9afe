#pragma once

// Tests whether the interiors of two figures meet in a window, when at least one of the figures has
// no reach. There is then no clearance, so a figure that does have a reach is a single capsule.
// `figure_predicates.hpp` handles all other cases.

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include "pairscope/detail/exact/cross_section.hpp"
#include "pairscope/detail/exact/figure_pair.hpp"

namespace pairscope::detail {

template <stored_number S>
class interior_test {
 public:
  explicit interior_test(const figure_pair<S>& pair)
      : pair_(pair),
        window_(pair.window),
        first_(rank_of(pair.a) <= rank_of(pair.b) ? pair.a : pair.b),
        second_(&first_ == &pair.a ? pair.b : pair.a) {}

  [[nodiscard]] bool meet() const {
    if (!second_.is_area())
      return pair_.any_close_edges([&](std::size_t i, std::size_t j) { return edges_meet(i, j); });
    if (!first_.reach.is_zero()) return capsule_meets_area();
    return first_.is_area() ? areas_meet() : line_meets_area();
  }

 private:
  using filled = typename cross_section<S>::filled;

  /// Orders the two figures: a capsule comes before a line, and a line before an area.
  static int rank_of(const figure_view<S>& figure) {
    return figure.is_area() ? 1 : -static_cast<int>(!figure.reach.is_zero());
  }

  /// Whether the segment has a point in the window that is not an end of either line. A line's ends
  /// are not in its interior.
  [[nodiscard]] bool has_inner_point(const real_segment& shared) const {
    const std::optional<stretch> part = clipped(shared, window_);
    return part && (!part->is_point || is_no_end(part->from));
  }

  [[nodiscard]] bool is_no_end(const site& point) const {
    return !second_.ends_at(point) && (!first_.reach.is_zero() || !first_.ends_at(point));
  }

  [[nodiscard]] bool edges_meet(std::size_t own, std::size_t other) const {
    const grown_edge a = pair_.a.capsule(own, false);
    const grown_edge b = pair_.b.capsule(other, false);
    const auto is_point = [](const grown_edge& edge) {
      return !edge.is_open && edge.ends[0] == edge.ends[1];
    };
    if (is_point(a) || is_point(b)) return false;
    if (a.is_open || b.is_open)
      return pair_.capsules_meet(own, other) && has_inner_point((a.is_open ? b : a).ends);
    const std::optional<site> shared = shared_point(a, b);
    if (!shared) return false;
    if (orientation(a.ends[0], a.ends[1], b.ends[0]) != 0 ||
        orientation(a.ends[0], a.ends[1], b.ends[1]) != 0) {
      return shared->is_in(window_) && is_no_end(*shared);
    }
    const auto [a_low, a_high] = std::minmax(a.ends[0], a.ends[1]);
    const auto [b_low, b_high] = std::minmax(b.ends[0], b.ends[1]);
    return has_inner_point({std::max(a_low, b_low), std::min(a_high, b_high)});
  }

  /// Whether `test` holds for the stretch that some edge of `own` has in the window. It skips edges
  /// of no length and, if `other` is an area, runs of edges that lie wholly outside `other`.
  template <std::predicate<const stretch&> Test>
  [[nodiscard]] bool any_stretch(const figure_view<S>& own, const figure_view<S>& other,
                                 const Test& test) const {
    const bounding_box range = window_.outer();
    const auto steer = [&](const run_node& node) {
      if (!node.may_meet(range) || pair_.gave_up()) return walk::skip;
      const bool is_clear =
          node.is_run() && other.is_area() &&
          !other.any_edge_near(node.bounds, [](const run_node&, std::size_t) { return true; }) &&
          !other.encloses(own.vertex(node.first));
      return is_clear ? walk::skip : walk::open;
    };
    return own.any_edge(own.root(), steer, [&](const run_node& /*leaf*/, std::size_t at) {
      if (own.vertex(at) == own.vertex(at + 1)) return false;
      const std::optional<stretch> part = clipped(own.edge(at), window_);
      return part && test(*part);
    });
  }

  /// Whether a stretch passes through the window's interior. The window must have area.
  [[nodiscard]] bool divides_window(const stretch& part) const {
    const auto is_on_side = [&](std::size_t axis) {
      const real& level = part.edge[0][axis];
      return level == part.edge[1][axis] &&
             (level == window_.lo[axis] || level == window_.hi[axis]);
    };
    return !part.is_point && !is_on_side(0) && !is_on_side(1);
  }

  [[nodiscard]] bool line_meets_area() const {
    cross_section<S> section(second_);
    return any_stretch(first_, second_, [&](const stretch& part) {
      if (!part.is_point) return section.any_piece(part, filled::both_sides);
      return !first_.ends_at(part.from) && is_interior(second_, part.from);
    });
  }

  /// If both areas fill some face in the window, that face borders the window's bottom side or an
  /// edge that passes through the window. So only those are walked.
  [[nodiscard]] bool areas_meet() const {
    const site low(window_.lo);
    if (window_.flat_axes() == 2) return is_interior(first_, low) && is_interior(second_, low);
    cross_section<S> section(first_, &second_);
    if (window_.flat_axes() == 1)
      return section.any_piece(stretch({window_.lo, window_.hi}), filled::both_sides);
    const auto borders_both = [&](const stretch& part) {
      return divides_window(part) && section.any_piece(part, filled::either_side);
    };
    return section.any_piece(stretch({window_.lo, window_.corner(1)}), filled::left) ||
           any_stretch(first_, second_, borders_both) || any_stretch(second_, first_, borders_both);
  }

  /// Either the capsule's part in the window lies within a filled face, or it meets the border of
  /// such a face, which is made of edges and the window's sides.
  [[nodiscard]] bool capsule_meets_area() const {
    const grown_edge capsule = first_.capsule(0, false);
    const site inside(window_.nearest_to(capsule.ends[0]));
    if (capsule.holds(inside) && is_interior(second_, inside)) return true;
    if (window_.flat_axes() == 2) return false;

    cross_section<S> section(second_);
    const auto meets_piece = [&](const stretch& part, filled wanted) {
      const std::optional<site> shared = shared_point(capsule, {part.edge, {}, false});
      return shared && section.any_piece(part, wanted, [&](const site& start, const site& end) {
        if (part.order(*shared, start) < 0) return capsule.holds(start);
        return part.order(*shared, end) <= 0 || capsule.holds(end);
      });
    };
    if (window_.flat_axes() == 1)
      return meets_piece(stretch({window_.lo, window_.hi}), filled::both_sides);
    constexpr std::array<std::size_t, 5> anticlockwise{0, 1, 3, 2, 0};
    for (std::size_t side = 0; side < 4; ++side) {
      const stretch border(
          {window_.corner(anticlockwise[side]), window_.corner(anticlockwise[side + 1])});
      if (meets_piece(border, filled::left)) return true;
    }
    return any_stretch(second_, first_, [&](const stretch& part) {
      return divides_window(part) && meets_piece(part, filled::either_side);
    });
  }

  const figure_pair<S>& pair_;
  const real_box& window_;
  const figure_view<S>& first_;
  const figure_view<S>& second_;
};

}  // namespace pairscope::detail
