#pragma once

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/options.hpp"
#include "pairscope/report/pair_sink.hpp"
#include "pairscope/results.hpp"
#include "pairscope/simd/dispatch.hpp"
#include "pairscope/simd/lanes.hpp"
#include "pairscope/structures/packed/spatial_order.hpp"
#include "pairscope/structures/packed/wide_tree.hpp"
#include "pairscope/support/build_step.hpp"
#include "pairscope/support/function_ref.hpp"
#include "pairscope/support/memory.hpp"

namespace pairscope::detail {

/// What the box of a cached pair stands for.
enum class overlap_box {
  exact,     ///< It is the overlap: the pair is in every window that meets it.
  bounding,  ///< It only holds the overlap: the pair is in every window that contains it.
};

/// Stored pairs, in a packed tree by where they overlap. Runs of leaves inside the window are
/// handed over untested. On the window's rim, each pair's box is kept as one byte a bound within
/// its leaf's hull; that settles nearly all, and the owner decides the rest exactly.
template <std::size_t D, overlap_box Kind = overlap_box::exact>
class pair_cache {
 public:
  static constexpr std::size_t bytes_per_pair = sizeof(id_pair) + 2 * D + 1;
  /// The most that the build holds for each pair, with the caller's list of them.
  static constexpr std::size_t building_bytes_per_pair = 40;
  static constexpr std::size_t most_pairs = std::size_t{1} << 31;

  /// The pairs to store at most. A third of the memory limit is left to the core, so that the cache
  /// never makes a build fail.
  static std::size_t budget(std::size_t objects, const options& settings, const build_step& step) {
    const double asked = static_cast<double>(settings.cache_bytes_per_object) *
                         static_cast<double>(objects) / bytes_per_pair;
    const std::size_t affordable = step.bytes_available() / 3 * 2 / building_bytes_per_pair;
    return static_cast<std::size_t>(
        std::min(asked, static_cast<double>(std::min(affordable, most_pairs))));
  }

  pair_cache() = default;

