#pragma once

// Finds the witnesses of `fat_box_seeds`, one box at a time, during the build.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/seeds/searchable_objects.hpp"

namespace pairscope::detail {

/// Finds the first and the last point that partners cover on each of a box's twelve edges. A box
/// with few partners lists them; any other bisects its edges, in O(log n) searches each.
template <search_policy<3> Policy>
class edge_witnesses {
 public:
  edge_witnesses(const searchable_objects<Policy, 3>& objects, std::uint32_t owner)
      : objects_(objects), owner_(owner), box_(objects.boxes[owner]) {
    for (std::size_t edge = 0; edge < edge_count; ++edge) gaps_[edge].fill(length(edge) + 1);
    std::size_t partners = 0;
    const auto cover = [&](std::uint32_t partner) {
      cover_with(objects.boxes[partner]);
      return ++partners < few_partners;
    };
    if (!objects.report_partners(owner, box_, cover).stopped) return;
    for (std::size_t edge = 0; edge < edge_count; ++edge) {
      narrow_gap(edge, 0);
      if (is_covered(edge)) narrow_gap(edge, 1);
    }
  }

  /// Adds each witness once: a vertex is an end of three edges.
  void add_to(owned_items<key_point<3>>& witnesses) const {
    const std::size_t start = witnesses.size();
    for (std::size_t edge = 0; edge < edge_count; ++edge) {
      if (!is_covered(edge)) continue;
      for (std::size_t end = 0; end < 2; ++end) {
        const key_point<3> point = part(edge, end, gaps_[edge][end], gaps_[edge][end]).lo;
        const auto own = std::span(witnesses.items).subspan(start);
        const auto is_same = [&](const key_point<3>& known) {
          return meets(point_box(known), point_box(point));
        };
        if (std::ranges::none_of(own, is_same)) witnesses.add(point, owner_);
      }
    }
  }

 private:
  // Edge 4a + s runs along axis a. Bits 0 and 1 of s pick the high side on the next two axes.
  static constexpr std::size_t edge_count = 12;
  static constexpr std::size_t few_partners = 16;

  [[nodiscard]] key length(std::size_t edge) const { return box_.hi[edge / 4] - box_.lo[edge / 4]; }
  [[nodiscard]] bool is_covered(std::size_t edge) const { return gaps_[edge][0] <= length(edge); }

  /// The part of an edge between two distances from one of its ends.
  [[nodiscard]] key_box<3> part(std::size_t edge, std::size_t end, key from, key up_to) const {
    const std::size_t axis = edge / 4;
    key_box<3> piece = box_;
    for (std::size_t bit = 0; bit < 2; ++bit) {
      const std::size_t across = (axis + 1 + bit) % 3;
      piece.lo[across] = piece.hi[across] = ((edge >> bit & 1) == 0 ? box_.lo : box_.hi)[across];
    }
    piece.lo[axis] = end == 0 ? box_.lo[axis] + from : box_.hi[axis] - up_to;
    piece.hi[axis] = end == 0 ? box_.lo[axis] + up_to : box_.hi[axis] - from;
    return piece;
  }

  void cover_with(const key_box<3>& partner) {
    const key_box<3> common = overlap(box_, partner);
    std::array<std::array<key, 2>, 3> inset;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      inset[axis] = {common.lo[axis] - box_.lo[axis], box_.hi[axis] - common.hi[axis]};
    }
    PAIRSCOPE_UNROLL
    for (std::size_t edge = 0; edge < edge_count; ++edge) {
      const std::size_t axis = edge / 4;
      if (inset[(axis + 1) % 3][edge & 1] != 0 || inset[(axis + 2) % 3][edge >> 1 & 1] != 0)
        continue;
      gaps_[edge] = {std::min(gaps_[edge][0], inset[axis][0]),
                     std::min(gaps_[edge][1], inset[axis][1])};
    }
  }

  /// Finds the exact distance from one end of an edge to its nearest covered point. The searches
  /// alternate between the whole stretch that is still unknown, which usually settles the matter,
  /// and the nearer half of it, which keeps their number to O(log n).
  void narrow_gap(std::size_t edge, std::size_t end) {
    const key& gap = gaps_[edge][end];
    bool halve = false;
    for (key bare = 0; bare < gap; halve = !halve) {
      const key up_to = halve ? bare + (gap - 1 - bare) / 2 : gap - 1;
      std::size_t partners = 0;
      const auto cover = [&](std::uint32_t partner) {
        cover_with(objects_.boxes[partner]);
        return gap > bare && ++partners < 8;
      };
      if (!objects_.report_partners(owner_, part(edge, end, bare, up_to), cover).stopped) {
        bare = up_to + 1;
      }
    }
  }

  const searchable_objects<Policy, 3>& objects_;
  std::uint32_t owner_;
  key_box<3> box_;
  std::array<std::array<key, 2>, edge_count> gaps_;  // from each end to the nearest covered point
};

}  // namespace pairscope::detail
