#pragma once

// The main structure of the pair cache. Pairs are sorted by where they overlap, into leaves of 32
// or 64 under a `wide_tree`. Each pair's box is stored as codes of 16 or 8 bits, relative to its
// leaf. `cache_search.hpp` has the search.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/cache/pair_listing.hpp"
#include "pairscope/detail/trees/spatial_order.hpp"
#include "pairscope/detail/trees/wide_tree.hpp"

namespace pairscope::detail {

/// What the box of a cached pair stands for.
enum class overlap_box {
  exact,     ///< The box is the overlap, so the pair is in every window that meets the box.
  bounding,  ///< The box holds the overlap, so the pair is in every window that contains the box.
};

/// Gives the overlap of two objects' boxes of keys, exact or rough, for a pair of slots.
template <std::size_t D>
struct overlap_among {
  const key_box<D>* boxes;

  PAIRSCOPE_INLINE key_box<D> operator()(id_pair pair) const {
    return overlap(boxes[pair.first], boxes[pair.second]);
  }
};

/// A leaf during the build, before its boxes are coded.
template <std::size_t D>
struct leaf_draft {
  std::size_t first;  ///< The position of its first pair in the cache.
  std::span<id_pair> pairs;
  bool among_many;  ///< Whether the cache has many pairs for each object.
  sketch<key, D> boxes;
  /// For the lanes in `measured`, each side of the overlap's true bounds lies between the side in
  /// `inner` and the side in `boxes`.
  sketch<key, D> inner;
  std::uint64_t measured;
};

/// Turns a leaf's pairs of slots into the ids to report. It may also narrow their boxes, and then
/// sets `inner` and `measured`.
template <std::size_t D>
using leaf_finisher = function_ref<void(leaf_draft<D>&)>;

template <std::size_t D>
class coded_pairs {
 public:
  template <code Code>
  static constexpr std::size_t bytes_per_pair = sizeof(id_pair) + 2 * D * sizeof(Code) + 1;

  /// Stores a listing, and frees it as soon as it can. `is_fine` chooses codes
  /// of 16 bits.
  PAIRSCOPE_NOINLINE void fill(pair_listing found, overlap_among<D> overlap_of, overlap_box kind,
                               bool is_fine, leaf_finisher<D> finish, const build_step& step) {
    item_runs<id_pair> listed;
    for (const std::span<id_pair> run : found.runs) listed.add(run);
    size = listed.size();
    leaf_size = is_fine ? lanes_of<std::int16_t> : lanes_of<std::int8_t>;
    if (size == 0) return;
    const std::size_t leaves = blocks_for(size, leaf_size);
    last_leaf = leaves - 1;
    last_lanes = ~std::uint64_t{0} >> (64 - (size - last_leaf * leaf_size));

    pairs.resize(leaves * leaf_size);
    sort_spatially<D>(listed, pairs.data(), leaf_size, overlap_of, step.part(0, 0.6));
    found = {};
    std::fill(pairs.data() + size, pairs.end(), pairs[size - 1]);

    frames.resize(leaves);
    fine.resize(is_fine ? leaves : 0);
    compact.resize(is_fine ? 0 : leaves);
    tight.resize(kind == overlap_box::bounding ? leaves : 0);
    buffer<key_box<D>> hulls(leaves);
    // Common boxes pay off only if overlaps are large compared with their spacing, which takes many
    // pairs.
    buffer<key_box<D>> commons(kind == overlap_box::exact && !is_fine ? leaves : 0);
    buffer<key_box<D>> corners(kind == overlap_box::exact ? leaves : 0);

    step.part(0.6, 1).for_each_run(leaves, 64, [&](std::size_t begin, std::size_t end) {
      leaf_draft<D> draft{};
      draft.among_many = !is_fine;
      for (std::size_t leaf = begin; leaf < end; ++leaf) {
        draft.first = leaf * leaf_size;
        draft.pairs = {&pairs[draft.first], leaf_size};
        draft.measured = 0;
        draw_boxes<key, D, id_pair>(draft.pairs, overlap_of, draft.boxes);
        finish(draft);
        const extremes range = is_fine ? encode(draft.boxes, frames[leaf], fine[leaf])
                                       : encode(draft.boxes, frames[leaf], compact[leaf]);
        if (!tight.empty()) tight[leaf] = tight_lanes(draft, frames[leaf]);
        hulls[leaf] = box_with<D>(range.least);
        if (!commons.empty()) commons[leaf] = box_with<D>(range.greatest);
        if (!corners.empty()) corners[leaf] = {hulls[leaf].lo, box_with<D>(range.greatest).lo};
      }
    });
    directory = wide_tree<key, D>(hulls, commons);
    starts = wide_tree<key, D>(corners);
  }

