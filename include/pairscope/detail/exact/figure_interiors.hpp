#pragma once

// Tests whether the interiors of two figures meet in a window, when at least one of the figures has
// no reach. The interior of a figure that does have a reach is the points that are nearer than that
// to its chains or its area. `figure_predicates.hpp` handles all other cases.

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
    if (!first_.reach.is_zero()) return second_.is_area() ? grown_meets_area() : grown_meets_line();
    if (!second_.is_area())
      return pair_.any_close_edges([&](std::size_t i, std::size_t j) { return edges_meet(i, j); });
    return first_.is_area() ? areas_meet() : line_meets_area();
  }

 private:
  using filled = typename cross_section<S>::filled;

  /// Orders the two figures: one with a reach comes before a line, and a line before an area.
  static int rank_of(const figure_view<S>& figure) {
    return figure.reach.is_zero() ? static_cast<int>(figure.is_area()) : -1;
  }

  /// Whether the segment has a point in the window that is not an end of either line. A line's ends
  /// are not in its interior.
  [[nodiscard]] bool has_inner_point(const real_segment& shared) const {
    const std::optional<stretch> part = clipped(shared, window_);
    return part && (!part->is_point || is_no_end(part->from));
  }

  [[nodiscard]] bool is_no_end(const site& point) const {
    return !second_.ends_at(point) && !first_.ends_at(point);
  }

  [[nodiscard]] bool edges_meet(std::size_t own, std::size_t other) const {
    const grown_edge a = pair_.a.capsule(own, false);
    const grown_edge b = pair_.b.capsule(other, false);
    if (a.ends[0] == a.ends[1] || b.ends[0] == b.ends[1]) return false;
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
  /// of no length and runs of edges that lie wholly outside `other`.
  template <std::predicate<const stretch&> Test>
  [[nodiscard]] bool any_stretch(const figure_view<S>& own, const figure_view<S>& other,
                                 const Test& test) const {
    const bounding_box range = window_.outer();
    const auto steer = [&](const run_node& node) {
      if (!node.may_meet(range) || pair_.gave_up()) return walk::skip;
      const bool is_clear =
          node.is_run() &&
          !other.any_edge_near(other.reach.around(node.bounds),
                               [](const run_node&, std::size_t) { return true; }) &&
          !(other.is_area() && other.encloses(own.vertex(node.first)));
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

  /// Whether the grown figure's area holds `point`, or `test` holds for the open capsule of some
  /// edge that may reach `box`.
  template <std::predicate<const grown_edge&> Test>
  [[nodiscard]] bool fills_or_reaches(const site& point, const bounding_box& box,
                                      const Test& test) const {
    return (first_.is_area() && first_.encloses(point)) ||
           first_.any_edge_near(first_.reach.around(box),
                                [&](const run_node& /*leaf*/, std::size_t at) {
                                  return test(first_.capsule(at, false));
                                });
  }

  /// Whether the grown figure's interior meets the closed piece of a stretch between two sites. If
  /// no capsule does, the piece is wholly inside or outside the area, so its start decides.
  [[nodiscard]] bool grown_meets(const stretch& part, const site& start, const site& end) const {
    const bounding_box span =
        overlap(hull(around(start), around(end)), hull(around(part.edge[0]), around(part.edge[1])));
    return fills_or_reaches(start, span, [&](const grown_edge& capsule) {
      const std::optional<site> shared = shared_point(capsule, {part.edge, {}, false});
      if (!shared) return false;
      if (part.order(*shared, start) < 0) return capsule.holds(start);
      return part.order(*shared, end) <= 0 || capsule.holds(end);
    });
  }

  /// The grown figure's interior is open. So if it meets a stretch that has length, it holds more
  /// of it than the line's ends.
  [[nodiscard]] bool grown_meets_line() const {
    return any_stretch(second_, first_, [&](const stretch& part) {
      return grown_meets(part, part.from, part.to) &&
             !(part.is_point && second_.ends_at(part.from));
    });
  }

  /// Either a whole chain of the grown figure lies within a filled face, or the figure meets the
  /// border of such a face, which is made of edges and the window's sides.
  [[nodiscard]] bool grown_meets_area() const {
    if (window_.flat_axes() == 2) {
      const site only(window_.lo);
      const auto holds = [&](const grown_edge& capsule) { return capsule.holds(window_.lo); };
      return fills_or_reaches(only, around(only), holds) && is_interior(second_, only);
    }
    if (has_chain_start_inside()) return true;

    cross_section<S> section(second_);
    const auto meets_piece = [&](const stretch& part, filled wanted) {
      return grown_meets(part, part.from, part.to) &&
             section.any_piece(part, wanted, [&](const site& start, const site& end) {
               return grown_meets(part, start, end);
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

  /// Whether some chain of the first figure starts in the window and in the second's interior.
  [[nodiscard]] bool has_chain_start_inside() const {
    return first_.any_chain_start_near(window_.outer(), [&](const point_of<S>& vertex) {
      const site start(as_real(vertex));
      return start.is_in(window_) && is_interior(second_, start);
    });
  }

  const figure_pair<S>& pair_;
  const real_box& window_;
  const figure_view<S>& first_;
  const figure_view<S>& second_;
};

}  // namespace pairscope::detail
