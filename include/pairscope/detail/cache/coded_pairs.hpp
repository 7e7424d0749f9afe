#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/trees/spatial_order.hpp"
#include "pairscope/detail/trees/wide_tree.hpp"

namespace pairscope::detail {

/// What the box of a cached pair stands for.
enum class overlap_box {
  exact,     ///< It is the overlap: the pair is in every window that meets it.
  bounding,  ///< It only holds the overlap: the pair is in every window that contains it.
};

/// Pairs of indexes into boxes, which hold exact keys or rough ones.
template <std::size_t D>
struct overlaps {
  std::span<const id_pair> pairs;
  std::span<const key_box<D>> boxes;

  PAIRSCOPE_INLINE key_box<D> operator()(std::size_t at) const {
    return overlap(boxes[pairs[at].first], boxes[pairs[at].second]);
  }
};

/// One leaf on its way into the cache.
template <std::size_t D>
struct leaf_draft {
  std::size_t first;  ///< Its first pair's place in the cache.
  std::span<id_pair> pairs;
  bool among_many;  ///< Whether the cache has many pairs for each object.
  std::array<key_box<D>, lanes_of<std::int8_t>> boxes;
  /// For the lanes in `measured`: each side of the overlap's own bounds lies between this box's
  /// side and that in `boxes`.
  std::array<key_box<D>, lanes_of<std::int8_t>> inner;
  std::uint64_t measured;
};

/// Turns a leaf's pairs of indexes into the ids to report. It may shrink and measure their boxes.
template <std::size_t D>
using leaf_finisher = function_ref<void(leaf_draft<D>&)>;

/// Pairs in leaves of 32 or 64, by where they overlap, with that box coded in its leaf's frame.
template <std::size_t D>
class coded_pairs {
 public:
  template <code Code>
  static constexpr std::size_t bytes_per_pair = sizeof(id_pair) + 2 * D * sizeof(Code) + 1;

  PAIRSCOPE_NOINLINE void fill(const overlaps<D>& listed, overlap_box kind, bool is_fine,
                               leaf_finisher<D> finish, const build_step& step) {
    size = listed.pairs.size();
    leaf_size = is_fine ? lanes_of<std::int16_t> : lanes_of<std::int8_t>;
    if (size == 0) return;
    const auto order = spatial_order<D>(size, leaf_size, listed, step.part(0, 0.7));
    const std::size_t leaves = blocks_for(size, leaf_size);
    last_leaf = leaves - 1;
    last_lanes = ~std::uint64_t{0} >> (64 - (size - last_leaf * leaf_size));
    pairs.resize(leaves * leaf_size);
    frames.resize(leaves);
    fine.resize(is_fine ? leaves : 0);
    compact.resize(is_fine ? 0 : leaves);
    tight.resize(kind == overlap_box::bounding ? leaves : 0);
    buffer<key_box<D>> hulls(leaves);
    // Cores pay where overlaps are large beside their spacing, which takes many pairs.
    buffer<key_box<D>> cores(kind == overlap_box::exact && !is_fine ? leaves : 0);
    buffer<key_box<D>> corners(kind == overlap_box::exact ? leaves : 0);

    step.part(0.7, 1).for_each_run(leaves, 64, [&](std::size_t begin, std::size_t end) {
      leaf_draft<D> draft;
      draft.among_many = !is_fine;
      for (std::size_t leaf = begin; leaf < end; ++leaf) {
        draft.first = leaf * leaf_size;
        draft.pairs = {&pairs[draft.first], leaf_size};
        draft.measured = 0;
        for (std::size_t lane = 0; lane < draft.pairs.size(); ++lane) {
          const std::size_t index = order[std::min(draft.first + lane, size - 1)];
          prefetch(&listed.pairs[order[std::min(draft.first + leaf_size + lane, size - 1)]]);
          draft.pairs[lane] = listed.pairs[index];
          draft.boxes[lane] = listed(index);
        }
        finish(draft);
        const extremes range = is_fine ? encode(draft.boxes.data(), frames[leaf], fine[leaf])
                                       : encode(draft.boxes.data(), frames[leaf], compact[leaf]);
        if (!tight.empty()) tight[leaf] = tight_lanes(draft, frames[leaf]);
        hulls[leaf] = box_with<D>(range.least);
        if (!cores.empty()) cores[leaf] = box_with<D>(range.greatest);
        if (!corners.empty()) corners[leaf] = {hulls[leaf].lo, box_with<D>(range.greatest).lo};
      }
    });
    directory = wide_tree<key, D>(hulls, cores);
    starts = wide_tree<key, D>(corners);
  }

