#pragma once

// What a watch on an editable index remembers: the objects that edits have *touched* since it was
// last read, and the pairs that they had then. Every pair that came or went has a touched object.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <vector>

#include "pairscope/detail/objects/input_sets.hpp"
#include "pairscope/detail/support/attempt.hpp"
#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

class change_log {
 public:
  /// Appends the pairs that the object with a colour and an id is in now, if it is there.
  using pair_source = function_ref<void(std::size_t, std::uint32_t, buffer<id_pair>&)>;
  using id_counts = std::array<std::size_t, 2>;

  change_log() = default;

  /// Starts a watch on an index that has given out this many ids.
  change_log(std::size_t colour_count, id_counts ids) : colour_count_(colour_count) {
    for (std::size_t colour = 0; colour < 2; ++colour) is_touched_[colour].resize(ids[colour], 0);
  }

  [[nodiscard]] bool is_on() const { return colour_count_ != 0; }

  /// Must be called before an edit replaces or erases an object. If the edit then fails, the log is
  /// still right. A pair with an object that was touched earlier is left to that object's record.
  void touch(std::size_t colour, std::uint32_t id, pair_source pairs_of) {
    if (is_touched(colour, id)) return;
    const std::size_t known = before_.size();
    undo_guard guard([&] { before_.resize(known); });
    pairs_of(colour, id, before_);
    before_.resize(known + keep_passing(std::span(before_).subspan(known), [&](id_pair pair) {
                     return !is_touched(opposite(colour, colour_count_), partner_in(pair, id));
                   }));
    touched_[colour].push_back(id);
    guard.dismiss();
    is_touched_[colour][id] = 1;
  }

  /// Returns the changes and starts afresh, or throws and changes nothing.
  pair_changes take(id_counts ids, pair_source pairs_of) {
    buffer<id_pair> now;
    for (std::size_t colour = 0; colour < colour_count_; ++colour) {
      buffer<std::uint8_t>& flags = is_touched_[colour];
      for (const std::uint32_t id : touched_[colour]) pairs_of(colour, id, now);
      for (std::size_t id = flags.size(); id < ids[colour]; ++id)
        pairs_of(colour, static_cast<std::uint32_t>(id), now);
      if (ids[colour] > flags.capacity()) flags.reserve(ids[colour] + ids[colour] / 4);
    }
    // A pair of two touched objects has come twice.
    std::sort(now.begin(), now.end());
    now.resize(static_cast<std::size_t>(std::unique(now.begin(), now.end()) - now.begin()));
    std::sort(before_.begin(), before_.end());
    pair_changes changes{without(now, before_), without(before_, now)};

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
  static std::vector<id_pair> without(const buffer<id_pair>& all, const buffer<id_pair>& some) {
    std::vector<id_pair> rest;
    std::set_difference(all.begin(), all.end(), some.begin(), some.end(), std::back_inserter(rest));
    return rest;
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
