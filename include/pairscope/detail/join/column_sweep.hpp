#pragma once

// Joins the objects of one column. They are sorted roughly by their low ends on the sweep axis, and
// each is tested against those that start before it ends, eight at a time. The sweep counts its
// work, and gives up if too little of it finds pairs.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/join/join_client.hpp"
#include "pairscope/detail/support/sort.hpp"
#include "pairscope/detail/support/work_meter.hpp"

namespace pairscope::detail {

/// One thread's workspace, which is used for one column after another.
template <std::size_t D>
class column_sweep {
 public:
  explicit column_sweep(join_outlet<D>& outlet) : outlet_(outlet) {}

  /// Sorts a column's entries into rows, by all but the `unsorted_bits` of their low ends. That is
  /// one counting pass over about as many buckets as entries. If those are crowded, it sorts them
  /// fully.
  PAIRSCOPE_NOINLINE void load(member_span entries, std::size_t sweep_axis) {
    lay_out(entries.size());
    const join_input<D> input = outlet_.input;
    key_box<D>* const boxes = boxes_.data();
    key least = beyond_all_keys;
    key greatest = 0;
    const auto gather = [&](std::size_t at) PAIRSCOPE_INLINE_LAMBDA {
      const key_box<D>& box = input.keys[entries[at] >> entry_bits];
      boxes[at] = box;
      least = std::min(least, box.lo[sweep_axis]);
      greatest = std::max(greatest, box.lo[sweep_axis]);
    };
    constexpr std::size_t lead = 24;
    std::size_t next = 0;
    for (; next + lead < entries.size(); ++next) {
      const key_box<D>& soon = input.keys[entries[next + lead] >> entry_bits];
      prefetch(&soon);
      if constexpr (D == 3) prefetch(&soon.hi[D - 1]);
      gather(next);
    }
    while (next < entries.size()) gather(next++);

    const auto shift = static_cast<int>(
        std::bit_width(static_cast<std::size_t>(greatest - least) / (2 * entries.size())));
    const auto bucket_of = [shift, first = least >> shift](key low) {
      return static_cast<std::uint32_t>((low >> shift) - first);
    };
    places_.resize(bucket_of(greatest) + std::size_t{1});
    std::uint32_t* const places = places_.data();
    std::fill_n(places, places_.size(), 0);
    std::uint64_t crowding = 0;
    for (const key_box<D>& box : std::span(boxes, entries.size()))
      crowding += places[bucket_of(box.lo[sweep_axis])]++;

    const std::array<std::size_t, 3> axes{sweep_axis, (sweep_axis + 1) % D, (sweep_axis + 2) % D};
    const auto put = [&, rows = rows_](std::size_t at, std::size_t place) PAIRSCOPE_INLINE_LAMBDA {
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis) {
        rows.lo[axis][place] = boxes[at].lo[axes[axis]];
        rows.hi[axis][place] = boxes[at].hi[axes[axis]];
      }
      const column_entry entry = entries[at];
      rows.marks[place] = input.marks_of(entry);
      rows.slots[place] = entry >> entry_bits;
    };
    if (shift > 0 && crowding > 24 * entries.size()) {
      const auto order =
          sorted_by(entries.size(), [&](std::size_t at) { return boxes[at].lo[sweep_axis]; });
      for (std::size_t place = 0; place < order.size(); ++place) put(order[place].index, place);
      rows_.unsorted_bits = 0;
      return;
    }
    std::uint32_t place = 0;
    for (std::uint32_t& each : places_) place += std::exchange(each, place);
    for (std::size_t at = 0; at < entries.size(); ++at)
      put(at, places[bucket_of(boxes[at].lo[sweep_axis])]++);
    rows_.unsorted_bits = static_cast<key>((1U << shift) - 1);
  }

  /// An estimate of how many later objects each is tested against.
  [[nodiscard]] std::size_t candidates_each() const {
    constexpr std::size_t samples = 16;
    std::size_t sum = 0;
    for (std::size_t draw = 0; draw < samples; ++draw) {
      const std::size_t at = scattered(draw, rows_.size);
      sum += count_before(rows_.lo[0], rows_.size,
                          [limit = rows_.limit_of(at)](key low) { return low <= limit; }) -
             at;
    }
    return sum / samples;
  }

