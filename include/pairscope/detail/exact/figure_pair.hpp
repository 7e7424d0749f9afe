#pragma once

// The arguments of one test on two figures, and the search for their nearby edges.
// `figure_predicates.hpp` and `figure_interiors.hpp` both build on it.

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "pairscope/detail/exact/capsule_shortcuts.hpp"
#include "pairscope/detail/exact/figure_view.hpp"

namespace pairscope::detail {

/// Two figures, and the part of a window that is in the bounds of both.
template <stored_number S>
struct figure_pair {
  const figure_view<S>& a;
  const figure_view<S>& b;
  real_box window;  ///< Finite, and not empty.
  bool is_whole;    ///< Whether the window contains the figures' whole overlap.
  bool touching;
  /// A budget for figures with no reach. Once more nodes than this have been visited, every walk
  /// ends at once, and a negative answer means nothing.
  std::uint64_t most_nodes = std::numeric_limits<std::uint64_t>::max();

  [[nodiscard]] bool gave_up() const { return a.nodes_visited + b.nodes_visited > most_nodes; }

  /// Whether `test(edge of a, edge of b)` holds for some two edges. It skips those whose capsules
  /// cannot meet in the window.
  template <std::predicate<std::size_t, std::size_t> Test>
  [[nodiscard]] bool any_close_edges(const Test& test) const {
    const bounding_box range = window.outer();
    const std::array reaches{a.reach.upper(), b.reach.upper()};
    const auto are_near = [&](const bounding_box& own,
                              const bounding_box& other) PAIRSCOPE_INLINE_LAMBDA {
      if (reaches[0] + reaches[1] == 0)
        return !is_empty(overlap(overlap(own, other), range)) && !gave_up();
      return may_be_within(own, other, reaches[0] + reaches[1]) &&
             may_be_within(own, range, reaches[0]) && may_be_within(other, range, reaches[1]);
    };
    return any_edge_pair(a, a.root(), b, b.root(), reaches[0] + reaches[1], are_near, test);
  }

  [[nodiscard]] bool capsules_meet(std::size_t own, std::size_t other) const {
    if (a.reach.is_zero() && b.reach.is_zero()) {
      if (contact_of(a.vertex(own), a.vertex(own + 1), b.vertex(other), b.vertex(other + 1)) ==
          contact::none)
        return false;
      if (is_whole) return true;
    } else if constexpr (std::same_as<S, double>) {
      if (const auto answer = capsules_plainly_meet(&a.vertex(own), a.reach, &b.vertex(other),
                                                    b.reach, window, is_whole))
        return *answer;
    }
    const grown_edge first = a.capsule(own, touching);
    const grown_edge second = b.capsule(other, touching);
    return is_whole ? shared_point(first, second).has_value() : meet_in(first, second, window);
  }
};

}  // namespace pairscope::detail
