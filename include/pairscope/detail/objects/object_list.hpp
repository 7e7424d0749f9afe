#pragma once

// The list in which every index, static or editable, keeps its copy of the objects. `box_list` and
// `shape_list` are the two kinds. A list has the last word on every pair, by exact tests on the
// coordinates; trees and keys only spare it most of those tests.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/exact/real.hpp"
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
  // Copies an object of another list to a free slot, or to a new slot at the end.
  changing.put(slot, list, slot);
  // Frees a slot, without allocating.
  changing.release(slot);
  // Whether freed slots hold so much memory that `compact` is worth its copy. Objects keep their
  // slots.
  { list.is_wasteful() } -> std::same_as<bool>;
  changing.compact();
  // A finite box around the object, which is empty if the object can meet nothing.
  { list.bounds(slot) } -> std::same_as<bounds_in<List::dimension>>;
  // Tests whether pairs meet anywhere. No object may have empty bounds.
  { list.keep_meeting(pairs) } -> std::same_as<std::size_t>;
  // Tests whether pairs meet in a window. A pair's second slot is counted from `second_start`.
  { list.keep_in(window, pairs, second_start) } -> std::same_as<std::size_t>;
  // What the overlap of two objects' `bounds` can prove about a window.
  { list.rough(window) } -> std::same_as<rough_window<List::dimension>>;
  requires has_fields<List>;
};

}  // namespace pairscope::detail
