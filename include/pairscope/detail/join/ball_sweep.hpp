#pragma once

// The sweep of a column of disks or balls. Half of those whose bounds meet are apart, so it tests
// their distances at once, and writes each step's pairs as it goes.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

#include "pairscope/detail/exact/real.hpp"
#include "pairscope/detail/join/hits.hpp"
#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

/// The rows that a `ball_sweep` keeps from one batch of a column to the next.
struct ball_room {
  buffer<key> centres;
  buffer<float> radii;
};

/// Doubling makes centres and radii whole: the sum of a box's ends on an axis is twice its centre,
/// and their difference is twice its radius. Floats settle nearly every pair. Whole numbers settle
/// the rest alike, so the order of the pairs does not depend on how floats are rounded.
template <std::size_t D>
class ball_sweep {
 public:
  /// Sweeps some objects from `start` on. `send` gets the ends of the `lists`, whenever one is
  /// a quarter full and at the last.
  static scanned run(const sweep_rows<D>& rows, std::size_t start, ball_room& room, pair_ends lists,
                     function_ref<void(pair_ends)> send) {
    const std::size_t stride = padded_stride(rows.size);
    if (room.radii.size() < 2 * stride)
      room = {buffer<key>(2 * D * stride), buffer<float>(4 * stride)};
    const ball_rows<D> balls{
        for_axes<D>([&](std::size_t axis) { return &room.centres[axis * stride]; }),
        room.radii.data(), &room.radii[stride], rows.marks};
    return with_kernels([&](auto kernels) PAIRSCOPE_INLINE_LAMBDA {
      if (start == 0) fill(balls, rows);
      return scan(kernels, balls, rows, start, lists, send);
    });
  }

 private:
  /// The candidates of one step, on every instruction set.
  static constexpr std::size_t step = 16;

  /// Each key is within 1 of the true end, so a doubled distance is off by at most 7 and a doubled
  /// sum of radii by at most 4.
  static constexpr key margin = 16;

  /// A ball no wider than this may be a point, which has no interior.
  static constexpr key point_width = 2;

  /// The radii are wider and narrower by more than half the margin, and by more than the eleven
  /// roundings of a test.
  PAIRSCOPE_INLINE static void fill(const ball_rows<D> balls, const sweep_rows<D> rows) {
    for (std::size_t first = 0; first < rows.size + step; first += step) {
      const auto map = [&](auto* out, std::size_t axis,
                           const auto& convert) PAIRSCOPE_INLINE_LAMBDA {
        std::array<std::decay_t<decltype(*out)>, step> lanes;
        for (std::size_t lane = 0; lane < step; ++lane)
          lanes[lane] = convert(rows.lo[axis][first + lane], rows.hi[axis][first + lane]);
        std::memcpy(out + first, &lanes, sizeof lanes);
      };
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis)
        map(balls.centres[axis], axis,
            [](key low, key high) { return std::min(low, high) + high; });
      map(balls.outer, 0,
          [](key low, key high) { return static_cast<float>(high - low) * (1 + 0x1p-20F) + 9; });
      map(balls.inner, 0, [](key low, key high) {
        // A point's is so far below 0 that no sum with it is positive.
        const key width = (high - low) | (high - low > point_width ? 0 : ~beyond_all_keys);
        return static_cast<float>(width) * (1 - 0x1p-20F) - 9;
      });
    }
  }

  template <kernel_set Kernels>
  PAIRSCOPE_INLINE static scanned scan(Kernels /*kernels*/, const ball_rows<D> balls,
                                       const sweep_rows<D> rows, std::size_t start, pair_ends lists,
                                       function_ref<void(pair_ends)> send) {
    pair_ends next = lists;
    std::size_t candidates = 0;
    std::size_t own = start;
    for (; own < rows.size && candidates < 2 * list_size; ++own) {
      const key limit = rows.limit_of(own);
      key_ball<D> ball = balls[own];
      ball.marks |= padding_mark;
      const std::uint32_t slot = rows.slots[own];
      std::size_t first = own + 1;
      do {
        constexpr bool is_wide = requires { &Kernels::template write_row<pair_order::ascending>; };
        PAIRSCOPE_UNROLL
        for (std::size_t done = 0; done < step; done += is_wide ? step : sweep_lanes) {
          auto [meeting, nearby] = Kernels::judge_balls(balls, ball, first + done);
          if (meeting != nearby) [[unlikely]]
            meeting |= settle(rows, own, first + done, nearby ^ meeting, next.doubtful);
          if constexpr (is_wide) {
            next.sure += Kernels::template write_row<pair_order::ascending>(
                next.sure, slot, rows.slots + first, meeting);
          } else {
            next.sure +=
                Kernels::write_partners(next.sure, slot, rows.slots + first + done, meeting);
          }
        }
        if (next.sure > lists.sure + list_size / 4 ||
            next.doubtful > lists.doubtful + list_size / 4) [[unlikely]]
          send(std::exchange(next, lists));
        first += step;
      } while (rows.lo[0][first] <= limit);
      candidates += first - own;
    }
    send(next);
    return {own - start, 0, candidates / sweep_lanes};
  }

  /// Returns those of some lanes that surely meet, and writes the pairs that stay in doubt.
  PAIRSCOPE_INLINE static lane_mask settle(const sweep_rows<D>& rows, std::size_t own,
                                           std::size_t first, lane_mask lanes, id_pair*& doubtful) {
    const auto square = [](std::int64_t length) {
      return static_cast<std::uint64_t>(length * length);
    };
    lane_mask meeting = 0;
    while (lanes != 0) {
      const std::size_t lane = pop_lane(lanes);
      const key_box<D> a = rows.box(own);
      const key_box<D> b = rows.box(first + lane);
      std::uint64_t span = 0;
      for (std::size_t axis = 0; axis < D; ++axis)
        span += square((a.lo[axis] + a.hi[axis]) - (b.lo[axis] + b.hi[axis]));
      const auto [narrow, wide] = std::minmax({a.hi[0] - a.lo[0], b.hi[0] - b.lo[0]});
      if (narrow > point_width && span < square(std::max(narrow + wide - margin, 0))) {
        meeting |= 1U << lane;
      } else if (span <= square(narrow + wide + margin)) {
        *doubtful++ =
            ordered_pair(rows.slots[own], rows.slots[first + lane], pair_order::ascending);
      }
    }
    return meeting;
  }
};

}  // namespace pairscope::detail
