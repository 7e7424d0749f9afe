#pragma once

// A coarser input for `overlap_map`, where piles of large shapes lie over many small ones. Nearly
// all of a deep pile is covered twice, so its union may stand for its part of D. That union also
// holds every overlap of a small shape with the pile, so those need not be computed.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/seeds/unions/scale_groups.hpp"
#include "pairscope/detail/seeds/unions/union_tree.hpp"

namespace pairscope::detail {

/// The shapes of one set, with each run of *piled* shapes as one shape that pairs with itself, and
/// without the others whose keys meet only piled ones. Its D holds the true one.
class piled_outlines final : public outline_source {
 public:
  /// `bounds` and `keys` are by class, and `members` has the class of each shape. `is_deep` says
  /// whether many bounds cover a class's middle. The result has a `count` of 0 unless it saves work
  /// and loses little.
  PAIRSCOPE_NOINLINE piled_outlines(const outline_source& shapes, member_span members,
                                    std::span<const bounding_box> bounds,
                                    std::span<const key_box<2>> keys,
                                    function_ref<bool(std::uint32_t)> is_deep,
                                    const build_step& step)
      : shapes_(shapes) {
    buffer<double> sizes;
    for (const std::uint32_t index : members) sizes.push_back(half_size(bounds[index]));
    double* const quartile = &sizes[sizes.size() / 4];
    std::nth_element(sizes.begin(), quartile, sizes.end());
    shape_group piled;
    std::size_t large = 0;
    bool in_pile = false;  // one large shape answers for its neighbours in the order
    for (std::uint32_t at = 0; at < shapes.count; ++at) {
      const bool is_large = half_size(bounds[members[at]]) > size_ratio * *quartile;
      if (is_large && (large++ % lane_count == 0 || !in_pile)) in_pile = is_deep(members[at]);
      (is_large && in_pile ? piled : others_).push_back(at);
    }
    if (piled.size() < run_length) return;

    // A pile whose shapes each have a stretch of its rim can meet a window many times with no pair.
    frame = shapes.frame;
    if (unite_runs(piled, step) > piled.size() / 2) return;
    drop_lone_shapes(members, keys);
    split = count = others_.size() + unions_.size();
  }

  [[nodiscard]] region outline(std::size_t at, outline_pen& pen) const override {
    return at < others_.size() ? shapes_.outline(others_[at], pen) : unions_[at - others_.size()];
  }

  [[nodiscard]] bool repeated(std::size_t at) const override {
    return at >= others_.size() || shapes_.repeated(others_[at]);
  }

 private:
  static constexpr double size_ratio = 16;
  static constexpr std::size_t run_length = 256;

  /// Returns the number of edges in the unions.
  std::size_t unite_runs(member_span piled, const build_step& step) {
    unions_.resize(blocks_for(piled.size(), run_length));
    arcs_.resize(unions_.size());
    step.for_each_run(piled.size(), run_length, [&](std::size_t begin, std::size_t end) {
      arc_store scratch;
      outline_pen pen(frame, false, scratch);
      buffer<region> outlines;
      for (std::size_t at = begin; at < end; ++at)
        outlines.push_back(shapes_.outline(piled[at], pen));
      region& made = unions_[begin / run_length] = pen.united(outlines);
      for (region_edge& edge : made) edge.curve = arcs_[begin / run_length].keep(*edge.curve);
    });
    std::size_t edges = 0;
    for (const region& each : unions_) edges += each.size();
    return edges;
  }

  void drop_lone_shapes(member_span members, std::span<const key_box<2>> keys) {
    buffer<key_box<2>> own_keys;
    for (const std::uint32_t at : others_) own_keys.push_back(keys[members[at]]);
    const leaf_tree<key, 2> tree(own_keys);
    others_.erase_if([&](std::uint32_t at) {
      std::size_t met = 0;
      const auto is_alone = [&](std::size_t /*leaf*/, lane_mask hits) {
        return (met += lanes_in(hits)) == 1;
      };
      return !shapes_.repeated(at) && !tree.find(keys[members[at]], is_alone).stopped;
    });
  }

  const outline_source& shapes_;
  shape_group others_;
  buffer<region> unions_;
  buffer<arc_store> arcs_;
};

}  // namespace pairscope::detail
