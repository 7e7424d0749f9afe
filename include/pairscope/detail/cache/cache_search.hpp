#pragma once

// The search of the pair cache's tree, `coded_pairs`. Runs of leaves whose pairs are all in the
// window go to the sink untested. In the leaves on the rim, codes decide most pairs, and the
// store's exact test decides the rest.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/cache/coded_pairs.hpp"
#include "pairscope/detail/report/pair_sink.hpp"

namespace pairscope::detail {

/// Two masks over a leaf's lanes: the pairs that are surely in the window, and those in doubt.
struct leaf_verdict {
  std::uint64_t sure;
  std::uint64_t doubtful;
};

/// Compares a leaf's codes with the window. Equal codes prove nothing, so a tie leaves a pair in
/// doubt.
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
    // A box that only bounds an overlap must lie inside the window to prove anything, unless it is
    // `tight`. An overlap touches every side of its tight box. If at most one side lies outside the
    // window, the opposite side is inside, so no exact test is needed.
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

/// One query of a `coded_pairs`. Runs and rim leaves are queued and handled in batches, so that
/// each stage can prefetch what the next will read.
template <std::size_t D, overlap_box Kind>
class cache_search {
 public:
  PAIRSCOPE_INLINE cache_search(const coded_pairs<D>& stored, const key_box<D>& window,
                                const pair_filter& verdict, pair_sink& sink)
      : stored_(stored), window_(window), verdict_(verdict), sink_(sink) {}

  /// Returns false if the sink stops the query.
  template <kernel_set Kernels>
  PAIRSCOPE_INLINE bool run(Kernels kernels) {
    const auto on_inside = [&](std::size_t begin, std::size_t end) PAIRSCOPE_INLINE_LAMBDA {
      const std::span<const id_pair> run = stored_.of_leaves(begin, end);
      if (sink_.wanted() == pair_sink::goal::any) return sink_.take_cached(run);
      if (loads_pairs()) prefetch_selection(run.data());
      runs_[run_count_++] = {run.data(), run.data() + run.size()};
      return run_count_ < runs_.size() || report_runs();
    };
    const auto on_rim = [&](std::size_t first, lane_mask rim) PAIRSCOPE_INLINE_LAMBDA {
      std::size_t count = leaf_count_;
      while (rim != 0) leaves_[count++] = static_cast<std::uint32_t>(first + pop_lane(rim));
      leaf_count_ = count;
      return count + lane_count <= leaves_at_once || report_rim();
    };
    return stored_.directory.walk(kernels, window_, sink_.work.nodes_visited, on_inside, on_rim) &&
           (leaf_count_ == 0 || report_rim()) && (run_count_ == 0 || report_runs());
  }

 private:
  static constexpr std::size_t leaves_at_once = 128;
  static constexpr std::size_t leaves_ahead = 12;

  struct pair_run {
    const id_pair* first;
    const id_pair* last;
  };

  /// A mask over the `selection_size` cached pairs that start at `first`.
  struct selection {
    std::uint32_t first;
    std::uint32_t lanes;
  };

  [[nodiscard]] bool loads_pairs() const { return stored_.is_large() && !sink_.counts_only(); }

  PAIRSCOPE_NOINLINE bool report_runs() {
    for (std::size_t at = 0, count = std::exchange(run_count_, 0); at < count; ++at) {
      if (!sink_.take_cached({runs_[at].first, runs_[at].last})) return false;
    }
    return true;
  }

  PAIRSCOPE_INLINE bool report_rim() {
    return with_kernels([this](auto kernels) PAIRSCOPE_INLINE_LAMBDA {
      std::array<selection, 2 * leaves_at_once> sure;
      std::array<selection, 2 * leaves_at_once> doubtful;
      std::array<selection*, 2> ends{sure.data(), doubtful.data()};
      sink_.work.nodes_visited += leaf_count_;
      if (stored_.fine.empty()) {
        sort_lanes(kernels, stored_.compact.data(), ends);
      } else {
        sort_lanes(kernels, stored_.fine.data(), ends);
      }
      leaf_count_ = 0;
      if (sink_.counts_only()) {
        std::size_t count = 0;
        for (; ends[0] != sure.data(); --ends[0]) count += lanes_in(ends[0][-1].lanes);
        sink_.work.cached_pairs += count;
        if (!sink_.tally(count)) return false;
      }
      for (std::size_t list = 0; list < 2; ++list) {
        const bool in_doubt = list == 1;
        selection* const first = in_doubt ? doubtful.data() : sure.data();
        if (!report(kernels, first, ends[list], in_doubt)) return false;
      }
      return true;
    });
  }

  /// Judges the queued leaves. Appends their sure pairs at `ends[0]` and their doubtful pairs at
  /// `ends[1]`.
  template <kernel_set Kernels, code Code>
  PAIRSCOPE_INLINE void sort_lanes(Kernels kernels, const code_lanes<Code, D>* codes,
                                   std::array<selection*, 2>& ends) const {
    const key_box<D> window = window_;
    const bool loads_ahead = loads_pairs();
    const std::size_t count = leaf_count_;
    std::size_t loaded = stored_.is_large() ? 0 : count;
    for (std::size_t at = 0; at < count; ++at) {
      for (; loaded < count && loaded < at + leaves_ahead; ++loaded) {
        stored_.prefetch_codes(codes, leaves_[loaded]);
      }
      const std::size_t leaf = leaves_[at];
      const leaf_verdict lanes = judge_leaf<Kind>(kernels, stored_, codes[leaf], leaf, window);
      PAIRSCOPE_UNROLL
      for (std::uint32_t lane = 0; lane < lanes_of<Code>; lane += selection_size) {
        const auto first = static_cast<std::uint32_t>(leaf * lanes_of<Code> + lane);
        const auto add = [&](selection*& end, std::uint64_t chosen) PAIRSCOPE_INLINE_LAMBDA {
          *end = {first, static_cast<std::uint32_t>(chosen >> lane)};
          end += end->lanes != 0 ? 1 : 0;
        };
        add(ends[0], lanes.sure);
        add(ends[1], lanes.doubtful);
        if (loads_ahead) {
          const std::size_t wanted =
              static_cast<std::uint32_t>((lanes.sure | lanes.doubtful) >> lane) != 0 ? first : 0;
          prefetch_selection(&stored_.pairs[wanted]);
        }
      }
    }
  }

  template <kernel_set Kernels>
  PAIRSCOPE_INLINE bool report(Kernels /*kernels*/, const selection* next, const selection* end,
                               bool in_doubt) {
    constexpr std::size_t run_length = 512;
    std::array<id_pair, run_length + selection_size> found;
    const id_pair* const pairs = stored_.pairs.data();
    const std::size_t enough = sink_.wanted() == pair_sink::goal::any ? 1 : run_length;
    while (next != end) {
      std::size_t count = 0;
      for (; next != end && count < enough; ++next) {
        count += Kernels::select_pairs(&found[count], pairs + next->first, next->lanes);
      }
      if (in_doubt) {
        sink_.work.nodes_visited += count;
        count = verdict_({found.data(), count});
      }
      if (!sink_.take_cached({found.data(), count})) return false;
    }
    return true;
  }

  const coded_pairs<D>& stored_;
  const key_box<D>& window_;
  const pair_filter& verdict_;
  pair_sink& sink_;
  std::size_t run_count_ = 0;
  std::size_t leaf_count_ = 0;
  std::array<pair_run, 16> runs_;
  std::array<std::uint32_t, leaves_at_once> leaves_;
};

}  // namespace pairscope::detail
