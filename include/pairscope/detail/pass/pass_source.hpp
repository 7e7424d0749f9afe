#pragma once

// How `one_pass` reads the user's objects into lists. Objects of a fixed size are not kept, and are
// read again when they are needed, so that their keys are most of its memory.

#include <cstddef>
#include <cstdint>

#include "pairscope/detail/objects/box_list.hpp"
#include "pairscope/detail/objects/shape_list.hpp"

namespace pairscope::detail {

template <object_list List>
struct pass_source {
  input_sets sets;
  /// Validates the objects in some slots, and appends them to a list.
  function_ref<void(List&, member_span)> append;
  /// Writes the `quick_bounds` of the objects from one slot up to another, or returns false.
  function_ref<bool(std::uint32_t, std::uint32_t, double*)> draw_quickly;
  bool is_quick_to_read;
};

template <class List>
concept aligned_list = requires(const List& list) { list.boxes; };

template <class List>
concept ball_list = requires(const List& list) { list.shapes.all()[0].center; };

/// The most that the keys of a list's objects can mean.
template <object_list List>
key_meaning best_meaning(const List& list) {
  if (list.clearances.vary()) return key_meaning::bounding;
  if (aligned_list<List>)
    return list.clearances.common() == 0 ? key_meaning::exact : key_meaning::ordered;
  return ball_list<List> ? key_meaning::round : key_meaning::bounding;
}

/// The objects of one call. Its members need the standard mode.
template <object_list List>
struct pass_input {
  /// So few objects fit the processor's cache, and need no care for their scale.
  static constexpr std::size_t few = 8192;

  pass_input(const pass_source<List>& from, const options& chosen)
      : source(from), settings(chosen), all(chosen) {
    if (!settings.clearances.empty()) give_clearances(all, settings.clearances, source.sets);
    all.clearances.settle(source.sets.objects());
    keeps_all = !source.is_quick_to_read ||
                (source.sets.objects() <= few && best_meaning(all) == key_meaning::bounding);
  }

  /// A list for some of the objects, with room for `count`.
  [[nodiscard]] List empty_list(std::size_t count) const {
    List some(settings);
    some.clearances = all.clearances.emptied();
    some.reserve(count);
    return some;
  }

  /// Appends the objects in some slots to a list that has `size` objects.
  void append(List& list, std::size_t size, member_span slots) const {
    in_users_mode([&] { source.append(list, slots); });
    for (std::size_t at = 0; at < slots.size() && all.clearances.vary(); ++at)
      list.clearances.set(size + at, all.clearances.own(slots[at]));
  }

  const pass_source<List>& source;
  const options& settings;
  List all;  ///< It has every clearance, but objects only if it `keeps_all`.
  bool keeps_all = false;
};

}  // namespace pairscope::detail
