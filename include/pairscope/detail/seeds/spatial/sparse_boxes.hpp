#pragma once

// Keeps the boxes that have few partners out of the slabs and clusters of `box_seeds`. The other
// boxes are called *crowded*.

#include <array>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/seeds/searchable_objects.hpp"

namespace pairscope::detail {

/// The ranks of each colour's crowded boxes, from which the blocks are made.
using crowded_boxes = std::array<buffer<std::uint32_t>, 2>;

/// Gives each box with at most eight partners its overlaps with them as witnesses, which takes far
/// less memory than a copy in each slab that it crosses. Returns those witnesses, and lists the
/// other boxes in `crowded`.
template <search_policy<3> Policy>
owned_items<key_box<3>> sparse_overlaps(const searchable_objects<Policy, 3>& objects,
                                        crowded_boxes& crowded, const build_step& step) {
  constexpr std::size_t most_partners = 8;
  buffer<std::uint8_t> is_crowded(objects.boxes.size(), 0);
  const auto witness = [&](std::uint32_t box, owned_items<key_box<3>>& overlaps) {
    std::array<std::uint32_t, most_partners + 1> partners{};
    std::size_t count = 0;
    const auto note = [&](std::uint32_t other) {
      if (other != box) partners[count++] = other;
      return count <= most_partners;
    };
    const std::size_t colour = objects.opposite(objects.colour_of(box));
    is_crowded[box] = objects.report(colour, objects.boxes[box], note, [&] { count = 0; }).stopped;
    for (std::size_t at = 0; at < count && is_crowded[box] == 0; ++at) {
      overlaps.add(overlap(objects.boxes[box], objects.boxes[partners[at]]), box);
    }
  };
  owned_items<key_box<3>> overlaps = witnesses_of_each<key_box<3>>(objects, step, witness);
  objects.for_each([&](std::uint32_t box) {
    if (is_crowded[box] != 0) crowded[objects.colour_of(box)].push_back(box);
  });
  return overlaps;
}

}  // namespace pairscope::detail
