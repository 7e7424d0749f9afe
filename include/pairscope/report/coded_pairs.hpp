#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <type_traits>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/report/pair_sink.hpp"
#include "pairscope/results.hpp"
#include "pairscope/simd/dispatch.hpp"
#include "pairscope/simd/lanes.hpp"
#include "pairscope/structures/packed/spatial_order.hpp"
#include "pairscope/structures/packed/wide_tree.hpp"
#include "pairscope/support/buffer.hpp"
#include "pairscope/support/build_step.hpp"
#include "pairscope/support/function_ref.hpp"

namespace pairscope::detail {

/// What the box of a cached pair stands for.
enum class overlap_box {
  exact,     ///< It is the overlap: the pair is in every window that meets it.
  bounding,  ///< It only holds the overlap: the pair is in every window that contains it.
};

/// Says whether a pair is in the window. With bounding boxes many pairs need it and it reads the
/// objects, so it takes a leaf's pairs and a mask of those to test, and returns those that pass.
template <overlap_box Kind>
using verdict = std::conditional_t<Kind == overlap_box::exact, function_ref<bool(id_pair)>,
                                   function_ref<std::uint64_t(const id_pair*, std::uint64_t)>>;

/// Where each of some pairs of boxes overlaps.
template <std::size_t D>
struct overlaps {
  std::span<const id_pair> pairs;
  std::span<const key_box<D>> boxes;

  key_box<D> operator()(std::size_t at) const {
    return overlap(boxes[pairs[at].first], boxes[pairs[at].second]);
  }
};

/// Pairs in a packed tree, by where they overlap. Runs of leaves inside the window are handed over
/// untested. For the window's rim, each pair's box is kept as one `Code` a bound, within its leaf's
/// hull. Keys and codes may be rough: only a strict order is trusted, and a tie goes to the owner.
template <std::size_t D, overlap_box Kind, std::signed_integral Code>
class coded_pairs {
 public:
  static constexpr std::size_t bytes_per_pair = sizeof(id_pair) + 2 * D * sizeof(Code) + 1;

  coded_pairs() = default;