  /// Sends the column's pairs to the outlet. If it gives up, it returns the entries whose pairs
  /// among themselves are still to be found. The work is linear in the objects and the pairs sent.
  PAIRSCOPE_NOINLINE buffer<column_entry> run() {
    // A step tests eight candidates. A client that takes pairs in bulk gains by giving up on a
    // pile.
    constexpr std::int64_t steps_per_object = 192;
    const std::int64_t steps_per_pair = outlet_.client.in_bulk == bulk::none ? 8 : 0;
    std::int64_t credit = 16 * static_cast<std::int64_t>(rows_.size) + 4096;
    std::size_t next = 0;
    while (next < rows_.size && credit > 0 && !outlet_.stopped) {
      std::size_t steps = 0;
      const auto send = [&](pair_ends ends) {
        const std::span<id_pair> sure(sure_.data(), ends.sure);
        const std::span<id_pair> doubtful(doubtful_.data(), ends.doubtful);
        if (!outlet_.stopped)
          credit += steps_per_pair * static_cast<std::int64_t>(outlet_.send(sure, doubtful));
        steps += sure.size() + doubtful.size();
      };
      const scanned found =
          outlet_.input.meaning == key_meaning::round
              ? outlet_.input.sweep_balls(rows_, next, ball_room_, {sure_.data(), doubtful_.data()},
                                          send)
              : with_kernels<key, false>(
                    [&](auto kernels) PAIRSCOPE_INLINE_LAMBDA { return scan(kernels, next); });
      constexpr std::size_t most_hits = list_size / sweep_lanes;
      for (std::size_t first = 0; first < found.hits && !outlet_.stopped; first += most_hits)
        send(write({rows_, next, {&hits_[first], std::min(most_hits, found.hits - first)}}));
      steps += found.steps;
      credit += steps_per_object * static_cast<std::int64_t>(found.objects) -
                static_cast<std::int64_t>(steps);
      join_steps += steps;
      next += found.objects;
    }
    buffer<column_entry> rest(outlet_.stopped ? 0 : rows_.size - next);
    for (column_entry& entry : rest) {
      entry = rows_.slots[next] << entry_bits | (rows_.marks[next] & 7);
      ++next;
    }
    return rest;
  }

 private:
  static constexpr std::size_t batch_size = 128;

  void lay_out(std::size_t size) {
    rows_.size = size;
    const std::size_t stride = padded_stride(size);
    if (boxes_.size() < stride) {
      const std::size_t room = stride + stride / 4;
      keys_ = buffer<key>(2 * D * room);
      numbers_ = buffer<std::uint32_t>(2 * room);
      hits_ = buffer<sweep_hit>(batch_size + room / sweep_lanes);
      boxes_ = buffer<key_box<D>>(room);
    }
    for (std::size_t axis = 0; axis < D; ++axis) {
      rows_.lo[axis] = &keys_[2 * axis * stride];
      rows_.hi[axis] = rows_.lo[axis] + stride;
      std::fill_n(rows_.lo[axis] + size, sweep_padding, beyond_all_keys);
      std::fill_n(rows_.hi[axis] + size, sweep_padding, 0);
    }
    rows_.marks = numbers_.data();
    rows_.slots = rows_.marks + stride;
    std::fill_n(rows_.marks + size, sweep_padding, padding_mark);
    std::fill_n(rows_.slots + size, sweep_padding, 0);
  }

  /// Notes the hits of the objects from `start` on, until it has a batch of either. No branch
  /// depends on whether a step hits.
  template <kernel_set Kernels>
  PAIRSCOPE_INLINE scanned scan(Kernels /*kernels*/, std::size_t start) {
    const sweep_rows<D> rows = rows_;
    const std::size_t end = std::min(rows_.size, start + batch_size);
    sweep_hit* const hits = hits_.data();
    std::size_t count = 0;
    std::size_t candidates = 0;
    std::size_t own = start;
    for (; own < end; ++own) {
      if (count >= batch_size) break;
      const key limit = rows.limit_of(own);
      std::size_t first = own + 1;
      do {
        const lane_mask lanes = Kernels::sweep(rows, own, first);
        hits[count] = make_hit(own - start, first, lanes);
        count += lanes != 0 ? 1 : 0;
        first += sweep_lanes;
      } while (rows.lo[0][first] <= limit);
      candidates += first - own;
    }
    return {own - start, count, candidates / sweep_lanes};
  }

  /// Turns hits into pairs.
  pair_ends write(const hit_batch<D>& batch) {
    using enum key_meaning;
    const key_meaning meaning = outlet_.input.meaning;
    const pair_ends ends{sure_.data(), doubtful_.data()};
    if (meaning == bounding)
      return {ends.sure, write_hits<D, exact>(batch, {ends.doubtful, nullptr}).sure};
    return meaning == exact ? write_hits<D, exact>(batch, ends)
                            : write_hits<D, ordered>(batch, ends);
  }

  join_outlet<D>& outlet_;
  sweep_rows<D> rows_{};
  buffer<key> keys_;               // behind the rows of keys
  buffer<std::uint32_t> numbers_;  // behind the other rows
  buffer<key_box<D>> boxes_;       // before they are sorted
  buffer<std::uint32_t> places_;
  buffer<sweep_hit> hits_;
  ball_room ball_room_;
  std::array<id_pair, list_size> sure_;
  std::array<id_pair, list_size> doubtful_;
};

}  // namespace pairscope::detail
