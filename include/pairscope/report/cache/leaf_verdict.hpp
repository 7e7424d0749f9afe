#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/report/cache/coded_pairs.hpp"
#include "pairscope/simd/codes.hpp"
#include "pairscope/simd/dispatch.hpp"
#include "pairscope/support/compiler.hpp"

namespace pairscope::detail {

/// The pairs of a leaf that are in the window, and those that may be.
struct leaf_verdict {
  std::uint64_t sure;
  std::uint64_t doubtful;
};

/// Keys and codes may be rough, so only a strict order is trusted.
template <overlap_box Kind, kernel_set Kernels, code Code, std::size_t D>
PAIRSCOPE_INLINE leaf_verdict judge_leaf(Kernels /*kernels*/, const coded_pairs<D>& stored,
                                         const code_lanes<Code, D>& codes, std::size_t leaf,
                                         const key_box<D>& window) {
  const code_frame<D>& frame = stored.frames[leaf];
  const lane_order lanes =
      Kernels::template compare_codes<0, 2 * D>(codes, frame, limits_of(window));
  const std::uint64_t possible =
      lanes.not_above & (leaf == stored.last_leaf ? stored.last_lanes : ~std::uint64_t{0});
  std::uint64_t sure = possible & lanes.below;
  if constexpr (Kind == overlap_box::bounding) {
    if (sure == 0) return {0, possible};
    // Of a tight box one side may stick out: the overlap reaches the opposite one, in the window.
    const bound_list<D> sides = bounds_of(window);
    std::uint64_t one_out = 0;
    std::uint64_t two_out = 0;
    const auto note = [&](lane_order side) PAIRSCOPE_INLINE_LAMBDA {
      two_out |= one_out & side.not_above;
      one_out |= side.not_above;
    };
    [&]<std::size_t... Row>(std::index_sequence<Row...>) PAIRSCOPE_INLINE_LAMBDA {
      (note(Kernels::template compare_codes<Row, 1>(codes, frame, sides)), ...);
    }(std::make_index_sequence<2 * D>());
    sure &= ~(two_out | (one_out & ~stored.tight[leaf]));
  }
  return {sure, possible ^ sure};
}

}  // namespace pairscope::detail
