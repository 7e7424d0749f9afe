#pragma once

// Finds the pairs of seeds whose bounds meet, for `seed_join`. It advances one seed at a time, so
// that the join can abandon a sweep that costs too much.

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>

#include "pairscope/detail/support/boxes.hpp"
#include "pairscope/detail/support/groups.hpp"
#include "pairscope/detail/support/sort.hpp"
#include "pairscope/results.hpp"

namespace pairscope::detail {

/// A plane sweep over the bounds of some seeds, clipped to a window that they all meet. The sweep
/// line is cut into strips about as high as an average box, and each strip lists the boxes that may
/// still reach the line there.
class box_sweep {
 public:
  /// If `split` is less than the number of seeds, only a seed before that position pairs with one
  /// from there on.
  box_sweep(std::span<const key_box<2>> keys, member_span seeds, std::size_t split,
            const key_box<2>& window)
      : sets_(split < seeds.size() ? 2 : 1), boxes_(seeds.size()) {
    const auto sorted = sorted_by(seeds.size(), [&](std::size_t at) {
      return std::max(keys[seeds[at]].lo[0], window.lo[0]);
    });
    key top = bottom_ = std::max(keys[seeds[0]].lo[1], window.lo[1]);
    std::uint64_t heights = 0;
    for (std::size_t at = 0; at < seeds.size(); ++at) {
      const std::uint32_t seed = seeds[sorted[at].index];
      const key_box<2> box = overlap(keys[seed], window);
      boxes_[at] = {box, seed, sorted[at].index < split ? 0U : 1U};
      bottom_ = std::min(bottom_, box.lo[1]);
      top = std::max(top, box.hi[1]);
      heights += static_cast<std::uint64_t>(box.hi[1] - box.lo[1]);
    }
    // At most one strip, and three entries, for each seed.
    const auto extent = static_cast<std::uint64_t>(top - bottom_);
    shift_ = static_cast<int>(std::bit_width(std::max(heights, extent) / seeds.size()));
    starts_.assign((strip_of(top) + 1) * sets_ + 1, 0);
    for (const swept_box& box : boxes_) {
      for (std::size_t strip = strip_of(box.keys.lo[1]); strip <= strip_of(box.keys.hi[1]);
           ++strip) {
        ++starts_[strip * sets_ + box.set + 1];
      }
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    ends_ = starts_;
    entries_.resize(starts_.back());
  }

  /// The seed at a position in the sweep's order.
  [[nodiscard]] std::uint32_t seed(std::size_t place) const { return boxes_[place].seed; }

  /// Sweeps the seed at position `place`; positions must be taken in order. Writes its pairs with
  /// the earlier seeds whose bounds it meets, and returns their number. `candidates` needs room for
  /// one pair for each seed. Adds its work to `steps`.
  std::size_t advance(std::size_t place, id_pair* candidates, std::uint64_t& steps) {
    const swept_box box = boxes_[place];
    const std::size_t first = strip_of(box.keys.lo[1]);
    const std::size_t last = strip_of(box.keys.hi[1]);
    std::size_t found = 0;
    for (std::size_t strip = first; strip <= last; ++strip) {
      // Two boxes may share several strips. Only the strip of the higher low end reports them.
      const key least_low = strip == first ? bottom_ : bottom_ + static_cast<key>(strip << shift_);
      const std::size_t others = strip * sets_ + (sets_ - 1 - box.set);
      entry* const begin = entries_.data() + starts_[others];
      const entry* const end = entries_.data() + ends_[others];
      entry* kept = begin;
      for (const entry* at = begin; at != end; ++at) {
        const entry other = *at;
        const bool alive = other.right >= box.keys.lo[0];
        *kept = other;
        kept += alive;
        candidates[found] = {box.seed, other.seed};
        bool pairs = alive;
        pairs &= other.low <= box.keys.hi[1];
        pairs &= other.high >= box.keys.lo[1];
        pairs &= other.low >= least_low;
        found += pairs;
      }
      steps += static_cast<std::uint64_t>(end - begin);
      ends_[others] = static_cast<std::size_t>(kept - entries_.data());
      entries_[ends_[strip * sets_ + box.set]++] = {box.keys.hi[0], box.keys.lo[1], box.keys.hi[1],
                                                    box.seed};
    }
    return found;
  }

 private:
  struct swept_box {
    key_box<2> keys;
    std::uint32_t seed;
    std::uint32_t set;
  };

  struct entry {
    key right;
    key low;
    key high;
    std::uint32_t seed;
  };

  [[nodiscard]] std::size_t strip_of(key y) const {
    return static_cast<std::size_t>(y - bottom_) >> shift_;
  }

  std::size_t sets_;
  key bottom_ = 0;
  int shift_ = 0;
  buffer<swept_box> boxes_;
  buffer<std::size_t> starts_;  // of the entries of each strip and set
  buffer<std::size_t> ends_;
  buffer<entry> entries_;
};

}  // namespace pairscope::detail
