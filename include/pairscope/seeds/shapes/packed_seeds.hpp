#pragma once

#include <cstddef>
#include <cstdint>

#include "pairscope/geometry/shapes/real.hpp"
#include "pairscope/policy.hpp"
#include "pairscope/seeds/shapes/shape_classes.hpp"
#include "pairscope/structures/shapes/overlap_map.hpp"
#include "pairscope/structures/shapes/union_tree.hpp"
#include "pairscope/support/buffer.hpp"
#include "pairscope/support/build_step.hpp"

namespace pairscope::detail {

/// Seeds in linear memory: the shapes whose bounds meet D where D meets the window. If D has about
/// as many pieces there as there are shapes, most shapes are seeds, and it is quicker to take all.
template <search_policy Policy>
class packed_seeds {
 public:
  packed_seeds() = default;

  packed_seeds(const outline_source& shapes, const shape_classes& classes, const build_step& step)
      : bounds_(classes.keys()) {
    if (classes.size() >= first_try) overlaps_ = overlap_map(shapes, step);
  }

  /// Distinct classes, among them both shapes of every pair that meets in the window.
  [[nodiscard]] buffer<std::uint32_t> find(const shape_window& window, const shape_classes& classes,
                                           std::uint64_t& nodes_visited) const {
    buffer<bounding_box> pieces;
    buffer<std::uint32_t> seeds;
    // The two ways race, each with a budget that grows until one of them fits.
    std::size_t next_try = first_try;
    const auto gather = [&](std::uint32_t index) {
      if (seeds.empty()) seeds.reserve(2 * first_try);
      seeds.push_back(index);
      if (seeds.size() < next_try) return true;
      next_try *= 4;
      return !overlaps_.cover(window.exact, seeds.size() / shapes_per_piece, pieces, nodes_visited);
    };
    const search_status status = bounds_.report(window.keys, gather);
    nodes_visited += status.nodes_visited;
    if (!status.stopped) return seeds;

    seeds.clear();
    const auto add = [&](std::uint32_t index) { seeds.push_back(index); };
    for (const bounding_box& piece : pieces) {
      const key_box<2> keys = window.space.keys_of(piece);
      if (!meets(keys, window.keys)) continue;
      nodes_visited += bounds_.report(overlap(keys, window.keys), add).nodes_visited;
      if (seeds.size() <= 2 * classes.size()) continue;
      seeds.clear();
      nodes_visited += bounds_.report(window.keys, add).nodes_visited;
      return seeds;
    }
    sort_distinct(seeds);
    return seeds;
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(overlaps_, bounds_); }

 private:
  static constexpr std::size_t first_try = 64;
  static constexpr std::size_t shapes_per_piece = 8;

  overlap_map overlaps_;
  typename Policy::template intersection_search<2> bounds_;
};

}  // namespace pairscope::detail
