#pragma once

// Deals objects out to the columns of a plan, by a counting sort. A column holds only entries, of
// four bytes each.

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/join/column_plan.hpp"

namespace pairscope::detail {

template <std::size_t D>
class columns {
 public:
  /// The objects get at most four entries each on average. If the sample has missed so many large
  /// objects that they would get more, the columns are widened.
  PAIRSCOPE_NOINLINE columns(const key_box<D>* keys, entry_range objects,
                             const column_plan<D>& chosen, const build_step& step)
      : plan(chosen) {
    while (!deal(keys, objects, step)) {
      for (axis_cut& cut : plan.cuts) cut.set_cells((cut.cells + 1) / 2);
    }
  }

  [[nodiscard]] std::size_t size() const { return plan.columns(); }

  [[nodiscard]] member_span operator[](std::size_t column) const {
    return {entries_.data() + starts_[column], entries_.data() + starts_[column + 1]};
  }

  column_plan<D> plan;

 private:
  static constexpr std::size_t block_size = 256;

  bool deal(const key_box<D>* keys, entry_range objects, const build_step& step) {
    const std::size_t grain = std::max<std::size_t>(objects.count / 16 + 1, 1 << 14);
    bucket_places places(blocks_for(objects.count, grain),
                         size() + (D == 3 ? plan.cuts[0].cells : 0) + 1);
    std::atomic<std::uint64_t> total = 0;
    step.part(0, 0.4).for_each_run(objects.count, grain, [&](std::size_t begin, std::size_t end) {
      total += count(keys, objects, begin, end, places.of(begin / grain));
    });
    if (total > 4 * std::uint64_t{objects.count}) return false;
    starts_ = places.from_counts();
    entries_.resize(starts_.back());
    step.part(0.4, 1).for_each_run(objects.count, grain, [&](std::size_t begin, std::size_t end) {
      for (std::size_t first = begin; first < end; first += block_size)
        scatter(keys, objects, first, std::min(end, first + block_size), places.of(begin / grain));
    });
    return true;
  }

  /// Counts the entries of some objects for each column, and returns their number. An object only
  /// notes where its columns begin and end, which may be a row past the last, so its size costs
  /// nothing.
  std::uint64_t count(const key_box<D>* keys, entry_range objects, std::size_t begin,
                      std::size_t end, std::uint32_t* counts) const {
    const axis_cut inner = plan.cuts[0];
    const axis_cut outer = plan.cuts[1];
    for (; begin < end; ++begin) {
      const key_box<D>& box = keys[objects[begin] >> entry_bits];
      if (box.lo[0] > box.hi[0]) continue;
      const std::size_t first = inner.cell_of(box.lo[inner.axis]);
      const std::size_t past = inner.cell_of(box.hi[inner.axis]) + 1;
      const std::size_t row = D == 3 ? outer.cell_of(box.lo[outer.axis]) * inner.cells : 0;
      const std::size_t past_row =
          D == 3 ? (outer.cell_of(box.hi[outer.axis]) + 1) * inner.cells : 0;
      ++counts[row + first];
      --counts[row + past];
      if constexpr (D == 3) {
        --counts[past_row + first];
        ++counts[past_row + past];
      }
    }
    const std::size_t width = D == 3 ? inner.cells : 0;
    std::uint32_t in_row = 0;
    std::uint64_t total = 0;
    for (std::size_t column = 0; column <= size() + width; ++column) {
      in_row += counts[column];
      total += counts[column] = in_row + (D == 3 && column >= width ? counts[column - width] : 0);
    }
    return total;
  }

  /// Writes the entries of a block of objects, where `next` says for each column. The few objects
  /// that may meet several columns are set aside, so that the first loop has no branch that is hard
  /// to predict.
  void scatter(const key_box<D>* keys, entry_range objects, std::size_t begin, std::size_t end,
               std::uint32_t* next) {
    const axis_cut inner = plan.cuts[0];
    const axis_cut outer = plan.cuts[1];
    column_entry* const out = entries_.data();
    std::array<column_entry, block_size> wide;
    std::size_t wide_count = 0;
    for (; begin < end; ++begin) {
      const column_entry entry = objects[begin];
      const key_box<D>& box = keys[entry >> entry_bits];
      if (box.lo[0] > box.hi[0]) continue;
      std::uint64_t spill = 0;
      std::size_t column = inner.first_cell(box, spill);
      if constexpr (D == 3) column += outer.first_cell(box, spill) * inner.cells;
      out[next[column]++] = wide[wide_count] = entry;
      wide_count += spill >> 32 != 0 ? 1 : 0;
    }
    for (column_entry entry : std::span(wide).first(wide_count)) {
      const key_box<D>& box = keys[entry >> entry_bits];
      const std::size_t first = inner.cell_of(box.lo[inner.axis]);
      const std::size_t last = inner.cell_of(box.hi[inner.axis]);
      const std::size_t last_row = D == 3 ? outer.cell_of(box.hi[outer.axis]) : 0;
      for (std::size_t row = D == 3 ? outer.cell_of(box.lo[outer.axis]) : 0;;) {
        for (std::size_t cell = first + 1; cell <= last; ++cell)
          out[next[row * inner.cells + cell]++] = entry | 1U << inner.axis;
        if (row == last_row) break;
        out[next[++row * inner.cells + first]++] = entry |= 1U << outer.axis;
      }
    }
  }

  buffer<std::uint32_t> starts_;
  buffer<column_entry> entries_;
};

}  // namespace pairscope::detail
