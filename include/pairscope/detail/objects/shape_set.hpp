#pragma once

// The interface between `shape_list` and the kinds of shape. `disk_set`, `figure_set`, `solid_set`
// and `custom_set` implement it.

#include <concepts>
#include <cstddef>
#include <optional>

#include "pairscope/detail/exact/real.hpp"
#include "pairscope/detail/support/buffer.hpp"
#include "pairscope/options.hpp"

namespace pairscope::detail {

/// The least that `one_pass` needs of a `shape_set`.
template <class Set>
concept shape_array = requires(const Set& set, std::size_t slot) {
  Set::dimension;
  // A hint that a shape will soon be tested.
  set.prefetch(slot);
  // Whether two shapes are known to be copies.
  { set.same(slot, slot) } -> std::same_as<bool>;
  // Why the shapes cannot have clearances of their own, or null.
  { Set::why_fixed } -> std::convertible_to<const char*>;
};

/// Shapes of one kind by slot, with the exact tests on two of them at the common clearance. For any
/// other clearance, and for a shape from outside the set, `grown_bounds`, `shapes_meet` and
/// `shapes_meet_in` take the shapes themselves.
template <class Set>
concept shape_set =
    shape_array<Set> &&
    requires(Set& building, const Set& set, std::size_t slot, const options& settings,
             const real_bounds<Set::dimension>& window, bool touching) {
      // The constructor reads the options that concern the shapes themselves, such as the
      // clearance.
      Set(settings);
      building.reserve(slot);
      // Frees spare memory, once a static index has all its shapes.
      building.finish();
      // Copies a shape of another set to a free slot, or to `size()`.
      building.put(slot, set, slot);
      { set.size() } -> std::same_as<std::size_t>;
      // A finite box around the shape, or an empty one.
      { set.bounds(slot) } -> std::convertible_to<bounds_in<Set::dimension>>;
      // Whether two shapes that are not empty meet: anywhere, or in a window with a finite point.
      { set.meet(slot, slot, touching) } -> std::same_as<bool>;
      { set.meet_in(slot, slot, window, touching) } -> std::same_as<bool>;
      // For a shape that is not empty: a box whose interior contains the shape's interior, if such
      // a box is known.
      { set.open_bounds(slot) } -> std::same_as<std::optional<bounds_in<Set::dimension>>>;
      // An order that brings copies together.
      { set.precedes(slot, slot) } -> std::same_as<bool>;
      requires reports_memory<Set>;
      // Whether the shapes have outlines that fit them more closely than their bounds do.
      { Set::has_outlines } -> std::convertible_to<bool>;
    };

/// A set that can often give the bounds of the overlap of two shapes that meet.
template <class Set>
concept measuring_set = shape_set<Set> && requires(const Set& set, std::size_t slot) {
  // The clearance is the greater of the common one and the one that is given.
  set.overlap_bounds(slot, slot, 0.0);
  // Whether `overlap_bounds` costs little compared with storing a pair.
  { Set::measures_quickly } -> std::convertible_to<bool>;
};

}  // namespace pairscope::detail
