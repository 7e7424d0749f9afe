#pragma once

// The seed set for one group of shapes in the plane. Under `policy::packed` it keeps D, the region
// that at least two shapes cover, and usually not the paper's tree of unions, so its memory is
// linear in the size of D. `region_seeds` holds one for each group.

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/seeds/union_seeds.hpp"
#include "pairscope/detail/seeds/unions/overlap_map.hpp"
#include "pairscope/detail/seeds/unions/piled_outlines.hpp"
#include "pairscope/detail/seeds/unions/tangles.hpp"

namespace pairscope::detail {

/// The seeds are the shapes whose bounds meet a piece of D inside the window. If the window holds
/// about as many pieces as shapes, most shapes would be seeds, and it is quicker to take them all.
/// Where the bounds of hundreds of thin shapes overlap, bounds say next to nothing, so there a
/// `union_seeds` is built as well, if memory allows.
///
/// `policy::worst_case` has only the `union_seeds`. It falls back on D where two sets would make
/// that quadratic.
template <search_policy Policy>
class overlap_seeds {
 public:
  /// Returns false if the unions are tangled. `find` must not be called then.
  PAIRSCOPE_NOINLINE bool index(const outline_source& shapes, member_span members,
                                std::span<const bounding_box> bounds,
                                const searchable_shapes<Policy>& classes, const build_step& step) {
    if constexpr (!Policy::caches_pairs) {
      if (unions_.index(shapes, members, step)) return true;
      unions_ = {};
      if (classes.two_sets()) overlaps_ = overlap_map(shapes, step.unmeasured());
      return !overlaps_.tangled();
    }
    if (classes.size() < first_try) return true;
    const auto is_deep = [&](std::uint32_t index) { return lies_deep(index, classes); };
    bool has_deep_strips = false;
    for (std::size_t at = 0; at < members.size() && !has_deep_strips; at += lane_count)
      has_deep_strips = is_deep(members[at]) && is_thin(shapes, at);
    if (has_deep_strips || classes.two_sets()) {
      overlaps_ = overlap_map(shapes, step.part(0, has_deep_strips ? 0.2 : 1));
    } else {
      const piled_outlines coarse(shapes, members, bounds, classes.keys(), is_deep,
                                  step.part(0, 0.3));
      overlaps_ = overlap_map(coarse.count > 0 ? coarse : shapes, step.part(0.3, 1));
    }
    if (overlaps_.tangled()) return false;
    if (has_deep_strips && step.bytes_available() / union_bytes_per_edge > overlaps_.edges() &&
        !unions_.index(shapes, members, step.part(0.2, 1))) {
      unions_ = {};
    }
    return true;
  }

  bool find(const shape_window<2>& window, const searchable_shapes<Policy>& classes,
            seed_sink& seeds) const {
    if (!Policy::caches_pairs && !unions_.empty()) return unions_.find(window, classes, seeds);
    // Listing the shapes in the window races against listing the pieces of D there. Both have a
    // budget that grows until one of the lists is complete.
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
      // If D has that many pieces, the shapes listed so far are few enough to be seeds anyway.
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

  /// Whether the middle of a class lies in hundreds of bounds.
  static bool lies_deep(std::uint32_t index, const searchable_shapes<Policy>& classes) {
    query_work work;
    std::size_t depth = 0;
    const auto count = [&](std::uint32_t /*index*/) { return ++depth < 2 * deep; };
    const seed_sink::trial attempt(count);
    seed_sink counter(attempt, work);
    const auto [lo, hi] = classes.keys()[index];
    const key_point<2> middle{lo[0] + (hi[0] - lo[0]) / 2, lo[1] + (hi[1] - lo[1]) / 2};
    return !classes.seed_bounds(point_box(middle), counter);
  }

  /// Seeds the shapes that may meet the given pieces of D.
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
    // At the edge of a pile, far more bounds reach a piece than shapes do. So after the first 16
    // for a piece, a shape is seeded only if it passes an exact test.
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
