#pragma once

// Takes out of a crowded column the shapes that a `slant_join` can tell apart, and sends their
// pairs. The column join goes on with the others.

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "pairscope/detail/join/column_plan.hpp"
#include "pairscope/detail/join/slant_join.hpp"

namespace pairscope::detail {

/// A list of shapes that rods can cover.
template <class List>
concept rod_list =
    requires(const List& list, rod_maker<List::dimension>& maker) { maker.add(list[0]); };

/// Whether at most a quarter of a sample of the pairs whose keys meet are pairs of shapes. If the
/// sample has none, as in a pile of one group, there are no tests to save.
template <std::predicate<id_pair> KeysMeet, std::predicate<id_pair> Meet>
bool bounds_mislead(std::size_t count, const KeysMeet& keys_meet, const Meet& meet) {
  constexpr std::size_t samples = 16;
  std::size_t tested = 0;
  std::size_t meeting = 0;
  for (std::size_t draw = 0; draw < count && tested < samples && meeting <= samples / 4; ++draw) {
    const id_pair pair{static_cast<std::uint32_t>(draw),
                       static_cast<std::uint32_t>(scattered(draw * draw + 1, count))};
    if (pair.first == pair.second || !keys_meet(pair)) continue;
    ++tested;
    meeting += meet(pair) ? 1U : 0U;
  }
  return tested != 0 && meeting <= tested / 4;
}

/// A `join_client::thin_out` for the shapes that have these `positions` in a list.
template <rod_list List, std::size_t D = List::dimension>
PAIRSCOPE_NOINLINE void thin_out(const List& list, member_span positions,
                                 const thinning_rules<List::dimension>& rules,
                                 buffer<column_entry>& entries, join_outlet<D>& outlet) {
  const join_input<D>& input = outlet.input;
  const auto slot_at = [&](std::size_t at) { return entries[at] >> entry_bits; };
  const auto tag_at = [&](std::size_t at) {
    return flat_tag::of(rules.tags.empty() ? object_tag{} : rules.tags[slot_at(at)]);
  };
  const auto common_of = [&](id_pair pair) {
    return overlap(input.keys[slot_at(pair.first)], input.keys[slot_at(pair.second)]);
  };
  const auto may_pair = [&](id_pair pair) {
    return meets(input.keys[slot_at(pair.first)], input.keys[slot_at(pair.second)]) &&
           (input.marks_of(entries[pair.first]) & input.marks_of(entries[pair.second])) == 0 &&
           tag_at(pair.first).allows(tag_at(pair.second));
  };
  const auto meet = [&](id_pair pair) {
    return list.meet({positions[pair.first], positions[pair.second]});
  };
  if (rules.window == nullptr && !bounds_mislead(entries.size(), may_pair, meet)) return;

  // A rod must cost less than the tests that it saves, and the rods leave most of the memory alone.
  const std::size_t most =
      std::min(entries.size() * (entries.size() / 8), rules.memory_limit / 32 / sizeof(rod<D>));
  rod_maker<D> maker;
  for (std::uint32_t at = 0; at < entries.size(); ++at) {
    maker.begin(at, input.marks_of(entries[at]), tag_at(at).layers,
                list.clearances.covering(list.clearances.of(positions[at])));
    maker.add(list[positions[at]]);
    if (maker.rods.size() > most) return;
  }
  if (rules.window != nullptr) maker.keep_in(*rules.window);
  slant_join<D> join(std::move(maker.rods), entries.size(), may_pair);

  if (D == 2 && rules.counts_neighbours) {
    join.candidates.resize(keep_passing(join.candidates, meet));
    buffer<key_box<D>> commons(join.candidates.size());
    std::ranges::transform(join.candidates, commons.begin(), common_of);
    const double depth = column_planner<D>::plan(commons.data(), {nullptr, commons.size()}).pairs;
    for (const auto [first, second] : join.candidates) {
      if (depth > 128 * static_cast<double>(commons.size()))
        join.is_crowded[first] = join.is_crowded[second] = 1;
    }
  }
  std::array<id_pair, 256> passed;
  std::array<id_pair, 256> waiting;
  std::size_t count = 0;
  const auto flush = [&] {
    if (!outlet.stopped) outlet.send({passed.data(), 0}, {waiting.data(), count});
    count = 0;
  };
  const auto send = [&](id_pair pair) {
    waiting[count++] =
        ordered_pair(slot_at(pair.first), slot_at(pair.second), pair_order::ascending);
    if (count == waiting.size()) flush();
    return !outlet.stopped;
  };
  if (!rules.counts_neighbours && join.is_worth_untying(meet)) join.untie(send);
  for (const id_pair pair : join.candidates) {
    if ((join.is_crowded[pair.first] & join.is_crowded[pair.second]) == 0 && !send(pair)) break;
  }
  flush();
  std::size_t at = 0;
  entries.erase_if([&](column_entry /*entry*/) { return join.is_crowded[at++] == 0; });
}

}  // namespace pairscope::detail
