#pragma once

// What a watch on an editable index remembers: the objects that edits have *touched* since it was
// last read, and the pairs that they had then. Every pair that came or went has a touched object.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "pairscope/detail/objects/input_sets.hpp"
#include "pairscope/detail/support/attempt.hpp"
#include "pairscope/detail/support/buffer.hpp"
#include "pairscope/detail/support/groups.hpp"

namespace pairscope::detail {

class change_log {
 public:
  /// Appends the pairs that the objects with a colour and these ids are in now, if they are there.
  /// A pair may come twice.
  using pair_source = function_ref<void(std::size_t, member_span, buffer<id_pair>&)>;
  using id_counts = std::array<std::size_t, 2>;

  change_log() = default;

  /// Starts a watch on an index that has given out this many ids.
  change_log(std::size_t colour_count, id_counts ids) : colour_count_(colour_count) {
    for (std::size_t colour = 0; colour < 2; ++colour) is_touched_[colour].resize(ids[colour], 0);
  }

  [[nodiscard]] bool is_on() const { return colour_count_ != 0; }

  /// Must be called before an edit replaces or erases objects. If the edit then fails, the log is
  /// still right. A pair with an object that was touched earlier is left to that object's record.
  void touch(std::size_t colour, member_span ids, pair_source pairs_of) {
    buffer<std::uint32_t>& touched = touched_[colour];
    const std::size_t known_ids = touched.size();
    const std::size_t known = before_.size();
    undo_guard guard([&] {
      touched.resize(known_ids);
      before_.resize(known);
    });
    for (const std::uint32_t id : ids) {
      if (!is_touched(colour, id)) touched.push_back(id);
    }
    const member_span fresh = member_span(touched).subspan(known_ids);
    pairs_of(colour, fresh, before_);
    guard.dismiss();
    before_.resize(known + keep_passing(std::span(before_).subspan(known), [&](id_pair pair) {
                     return !is_touched(0, pair.first) &&
                            !is_touched(colour_count_ - 1, pair.second);
                   }));
    for (const std::uint32_t id : fresh) is_touched_[colour][id] = 1;
  }

  /// Returns the changes and starts afresh, or throws and changes nothing.
  pair_changes take(id_counts ids, pair_source pairs_of) {
    buffer<id_pair> now;
    for (std::size_t colour = 0; colour < colour_count_; ++colour) {
      buffer<std::uint8_t>& flags = is_touched_[colour];
      pairs_of(colour, touched_[colour], now);
      for (auto id = static_cast<std::uint32_t>(flags.size()); id < ids[colour]; ++id)
        pairs_of(colour, {&id, 1}, now);
      if (ids[colour] > flags.capacity()) flags.reserve(ids[colour] + ids[colour] / 4);
    }
    pair_changes changes = difference(before_, now);

    for (std::size_t colour = 0; colour < colour_count_; ++colour) {
      for (const std::uint32_t id : touched_[colour]) is_touched_[colour][id] = 0;
      is_touched_[colour].resize(ids[colour], 0);
      touched_[colour] = {};
    }
    before_ = {};
    return changes;
  }

  [[nodiscard]] std::size_t memory_usage() const {
    return heap_bytes(is_touched_, touched_, before_);
  }

 private:
  /// Most pairs are in both lists. A hash table finds the others, so that only those are sorted.
  static pair_changes difference(const buffer<id_pair>& before, const buffer<id_pair>& now) {
    const std::size_t size = std::bit_ceil(2 * (before.size() + now.size()) + 1);
    buffer<id_pair> pairs(size);
    buffer<std::uint8_t> lists(size, 0);  // a bit for each list that has the pair
    const auto enter = [&](id_pair pair, std::uint8_t list) {
      auto at =
          static_cast<std::size_t>(std::bit_cast<std::uint64_t>(pair) * 0x9e3779b97f4a7c15 >> 32);
      while (lists[at &= size - 1] != 0 && pairs[at] != pair) ++at;
      pairs[at] = pair;
      return std::exchange(lists[at], lists[at] | list);
    };
    pair_changes changes;
    for (const id_pair pair : before) enter(pair, 1);
    for (const id_pair pair : now) {
      if (enter(pair, 2) == 0) changes.appeared.push_back(pair);
    }
    for (const id_pair pair : before) {
      if (enter(pair, 2) == 1) changes.vanished.push_back(pair);
    }
    for (std::vector<id_pair>* const each : {&changes.appeared, &changes.vanished})
      std::ranges::sort(*each);
    return changes;
  }

  /// An object that has been inserted since the log was read counts as touched, with no pairs.
  [[nodiscard]] bool is_touched(std::size_t colour, std::uint32_t id) const {
    return id >= is_touched_[colour].size() || is_touched_[colour][id] != 0;
  }

  std::size_t colour_count_ = 0;                    // 0 without a watch
  std::array<buffer<std::uint8_t>, 2> is_touched_;  // by colour and id
  std::array<buffer<std::uint32_t>, 2> touched_;    // the ids that have a 1 there
  buffer<id_pair> before_;
};

}  // namespace pairscope::detail
