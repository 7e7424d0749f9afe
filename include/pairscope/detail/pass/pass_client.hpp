#pragma once

// The client of the column join for one thread of `one_pass`. It runs the exact tests, applies
// `keep`, and relays the pairs, counts them or folds them.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/join/thin_out.hpp"
#include "pairscope/detail/pass/object_cursor.hpp"
#include "pairscope/detail/pass/pair_relay.hpp"
#include "pairscope/detail/report/pair_fold.hpp"
#include "pairscope/detail/report/pile_counter.hpp"

namespace pairscope::detail {

/// How many exact tests this thread has made for folds, for tests of their growth.
inline thread_local std::uint64_t fold_tests = 0;

template <object_list List, std::size_t D = List::dimension>
class pass_client final : public join_client<D> {
 public:
  /// `relay` is used only if the goal is the pairs themselves.
  pass_client(const pass_input<List>& objects, const pair_sink& sink, pair_relay& relay,
              bool is_caller)
      : join_client<D>(objects.settings.keep ? bulk::none : bulk_for(sink)),
        cursor_(objects),
        objects_(objects),
        source_(objects.source),
        sets_(source_.originals.empty() ? source_.sets : source_.original_sets),
        wanted_(sink.wanted()),
        fold_(sink.fold),
        relay_(relay),
        is_caller_(is_caller) {}

  std::size_t keep_meeting(std::span<id_pair> pairs) override {
    if (fold_ != nullptr && source_.originals.empty())
      pairs = pairs.first(fold_->keep_news(pairs, sets_.second_start));
    const List& list = cursor_.fetch([&](const auto& place) {
      for (id_pair& pair : pairs) {
        place(pair.first);
        place(pair.second);
      }
    });
    if (fold_ != nullptr) {
      for (const id_pair pair : pairs) fold_if_meeting(list, pair);
      return 0;
    }
    pairs = pairs.first(list.keep_meeting(pairs));
    for (id_pair& pair : pairs) pair = slots_at(pair);
    return pairs.size();
  }

  bool take(std::span<id_pair> pairs) override {
    source_.turn_into_originals(pairs);
    sets_.turn_into_ids(pairs);
    pairs =
        pairs.first(keep_wanted(objects_.settings.keep, pairs, [](id_pair ids) { return ids; }));
    found += pairs.size();
    if (fold_ != nullptr) fold_->take(pairs);
    if (lists()) return relay_.add(task_, pairs, is_caller_);
    return wanted_ != pair_sink::goal::any || found == 0;
  }

  void take_neighbours(member_span /*slots*/, member_span neighbours) override {
    found += pairs_among(neighbours);
  }

  void take_all(const join_part& slots) override {
    // The keys of boxes at one clearance have been refined, and so decide.
    if (aligned_list<List> && !objects_.all.clearances.vary()) return take_pile(slots);
    take_piles_among(slots);
  }

  bool refine(member_span slots, buffer<key_box<D>>& keys) override {
    return cursor_.rank(slots, keys);
  }

  void thin_out([[maybe_unused]] buffer<column_entry>& entries,
                [[maybe_unused]] join_outlet<D>& outlet) override {
    if constexpr (rod_list<List>) {
      buffer<std::uint32_t> positions = slots_in(entries);
      const options& settings = objects_.settings;
      detail::thin_out(cursor_.fetch_all(positions), positions,
                       {settings.tags, settings.memory_limit}, entries, outlet);
    }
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
  static bulk bulk_for(const pair_sink& sink) {
    if (sink.fold != nullptr) return sink.fold->follows_chains ? bulk::piles : bulk::none;
    return sink.wanted() == pair_sink::goal::count ? bulk::counts : bulk::none;
  }

  [[nodiscard]] bool lists() const { return wanted_ == pair_sink::goal::pairs; }

  [[nodiscard]] id_pair slots_at(id_pair positions) const {
    return {cursor_.slot_at(positions.first), cursor_.slot_at(positions.second)};
  }

  bool is_news(id_pair slots) {
    source_.turn_into_originals({&slots, 1});
    return fold_->keep_news({&slots, 1}, sets_.second_start) != 0;
  }

  /// Pairs are folded one at a time, since each may make the next one old news.
  void fold_if_meeting(const List& list, id_pair positions) {
    id_pair slots = slots_at(positions);
    if (!is_news(slots)) return;
    ++fold_tests;
    if (source_.window != nullptr ? list.keep_in(*source_.window, {&positions, 1}) != 0
                                  : list.meet(positions))
      take({&slots, 1});
  }

  /// Takes slots that all meet each other.
  void take_pile(const join_part& slots) {
    found += slots.pair_count();
    for (std::size_t at = 1; at < slots.members.size() && fold_ != nullptr; ++at) {
      id_pair link{slots.members[0], slots.members[at]};
      take({&link, 1});
    }
  }

  /// Takes slots whose keys all meet, by looking for points that many of their objects cover.
  PAIRSCOPE_COLD void take_piles_among(const join_part& slots) {
    const auto has_news = [&](member_span some, const auto& slot_of) {
      return fold_ == nullptr || std::ranges::any_of(some, [&](std::uint32_t each) {
               return is_news({slot_of(some[0]), slot_of(each)});
             });
    };
    if (!has_news(slots.members, [](std::uint32_t slot) { return slot; })) return;
    buffer<std::uint32_t> at = slots.members;
    const List& list = cursor_.fetch_all(at);
    const auto slot_of = [&](std::uint32_t number) { return slots.members[number]; };
    const auto meet = [&](std::uint32_t a, std::uint32_t b) {
      if (fold_ == nullptr) return list.meet({at[a], at[b]});
      fold_if_meeting(list, {at[a], at[b]});
      return false;
    };
    if constexpr (!aligned_list<List>) {
      // Copies of a thin shape may share no point that a search would find.
      const auto is_copy = [&](std::uint32_t each) { return list.shapes.same(at[0], each); };
      if (!list.clearances.vary() && std::ranges::all_of(at, is_copy)) {
        if (list.meet({at[0], at[1]})) take_pile(slots);
        return;
      }
    }

    const buffer<key_box<D>> keys(at.size(), {});  // they are known to meet
    const auto copies = [](std::uint32_t /*number*/) { return 1U; };
    const auto bounds = [&](std::uint32_t number) { return list.bounds(at[number]); };
    const auto reaches = [&](std::uint32_t number, const bounds_in<D>& box) {
      return list.reaches(at[number], box);
    };
    const auto is_wanted = [&](const join_part& part) { return has_news(part.members, slot_of); };
    const auto on_pile = [&](join_part pile) {
      for (std::uint32_t& member : pile.members) member = slot_of(member);
      if (fold_ != nullptr) take_pile(pile);
    };
    const bounds_in<D> window =
        source_.window != nullptr ? source_.window->inner() : whole_space<D>;
    pile_counter<D> counter({keys, {}, window, copies, bounds, reaches, meet}, ~std::uint64_t{0});
    join_part whole{first_numbers(at.size()), slots.split, slots.across};
    found += counter.count(std::move(whole), is_wanted, on_pile).value_or(0);
    join_steps += counter.tests();
  }

  object_cursor<List> cursor_;
  const pass_input<List>& objects_;
  const pass_source<List>& source_;
  input_sets sets_;  // the user's
  pair_sink::goal wanted_;
  pair_fold* fold_;
  pair_relay& relay_;
  bool is_caller_;
  std::size_t task_ = 0;
};

}  // namespace pairscope::detail
