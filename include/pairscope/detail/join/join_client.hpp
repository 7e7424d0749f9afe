#pragma once

// The interface of the column join, which finds all pairs of some objects in one pass. It is behind
// `one_pass`, and fills the pair caches. The join sees only boxes of keys and tags, so it is
// compiled once for each dimension. All else is up to its client. `column_join.hpp` is the place to
// start.

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>

#include "pairscope/detail/exact/real.hpp"
#include "pairscope/detail/join/ball_sweep.hpp"
#include "pairscope/detail/join/join_part.hpp"
#include "pairscope/detail/objects/pair_rules.hpp"

namespace pairscope::detail {

/// An object in a column: its slot, above a bit for each axis on which it starts in an earlier
/// column. Two objects that share such a bit are a pair of that earlier column, and not of this
/// one.
using column_entry = std::uint32_t;
inline constexpr std::size_t entry_bits = 3;

inline buffer<std::uint32_t> slots_in(member_span entries) {
  buffer<std::uint32_t> slots(entries.size());
  for (std::size_t at = 0; at < slots.size(); ++at) slots[at] = entries[at] >> entry_bits;
  return slots;
}

template <std::size_t D>
struct join_input {
  /// The entry's bits, two for its set, and its exclusions. Two objects that share one are no pair.
  [[nodiscard]] PAIRSCOPE_INLINE std::uint32_t marks_of(column_entry entry) const {
    const std::uint32_t slot = entry >> entry_bits;
    std::uint32_t marks = entry & 7;
    if (second_start != 0) marks |= 8U << (slot >= second_start ? 1 : 0);
    if (!exclusions.empty()) marks |= 32U * exclusions[slot];
    return marks;
  }

  /// By slot. A box that is inverted on the first axis is left out.
  std::span<const key_box<D>> keys;
  key_meaning meaning;
  std::uint32_t second_start = 0;  ///< The second set's first slot, or 0 with one set.
  std::span<const object_tag> tags = {};
  /// Two objects that share one of these three bits are no pair.
  std::span<const std::uint8_t> exclusions = {};
  /// The sweep for `round` keys. It is passed in, so that only programs on balls compile it.
  scanned (*sweep_balls)(const sweep_rows<D>&, std::size_t, ball_room&, pair_ends,
                         function_ref<void(pair_ends)>) = nullptr;
};

/// The number of pairs, given how many each object is in.
inline std::uint64_t pairs_among(member_span neighbours) {
  return std::accumulate(neighbours.begin(), neighbours.end(), std::uint64_t{0}) / 2;
}

/// What a client can take in place of a list of pairs.
enum class bulk : std::uint8_t {
  none,
  piles,   ///< `take_all`.
  counts,  ///< That, and `take_neighbours`.
};

/// What `thin_out.hpp` needs to know beside the shapes.
template <std::size_t D>
struct thinning_rules {
  std::span<const object_tag> tags;
  std::size_t memory_limit;
  /// Whether a cache is finding its dense objects. That must take near-linear time, so knots stay
  /// in the crowd. In the plane, so do shapes if the overlaps of their pairs' bounds lie deep on
  /// each other. The cache would test all those pairs for any window among them.
  bool counts_neighbours = false;
  const real_bounds<D>* window = nullptr;  ///< If there is one, only the pairs in it are wanted.
};

template <std::size_t D>
class join_outlet;

/// Receives the pairs that one thread finds. A pair is two slots, the lower first. Members that
/// return `bool` say whether the join should go on.
template <std::size_t D>
class join_client {
 public:
  explicit join_client(bulk taken) : in_bulk(taken) {}
  join_client(const join_client&) = delete;
  join_client& operator=(const join_client&) = delete;

  /// The exact test, for pairs that keys leave in doubt.
  virtual std::size_t keep_meeting(std::span<id_pair> pairs) { return pairs.size(); }

  /// Takes pairs that meet, and that tags allow. There may be none. It may overwrite them.
  virtual bool take(std::span<id_pair> pairs) = 0;

  /// In bulk, for exact keys and no tags: takes the number of further pairs that each slot is in.
  virtual void take_neighbours(member_span /*slots*/, member_span /*neighbours*/) {}

  /// In bulk, otherwise: takes slots whose keys all meet, and whose tags allow every pair. None has
  /// been tested.
  virtual void take_all(const join_part& /*slots*/) {}

  /// May replace the keys of some objects by finer ones. Returns true if those are exact.
  virtual bool refine(member_span /*slots*/, buffer<key_box<D>>& /*keys*/) { return false; }

  /// Is offered a column whose keys meet very often. It may remove some entries, and must then send
  /// the outlet every pair that has one of those, once.
  virtual void thin_out(buffer<column_entry>& /*entries*/, join_outlet<D>& /*outlet*/) {}

  /// The pairs of one task come between these two calls. Tasks begin in order.
  virtual bool begin(std::size_t /*task*/) { return true; }
  virtual void end() {}

  const bulk in_bulk;

 protected:
  ~join_client() = default;
};

/// Passes the pairs whose keys meet to a client, if tags and the exact test allow them.
template <std::size_t D>
class join_outlet {
 public:
  join_outlet(const join_input<D>& given, join_client<D>& to) : input(given), client(to) {}

  /// `sure` must have room behind it for `doubtful`. Returns the number of pairs that passed.
  PAIRSCOPE_NOINLINE std::size_t send(std::span<id_pair> sure, std::span<id_pair> doubtful) {
    std::size_t count = keep_allowed(sure);
    doubtful = doubtful.first(keep_allowed(doubtful));
    if (!doubtful.empty()) {
      for (const id_pair pair : doubtful.first(client.keep_meeting(doubtful)))
        sure.data()[count++] = pair;
    }
    stopped = stopped || !client.take({sure.data(), count});
    return count;
  }

  const join_input<D>& input;
  join_client<D>& client;
  bool stopped = false;

 private:
  [[nodiscard]] std::size_t keep_allowed(std::span<id_pair> pairs) const {
    if (input.tags.empty()) return pairs.size();
    return keep_passing(pairs, [tags = input.tags.data()](id_pair pair) {
      return flat_tag::of(tags[pair.first]).allows(flat_tag::of(tags[pair.second]));
    });
  }
};

}  // namespace pairscope::detail
