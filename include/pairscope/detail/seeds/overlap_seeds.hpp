#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "pairscope/detail/seeds/union_seeds.hpp"
#include "pairscope/detail/seeds/unions/overlap_map.hpp"
#include "pairscope/detail/seeds/unions/tangles.hpp"

namespace pairscope::detail {

/// Seeds in linear memory: the shapes whose bounds meet D where D meets the window. If D has about
/// as many pieces there as there are shapes, most shapes are seeds, and it is quicker to take all.
/// Where the bounds of hundreds of thin shapes overlap they say next to nothing, so there the
/// paper's seed set stands behind them.
template <search_policy Policy>
class overlap_seeds {
 public:
  /// Returns false, and may not be searched, if the unions are tangled.
  PAIRSCOPE_NOINLINE bool index(const outline_source& shapes, member_span members,
                                const searchable_shapes<Policy>& classes, const build_step& step) {
    if (classes.size() < first_try) return true;
    const bool is_deep = has_deep_bounds(shapes, members, classes);
    overlaps_ = overlap_map(shapes, step.part(0, is_deep ? 0.2 : 1));
    if (overlaps_.tangled()) return false;
    if (is_deep && step.bytes_available() / union_bytes_per_edge > overlaps_.edges() &&
        !unions_.index(shapes, members, classes, step.part(0.2, 1))) {
      unions_ = {};
    }
    return true;
  }

  bool find(const shape_window<2>& window, const searchable_shapes<Policy>& classes,
            seed_sink& seeds) const {
    // The two ways race, each with a budget that grows until one of them fits.
    buffer<bounding_box> pieces;
    buffer<std::uint32_t> listed;
    listed.reserve(2 * first_try);
    std::size_t budget = first_try;
    using enum overlap_map::outcome;
    overlap_map::outcome result = too_many_boxes;
    const auto gather = [&](std::uint32_t index) {
      listed.push_back(index);
      if (listed.size() < budget) return true;
      const node_budget nodes = unions_.empty() ? node_budget{} : node_budget{budget};
      result = in_standard_mode([&] {
        return overlaps_.cover(window.exact, budget / shapes_per_piece, nodes, pieces,
                               seeds.nodes_visited());
      });
      budget *= 4;
      // So many pieces pay for the shapes so far.
      return result == too_many_boxes && seeds.add_all(std::exchange(listed, {}));
    };
    const seed_sink::trial attempt(gather);
    seed_sink racing = seeds.redirected(attempt);
    if (classes.seed_bounds(window.keys, racing)) return seeds.add_all(listed);
    if (result == too_many_nodes) return unions_.find(window, classes, seeds);
    return result == covered && seed_on(pieces, window, classes, seeds);
  }

  void fields(field_visitor auto& visit) const { visit(overlaps_, unions_); }

 private:
  static constexpr std::size_t first_try = 64;
  static constexpr std::size_t shapes_per_piece = 8;
  static constexpr std::size_t deep = 128;
  static constexpr std::size_t union_bytes_per_edge = 2000;

  static bool has_deep_bounds(const outline_source& shapes, member_span members,
                              const searchable_shapes<Policy>& classes) {
    query_work work;
    std::size_t depth = 0;
    const auto count = [&](std::uint32_t /*index*/) { return ++depth < 2 * deep; };
    const seed_sink::trial attempt(count);
    seed_sink counter(attempt, work);
    for (std::size_t at = 0; at < members.size(); at += lane_count) {
      const auto [lo, hi] = classes.keys()[members[at]];
      const key_point<2> middle{lo[0] + (hi[0] - lo[0]) / 2, lo[1] + (hi[1] - lo[1]) / 2};
      depth = 0;
      if (!classes.seed_bounds(point_box(middle), counter) && is_thin(shapes, at)) return true;
    }
    return false;
  }

  bool seed_on(const buffer<bounding_box>& pieces, const shape_window<2>& window,
               const searchable_shapes<Policy>& classes, seed_sink& seeds) const {
    const auto keys_of = [&](const bounding_box& piece) {
      return overlap(window.space.keys_of(real_box(piece)), window.keys);
    };
    if (!unions_.empty()) {
      buffer<std::uint32_t> listed;
      for (std::size_t at = 0; at < pieces.size(); ++at) {
        if (!classes.list_bounds(keys_of(pieces[at]), deep + 32 * at, listed, seeds)) {
          return unions_.find(window, classes, seeds);
        }
      }
      return seeds.add_all(listed);
    }
    // On the rim of a pile, far more bounds reach a piece than shapes do.
    const bounding_box range = window.exact.outer();
    std::size_t tried = 0;
    for (const bounding_box& piece : pieces) {
      if (tried > 2 * classes.size()) return classes.seed_bounds(window.keys, seeds);
      std::size_t nearby = 0;
      const auto add = [&](std::uint32_t index) {
        return (++nearby > lane_count && !classes.reaches(index, overlap(piece, range), seeds)) ||
               seeds.add(index);
      };
      const seed_sink::trial attempt(add);
      seed_sink tested = seeds.redirected(attempt);
      if (!classes.seed_bounds(keys_of(piece), tested)) return false;
      tried += nearby;
    }
    return true;
  }

  overlap_map overlaps_;
  union_seeds<Policy> unions_;
};

}  // namespace pairscope::detail
