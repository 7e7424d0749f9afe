#pragma once

#include <concepts>
#include <cstddef>
#include <span>

#include "pairscope/detail/exact/real.hpp"
#include "pairscope/options.hpp"
#include "pairscope/results.hpp"

namespace pairscope::detail {

/// The geometry of an editable index's objects, each in a slot that can be used again, with the
/// exact tests on them. Those need the standard mode.
template <class Slots>
concept object_slots =
    requires(Slots& changing, const Slots& held, typename Slots::list& list, std::size_t slot,
             const options& settings, const aabb<double, Slots::dimension>& window,
             std::span<id_pair> pairs) {
      Slots(settings);
      changing.reserve(slot);
      // Copies an object to a free slot, or to the first new one; and back to the end of a list.
      changing.put(slot, list, slot);
      changing.put(slot, held, slot);
      held.append_to(list, slot);
      changing.release(slot);
      // A finite box around the object, which is empty if the object can meet nothing.
      { held.bounds(slot) } -> std::same_as<bounds_in<Slots::dimension>>;
      // For pairs of slots: moves those that meet, anywhere or in the window, to the front.
      { held.keep_meeting(pairs) } -> std::same_as<std::size_t>;
      { held.keep_in(window, pairs) } -> std::same_as<std::size_t>;
      // What the common part of two objects' bounds tells of a window.
      held.rough(window);
      requires has_fields<Slots>;
    };

/// Names the `object_slots` for the objects of an `object_store`.
template <class Store>
struct slots_for;

}  // namespace pairscope::detail
