#pragma once

// The pair cache's form for boxes that have very many pairs. The pairs between two leaves of
// objects are one *block*, a matrix of 16 by 16 bits, and the blocks lie under a tree of their own.
// `block_search.hpp` has the search.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include "pairscope/detail/objects/numbered_objects.hpp"
#include "pairscope/detail/trees/wide_tree.hpp"

namespace pairscope::detail {

/// The pairs between two leaves of objects. The matrix has a row for each object of `own`, the
/// lower leaf, and a column for each object of `other`.
struct pair_block {
  /// Fewer pairs are quicker to find one by one.
  static constexpr std::size_t least_pairs = 12;

  pair_matrix matrix;
  std::uint32_t own;
  std::uint32_t other;
};

/// The blocks, with a copy of the leaves that they refer to. A pair has no box of its own here,
/// because it is in a window exactly when both of its objects are.
template <std::size_t D>
class pair_blocks {
 public:
  /// Stores blocks whose leaves are those of `objects`, which have the cache's keys.
  PAIRSCOPE_NOINLINE void fill(const buffer<pair_block>& listed, const numbered_objects<D>& objects,
                               const build_step& step) {
    if (listed.empty()) return;
    order = objects.order_for(0);
    const buffer<std::uint32_t> kept_as = keep_leaves(listed, objects, step.part(0, 0.1));
    buffer<extent> extents(listed.size());
    step.part(0.1, 0.5).for_each_item(listed.size(), [&](std::size_t at) {
      extents[at] = extent_of(listed[at].matrix, boxes[kept_as[listed[at].own]],
                              boxes[kept_as[listed[at].other]]);
    });
    const buffer<std::uint32_t> sorted = spatial_order<D>(
        listed.size(), lane_count, [&](std::size_t at) { return extents[at].hull; },
        step.part(0.5, 1));

    blocks.reserve(listed.size());
    pairs_before.reserve(listed.size() + 1);
    pairs_before.push_back(0);
    buffer<key_box<D>> hulls(listed.size());
    buffer<key_box<D>> commons(listed.size());
    for (const std::uint32_t at : sorted) {
      const auto& [matrix, own, other] = listed[at];
      hulls[blocks.size()] = extents[at].hull;
      commons[blocks.size()] = extents[at].common;
      blocks.push_back({matrix, kept_as[own], kept_as[other]});
      pairs_before.push_back(pairs_before.back() + static_cast<std::uint32_t>(pairs_in(matrix)));
    }
    directory = wide_tree<key, D>(hulls, commons);
    for (std::size_t at = 0; at < hulls.size(); ++at) hulls[at].hi = commons[at].lo;
    starts = wide_tree<key, D>(hulls);
  }

  void fields(field_visitor auto& visit) const {
    visit(blocks, pairs_before, boxes, ids, directory, starts, order);
  }

  buffer<pair_block> blocks;  ///< `own` and `other` are leaves of `boxes` and `ids`.
  buffer<std::uint32_t> pairs_before;
  buffer<box_lanes<key, D>> boxes;
  buffer<std::uint32_t> ids;
  pair_order order = pair_order::ascending;
  wide_tree<key, D> directory;
  wide_tree<key, D> starts;  ///< For tiles: a tree over the overlaps' lowest corners.

 private:
  /// The bounds of a block's overlaps, and their common box, which may be inverted.
  struct extent {
    key_box<D> hull;
    key_box<D> common;
  };

  /// Copies the leaves that some block refers to. Returns the new number of each such leaf, by its
  /// old number.
  buffer<std::uint32_t> keep_leaves(const buffer<pair_block>& listed,
                                    const numbered_objects<D>& objects, const build_step& step) {
    buffer<std::uint32_t> kept_as(objects.leaf_count(), 0);
    for (const pair_block& block : listed) kept_as[block.own] = kept_as[block.other] = 1;
    buffer<std::uint32_t> kept = first_numbers(kept_as.size());
    kept.erase_if([&](std::uint32_t leaf) { return kept_as[leaf] == 0; });
    boxes.resize(kept.size());
    ids.resize(kept.size() * lane_count);
    step.for_each_item(kept.size(), [&](std::size_t at) {
      kept_as[kept[at]] = static_cast<std::uint32_t>(at);
      for (std::size_t lane = 0; lane < lane_count; ++lane) {
        boxes[at].set(lane, objects.boxes[kept[at] * lane_count + lane]);
        ids[at * lane_count + lane] = objects.ids[kept[at] * lane_count + lane];
      }
    });
    return kept_as;
  }

  static extent extent_of(const pair_matrix& matrix, const box_lanes<key, D>& own,
                          const box_lanes<key, D>& other) {
    lane_mask rows = 0;
    lane_mask columns = 0;
    for (std::size_t row = 0; row < lane_count; ++row) {
      rows |= static_cast<lane_mask>(matrix[row] != 0) << row;
      columns |= matrix[row];
    }
    const extent first = extent_of(own, rows);
    const extent second = extent_of(other, columns);
    return {overlap(first.hull, second.hull), overlap(first.common, second.common)};
  }

  static extent extent_of(const box_lanes<key, D>& leaf, lane_mask lanes) {
    const key_box<D> any = leaf.get(pop_lane(lanes));
    extent all{any, any};
    while (lanes != 0) {
      const key_box<D> box = leaf.get(pop_lane(lanes));
      all = {hull(all.hull, box), overlap(all.common, box)};
    }
    return all;
  }
};

}  // namespace pairscope::detail