  /// The pairs of the leaves from `begin` up to, but without, `end`.
  [[nodiscard]] std::span<const id_pair> of_leaves(std::size_t begin, std::size_t end) const {
    return {pairs.data() + begin * leaf_size, pairs.data() + std::min(end * leaf_size, size)};
  }

  /// Whether it is worth loading ahead.
  [[nodiscard]] bool is_large() const { return size > 1 << 14; }

  template <code Code>
  PAIRSCOPE_INLINE void prefetch_codes(const code_lanes<Code, D>* codes, std::size_t leaf) const {
    prefetch(&frames[leaf]);
    prefetch_bytes<sizeof *codes>(codes + leaf);
  }

  [[nodiscard]] std::size_t memory_usage() const {
    return heap_bytes(pairs, frames, fine, compact, tight, directory, starts);
  }

  std::size_t size = 0;
  std::size_t leaf_size = 0;
  std::size_t last_leaf = 0;
  std::uint64_t last_lanes = 0;  ///< Those that hold a pair.
  buffer<id_pair> pairs;         ///< Padded to whole leaves.
  buffer<code_frame<D>> frames;
  buffer<code_lanes<std::int16_t, D>> fine;    ///< Either this is empty,
  buffer<code_lanes<std::int8_t, D>> compact;  ///< or this.
  /// For bounding boxes: the lanes whose codes are those of the overlap's own bounds.
  buffer<std::uint64_t> tight;
  wide_tree<key, D> directory;
  wide_tree<key, D> starts;  ///< For exact boxes: the same over their lowest corners.

 private:
  struct extremes {
    bound_list<D> least;
    bound_list<D> greatest;
  };

  static std::uint64_t tight_lanes(const leaf_draft<D>& draft, const code_frame<D>& frame) {
    std::uint64_t lanes = 0;
    for (std::uint64_t rest = draft.measured; rest != 0;) {
      const std::size_t lane = pop_lane(rest);
      const bound_list<D> outer = bounds_of(draft.boxes[lane]);
      const bound_list<D> inner = bounds_of(draft.inner[lane]);
      bool same = true;
      PAIRSCOPE_UNROLL
      for (std::size_t row = 0; row < 2 * D; ++row) {
        same &= frame.steps_to(row, inner[row]) <= frame.steps_to(row, outer[row]);
      }
      lanes |= static_cast<std::uint64_t>(same) << lane;
    }
    return lanes;
  }

  template <code Code>
  static extremes encode(const key_box<D>* boxes, code_frame<D>& stored_frame,
                         code_lanes<Code, D>& codes) {
    rows<key, 2 * D, lanes_of<Code>> bounds;
    for (std::size_t lane = 0; lane < lanes_of<Code>; ++lane) {
      const bound_list<D> own = bounds_of(boxes[lane]);
      PAIRSCOPE_UNROLL
      for (std::size_t row = 0; row < 2 * D; ++row) bounds[row][lane] = own[row];
    }
    code_frame<D> frame;
    extremes range;
    for (std::size_t row = 0; row < 2 * D; ++row) {
      key least = bounds[row][0];
      key greatest = least;
      for (const key bound : bounds[row]) {
        least = bound < least ? bound : least;
        greatest = bound > greatest ? bound : greatest;
      }
      frame.template fit<Code>(row, least, greatest);
      for (std::size_t lane = 0; lane < lanes_of<Code>; ++lane) {
        codes.at[row][lane] = static_cast<Code>(frame.steps_to(row, bounds[row][lane]));
      }
      range.least[row] = least;
      range.greatest[row] = greatest;
    }
    stored_frame = frame;
    return range;
  }
};

}  // namespace pairscope::detail
