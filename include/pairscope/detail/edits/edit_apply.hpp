#pragma once

// An edit of an editable index, from start to finish. The objects that it replaces or erases are
// first marked as leaving. Then `edit_state::admit` indexes each new object, which makes it light
// or dense, and stores each of its pairs that has a light object. Only when nothing more can throw
// do the old objects and their pairs go, and the ids move to the new slots.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <utility>

#include "pairscope/detail/edits/editable_backend.hpp"
#include "pairscope/detail/support/attempt.hpp"

namespace pairscope::detail {

template <built_pipeline Pipeline>
void editable_backend<Pipeline>::apply(const edit<list>& change) {
  require_applicable(change);
  state_.dense.adopt_draft();
  in_standard_mode([&] {
    if (log_.is_on()) {
      const memory_budget budget(settings().memory_limit, bytes_held());
      log_.touch(colour_of(change.set), change.leaving, pairs_by_id());
    }

    // A large batch is quicker as one build. If the build fails, the edits are tried one by one,
    // which may need less memory.
    const std::size_t count = std::max(change.leaving.size(), change.arriving_count);
    if (count >= 64 + size() / 8 && attempt([&] { rebuild_with(change); })) return;
    apply_one_by_one(change);

    // The rest is upkeep: shrinking the whole index, settling the dense objects, and compacting the
    // geometry. None of it changes an answer, and each step is paid for by the edits since it last
    // ran.
    if (3 * size() + 64 < state_.objects.slot_count() && size() < shrink_below_) {
      shrink_below_ = size() / 2;
      attempt([&] { rebuild_with({change.set, {}}); });
    }
    if (state_.dense.is_due()) {
      const memory_budget budget(settings().memory_limit, bytes_held());
      state_.dense.try_to_settle(state_.objects);
    }
    if (state_.objects.geometry().is_wasteful()) {
      const memory_budget budget(settings().memory_limit, bytes_held());
      attempt([&] { state_.objects.compact(); });
    }
  });
}

/// Throws if the edit has the wrong number of tags, too many objects, or an id that is unknown,
/// erased or given twice. It borrows `is_leaving` to find repeats.
template <built_pipeline Pipeline>
void editable_backend<Pipeline>::require_applicable(const edit<list>& change) {
  const buffer<std::uint32_t>& slots = slots_[colour_of(change.set)];
  require_tags(change.tags, change.arriving_count);
  if (change.leaving.empty()) {
    if (change.arriving_count > max_objects - size()) reject_size();
    if (change.arriving_count > nobody - slots.size())
      fail(std::length_error("pairscope: every 32-bit id has been given; make a new index"));
  }
  std::size_t marked = 0;
  const undo_guard unmark([&] {
    for (const std::uint32_t id : change.leaving.first(marked))
      state_.objects[slots[id]].is_leaving = false;
  });
  for (const std::uint32_t id : change.leaving) {
    if (state_.objects[checked_slot(change.set, id)].is_leaving)
      fail(std::invalid_argument("pairscope: the id " + std::to_string(id) +
                                 " is in a batch twice"));
    state_.objects[slots[id]].is_leaving = true;
    ++marked;
  }
}

/// The record for the edit's arriving object `at`. A replacement keeps the old object's id, and its
/// tag unless the edit has tags.
template <built_pipeline Pipeline>
object_record editable_backend<Pipeline>::record_for(const edit<list>& change,
                                                     std::size_t at) const {
  const std::size_t colour = colour_of(change.set);
  object_record own = {.tag = flat_tag::of({}),
                       .id = static_cast<std::uint32_t>(slots_[colour].size() + at),
                       .colour = static_cast<std::uint8_t>(colour)};
  if (!change.leaving.empty()) own = state_.objects[slots_[colour][change.leaving[at]]];
  if (!change.tags.empty()) own.tag = flat_tag::of(change.tags[at]);
  return own;
}

template <built_pipeline Pipeline>
void editable_backend<Pipeline>::reserve_ids(const edit<list>& change) {
  buffer<std::uint32_t>& slots = slots_[colour_of(change.set)];
  const std::size_t ids = slots.size() + (change.leaving.empty() ? change.arriving_count : 0);
  if (ids > slots.capacity()) slots.reserve(ids + ids / 4);
}

/// Whether the edit replaces just the objects that the last one did. If so, they are all the lifted
/// objects, or there are none.
template <built_pipeline Pipeline>
bool editable_backend<Pipeline>::continues_drag(const edit<list>& change) {
  const std::size_t count = std::min(change.leaving.size(), change.arriving_count);
  const buffer<std::uint32_t>& slots = slots_[colour_of(change.set)];
  std::uint64_t hash = colour_of(change.set);
  for (const std::uint32_t id : change.leaving.first(count))
    hash = (hash + id + 1) * 0x9e3779b97f4a7c15;
  return std::exchange(last_replaced_, hash) == hash && count > 0 && count <= state_.lifted.most &&
         (state_.lifted.empty() || std::ranges::equal(change.leaving, state_.lifted.slots(), {},
                                                      [&](std::uint32_t id) { return slots[id]; }));
}

/// Everything that can throw comes first, while the old objects are still there to go back to.
template <built_pipeline Pipeline>
void editable_backend<Pipeline>::apply_one_by_one(const edit<list>& change) {
  buffer<std::uint32_t>& slots = slots_[colour_of(change.set)];
  // A sixteenth of the limit is held back, so that a full index can later be rebuilt smaller.
  const std::size_t limit = settings().memory_limit;
  const memory_budget budget(limit, bytes_held() + limit / 16);
  reserve_ids(change);
  const bool is_drag = continues_drag(change);
  if (!is_drag && change.arriving_count > 0) state_.put_down();
  buffer<std::uint32_t> added;
  added.reserve(change.arriving_count);
  std::size_t admitted = 0;
  for (const std::uint32_t id : change.leaving) state_.start_leaving(slots[id]);
  undo_guard all([&] {
    for (; added.size() > admitted; added.pop_back()) state_.objects.remove(added.back());
    for (; !added.empty(); added.pop_back()) {
      state_.start_leaving(added.back());
      state_.finish_leaving(added.back());
    }
    for (std::size_t at = change.leaving.size(); at-- > 0;)
      state_.cancel_leaving(slots[change.leaving[at]]);
  });
  for (std::size_t at = 0; at < change.arriving_count; ++at)
    added.push_back(state_.objects.add(*change.arriving, at, record_for(change, at)));
  auto lifted = is_drag ? state_.lift(added) : lifted_objects<dimension>();
  for (; admitted < added.size() && lifted.empty(); ++admitted) state_.admit(added[admitted]);
  all.dismiss();

  if (is_drag) state_.lifted = {};
  for (const std::uint32_t id : change.leaving)
    state_.finish_leaving(std::exchange(slots[id], nobody));
  for (const std::uint32_t slot : added) slots.put(state_.objects[slot].id, slot);
  if (is_drag) state_.lifted = std::move(lifted);
}

/// Applies an edit by building a new state from the objects that stay and those that arrive. The
/// old state is replaced only if the build succeeds.
template <built_pipeline Pipeline>
void editable_backend<Pipeline>::rebuild_with(const edit<list>& change) {
  buffer<std::uint32_t>& slots = slots_[colour_of(change.set)];
  const memory_budget budget(settings().memory_limit, bytes_held());
  reserve_ids(change);
  options rest = settings();
  rest.memory_limit = current_meter->available();
  build_state building(rest);

  buffer<std::uint32_t> staying = first_numbers(state_.objects.slot_count());
  for (const std::uint32_t id : change.leaving) staying[slots[id]] = nobody;
  staying.erase_if(
      [&](std::uint32_t slot) { return slot == nobody || !state_.objects.holds(slot); });
  live_objects<list> objects = state_.objects.gathered(staying, change.arriving_count);
  for (std::size_t at = 0; at < change.arriving_count; ++at)
    objects.add(*change.arriving, at, record_for(change, at));
  state_ = state(std::move(objects), build_step(building));

  for (const std::uint32_t id : change.leaving) slots[id] = nobody;
  if (change.leaving.empty()) slots.resize(slots.size() + change.arriving_count);
  note_slots();
  shrink_below_ = max_objects;
}

}  // namespace pairscope::detail
