#pragma once

// The client of the column join for one thread of `one_pass`. It runs the exact tests, applies
// `keep`, and relays the pairs or counts them.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/pass/object_cursor.hpp"
#include "pairscope/detail/pass/pair_relay.hpp"
#include "pairscope/detail/report/pile_counter.hpp"

namespace pairscope::detail {

template <object_list List, std::size_t D = List::dimension>
class pass_client final : public join_client<D> {
 public:
  /// `relay` is used only if the goal is the pairs themselves.
  pass_client(const pass_input<List>& objects, const input_sets& sets, const keep_rule& keep,
              pair_sink::goal wanted, pair_relay& relay, bool is_caller)
      : join_client<D>(wanted == pair_sink::goal::count && !keep &&
                       !(aligned_list<List> && objects.all.clearances.vary())),
        cursor_(objects),
        sets_(sets),
        keep_(keep),
        wanted_(wanted),
        relay_(relay),
        is_caller_(is_caller) {}

  std::size_t keep_meeting(std::span<id_pair> pairs) override {
    const List& list = cursor_.fetch([&](const auto& place) {
      for (id_pair& pair : pairs) {
        place(pair.first);
        place(pair.second);
      }
    });
    pairs = pairs.first(list.keep_meeting(pairs));
    for (id_pair& pair : pairs) pair = {cursor_.slot_at(pair.first), cursor_.slot_at(pair.second)};
    return pairs.size();
  }

  bool take(std::span<id_pair> pairs) override {
    sets_.turn_into_ids(pairs);
    pairs = pairs.first(keep_wanted(keep_, pairs, [](id_pair pair) { return pair; }));
    found += pairs.size();
    if (lists()) return relay_.add(task_, pairs, is_caller_);
    return wanted_ != pair_sink::goal::any || found == 0;
  }

  void take_neighbours(member_span /*slots*/, member_span neighbours) override {
    found += pairs_among(neighbours);
  }

  void take_all(const join_part& slots) override {
    if constexpr (aligned_list<List>) {
      found += slots.pair_count();  // their keys have been refined
    } else {
      found += count_piles(slots);
    }
  }

  bool refine(member_span slots, buffer<key_box<D>>& keys) override {
    return cursor_.rank(slots, keys);
  }

  bool begin(std::size_t task) override {
    task_ = task;
    return !lists() || relay_.begin(task, is_caller_);
  }

  void end() override {
    if (lists()) relay_.end(task_);
  }

  std::uint64_t found = 0;

 private:
  [[nodiscard]] bool lists() const { return wanted_ == pair_sink::goal::pairs; }

  PAIRSCOPE_COLD std::uint64_t count_piles(join_part part) {
    buffer<std::uint32_t> at = std::exchange(part.members, first_numbers(part.members.size()));
    const List& list = cursor_.fetch_all(at);
    const auto meet = [&](std::uint32_t a, std::uint32_t b) { return list.meet({at[a], at[b]}); };
    // Copies of a thin shape may share no point that a search would find.
    if (!list.clearances.vary() &&
        std::ranges::all_of(at, [&](std::uint32_t each) { return list.shapes.same(at[0], each); }))
      return meet(0, 1) ? part.pair_count() : 0;

    const buffer<key_box<D>> keys(at.size(), {});  // they are known to meet
    const auto copies = [](std::uint32_t /*number*/) { return 1U; };
    const auto bounds = [&](std::uint32_t number) { return list.bounds(at[number]); };
    const auto reaches = [&](std::uint32_t number, const bounds_in<D>& box) {
      return list.reaches(at[number], box);
    };
    pile_counter<D> counter({keys, {}, whole_space<D>, copies, bounds, reaches, meet},
                            ~std::uint64_t{0});
    const std::uint64_t pairs = counter.count(std::move(part)).value_or(0);
    join_steps += counter.tests();
    return pairs;
  }

  object_cursor<List> cursor_;
  input_sets sets_;
  const keep_rule& keep_;
  pair_sink::goal wanted_;
  pair_relay& relay_;
  bool is_caller_;
  std::size_t task_ = 0;
};

}  // namespace pairscope::detail