  /// The pairs of the leaves from `begin` up to, but without, `end`.
  [[nodiscard]] std::span<const id_pair> of_leaves(std::size_t begin, std::size_t end) const {
    return {pairs.data() + begin * leaf_size, pairs.data() + std::min(end * leaf_size, size)};
  }

  /// Whether the pairs are so many that prefetching pays.
  [[nodiscard]] bool is_large() const { return size > 1 << 14; }

  template <code Code>
  PAIRSCOPE_INLINE void prefetch_codes(const code_lanes<Code, D>* codes, std::size_t leaf) const {
    prefetch(&frames[leaf]);
    prefetch_bytes<sizeof *codes>(codes + leaf);
  }

  void fields(field_visitor auto& visit) const {
    visit(size, leaf_size, last_leaf, last_lanes, pairs, frames, fine, compact, tight, directory,
          starts);
  }

  std::size_t size = 0;
  std::size_t leaf_size = 0;
  std::size_t last_leaf = 0;
  std::uint64_t last_lanes = 0;  ///< The lanes of the last leaf that hold a pair.
  buffer<id_pair> pairs;         ///< Padded to whole leaves.
  buffer<code_frame<D>> frames;
  // The codes, by leaf. Only one of the two widths is in use.
  buffer<code_lanes<std::int16_t, D>> fine;
  buffer<code_lanes<std::int8_t, D>> compact;
  /// For `overlap_box::bounding`: each leaf's lanes whose codes are those of the overlap's true
  /// bounds.
  buffer<std::uint64_t> tight;
  wide_tree<key, D> directory;
  wide_tree<key, D> starts;  ///< For tiles: a tree over the overlaps' lowest corners.

 private:
  struct extremes {
    bound_list<D> least;
    bound_list<D> greatest;
  };

  /// One entry of the `bound_list` of every box in a leaf: a low side, or the complement of a high
  /// side.
  struct bound_row {
    bound_row(const sketch<key, D>& boxes, std::size_t row)
        : ends((row < D ? boxes.lo : boxes.hi)[row % D].data()), flip(row < D ? 0 : -1) {}

    PAIRSCOPE_INLINE key operator[](std::size_t lane) const { return ends[lane] ^ flip; }

    const key* ends;
    key flip;
  };

  static std::uint64_t tight_lanes(const leaf_draft<D>& draft, const code_frame<D> frame) {
    if (draft.measured == 0) return 0;
    std::array<std::uint8_t, sketch_size> differs{};
    for (std::size_t row = 0; row < 2 * D; ++row) {
      const bound_row outer(draft.boxes, row);
      const bound_row inner(draft.inner, row);
      for (std::size_t lane = 0; lane < sketch_size; ++lane) {
        differs[lane] |= static_cast<std::uint8_t>(frame.steps_to(row, inner[lane]) >
                                                   frame.steps_to(row, outer[lane]));
      }
    }
    return draft.measured & ~mask_of(differs, 0);
  }

  template <code Code>
  static extremes encode(const sketch<key, D>& boxes, code_frame<D>& stored_frame,
                         code_lanes<Code, D>& codes) {
    extremes range;
    with_wide_vectors([&]() PAIRSCOPE_INLINE_LAMBDA {
      code_frame<D> frame{};
      for (std::size_t row = 0; row < 2 * D; ++row) {
        const bound_row bounds(boxes, row);
        key least = bounds[0];
        key greatest = least;
        for (std::size_t lane = 0; lane < lanes_of<Code>; ++lane) {
          least = bounds[lane] < least ? bounds[lane] : least;
          greatest = bounds[lane] > greatest ? bounds[lane] : greatest;
        }
        frame.template fit<Code>(row, least, greatest);
        std::array<Code, lanes_of<Code>> coded;
        for (std::size_t lane = 0; lane < lanes_of<Code>; ++lane) {
          coded[lane] = static_cast<Code>(frame.steps_to(row, bounds[lane]));
        }
        codes.at[row] = coded;
        range.least[row] = least;
        range.greatest[row] = greatest;
      }
      stored_frame = frame;
    });
    return range;
  }
};

}  // namespace pairscope::detail
