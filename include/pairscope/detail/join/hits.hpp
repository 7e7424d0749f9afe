#pragma once

// The sweep of a column only notes its hits. They are turned into pairs a batch at a time, and
// sorted into those that keys prove and those that need an exact test.

#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/simd/dispatch.hpp"

namespace pairscope::detail {

/// An object, and those of eight others whose keys meet its own. From the top down, it holds the
/// first of the eight, a byte for the object's place in its batch, and a byte of lanes.
using sweep_hit = std::uint64_t;

PAIRSCOPE_INLINE sweep_hit make_hit(std::size_t in_batch, std::size_t first, lane_mask lanes) {
  return sweep_hit{first} << 16 | in_batch << 8 | lanes;
}

template <std::size_t D>
struct hit_batch {
  sweep_rows<D> rows;
  std::size_t start;  ///< The position of the batch's first object.
  std::span<const sweep_hit> hits;
};

/// What one batch of a sweep has done. A step tests eight candidates.
struct scanned {
  std::size_t objects;
  std::size_t hits;
  std::size_t steps;
};

/// The room in each of a sweep's two lists of pairs.
inline constexpr std::size_t list_size = 2048;

/// Where the next pair of each kind goes.
struct pair_ends {
  id_pair* sure;
  id_pair* doubtful;
};

/// Writes the pairs of a batch. Each list needs room for eight pairs a hit.
template <std::size_t D, key_meaning Meaning>
pair_ends write_hits(const hit_batch<D>& batch, pair_ends ends) {
  return with_kernels<key, false>([&](auto kernels) PAIRSCOPE_INLINE_LAMBDA {
    const sweep_rows<D> rows = batch.rows;
    const std::size_t start = batch.start;
    pair_ends next = ends;
    for (const sweep_hit hit : batch.hits) {
      const auto own = static_cast<std::size_t>(start + (hit >> 8 & 0xff));
      const auto first = static_cast<std::size_t>(hit >> 16);
      auto sure = static_cast<lane_mask>(hit & 0xff);
      if constexpr (Meaning == key_meaning::ordered) {
        const lane_mask doubtful = sure & kernels.ties(rows, own, first);
        sure ^= doubtful;
        next.doubtful +=
            kernels.write_partners(next.doubtful, rows.slots[own], rows.slots + first, doubtful);
      }
      next.sure += kernels.write_partners(next.sure, rows.slots[own], rows.slots + first, sure);
    }
    return next;
  });
}

}  // namespace pairscope::detail
