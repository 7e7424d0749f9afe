#pragma once

// Deals objects out to the columns of a plan, by a counting sort. A column holds only entries, of
// four bytes each.

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>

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
    bucket_places places(blocks_for(objects.count, grain), size());
    std::atomic<std::uint64_t> copies = 0;
    const std::uint64_t most_copies = 4 * std::uint64_t{objects.count};
    const auto pass = [&](const build_step& part, const auto& put) {
      copies = 0;
      part.for_each_run(objects.count, grain, [&](std::size_t begin, std::size_t end) {
        std::uint32_t* const own = places.of(begin / grain);
        for (; begin < end && copies <= most_copies; begin += block_size) {
          copies += for_each_entry(
              keys, objects, begin, std::min(end, begin + block_size),
              [own, put](std::size_t column, column_entry entry) { put(own[column]++, entry); });
        }
      });
    };
    pass(step.part(0, 0.4), [](std::uint32_t /*place*/, column_entry /*entry*/) {});
    if (copies > most_copies) return false;
    starts_ = places.from_counts();
    entries_.resize(starts_.back());
    pass(step.part(0.4, 1),
         [out = entries_.data()](std::uint32_t place, column_entry entry) { out[place] = entry; });
    return true;
  }

  /// Calls `put(column, entry)` for each column that each of a block of objects meets, and returns
  /// the number of entries. The few objects that may meet several columns are set aside, so that
  /// the first loop has no branch that is hard to predict.
  template <std::invocable<std::size_t, column_entry> Put>
  std::size_t for_each_entry(const key_box<D>* keys, entry_range objects, std::size_t begin,
                             std::size_t end, const Put put) const {
    const axis_cut inner = plan.cuts[0];
    const axis_cut outer = plan.cuts[1];
    std::array<column_entry, block_size> wide;
    std::size_t wide_count = 0;
    std::size_t count = end - begin;
    for (; begin < end; ++begin) {
      const column_entry entry = objects[begin];
      const key_box<D>& box = keys[entry >> entry_bits];
      if (box.lo[0] > box.hi[0]) continue;
      std::uint64_t spill = 0;
      std::size_t column = inner.first_cell(box, spill);
      if constexpr (D == 3) column += outer.first_cell(box, spill) * inner.cells;
      put(column, entry);
      wide[wide_count] = entry;
      wide_count += spill >> 32 != 0 ? 1 : 0;
    }
    for (column_entry entry : std::span(wide).first(wide_count)) {
      const key_box<D>& box = keys[entry >> entry_bits];
      const std::size_t first = inner.cell_of(box.lo[inner.axis]);
      const std::size_t last = inner.cell_of(box.hi[inner.axis]);
      const std::size_t last_row = D == 3 ? outer.cell_of(box.hi[outer.axis]) : 0;
      for (std::size_t row = D == 3 ? outer.cell_of(box.lo[outer.axis]) : 0;; ++count) {
        for (std::size_t cell = first + 1; cell <= last; ++cell)
          put(row * inner.cells + cell, entry | 1U << inner.axis);
        count += last - first;
        if (row == last_row) break;
        put(++row * inner.cells + first, entry |= 1U << outer.axis);
      }
    }
    return count;
  }

  buffer<std::uint32_t> starts_;
  buffer<column_entry> entries_;
};

}  // namespace pairscope::detail
