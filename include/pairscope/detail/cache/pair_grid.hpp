#pragma once

// A second copy of the cached pairs, for scenes that have very few. The pairs are sorted into the
// cells of a grid by the lowest corner of their overlap. A small window reads a few short runs of
// cells, which is quicker than walking a tree down to a leaf.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/cache/coded_pairs.hpp"

namespace pairscope::detail {

template <std::size_t D>
struct placed_pair {
  bound_list<D> bounds;
  id_pair pair;
};

/// What a `pair_grid` found in a window.
struct grid_hits {
  static constexpr std::size_t most = 48;

  std::size_t sure_count;
  std::size_t doubtful_count;
  std::array<id_pair, most> sure;
  std::array<id_pair, most> doubtful;
};

template <std::size_t D, overlap_box Kind>
class pair_grid {
 public:
  static constexpr std::size_t cells_per_pair = 4;
  static constexpr std::size_t bytes_per_pair =
      sizeof(placed_pair<D>) + cells_per_pair * sizeof(std::uint32_t);

  /// The grid stays empty if some overlap is so long that every window would have to read many
  /// cells.
  PAIRSCOPE_NOINLINE void fill(const buffer<placed_pair<D>>& all) {
    for (const placed_pair<D>& each : all) {
      const key_box<D> box = box_with<D>(each.bounds);
      for (std::size_t axis = 0; axis < D; ++axis) {
        axis_cells& own = axes_[axis];
        own.last = std::max(own.last, static_cast<std::size_t>(box.lo[axis]));
        own.reach = std::max<std::int64_t>(own.reach, box.hi[axis] - box.lo[axis]);
      }
    }
    const std::size_t cells = coarsen(cells_per_pair * all.size());
    double under_a_point = 1;
    for (const axis_cells& each : axes_)
      under_a_point *= static_cast<double>((each.reach >> each.shift) + 1);
    if (all.empty() || under_a_point > most_cells / 2.0) return;

    starts_.assign(cells + 2, 0);
    for (const placed_pair<D>& each : all) ++starts_[cell_of(each) + 2];
    for (std::size_t cell = 2; cell < starts_.size(); ++cell) starts_[cell] += starts_[cell - 1];
    pairs_.resize(all.size());
    for (const placed_pair<D>& each : all) pairs_[starts_[cell_of(each) + 1]++] = each;
  }

  /// Finds the window's pairs. Returns false, having found nothing, if the grid is empty or the
  /// window is near too many cells or pairs.
  PAIRSCOPE_INLINE bool search(const key_box<D>& window, grid_hits& hits) const {
    if (pairs_.empty()) return false;
    aabb<std::size_t, D> range;
    std::size_t cells = 1;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      range.lo[axis] = axes_[axis].cell_of(window.lo[axis] - axes_[axis].reach);
      range.hi[axis] = axes_[axis].cell_of(window.hi[axis]) + 1;
      cells *= range.hi[axis] - range.lo[axis];
    }
    if (cells > most_cells) return false;

    const bound_list<D> limits = limits_of(window);
    std::array<const placed_pair<D>*, grid_hits::most> nearby;
    std::size_t count = 0;
    std::size_t tried = 0;
    for (std::size_t layer = D == 3 ? range.lo[D - 1] : 0; layer < (D == 3 ? range.hi[D - 1] : 1);
         ++layer) {
      for (std::size_t row = range.lo[1]; row < range.hi[1]; ++row) {
        const std::uint32_t* const starts = &starts_[row_start(layer, row)];
        const std::size_t length = starts[range.hi[0]] - starts[range.lo[0]];
        tried += length;
        if (tried > grid_hits::most) return false;
        const placed_pair<D>* each = pairs_.data() + starts[range.lo[0]];
        for (const placed_pair<D>* const end = each + length; each != end; ++each) {
          nearby[count] = each;
          count += static_cast<std::size_t>(all_within(each->bounds, limits, 0));
        }
      }
    }
    sort_hits(nearby.data(), count, window, hits);
    return true;
  }

  void fields(field_visitor auto& visit) const { visit(starts_, pairs_, axes_); }

 private:
  static constexpr std::size_t most_cells = 64;

  struct axis_cells {
    std::int64_t reach = 0;  // the length of the longest overlap, in keys
    std::size_t last = 0;    // the last cell
    unsigned shift = 0;      // a cell is 2^shift keys wide

    void fields(field_visitor auto& visit) const { visit(reach, last, shift); }

    [[nodiscard]] PAIRSCOPE_INLINE std::size_t cell_of(std::int64_t place) const {
      return std::min(static_cast<std::size_t>(std::max<std::int64_t>(place, 0)) >> shift, last);
    }
  };

  /// Whether each bound is at least `margin` below its limit.
  PAIRSCOPE_INLINE static bool all_within(const bound_list<D>& bounds, const bound_list<D>& limits,
                                          key margin) {
    key signs = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t row = 0; row < 2 * D; ++row) signs |= limits[row] - bounds[row] - margin;
    return signs >= 0;
  }

  /// Splits the pairs whose boxes meet the window into sure and doubtful ones. Keys may be rough,
  /// so a tie leaves a pair in doubt.
  PAIRSCOPE_INLINE static void sort_hits(const placed_pair<D>* const* nearby, std::size_t count,
                                         const key_box<D>& window, grid_hits& hits) {
    std::size_t sure = 0;
    std::size_t doubtful = 0;
    for (std::size_t at = 0; at < count; ++at) {
      const placed_pair<D>* const each = nearby[at];
      const bool is_sure = Kind == overlap_box::exact
                               ? all_within(each->bounds, limits_of(window), 1)
                               : all_within(bounds_of(window), each->bounds, 1);
      (is_sure ? hits.sure[sure++] : hits.doubtful[doubtful++]) = each->pair;
    }
    hits.sure_count = sure;
    hits.doubtful_count = doubtful;
  }

  /// Halves the number of cells on the finest axis until the cells are few enough, and returns
  /// their number. A row of cells is read in one run, so the first axis is kept finer than the
  /// others.
  std::size_t coarsen(std::size_t most) {
    for (;;) {
      double cells = 1;
      std::size_t finest = 0;
      for (std::size_t axis = 0; axis < D; ++axis) {
        cells *= static_cast<double>(axes_[axis].last + 1);
        if (axes_[axis].last > axes_[finest].last / (finest == 0 ? 8 : 1)) finest = axis;
      }
      if (cells <= static_cast<double>(most + 1)) return static_cast<std::size_t>(cells);
      ++axes_[finest].shift;
      axes_[finest].last /= 2;
    }
  }

  [[nodiscard]] PAIRSCOPE_INLINE std::size_t row_start(std::size_t layer, std::size_t row) const {
    return (layer * (axes_[1].last + 1) + row) * (axes_[0].last + 1);
  }

  [[nodiscard]] std::size_t cell_of(const placed_pair<D>& each) const {
    const auto on = [&](std::size_t axis) { return axes_[axis].cell_of(each.bounds[axis]); };
    return row_start(D == 3 ? on(D - 1) : 0, on(1)) + on(0);
  }

  buffer<placed_pair<D>> pairs_;
  buffer<std::uint32_t> starts_;
  std::array<axis_cells, D> axes_{};
};

}  // namespace pairscope::detail
