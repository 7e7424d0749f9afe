#pragma once

// One thread's access to the objects of `one_pass`. Those that are not kept are read again when an
// exact test needs them, and the latest few are remembered.

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/objects/key_space.hpp"
#include "pairscope/detail/pass/pass_source.hpp"

namespace pairscope::detail {

/// Gives objects as positions in a list. Its members need the standard mode.
template <object_list List, std::size_t D = List::dimension>
class object_cursor {
 public:
  explicit object_cursor(const pass_input<List>& objects) : objects_(objects) {}

  /// Calls `walk(place)`, where `place` replaces a slot by its position in the list that is
  /// returned. Positions last until the next call.
  template <std::invocable<void (*)(std::uint32_t&)> Walk>
  const List& fetch(const Walk& walk) {
    if (objects_.keeps_all) return objects_.all;
    if (table_.empty() || slots_.size() > table_size / 4) {
      table_.assign(table_size, {nobody, 0});
      slots_.clear();
      recent_ = objects_.empty_list(table_size / 2);
    }
    const std::size_t known = slots_.size();
    walk([&, table = table_.data()](std::uint32_t& slot) {
      held& entry = table[scattered(slot, table_size)];
      if (entry.slot != slot) {
        entry = {slot, static_cast<std::uint32_t>(slots_.size())};
        slots_.push_back(slot);
      }
      slot = entry.position;
    });
    objects_.append(recent_, known, member_span(slots_).subspan(known));
    return recent_;
  }

  /// Replaces slots by their positions in the list.
  const List& fetch_all(buffer<std::uint32_t>& slots) {
    return fetch([&](const auto& place) { std::ranges::for_each(slots, place); });
  }

  /// Ranks the ends of the objects, which tells them apart at every scale. Returns whether the
  /// ranks are exact keys.
  bool rank(member_span slots, buffer<key_box<D>>& ranks) {
    buffer<std::uint32_t> positions(slots.begin(), slots.end());
    const List& list = fetch_all(positions);
    const auto fit = [&]<wide_coordinate T>(T /*zero*/, const auto& box_at, double clearance) {
      buffer<aabb<T, D>> boxes(positions.size());
      for (std::size_t at = 0; at < boxes.size(); ++at) boxes[at] = box_at(positions[at]);
      key_space<T, D>().fit(boxes, clearance, ranks);
    };
    if constexpr (aligned_list<List>) {
      if (!list.clearances.vary()) {
        fit(
            decltype(list[0].lo[0] + 0){}, [&](std::size_t at) { return list[at]; },
            list.clearances.common());
        list.shrink_to_interiors(ranks);
        return true;
      }
    }
    fit(0.0, [&](std::size_t at) { return list.bounds(at); }, 0);
    return false;
  }

  [[nodiscard]] std::uint32_t slot_at(std::uint32_t position) const {
    return objects_.keeps_all ? position : slots_[position];
  }

 private:
  static constexpr std::size_t table_size = 4096;

  struct held {
    std::uint32_t slot;
    std::uint32_t position;
  };

  const pass_input<List>& objects_;
  List recent_;
  buffer<std::uint32_t> slots_;  // of `recent_`
  buffer<held> table_;           // a hash table, in which a slot may displace another
};

}  // namespace pairscope::detail
