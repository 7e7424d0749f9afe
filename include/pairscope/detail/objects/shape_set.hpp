#pragma once

#include <concepts>
#include <cstddef>
#include <optional>

#include "pairscope/detail/exact/real.hpp"
#include "pairscope/detail/support/buffer.hpp"
#include "pairscope/options.hpp"

namespace pairscope::detail {

/// Shapes of one kind by slot, with the exact tests on two of them.
template <class Set>
concept shape_set = requires(Set& building, const Set& set, std::size_t id, const options& settings,
                             const real_bounds<Set::dimension>& window, bool touching) {
  // It takes what the options say of the shapes themselves, such as the clearance.
  Set(settings);
  building.reserve(id);
  // Ends the adding.
  building.finish();
  // Copies a shape of another set to a free slot, or to `size()`.
  building.put(id, set, id);
  { set.size() } -> std::same_as<std::size_t>;
  // A finite box around the shape, or an empty one.
  { set.bounds(id) } -> std::convertible_to<bounds_in<Set::dimension>>;
  // Whether two shapes that are not empty meet: anywhere, or in a window with a finite point.
  { set.meet(id, id, touching) } -> std::same_as<bool>;
  { set.meet_in(id, id, window, touching) } -> std::same_as<bool>;
  // A hint that a shape will soon be tested.
  set.prefetch(id);
  // A box whose inside holds all of the interior of a shape that is not empty, if one is known.
  { set.open_bounds(id) } -> std::same_as<std::optional<bounds_in<Set::dimension>>>;
  // An order that brings copies together, and whether two shapes are known to be copies.
  { set.precedes(id, id) } -> std::same_as<bool>;
  { set.same(id, id) } -> std::same_as<bool>;
  requires reports_memory<Set>;
  // Whether its outlines say more than its bounds do.
  { Set::has_outlines } -> std::convertible_to<bool>;
};

/// A set that can often give the bounds of the overlap of two shapes that meet.
template <class Set>
concept measuring_set = shape_set<Set> && requires(const Set& set, std::size_t id) {
  set.overlap_bounds(id, id);
  // Whether that costs little beside storing a pair.
  { Set::measures_quickly } -> std::convertible_to<bool>;
};

}  // namespace pairscope::detail
