#pragma once

// Chooses how the column join cuts space. One axis is swept, and a grid on the others makes the
// columns. Narrow columns leave the sweep fewer candidates, but more objects are copied to several
// of them. A sample estimates both costs. The plan affects speed and order, never the pairs.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "pairscope/detail/join/join_client.hpp"
#include "pairscope/detail/support/sort.hpp"

namespace pairscope::detail {

/// The objects to join: a list of entries or, if that is null, the first `count` slots.
struct entry_range {
  PAIRSCOPE_INLINE column_entry operator[](std::size_t at) const {
    return entries != nullptr ? entries[at] : static_cast<column_entry>(at << entry_bits);
  }

  const column_entry* entries;
  std::size_t count;
};

/// Cuts a range of one axis into equal cells. The outer cells take all that lies beyond.
struct axis_cut {
  void set_cells(std::uint32_t count) {
    cells = count;
    per_key = (std::uint64_t{count} << 32) / (static_cast<std::uint64_t>(to - from) + 1);
  }

  [[nodiscard]] PAIRSCOPE_INLINE key held(key place) const {
    return std::min(std::max(place, from), to);
  }

  [[nodiscard]] PAIRSCOPE_INLINE std::size_t cell_of(key place) const {
    return static_cast<std::size_t>(static_cast<std::uint32_t>(held(place) - from) * per_key >> 32);
  }

  /// The cell of a box's low end. Sets one of the upper 32 bits of `spill` if the box may leave it.
  template <std::size_t D>
  PAIRSCOPE_INLINE std::size_t first_cell(const key_box<D>& box, std::uint64_t& spill) const {
    const std::uint64_t start = static_cast<std::uint32_t>(held(box.lo[axis]) - from) * per_key;
    spill |= static_cast<std::uint32_t>(start) +
             static_cast<std::uint32_t>(box.hi[axis] - box.lo[axis]) * per_key;
    return static_cast<std::size_t>(start >> 32);
  }

  std::size_t axis = 0;
  key from = 0;
  key to = 0;
  std::uint32_t cells = 1;
  std::uint64_t per_key = 0;  ///< In units of 2^-32 cells.
};

template <std::size_t D>
struct column_plan {
  /// Costs are counted in candidates, of which the sweep tests eight at a time.
  static constexpr double copy_cost = 72;
  static constexpr double column_cost = 600;

  [[nodiscard]] std::size_t columns() const { return std::size_t{cuts[0].cells} * cuts[1].cells; }

  std::size_t sweep_axis = 0;
  std::array<axis_cut, 2> cuts;  ///< In the plane, the second has one cell.
  double cost = std::numeric_limits<double>::infinity();
  double pairs = 0;  ///< An estimate of the pairs of keys that meet.
};

template <std::size_t D>
class column_planner {
 public:
  /// O(sqrt(n) log n).
  PAIRSCOPE_NOINLINE static column_plan<D> plan(const key_box<D>* keys, entry_range objects) {
    column_planner planner(keys, objects);
    column_plan<D> best;
    for (std::size_t axis = 0; axis < D && !planner.sample_.empty(); ++axis) {
      const column_plan<D> own = planner.sweeping(axis);
      if (own.cost < best.cost) best = own;
    }
    return best;
  }

 private:
  /// A length on each cut axis, as a share of its range.
  using shares = std::array<float, 2>;

  /// With 2 sqrt(n) objects, the sample has four candidates for each that an average object has.
  column_planner(const key_box<D>* keys, entry_range objects)
      : count_(static_cast<double>(objects.count)) {
    constexpr std::size_t few = 64;
    if (objects.count <= few) return;
    const auto size = static_cast<std::size_t>(2 * std::sqrt(count_));
    weight_ = count_ / static_cast<double>(size);
    sample_.reserve(size);
    for (std::uint64_t draw = 0; draw < size; ++draw) {
      const auto first = static_cast<std::size_t>(draw * objects.count / size);
      const key_box<D>& box =
          keys[objects[first + scattered(draw * draw, objects.count / size)] >> entry_bits];
      if (box.lo[0] <= box.hi[0]) sample_.push_back(box);
    }
    for (std::size_t axis = 0; axis < D && !sample_.empty(); ++axis) {
      const auto& lows = orders_[axis] =
          sorted_by(sample_.size(), [&](std::size_t at) { return sample_[at].lo[axis]; });
      // The range leaves out the sample's outliers.
      const key low = lows[lows.size() / 64].value;
      const key high = lows[lows.size() - 1 - lows.size() / 64].value;
      const key margin = (high - low) / 4;
      ranges_[axis] = {axis, low - std::min(margin, low - lows.front().value),
                       high + std::min(margin, lows.back().value - high)};
    }
  }