  /// Pair i is `pair_at(i)`, and overlaps in `box_at(i)`.
  template <std::invocable<std::size_t> PairAt, box_source<D> BoxAt>
  pair_cache(std::size_t size, const PairAt& pair_at, const BoxAt& box_at, const build_step& step)
      : size_(size) {
    const auto order = spatial_order<D>(size, leaf_size, box_at, step.part(0, 0.7));
    codes_.resize(blocks_for(size, leaf_size));
    pairs_.resize(codes_.size() * leaf_size);
    buffer<key_box<D>> hulls(codes_.size());
    step.part(0.7, 1).for_each_run(codes_.size(), 256, [&](std::size_t begin, std::size_t end) {
      box_lanes<key, D, leaf_size> boxes;
      for (std::size_t leaf = begin; leaf < end; ++leaf) {
        for (std::size_t lane = 0; lane < leaf_size; ++lane) {
          const std::size_t index = order[std::min(leaf * leaf_size + lane, size - 1)];
          pairs_[leaf * leaf_size + lane] = pair_at(index);
          boxes.set(lane, box_at(index));
        }
        hulls[leaf] = hull_of(boxes.lo, boxes.hi);
        encode(boxes, hulls[leaf], codes_[leaf]);
      }
    });
    directory_ = wide_tree<key, D>(hulls);
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// Sends the pairs in the window to the sink, and returns false if that stopped it.
  /// `in_window(pair)` gives the exact verdict where the bytes cannot.
  bool report(const key_box<D>& window, function_ref<bool(id_pair)> in_window,
              pair_sink& sink) const {
    if (size_ == 0) return true;
    const std::uint64_t before = sink.work.pairs;
    pair_batch batch(sink);
    const bool finished =
        with_kernels([&](auto kernels) PAIRSCOPE_INLINE_LAMBDA {
          const auto on_inside = [&](std::size_t begin, std::size_t end) PAIRSCOPE_INLINE_LAMBDA {
            return sink.take(
                {&pairs_[begin * leaf_size], std::min(end * leaf_size, size_) - begin * leaf_size});
          };
          const auto on_rim = [&](std::size_t first, lane_mask rim) PAIRSCOPE_INLINE_LAMBDA {
            for (lane_mask ahead = rim; ahead != 0;)
              prefetch_lanes(codes_[first + pop_lane(ahead)]);
            while (rim != 0) {
              const std::size_t leaf = first + pop_lane(rim);
              ++sink.work.nodes_visited;
              const std::uint64_t chosen = choose(kernels, leaf, window, in_window);
              if (sink.counts_only()) {
                if (!sink.tally(lanes_in(chosen))) return false;
              } else if (chosen != 0) {
                const id_pair* const pairs = &pairs_[leaf * leaf_size];
                if (!batch.commit(kernels.select_pairs(batch.tail(), pairs, chosen))) return false;
              }
            }
            return true;
          };
          return directory_.walk(kernels, window, sink.work.nodes_visited, on_inside, on_rim);
        }) &&
        batch.flush();
    sink.work.cached_pairs += sink.work.pairs - before;
    return finished;
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(pairs_, codes_, directory_); }

 private:
  static constexpr std::size_t leaf_size = code_lane_count;
  using code = std::uint8_t;
  using leaf_codes = box_lanes<code, D, leaf_size>;

  /// Cuts one side of a hull into steps of 2^shift keys, with codes 1 to 254. That leaves 0 and 255
  /// for bounds that every code passes or fails.
  struct ruler {
    key origin;
    int shift;

    ruler(key lo, key hi) : origin(lo) {
      const auto length = static_cast<std::uint32_t>(hi - lo);
      shift = 24 - std::countl_zero((length + length / 64 + 1) | 0x80U);
    }

    [[nodiscard]] code step_of(key value) const {
      return static_cast<code>(((value - origin) >> shift) + 1);
    }
  };

  static void encode(const box_lanes<key, D, leaf_size>& boxes, const key_box<D>& hull,
                     leaf_codes& codes) {
    leaf_codes made;  // a local cannot alias the boxes, so these loops vectorise
    for (std::size_t axis = 0; axis < D; ++axis) {
      const ruler side(hull.lo[axis], hull.hi[axis]);
      for (std::size_t lane = 0; lane < leaf_size; ++lane) {
        made.lo[axis][lane] = side.step_of(boxes.lo[axis][lane]);
        made.hi[axis][lane] = side.step_of(boxes.hi[axis][lane]);
      }
    }
    codes = made;
  }

  /// The pairs of a leaf on the rim that are in the window.
  template <kernel_set Kernels>
  PAIRSCOPE_INLINE std::uint64_t choose(Kernels /*kernels*/, std::size_t leaf,
                                        const key_box<D>& window,
                                        function_ref<bool(id_pair)> in_window) const {
    const key_box<D> hull = directory_.leaf_box(leaf);
    aabb<code, D> touched;  // the steps with a key in the window
    aabb<code, D> covered;  // the steps with no key of the hull outside it
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      const ruler side(hull.lo[axis], hull.hi[axis]);
      const key from = std::max(window.lo[axis], hull.lo[axis]);
      const key to = std::min(window.hi[axis], hull.hi[axis]);
      touched.lo[axis] = side.step_of(from);
      touched.hi[axis] = side.step_of(to);
      covered.lo[axis] = static_cast<code>(side.step_of(from - 1) + 1);
      covered.hi[axis] = static_cast<code>(to == hull.hi[axis] ? 255 : side.step_of(to + 1) - 1);
    }
    const leaf_codes& codes = codes_[leaf];
    const std::size_t spare = leaf_size - std::min(size_ - leaf * leaf_size, leaf_size);
    const std::uint64_t possible =
        Kernels::bounded_codes(codes.lo, codes.hi, touched) & ~std::uint64_t{0} >> spare;
    std::uint64_t chosen = possible & (Kind == overlap_box::exact
                                           ? Kernels::bounded_codes(codes.lo, codes.hi, covered)
                                           : Kernels::bounded_codes(codes.hi, codes.lo, covered));
    for (std::uint64_t unsure = possible ^ chosen; unsure != 0;) {
      const std::size_t lane = pop_lane(unsure);
      chosen |= static_cast<std::uint64_t>(in_window(pairs_[leaf * leaf_size + lane])) << lane;
    }
    return chosen;
  }

  buffer<id_pair> pairs_;  // padded to whole leaves
  buffer<leaf_codes> codes_;
  wide_tree<key, D> directory_;
  std::size_t size_ = 0;
};

}  // namespace pairscope::detail
