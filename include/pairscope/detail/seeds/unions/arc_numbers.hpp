#pragma once

// During a build, regions refer to their arcs by pointer. A finished index keeps its arcs in one
// array and refers to them by position, so that it can be saved. This file converts the one into
// the other.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>

#include "pairscope/detail/seeds/unions/outlines.hpp"
#include "pairscope/detail/support/sort.hpp"

namespace pairscope::detail {

/// Maps the address of an arc in some `arc_store`s to its position in one array of them all.
class arc_numbers {
 public:
  /// Copies the arcs to `all`, which is that array.
  arc_numbers(const buffer<arc_store>& stores, buffer<arc>& all) {
    std::size_t count = 0;
    for (const arc_store& store : stores) {
      for (const buffer<arc>& block : store.blocks()) {
        blocks_.push_back({block.data(), count});
        count += block.size();
      }
    }
    all.reserve(count);
    for (const arc_store& store : stores) {
      for (const buffer<arc>& block : store.blocks()) all.append(block);
    }
    std::sort(blocks_.data(), blocks_.data() + blocks_.size(),
              [](const run& a, const run& b) { return std::less()(a.start, b.start); });
  }

  [[nodiscard]] std::uint32_t operator()(const arc* curve) const {
    const run& own =
        blocks_[count_before(blocks_,
                             [&](const run& each) { return !std::less()(curve, each.start); }) -
                1];
    return static_cast<std::uint32_t>(own.number + static_cast<std::size_t>(curve - own.start));
  }

 private:
  struct run {
    const arc* start;
    std::size_t number;
  };

  buffer<run> blocks_;  // by address
};

}  // namespace pairscope::detail
