#pragma once

// The join for a column on which the sweep has given up. It is slower on ordinary scenes, but has a
// bound on all: O(n log^(D-1) n) and the pairs of keys, or O(n log^D n) to count them.
//
// Two boxes meet on an axis exactly when one of them starts within the other. So on the last axis
// it matches intervals with the starts that they cover, by a segment tree that is never stored, and
// joins each match on the remaining axes in the same way. This is the streamed segment tree of
// Zomorodian and Edelsbrunner.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/join/join_client.hpp"
#include "pairscope/detail/join/tag_split.hpp"
#include "pairscope/detail/support/sort.hpp"
#include "pairscope/detail/support/work_meter.hpp"

namespace pairscope::detail {

/// Objects are numbered in the order of their starts on the first axis, and every list of them is
/// kept in that order.
template <std::size_t D>
class crowd_join {
 public:
  /// Sends the pairs among the entries to the outlet.
  PAIRSCOPE_NOINLINE static void run(member_span entries, join_outlet<D>& outlet) {
    crowd_join crowd(outlet);
    buffer<std::uint32_t> slots = slots_in(entries);
    buffer<key_box<D>> keys;
    for (const std::uint32_t slot : slots) keys.push_back(outlet.input.keys[slot]);
    crowd.is_exact_ =
        outlet.input.meaning == key_meaning::exact || outlet.client.refine(slots, keys);

    buffer<buffer<std::uint32_t>> by_marks(256);
    for (const auto [low, at] :
         sorted_by(keys.size(), [&](std::size_t each) { return keys[each].lo[0]; })) {
      by_marks[outlet.input.marks_of(entries[at])].push_back(
          static_cast<std::uint32_t>(crowd.slots_.size()));
      crowd.slots_.push_back(slots[at]);
      crowd.boxes_.push_back(keys[at]);
    }
    slots = {};
    keys = {};
    if (outlet.client.in_bulk == bulk::counts && crowd.is_exact_ && outlet.input.tags.empty())
      crowd.neighbours_.assign(entries.size(), 0);
    crowd.join(join_part::within(by_marks[0]));
    for (std::size_t marks = 1; marks < by_marks.size(); ++marks) {
      for (std::size_t other = 0; other < marks && !by_marks[marks].empty(); ++other) {
        if ((marks & other) == 0 && !by_marks[other].empty())
          crowd.join(join_part::between(by_marks[marks], by_marks[other]));
      }
    }
    crowd.flush();
    if (crowd.tallies()) outlet.client.take_neighbours(crowd.slots_, crowd.neighbours_);
  }

 private:
  explicit crowd_join(join_outlet<D>& outlet) : outlet_(outlet) {}

  /// Unlike `&&`, this needs no branch.
  static bool both(bool a, bool b) { return a && b; }

  /// Whether it need only count the neighbours of each object.
  [[nodiscard]] bool tallies() const { return !neighbours_.empty(); }

  /// First looks for a pile: a quarter of the boxes, or more, that share a point. Its pairs need no
  /// geometry, which saves the tree's logarithms.
  PAIRSCOPE_NOINLINE void join(const join_part& part) {
    if (!part.has_pairs()) return;
    for (std::size_t draw = 0; draw < 4 && !is_narrow(part.side(0), part.side(1)); ++draw) {
      key_box<D> common = boxes_[part.sample(draw % 2, draw)];
      // Each box that meets the common part of those before it narrows that part.
      const auto joins_pile = [&](std::uint32_t number) {
        if (!meets(common, boxes_[number])) return false;
        common = overlap(common, boxes_[number]);
        return true;
      };
      // A sample goes first, so that a stray box is unlikely to lead away from the pile's middle.
      for (std::size_t more = 0; more < 32; ++more) joins_pile(part.sample(more % 2, 4 + more));
      auto [pile, rest, mixed, mirrored] = part.divided(joins_pile);
      join_steps += part.members.size();
      if (!pile.has_pairs() || 4 * pile.members.size() < part.members.size()) continue;
      take_all(std::move(pile));
      join_on(mixed.side(0), mixed.side(1), D);
      join_on(mirrored.side(0), mirrored.side(1), D);
      return join(rest);
    }
    part.across ? join_on(part.side(0), part.side(1), D) : match(part.members, part.members, D - 1);
  }

