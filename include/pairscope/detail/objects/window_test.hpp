#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>

#include "pairscope/detail/objects/disk_set.hpp"
#include "pairscope/detail/objects/shape_set.hpp"
#include "pairscope/detail/simd/dispatch.hpp"

// The exact test of pairs of shapes against a window, in batches.

namespace pairscope::detail {

/// Some pairs of disks side by side, and what two rounds of `window_trial` show of each.
template <std::size_t D>
struct disk_lanes {
  static constexpr std::size_t size = 8;
  using row = std::array<double, size>;

  PAIRSCOPE_INLINE void set(std::size_t lane, std::size_t which,
                            const stored_disk<double, D>& disk) {
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) disks[which][axis][lane] = disk.center[axis];
    disks[which][D][lane] = disk.radius;
  }

  [[nodiscard]] PAIRSCOPE_INLINE stored_disk<double, D> get(std::size_t lane,
                                                            std::size_t which) const {
    return {for_axes<D>([&](std::size_t axis)
                            PAIRSCOPE_INLINE_LAMBDA { return disks[which][axis][lane]; }),
            disks[which][D][lane]};
  }

  /// There is no kernel for this: the compiler vectorises it for each instruction set.
  void try_all() {
    with_kernels([this](auto /*kernels*/) PAIRSCOPE_INLINE_LAMBDA {
      for (std::size_t lane = 0; lane < size; ++lane) {
        window_trial<D> trial(get(lane, 0), get(lane, 1), clearance, window);
        trial.next_round(zero, one);
        const window_trial first = trial;
        trial.next_round(zero, one);
        meeting[lane] = first.meeting > trial.meeting ? first.meeting : trial.meeting;
        missing[lane] = first.missing > trial.missing ? first.missing : trial.missing;
      }
    });
  }

  bounds_in<D> window;
  double clearance;
  double zero = 0;
  double one = 1;
  // A row that straddles two cache lines is slow to reread.
  alignas(64) std::array<std::array<row, D + 1>, 2> disks;
  row meeting;
  row missing;
};

/// Moves the pairs that meet in the window to the front, in order, and returns their number.
/// `ids_of(pair)` gives the two shapes' places in the set.
template <testable_shapes Shapes, std::invocable<id_pair> IdsOf>
std::size_t keep_meeting_in(const Shapes& shapes, const real_bounds<Shapes::dimension>& window,
                            bool touching, std::span<id_pair> pairs, const IdsOf& ids_of) {
  const auto meet = [&](id_pair pair) {
    const id_pair ids = ids_of(pair);
    return shapes.meet_in(ids.first, ids.second, window, touching);
  };
  for (const id_pair pair : pairs) {
    const id_pair ids = ids_of(pair);
    shapes.prefetch(ids.first);
    shapes.prefetch(ids.second);
  }
  if constexpr (std::same_as<Shapes, disk_set<double, Shapes::dimension>>) {
    if (pairs.size() > 2 && window.in_doubles()) {
      disk_lanes<Shapes::dimension> lanes;
      lanes.window = window.rounded();
      lanes.clearance = shapes.clearance();
      std::size_t kept = 0;
      for (std::size_t first = 0; first < pairs.size(); first += lanes.size) {
        const std::size_t count = std::min(lanes.size, pairs.size() - first);
        for (std::size_t lane = 0; lane < lanes.size; ++lane) {
          const id_pair ids = ids_of(pairs[first + std::min(lane, count - 1)]);
          lanes.set(lane, 0, shapes[ids.first]);
          lanes.set(lane, 1, shapes[ids.second]);
        }
        lanes.try_all();
        for (std::size_t lane = 0; lane < count; ++lane) {
          const id_pair pair = pairs[kept] = pairs[first + lane];
          const bool settled = std::max(lanes.meeting[lane], lanes.missing[lane]) > 0;
          kept += static_cast<std::size_t>(settled ? lanes.meeting[lane] > 0 : meet(pair));
        }
      }
      return kept;
    }
  }
  return keep_passing(pairs, meet);
}

}  // namespace pairscope::detail
