#pragma once

// Finds the edges that cross a window: those that pass through it and stick out on both sides. Two
// such edges can meet in a window that holds none of their witnesses, so the seed sets for segments
// and for rectangles both search for them.

#include <algorithm>
#include <cstddef>
#include <utility>

#include "pairscope/detail/seeds/owned.hpp"
#include "pairscope/policy.hpp"

namespace pairscope::detail {

/// Swaps a box's axes if need be, so that `axis` comes first.
inline key_box<2> facing(const key_box<2>& box, std::size_t axis) {
  return axis == 0 ? box : transposed(box);
}

/// Searches the left edges (`axis` 0) or the bottom edges (`axis` 1) of some rectangles or
/// segments.
template <search_policy Policy>
class edge_search {
 public:
  edge_search() = default;

  edge_search(owned_items<key_box<2>> boxes, std::size_t axis) : axis_(axis) {
    for (key_box<2>& box : boxes.items) {
      box = facing(lower_side(box, axis), axis);
      longest_ = std::max(longest_, box.hi[1] - box.lo[1]);
    }
    edges_ = decltype(edges_)(std::move(boxes));
  }

  bool seed_meeting(const key_box<2>& probe, seed_sink& seeds) const {
    return edges_.seed(facing(probe, axis_), seeds);
  }

  /// False if no edge is long enough to cross the window, which spares most windows a search.
  [[nodiscard]] bool may_cross(const key_box<2>& window) const {
    return window.hi[1 - axis_] - window.lo[1 - axis_] < longest_;
  }

  bool seed_crossing(const key_box<2>& window, seed_sink& seeds) const {
    return edges_.seed(crossing_probe(window), seeds);
  }

  bool any_crossing(const key_box<2>& window, seed_sink& seeds) const {
    return edges_.any(crossing_probe(window), seeds);
  }

  void fields(field_visitor auto& visit) const { visit(edges_, axis_, longest_); }

 private:
  /// The probe is inverted on its last axis. So it matches only the edges that start before the
  /// window and end after it.
  [[nodiscard]] key_box<2> crossing_probe(const key_box<2>& window) const {
    const key_box<2> turned = facing(window, axis_);
    return {{turned.lo[0], turned.hi[1] + 1}, {turned.hi[0], turned.lo[1] - 1}};
  }

  owned_search<typename Policy::template intersection_search<2>> edges_;
  std::size_t axis_ = 0;
  key longest_ = 0;
};

/// The vertical and the horizontal edges of each colour.
template <search_policy Policy>
class crossing_edges {
 public:
  crossing_edges() = default;
  explicit crossing_edges(std::size_t colour_count) : edges_(2 * colour_count) {}

  [[nodiscard]] edge_search<Policy>& of(std::size_t colour, std::size_t axis) {
    return edges_[2 * colour + axis];
  }

  [[nodiscard]] const edge_search<Policy>& of(std::size_t colour, std::size_t axis) const {
    return edges_[2 * colour + axis];
  }

  /// The paper's step 1(ii). A vertical and a horizontal edge that both cross the window meet
  /// inside it. So if any horizontal edge crosses it, the vertical ones that do are seeds, and each
  /// of them has a pair. With two sets, the horizontal edge must have the other colour.
  bool seed_crossing(const key_box<2>& window, seed_sink& seeds) const {
    const std::size_t colour_count = edges_.size() / 2;
    for (std::size_t colour = 0; colour < colour_count; ++colour) {
      const edge_search<Policy>& vertical = of(colour, 0);
      const edge_search<Policy>& horizontal = of(opposite(colour, colour_count), 1);
      if (vertical.may_cross(window) && horizontal.may_cross(window) &&
          horizontal.any_crossing(window, seeds) && !vertical.seed_crossing(window, seeds)) {
        return false;
      }
    }
    return true;
  }

  void fields(field_visitor auto& visit) const { visit(edges_); }

 private:
  buffer<edge_search<Policy>> edges_;
};

}  // namespace pairscope::detail