  /// Joins two lists with no object in common, whose boxes all meet on each axis from `axes` on.
  PAIRSCOPE_NOINLINE void join_on(member_span some, member_span others, std::size_t axes) {
    if (some.empty() || others.empty()) return;
    if (axes == 0) return take_all(join_part::between(some, others));
    if (is_narrow(some, others) && (axes > 1 || !tallies())) return test_all(some, others, D);
    match(some, others, axes - 1);
    match(others, some, axes - 1);
  }

  /// An object's low end, with its number to break ties. So of two objects, exactly one starts
  /// first.
  [[nodiscard]] std::uint64_t start_of(std::uint32_t number, std::size_t axis) const {
    return static_cast<std::uint64_t>(boxes_[number].lo[axis]) << 32 | number;
  }

  /// Finds the pairs in which an object of `starts` begins within one of `intervals` on the axis,
  /// and which meet on the earlier axes. Each level of the recursion halves the range of the
  /// starts.
  PAIRSCOPE_NOINLINE void match(member_span intervals, member_span starts, std::size_t axis) {
    if (outlet_.stopped || intervals.empty() || starts.empty()) return;
    const std::size_t size = intervals.size() + starts.size();
    join_steps += size;
    if (axis == 0 && tallies()) return tally(intervals, starts);
    if (is_narrow(intervals, starts)) return test_all(intervals, starts, axis);
    // On the first axis a scan finds only pairs. It is skipped if they are so many that the tree
    // costs less, since the tree's matches can be counted or ruled out whole.
    if (axis == 0 &&
        scan(intervals, starts, size * static_cast<std::size_t>(std::bit_width(size)), false)) {
      scan(intervals, starts, ~std::size_t{0}, true);
      return;
    }

    key_box<D> all = boxes_[starts[0]];
    std::uint64_t first = start_of(starts[0], axis);
    std::uint64_t last = first;
    for (const std::uint32_t number : starts) {
      all = hull(all, boxes_[number]);
      first = std::min(first, start_of(number, axis));
      last = std::max(last, start_of(number, axis));
    }
    const auto reaches = [&](std::uint32_t number) {
      return both(meets(boxes_[number], all), start_of(number, axis) < last);
    };
    const auto covers = [&](std::uint32_t number) {
      return both(start_of(number, axis) < first,
                  boxes_[number].hi[axis] >= static_cast<key>(last >> 32));
    };
    const auto [partial, covering] = dealt(intervals, reaches, covers);
    join_on(covering, starts, axis);
    if (partial.empty()) return;
    const auto is_late = [&](std::uint32_t number) {
      return start_of(number, axis) > first + (last - first) / 2;
    };
    for (const member_span half :
         dealt(starts, [](std::uint32_t /*number*/) { return true; }, is_late))
      match(partial, half, axis);
  }

  /// Deals the wanted numbers to two lists, with no branch.
  template <std::predicate<std::uint32_t> Wanted, std::predicate<std::uint32_t> IsSecond>
  static std::array<buffer<std::uint32_t>, 2> dealt(member_span numbers, const Wanted& is_wanted,
                                                    const IsSecond& is_second) {
    std::array lists{buffer<std::uint32_t>(numbers.size()), buffer<std::uint32_t>(numbers.size())};
    std::size_t firsts = 0;
    std::size_t seconds = 0;
    for (const std::uint32_t number : numbers) {
      lists[0][firsts] = lists[1][seconds] = number;
      const auto wanted = static_cast<std::size_t>(is_wanted(number));
      const std::size_t second = wanted & static_cast<std::size_t>(is_second(number));
      firsts += wanted - second;
      seconds += second;
    }
    lists[0].resize(firsts);
    lists[1].resize(seconds);
    return lists;
  }

  /// `match` by testing every pair. If `axis` is `D`, either object may start first.
  PAIRSCOPE_NOINLINE void test_all(member_span intervals, member_span starts, std::size_t axis) {
    join_steps += intervals.size() * starts.size();
    for (const std::uint32_t own : intervals) {
      const key_box<D> box = boxes_[own];
      const std::uint64_t least = axis < D ? start_of(own, axis) + 1 : 0;
      for (const std::uint32_t other : starts)
        add(own, other, both(meets(box, boxes_[other]), start_of(other, axis % D) >= least));
    }
  }

