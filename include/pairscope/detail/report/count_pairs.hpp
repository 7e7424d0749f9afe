#pragma once

// Counts the pairs of boxes in a window without listing them. A `count` on an axis-aligned engine
// turns to this when listing runs long.

#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/join/crowd_join.hpp"
#include "pairscope/detail/objects/numbered_objects.hpp"

namespace pairscope::detail {

/// O(n log^D n), and far less on piles.
template <std::size_t D>
PAIRSCOPE_COLD std::uint64_t count_pairs(const numbered_objects<D>& objects,
                                         const key_box<D>& window) {
  struct counter final : join_client<D> {
    counter() : join_client<D>(bulk::counts) {}
    bool take(std::span<id_pair> /*none*/) override { return true; }
    void take_neighbours(member_span /*slots*/, member_span neighbours) override {
      pairs = pairs_among(neighbours);
    }

    std::uint64_t pairs = 0;
  } client;
  buffer<column_entry> entries;
  objects.for_each([&](std::uint32_t number) {
    if (meets(objects.boxes[number], window)) entries.push_back(number << entry_bits);
  });
  const join_input<D> input{objects.boxes, key_meaning::exact,
                            objects.colour_count == 2 ? objects.first(1) : 0};
  join_outlet<D> outlet(input, client);
  crowd_join<D>::run(entries, outlet);
  return client.pairs;
}

}  // namespace pairscope::detail