  /// `pairs` are indexes into `boxes`; `rename` turns a run of them into the pairs to report.
  coded_pairs(std::span<const id_pair> pairs, std::span<const key_box<D>> boxes,
              function_ref<void(std::span<id_pair>)> rename, const build_step& step)
      : size_(pairs.size()) {
    const overlaps<D> overlap_at{pairs, boxes};
    const auto order = spatial_order<D>(size_, leaf_size, overlap_at, step.part(0, 0.7));
    codes_.resize(blocks_for(size_, leaf_size));
    shifts_.resize(codes_.size());
    pairs_.resize(codes_.size() * leaf_size);
    buffer<key_box<D>> hulls(codes_.size());
    step.part(0.7, 1).for_each_run(codes_.size(), 512, [&](std::size_t begin, std::size_t end) {
      box_lanes<key, D, leaf_size> lanes;
      for (std::size_t leaf = begin; leaf < end; ++leaf) {
        for (std::size_t lane = 0; lane < leaf_size; ++lane) {
          const std::size_t index = order[std::min(leaf * leaf_size + lane, size_ - 1)];
          pairs_[leaf * leaf_size + lane] = pairs[index];
          lanes.set(lane, overlap_at(index));
        }
        rename({&pairs_[leaf * leaf_size], leaf_size});
        hulls[leaf] = hull_of(lanes.lo, lanes.hi);
        shifts_[leaf] = shifts_for(hulls[leaf]);
        codes_[leaf] = encoded(lanes, hulls[leaf], shifts_[leaf]);
      }
    });
    directory_ = wide_tree<key, D>(hulls);
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// Sends the pairs in the window to the sink, and returns false if that stopped it.
  bool report(const key_box<D>& window, verdict<Kind> in_window, pair_sink& sink) const {
    return with_kernels([&](auto kernels) PAIRSCOPE_INLINE_LAMBDA {
      pair_batch batch(sink);
      // Rim leaves wait in line while their cache lines load.
      std::array<std::uint32_t, 2 * lane_count> waiting;
      std::size_t waiting_count = 0;
      const auto report_waiting = [&]() PAIRSCOPE_INLINE_LAMBDA {
        sink.work.nodes_visited += waiting_count;
        for (const std::uint32_t leaf : std::span(waiting).first(waiting_count)) {
          const std::uint64_t chosen = choose(kernels, leaf, window, in_window);
          const bool more = sink.counts_only()
                                ? sink.tally(lanes_in(chosen))
                                : batch.commit(kernels.template select_pairs<leaf_size>(
                                      batch.tail(), &pairs_[leaf * leaf_size], chosen));
          if (!more) return false;
        }
        waiting_count = 0;
        return true;
      };
      const auto on_rim = [&](std::size_t first, lane_mask rim) PAIRSCOPE_INLINE_LAMBDA {
        if (waiting_count > lane_count && !report_waiting()) return false;
        while (rim != 0) {
          const std::size_t leaf = first + pop_lane(rim);
          waiting[waiting_count++] = static_cast<std::uint32_t>(leaf);
          if (size_ > cached_by_processor) prefetch_leaf(leaf, !sink.counts_only());
        }
        return true;
      };
      const auto on_inside = [&](std::size_t begin, std::size_t end) PAIRSCOPE_INLINE_LAMBDA {
        return sink.take(
            {&pairs_[begin * leaf_size], std::min(end * leaf_size, size_) - begin * leaf_size});
      };
      return directory_.walk(kernels, window, sink.work.nodes_visited, on_inside, on_rim) &&
             report_waiting() && batch.flush();
    });
  }

  [[nodiscard]] std::size_t memory_usage() const {
    return heap_bytes(pairs_, codes_, shifts_, directory_);
  }

 private:
  static constexpr std::size_t leaf_size = lanes_of<Code>;
  static constexpr std::size_t cached_by_processor = 1 << 14;
  using leaf_codes = box_lanes<Code, D, leaf_size>;

  static constexpr key greatest_code = (1 << std::numeric_limits<Code>::digits) - 1;
  static constexpr key least_code = -greatest_code - 1;

  /// For each axis, a leaf's hull is cut into steps of 2^shift keys, with one code each. The least
  /// and the greatest code are left over, for window bounds beyond the hull.
  using step_shifts = std::array<std::uint8_t, D>;

  static step_shifts shifts_for(const key_box<D>& hull) {
    constexpr int bits = 8 * sizeof(Code);
    step_shifts shifts;
    for (std::size_t axis = 0; axis < D; ++axis) {
      const auto length = static_cast<std::uint32_t>(hull.hi[axis] - hull.lo[axis]);
      const std::uint32_t padded = (length + length / 64 + 2) | 1U << (bits - 1);
      shifts[axis] = static_cast<std::uint8_t>(32 - bits - std::countl_zero(padded));
    }
    return shifts;
  }

  static Code code_of_step(key step) { return static_cast<Code>(step + least_code + 1); }

  static leaf_codes encoded(const box_lanes<key, D, leaf_size>& boxes, const key_box<D>& hull,
                            const step_shifts shifts) {
    leaf_codes codes;
    for (std::size_t axis = 0; axis < D; ++axis) {
      for (std::size_t lane = 0; lane < leaf_size; ++lane) {
        codes.lo[axis][lane] = code_of_step((boxes.lo[axis][lane] - hull.lo[axis]) >> shifts[axis]);
        codes.hi[axis][lane] = code_of_step((boxes.hi[axis][lane] - hull.lo[axis]) >> shifts[axis]);
      }
    }
    return codes;
  }

  PAIRSCOPE_INLINE void prefetch_leaf(std::size_t leaf, bool with_pairs) const {
    prefetch(&shifts_[leaf]);
    prefetch_lanes(codes_[leaf]);
    if (!with_pairs) return;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < leaf_size; lane += 8)
      prefetch(&pairs_[leaf * leaf_size + lane]);
  }

  /// The pairs of a leaf on the rim that are in the window.
  template <kernel_set Kernels>
  PAIRSCOPE_INLINE std::uint64_t choose(Kernels /*kernels*/, std::size_t leaf,
                                        const key_box<D>& window, verdict<Kind> in_window) const {
    const key_box<D> hull = directory_.leaf_box(leaf);
    aabb<Code, D> coded;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      const key from = (window.lo[axis] - hull.lo[axis]) >> shifts_[leaf][axis];
      const key to = (window.hi[axis] - hull.lo[axis]) >> shifts_[leaf][axis];
      coded.lo[axis] = code_of_step(std::max(from, -1));
      coded.hi[axis] = code_of_step(std::min(to, greatest_code - least_code - 1));
    }
    const leaf_codes& codes = codes_[leaf];
    const std::uint64_t used =
        ~std::uint64_t{0} >> (64 - std::min(size_ - leaf * leaf_size, leaf_size));
    const std::uint64_t possible =
        used & Kernels::template bounded<false>(codes.lo, codes.hi, coded);
    std::uint64_t chosen =
        used &
        (Kind == overlap_box::exact ? Kernels::template bounded<true>(codes.lo, codes.hi, coded)
                                    : Kernels::template bounded<true>(codes.hi, codes.lo, coded));
    std::uint64_t unsure = possible ^ chosen;
    if constexpr (Kind == overlap_box::bounding) {
      if (unsure != 0) chosen |= in_window(&pairs_[leaf * leaf_size], unsure);
    } else {
      while (unsure != 0) {
        const std::size_t lane = pop_lane(unsure);
        chosen |= static_cast<std::uint64_t>(in_window(pairs_[leaf * leaf_size + lane])) << lane;
      }
    }
    return chosen;
  }

  buffer<id_pair> pairs_;  // padded to whole leaves
  buffer<leaf_codes> codes_;
  buffer<step_shifts> shifts_;
  wide_tree<key, D> directory_;
  std::size_t size_ = 0;
};

}  // namespace pairscope::detail