  /// Counts the pairs of `match` on the first axis, where each interval covers a run of the starts.
  void tally(member_span intervals, member_span starts) {
    buffer<std::uint32_t> changes(starts.size() + 1, 0);
    std::size_t first = 0;
    for (const std::uint32_t own : intervals) {
      while (first < starts.size() && starts[first] <= own) ++first;
      const std::size_t run = count_before(starts.subspan(first), [&](std::uint32_t other) {
        return boxes_[other].lo[0] <= boxes_[own].hi[0];
      });
      neighbours_[own] += static_cast<std::uint32_t>(run);
      ++changes[first];
      --changes[first + run];
    }
    std::uint32_t covering = 0;
    for (std::size_t at = 0; at < starts.size(); ++at)
      neighbours_[starts[at]] += covering += changes[at];
  }

  /// Walks through the pairs of `match` on the first axis, and adds them if asked. Returns false
  /// once it has passed `most`.
  PAIRSCOPE_NOINLINE bool scan(member_span intervals, member_span starts, std::size_t most,
                               bool adds) {
    std::size_t first = 0;
    std::size_t pairs = 0;
    for (const std::uint32_t own : intervals) {
      while (first < starts.size() && starts[first] <= own) ++first;
      for (std::size_t at = first;
           at < starts.size() && boxes_[starts[at]].lo[0] <= boxes_[own].hi[0]; ++at, ++pairs) {
        if (adds) add(own, starts[at]);
      }
      if (pairs > most) break;
    }
    join_steps += pairs;
    return pairs <= most;
  }

  /// Takes a part whose boxes all meet.
  PAIRSCOPE_NOINLINE void take_all(join_part part) {
    if (tallies()) {
      for (std::size_t at = 0; at < part.members.size(); ++at)
        neighbours_[part.members[at]] += static_cast<std::uint32_t>(
            part.side(at < part.split ? 1 : 0).size() - (part.across ? 0 : 1));
      return;
    }
    for (std::uint32_t& member : part.members) member = slots_[member];
    split_by_tags(part, outlet_.input.tags, [&](const join_part& piece) {
      if (outlet_.stopped) return;
      join_steps += piece.members.size();
      if (outlet_.client.in_bulk != bulk::none && !is_narrow(piece.side(0), piece.side(1)))
        return outlet_.client.take_all(piece);
      for (std::size_t at = 0; at < piece.split && !outlet_.stopped; ++at) {
        for (const std::uint32_t other : piece.partners_of(at))
          add_slots(piece.members[at], other, true);
        join_steps += piece.partners_of(at).size();
      }
    });
  }

  PAIRSCOPE_INLINE void add(std::uint32_t own, std::uint32_t other, bool is_pair = true) {
    if (!tallies()) return add_slots(slots_[own], slots_[other], is_pair);
    neighbours_[own] += is_pair ? 1 : 0;
    neighbours_[other] += is_pair ? 1 : 0;
  }

  PAIRSCOPE_INLINE void add_slots(std::uint32_t slot, std::uint32_t other, bool is_pair) {
    pairs_[waiting_] = ordered_pair(slot, other, pair_order::ascending);
    waiting_ += is_pair ? 1 : 0;
    if (waiting_ == pairs_.size()) flush();
  }

  PAIRSCOPE_NOINLINE void flush() {
    const std::span<id_pair> all(pairs_.data(), std::exchange(waiting_, 0));
    if (!outlet_.stopped)
      outlet_.send(all.first(is_exact_ ? all.size() : 0), all.first(is_exact_ ? 0 : all.size()));
  }

  join_outlet<D>& outlet_;
  bool is_exact_ = false;
  buffer<key_box<D>> boxes_;
  buffer<std::uint32_t> slots_;
  buffer<std::uint32_t> neighbours_;
  std::array<id_pair, 512> pairs_;
  std::size_t waiting_ = 0;
};

}  // namespace pairscope::detail
