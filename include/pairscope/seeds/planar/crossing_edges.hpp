#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/policy.hpp"
#include "pairscope/seeds/owned.hpp"
#include "pairscope/seeds/seed_set.hpp"
#include "pairscope/support/buffer.hpp"

namespace pairscope::detail {

/// Turns a box so that `axis` comes first.
inline key_box<2> facing(const key_box<2>& box, std::size_t axis) {
  return axis == 0 ? box : transposed(box);
}

/// The lower edges across one axis of some rectangles or segments.
template <search_policy Policy>
class edge_search {
 public:
  edge_search() = default;

  edge_search(owned_items<key_box<2>> boxes, std::size_t axis) : axis_(axis) {
    for (key_box<2>& box : boxes.items) box = facing(lower_side(box, axis), axis);
    edges_ = decltype(edges_)(std::move(boxes));
  }

  bool seed_meeting(const key_box<2>& probe, seed_sink& seeds) const {
    return edges_.seed(facing(probe, axis_), seeds);
  }

  bool seed_crossing(const key_box<2>& window, seed_sink& seeds) const {
    return edges_.seed(crossing_probe(window), seeds);
  }

  bool any_crossing(const key_box<2>& window, seed_sink& seeds) const {
    return edges_.any(crossing_probe(window), seeds);
  }

  [[nodiscard]] std::size_t memory_usage() const { return edges_.memory_usage(); }

 private:
  /// An edge crosses the window if it passes through it and sticks out on both sides.
  [[nodiscard]] key_box<2> crossing_probe(const key_box<2>& window) const {
    const key_box<2> turned = facing(window, axis_);
    return {{turned.lo[0], turned.hi[1] + 1}, {turned.hi[0], turned.lo[1] - 1}};
  }

  owned_search<typename Policy::template intersection_search<2>> edges_;
  std::size_t axis_ = 0;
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

  /// The paper's step 1(ii): where edges cross the window both ways, each vertical one meets each
  /// horizontal one inside it.
  bool seed_crossing(const key_box<2>& window, seed_sink& seeds) const {
    const std::size_t colour_count = edges_.size() / 2;
    for (std::size_t colour = 0; colour < colour_count; ++colour) {
      if (of(opposite(colour, colour_count), 1).any_crossing(window, seeds) &&
          !of(colour, 0).seed_crossing(window, seeds)) {
        return false;
      }
    }
    return true;
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(edges_); }

 private:
  buffer<edge_search<Policy>> edges_;
};

}  // namespace pairscope::detail
