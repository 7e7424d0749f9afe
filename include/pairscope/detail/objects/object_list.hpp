#pragma once

// The list in which every index, static or editable, keeps its copy of the objects. `box_list` and
// `shape_list` are the two kinds. A list has the last word on every pair, by exact tests on the
// coordinates; trees and keys only spare it most of those tests.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/exact/real.hpp"
#include "pairscope/detail/objects/clearance_list.hpp"
#include "pairscope/detail/objects/input_sets.hpp"
#include "pairscope/detail/objects/pair_rules.hpp"
#include "pairscope/options.hpp"
#include "pairscope/results.hpp"

namespace pairscope::detail {

/// Objects by slot. The tests need the standard mode. Each takes a batch of pairs, moves those that
/// pass to the front, and returns their number.
template <class List>
concept object_list = requires(List& changing, const List& list, std::size_t slot,
                               const options& settings, const real_bounds<List::dimension>& window,
                               std::span<id_pair> pairs, std::uint32_t second_start) {
  List(settings);
  changing.reserve(slot);
  // Copies an object of another list, with its clearance, to a free slot or to the end.
  changing.put(slot, list, slot);
  // Frees a slot, without allocating.
  changing.release(slot);
  // Whether freed slots hold so much memory that `compact` is worth its copy. Objects keep their
  // slots.
  { list.is_wasteful() } -> std::same_as<bool>;
  changing.compact();
  { changing.clearances } -> std::same_as<clearance_list&>;
  // Why its objects cannot have clearances of their own, or null.
  { List::why_fixed } -> std::convertible_to<const char*>;
  // The object as it was given, or a view of that.
  list[slot];
  // A finite box around the object at a clearance, which is empty if the object has no points.
  { list.bounds(slot, 0.0) } -> std::same_as<bounds_in<List::dimension>>;
  // The same at its `covering` clearance, so that the bounds of every pair meet.
  { list.bounds(slot) } -> std::same_as<bounds_in<List::dimension>>;
  // Tests whether pairs meet anywhere. No object may have empty bounds.
  { list.keep_meeting(pairs) } -> std::same_as<std::size_t>;
  // Tests whether pairs meet in a window. A pair's second slot is counted from `second_start`.
  { list.keep_in(window, pairs, second_start) } -> std::same_as<std::size_t>;
  // What the overlap of two objects' `bounds` can prove about a window, at the least clearance.
  { list.rough(window) } -> std::same_as<rough_window<List::dimension>>;
  requires has_fields<List>;
};

/// Checks the user's clearances, and gives them to the objects of a list. `first` is where the
/// first object stands in the input.
template <object_list List>
PAIRSCOPE_COLD void give_clearances(List& list, std::span<const double> all, const input_sets& sets,
                                    object_position first = {input_set::only, 0}) {
  require_one_each("clearances", all.size(), sets.objects());
  for (std::size_t slot = 0; slot < all.size(); ++slot) {
    const bool is_second = slot >= sets.sizes[0];
    const input_set set = is_second ? input_set::second : input_set::first;
    require_own_clearance(all[slot], list.clearances.common(), List::why_fixed,
                          {sets.count == 2 ? set : first.set,
                           first.position + slot - (is_second ? sets.sizes[0] : 0)});
  }
  // The last comes first, so that the array is allocated once.
  for (std::size_t slot = all.size(); slot-- > 0;) list.clearances.set(slot, all[slot]);
}

}  // namespace pairscope::detail
