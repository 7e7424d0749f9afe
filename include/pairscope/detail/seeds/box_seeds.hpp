#pragma once

// The seed set for boxes of any shape (the paper's section 2.2). This file chooses the block size
// and combines the rules, which are in `spatial/`. Fat boxes fall back on this seed set, and solids
// use it for their bounds.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/seeds/spatial/face_clusters.hpp"
#include "pairscope/detail/seeds/spatial/slabs.hpp"
#include "pairscope/detail/seeds/spatial/sparse_boxes.hpp"

namespace pairscope::detail {

/// Finds O(m + k) seeds, for blocks of m. Unless the user sets the block size, a box with few
/// partners has its overlaps as witnesses. For any other pair, take the lowest corner of its
/// overlap within the window.
/// - If on some axis both boxes start below the window, that axis's `slabs` seed the pair.
/// - If one box supplies all three coordinates of the corner, its lowest vertex is a witness.
/// - Otherwise an edge of one box meets a face of the other there, and `face_clusters` seed the
///   pair.
template <search_policy<3> Policy>
class box_seeds : public aligned_finder<Policy, 3> {
 public:
  using core_type = searchable_objects<Policy, 3>;

  static std::size_t least_block_for(std::size_t objects, const options& settings) {
    const auto root = static_cast<std::size_t>(std::sqrt(static_cast<double>(objects)));
    return std::min(settings.block_size != 0 ? settings.block_size : 2 * root, 2 * objects);
  }

  /// With `in_linear_memory`, blocks grow until they hold O(n) copies of boxes, unless the user has
  /// set their size. That is the default with packed trees, which promise linear memory and no
  /// query bound, and whose build would mostly go into the copies.
  void index(const core_type& objects, const key_ruler& /*ruler*/, const options& settings,
             const build_step& step, bool in_linear_memory = core_type::in_leaves) {
    least_block_ = least_block_for(objects.size(), settings);
    // If a colour fits one block, `find` always seeds that colour's boxes, and needs no structure.
    if (std::min(objects.sizes[0], objects.sizes[objects.opposite(0)]) <= least_block_) return;

    crowded_boxes crowded;
    block_budget for_slabs{least_block_};
    block_budget for_clusters{least_block_};
    if (settings.block_size != 0) {
      objects.for_each([&](std::uint32_t box) { crowded[objects.colour_of(box)].push_back(box); });
    } else {
      overlaps_ = decltype(overlaps_)(sparse_overlaps(objects, crowded, step.part(0, 0.05)));
      // Copies get half of the limit: on each axis, two shares for slabs and one for clusters.
      const std::size_t share = std::min(settings.memory_limit, step.bytes_available()) / 2 / 9;
      for_slabs.most_copies = 2 * share / (slab_copy_bytes * objects.colour_count);
      for_clusters.most_copies = share / (edge_copy_bytes * objects.colour_count);
      if (in_linear_memory) {
        for_slabs.most_copies = std::min(for_slabs.most_copies, objects.size() / 2 + (1 << 15));
        for_clusters.most_copies =
            std::min(for_clusters.most_copies, 8 * objects.size() + (1 << 15));
      }
    }
    is_sparse_ = crowded[0].empty() || crowded[objects.opposite(0)].empty();
    if (is_sparse_) return;
    vertices_ = decltype(vertices_)(vertex_witnesses(objects, step.part(0.05, 0.1)));
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const build_step part = step.part(0.1, 1).share(axis, 3);
      for (std::size_t colour = 0; colour < objects.colour_count; ++colour) {
        clusters_.emplace_back(objects, crowded[colour], crowded[objects.opposite(colour)], axis,
                               for_clusters, part.part(0, 0.5).share(colour, objects.colour_count));
      }
      slabs_.emplace_back(objects, crowded, axis, for_slabs, part.part(0.5, 1));
    }
  }

  bool find(const key_box<3>& window, const core_type& objects, seed_sink& seeds) const {
    // If the window meets no more boxes than a block holds, seeding them all is within the bound,
    // and saves reading three slabs and six clusters.
    buffer<std::uint32_t> few;
    const std::size_t at_once = std::min(least_block_, seed_sink::first_batch);
    if (objects.list_scarce_colour(at_once, window, few, seeds)) return seeds.add_all(few);
    if (is_sparse_) return overlaps_.seed(window, seeds);
    if (at_once < least_block_) {
      if (!seed_likely(window, few, seeds)) return false;
      if (objects.list_scarce_colour(least_block_, window, few, seeds)) return seeds.add_all(few);
    }
    const auto seed = [&](const auto& part) { return part.seed(window, objects, seeds); };
    return overlaps_.seed(window, seeds) && vertices_.seed(window, seeds) &&
           std::ranges::all_of(clusters_, seed) && std::ranges::all_of(slabs_, seed);
  }

  /// A window with at most this many boxes of one set has them all as seeds.
  [[nodiscard]] std::size_t seeds_all_up_to() const { return least_block_; }

  /// The largest block in use.
  [[nodiscard]] std::size_t block_size() const {
    std::size_t largest = least_block_;
    for (const auto& part : clusters_) largest = std::max(largest, part.block_size());
    for (const auto& part : slabs_) largest = std::max(largest, part.block_size());
    return largest;
  }

  void fields(field_visitor auto& visit) const {
    visit(overlaps_, vertices_, clusters_, slabs_, least_block_, is_sparse_);
  }

 private:
  // Roughly the bytes that one copy of a box takes in a slab, and one of an edge in a cluster.
  static constexpr std::size_t slab_copy_bytes = core_type::in_leaves ? 250 : 900;
  static constexpr std::size_t edge_copy_bytes = core_type::in_leaves ? 40 : 250;

  /// Reports a first batch of a few boxes that are likely to have a pair: four of `listed`, and the
  /// owner of one witness. A query that stops early then seldom pays O(m).
  bool seed_likely(const key_box<3>& window, member_span listed, seed_sink& seeds) const {
    buffer<std::uint32_t> likely(listed.begin(), listed.begin() + 4);
    const auto take_one = [&](std::uint32_t box) {
      likely.push_back(box);
      return false;
    };
    const seed_sink::trial attempt(take_one);
    seed_sink first = seeds.redirected(attempt);
    if (overlaps_.seed(window, first)) vertices_.seed(window, first);
    return seeds.add_all(likely) && seeds.end_batch();
  }

  /// The witness points: each box's lowest vertex, if a partner covers it.
  static owned_items<key_point<3>> vertex_witnesses(const core_type& objects,
                                                    const build_step& step) {
    return witnesses_of_each<key_point<3>>(objects, step, [&](std::uint32_t box, auto& witnesses) {
      const key_point<3> vertex = objects.boxes[box].lo;
      if (objects.has_partner_in(box, point_box(vertex))) witnesses.add(vertex, box);
    });
  }

  owned_search<typename Policy::template intersection_search<3>> overlaps_;
  owned_search<typename Policy::template range_search<3>> vertices_;
  buffer<face_clusters<Policy>> clusters_;
  buffer<slabs<Policy>> slabs_;
  std::size_t least_block_ = 0;
  bool is_sparse_ = false;  // whether `overlaps_` has every pair
};

}  // namespace pairscope::detail