  /// The best plan that doubling the cells of one axis at a time leads to.
  PAIRSCOPE_NOINLINE column_plan<D> sweeping(std::size_t axis) {
    column_plan<D> plan{axis,
                        {ranges_[(axis + 1) % D], D == 3 ? ranges_[(axis + 2) % D] : axis_cut{}}};
    const double stands_for = measure(plan);
    for (const shares& common : overlaps_)
      plan.pairs += std::min(common[0], common[1]) >= 0 ? stands_for : 0;

    std::array<std::uint32_t, 2> cells{1, 1};
    const auto cost_of = [&](std::array<std::uint32_t, 2> tried) {
      const double copies = cells_met(sizes_, tried) * weight_;
      const double columns = static_cast<double>(tried[0]) * tried[1];
      if (copies > 3 * count_) return std::numeric_limits<double>::infinity();
      // A column that outgrows the processor's cache is slower to sort.
      const double spill = std::min(copies / columns / 16384, 2.0);
      return copies * plan.copy_cost * (1 + spill) + columns * plan.column_cost +
             cells_met(overlaps_, tried) * stands_for;
    };
    plan.cost = cost_of(cells);
    for (bool gains = true; gains;) {
      gains = false;
      const std::array before = cells;
      for (std::size_t cut = 0; cut + 1 < D; ++cut) {
        std::array tried = before;
        tried[cut] *= 2;
        if (tried[cut] > static_cast<std::uint32_t>(plan.cuts[cut].to - plan.cuts[cut].from) + 1)
          continue;
        const double cost = cost_of(tried);
        if (cost >= plan.cost) continue;
        plan.cost = cost;
        cells = tried;
        gains = true;
      }
      // Two objects that are a cell's width apart never share a cell again.
      std::size_t kept = 0;
      for (const shares common : overlaps_) {
        overlaps_[kept] = common;
        kept += std::min(met(common[0], cells[0]), met(common[1], cells[1])) > 0 ? 1U : 0U;
      }
      overlaps_.resize(kept);
    }
    for (std::size_t cut = 0; cut < 2; ++cut) plan.cuts[cut].set_cells(cells[cut]);
    return plan;
  }

  /// Fills `sizes_`, and `overlaps_` with the pairs that meet on the sweep axis, or some of them.
  /// Returns how many pairs of all the objects each of those stands for.
  double measure(const column_plan<D>& plan) {
    const auto& order = orders_[plan.sweep_axis];
    buffer<std::array<shares, 2>> ends(order.size());
    buffer<std::size_t> reach(order.size());
    std::size_t pairs = 0;
    sizes_.resize(order.size());
    for (std::size_t at = 0; at < order.size(); ++at) {
      const key_box<D>& box = sample_[order[at].index];
      for (std::size_t cut = 0; cut < 2; ++cut) {
        const axis_cut& range = plan.cuts[cut];
        const float share = 1 / (static_cast<float>(range.to - range.from) + 1);
        ends[at][0][cut] = static_cast<float>(range.held(box.lo[range.axis]) - range.from) * share;
        ends[at][1][cut] = static_cast<float>(range.held(box.hi[range.axis]) - range.from) * share;
        sizes_[at][cut] = ends[at][1][cut] - ends[at][0][cut];
      }
      reach[at] = count_before(
          order, [&](indexed<key> other) { return other.value <= box.hi[plan.sweep_axis]; });
      pairs += reach[at] - at - 1;
    }
    const std::size_t stride = pairs / (8 * (D - 1) * order.size()) + 1;
    overlaps_.resize(pairs / stride + order.size());
    std::size_t count = 0;
    for (std::size_t at = 0; at < order.size(); ++at) {
      for (std::size_t other = at + 1 + scattered(at, stride); other < reach[at];
           other += stride, ++count) {
        PAIRSCOPE_UNROLL
        for (std::size_t cut = 0; cut < 2; ++cut) {
          overlaps_[count][cut] = std::min(ends[at][1][cut], ends[other][1][cut]) -
                                  std::max(ends[at][0][cut], ends[other][0][cut]);
        }
      }
    }
    overlaps_.resize(count);
    return weight_ * weight_ * static_cast<double>(stride);
  }

  /// How many cells a length meets on average. A negative length is a gap, and the result is then
  /// the chance that both its ends are in one cell.
  PAIRSCOPE_INLINE static float met(float length, std::uint32_t cells) {
    const float mean = 0.5F + length * (0.5F * static_cast<float>(cells - 1));
    return mean + std::abs(mean);
  }

  PAIRSCOPE_NOINLINE static double cells_met(const buffer<shares>& all,
                                             std::array<std::uint32_t, 2> cells) {
    float sum = 0;
    for (const shares& each : all)
      sum += met(each[0], cells[0]) * (D == 3 ? met(each[1], cells[1]) : 1);
    return static_cast<double>(sum);
  }

  double count_;
  double weight_ = 0;  // the objects that each of the sample stands for
  buffer<key_box<D>> sample_;
  std::array<buffer<indexed<key>>, D> orders_;  // the sample by its low ends
  std::array<axis_cut, D> ranges_;
  buffer<shares> sizes_;
  buffer<shares> overlaps_;
};

}  // namespace pairscope::detail
