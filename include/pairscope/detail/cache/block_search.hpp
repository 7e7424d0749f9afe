#pragma once

// The search of the cached pairs that are stored as bit matrices, in `pair_blocks`. Two boxes that
// meet are a pair in the window if each meets the window. So comparing a block's two leaves with
// the window selects the rows and columns to report.

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "pairscope/detail/cache/pair_blocks.hpp"
#include "pairscope/detail/report/pair_sink.hpp"

namespace pairscope::detail {

/// One query of `pair_blocks`. `verdict` tests the pairs that keys leave in doubt. Members that
/// return `bool` return false if the sink stops the query.
template <std::size_t D>
class block_search {
 public:
  block_search(const pair_blocks<D>& stored, const key_box<D>& window, pair_filter verdict,
               pair_sink& sink)
      : stored_(stored), window_(window), verdict_(verdict), sink_(sink) {}

  PAIRSCOPE_NOINLINE bool report_meeting() {
    return walk(stored_.directory, [&](std::size_t first, lane_mask rim) {
      return with_kernels([&](auto kernels) PAIRSCOPE_INLINE_LAMBDA {
        while (rim != 0) {
          if (!add_meeting(kernels, stored_.blocks[first + pop_lane(rim)])) return false;
        }
        return true;
      });
    });
  }

  /// Reports the pairs that a tile owns. Every pair of a block on the rim goes to `verdict`.
  PAIRSCOPE_NOINLINE bool report_starting() {
    return walk(stored_.starts, [&](std::size_t first, lane_mask rim) {
      while (rim != 0) {
        const pair_block& block = stored_.blocks[first + pop_lane(rim)];
        if (!add_doubtful(block, block.matrix)) return false;
      }
      return true;
    });
  }

 private:
  static constexpr std::size_t run_length = 1024;

  bool walk(const wide_tree<key, D>& tree, function_ref<bool(std::size_t, lane_mask)> on_rim) {
    const auto on_inside = [&](std::size_t begin, std::size_t end) { return add_all(begin, end); };
    return tree.find(window_, sink_.work.nodes_visited, on_inside, on_rim) && flush();
  }

  bool add_all(std::size_t begin, std::size_t end) {
    if (sink_.counts_only()) return tally(stored_.pairs_before[end] - stored_.pairs_before[begin]);
    return with_kernels([&](auto kernels) PAIRSCOPE_INLINE_LAMBDA {
      for (std::size_t at = begin; at < end; ++at) {
        const pair_block& block = stored_.blocks[at];
        count_ += write(kernels, block, block.matrix);
        if (count_ >= run_length && !flush()) return false;
      }
      return true;
    });
  }

  /// Reports the pairs of a block on the rim. Keys may be rough, so a pair is in doubt if either
  /// object only ties with a side of the window.
  template <kernel_set Kernels>
  PAIRSCOPE_INLINE bool add_meeting(Kernels kernels, const pair_block& block) {
    ++sink_.work.nodes_visited;
    const box_lanes<key, D>& own = stored_.boxes[block.own];
    const box_lanes<key, D>& other = stored_.boxes[block.other];
    const lane_mask rows = lanes_meeting(kernels, own, window_);
    const lane_mask columns = lanes_meeting(kernels, other, window_);
    const lane_mask sure_rows = Kernels::template bounded<true>(own.lo, own.hi, window_);
    const lane_mask sure_columns = Kernels::template bounded<true>(other.lo, other.hi, window_);
    const pair_matrix sure = part_of(block.matrix, sure_rows, sure_columns);
    if (sink_.counts_only()) {
      if (!tally(pairs_in(sure))) return false;
    } else {
      count_ += write(kernels, block, sure);
      if (count_ >= run_length && !flush()) return false;
    }
    if (rows == sure_rows && columns == sure_columns) return true;
    pair_matrix doubtful = part_of(block.matrix, rows, columns);
    for (std::size_t row = 0; row < lane_count; ++row) doubtful[row] ^= sure[row];
    return add_doubtful(block, doubtful);
  }

  PAIRSCOPE_NOINLINE bool add_doubtful(const pair_block& block, const pair_matrix& matrix) {
    const std::size_t count = write(portable_kernels{}, block, matrix);
    sink_.work.nodes_visited += count;
    count_ += verdict_({&found_[count_], count});
    return (count_ < run_length && !sink_.counts_only()) || flush();
  }

  PAIRSCOPE_INLINE static pair_matrix part_of(pair_matrix matrix, lane_mask rows,
                                              lane_mask columns) {
    constexpr pair_matrix bits{0x1,   0x2,   0x4,   0x8,   0x10,   0x20,   0x40,   0x80,
                               0x100, 0x200, 0x400, 0x800, 0x1000, 0x2000, 0x4000, 0x8000};
    for (std::size_t row = 0; row < lane_count; ++row) {
      const bool is_chosen = (static_cast<std::uint16_t>(rows) & bits[row]) != 0;
      matrix[row] &= is_chosen ? static_cast<std::uint16_t>(columns) : std::uint16_t{0};
    }
    return matrix;
  }

  template <kernel_set Kernels>
  PAIRSCOPE_INLINE std::size_t write(Kernels /*kernels*/, const pair_block& block,
                                     const pair_matrix& matrix) {
    return Kernels::write_pairs(&found_[count_], matrix, &stored_.ids[block.own * lane_count],
                                &stored_.ids[block.other * lane_count], stored_.order);
  }

  bool tally(std::size_t pairs) {
    sink_.work.cached_pairs += pairs;
    return sink_.tally(pairs);
  }

  bool flush() { return sink_.take_cached({found_.data(), std::exchange(count_, 0)}); }

  const pair_blocks<D>& stored_;
  key_box<D> window_;
  pair_filter verdict_;
  pair_sink& sink_;
  std::size_t count_ = 0;
  std::array<id_pair, run_length + matrix_size> found_;
};

}  // namespace pairscope::detail
