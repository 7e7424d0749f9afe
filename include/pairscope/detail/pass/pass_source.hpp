#pragma once

// How `one_pass` reads the user's objects into lists. Objects of a fixed size are not kept, and are
// read again when they are needed, so that their keys are most of its memory.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <span>

#include "pairscope/detail/objects/box_list.hpp"
#include "pairscope/detail/objects/shape_list.hpp"
#include "pairscope/detail/support/build_step.hpp"

namespace pairscope::detail {

template <object_list List>
struct pass_source {
  /// Replaces pairs of slots by those of the user's objects that they stand for.
  void turn_into_originals(std::span<id_pair> pairs) const {
    if (originals.empty()) return;
    // Most runs of pairs have only the user's own slots, which a vector test shows.
    constexpr std::size_t run = 32;
    for (; !pairs.empty(); pairs = pairs.subspan(std::min(run, pairs.size()))) {
      if (pairs.size() >= run) {
        std::array<std::uint32_t, 2 * run> slots;
        std::memcpy(&slots, pairs.data(), sizeof slots);
        std::uint32_t signs = ~0U;
        for (const std::uint32_t slot : slots) signs &= slot - same_slots;
        if (signs >> 31 != 0) continue;
      }
      for (id_pair& pair : pairs.first(std::min(run, pairs.size())))
        pair = ordered_pair(originals[pair.first], originals[pair.second], pair_order::ascending);
    }
  }

  input_sets sets;
  /// Validates the objects in some slots, and appends them to a list.
  function_ref<void(List&, member_span)> append;
  /// Writes the `quick_bounds` of the objects from one slot up to another, or returns false.
  function_ref<bool(std::uint32_t, std::uint32_t, double*)> draw_quickly;
  bool is_quick_to_read;

  // The rest is for objects that stand in for the user's: their images in a periodic cell, or those
  // of an index that meet a window.
  member_span originals = {};    ///< The user's slot for each.
  std::uint32_t same_slots = 0;  ///< So many of the first have the user's own.
  input_sets original_sets = {};
  std::span<const std::uint8_t> exclusions = {};  ///< As in `join_input`.
  bool keys_only_bound = false;
  double least_step = 0;  ///< Keys must be no finer, because the bounds are that inexact.
  const real_bounds<List::dimension>* window = nullptr;  ///< Only a fold heeds it.
};

template <class List>
concept aligned_list = requires(const List& list) { list.boxes; };

template <class List>
concept ball_list = decltype(List::shapes)::are_balls;

/// The objects of one call. Its members need the standard mode.
template <object_list List>
struct pass_input {
  /// So few objects fit the processor's cache, and need no care for their scale.
  static constexpr std::size_t few = 8192;
  static constexpr std::size_t block_size = 256;

  pass_input(const pass_source<List>& from, const options& chosen)
      : source(from), settings(chosen), all(chosen) {
    if (!settings.clearances.empty()) give_clearances(all, settings.clearances, source.sets);
    all.clearances.settle(source.sets.objects());
    keeps_all = !source.is_quick_to_read ||
                (source.sets.objects() <= few && best_meaning() == key_meaning::bounding);
  }

  /// The most that the objects' keys can mean.
  [[nodiscard]] key_meaning best_meaning() const {
    if (all.clearances.vary() || source.keys_only_bound) return key_meaning::bounding;
    if (aligned_list<List>)
      return all.clearances.common() == 0 ? key_meaning::exact : key_meaning::ordered;
    return ball_list<List> ? key_meaning::round : key_meaning::bounding;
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

  /// Appends the block of objects that starts at `first` to a list that has `size` objects.
  void append_block(List& list, std::size_t size, std::size_t first) const {
    std::array<std::uint32_t, block_size> slots;
    std::iota(slots.begin(), slots.end(), static_cast<std::uint32_t>(first));
    append(list, size, {slots.data(), std::min(block_size, source.sets.objects() - first)});
  }

  /// Reads every object into `all`.
  void read_all(const build_step& step) {
    const std::size_t count = source.sets.objects();
    all.reserve(count);
    for (std::size_t first = 0; first < count; first += block_size) {
      append_block(all, first, first);
      step.report(static_cast<double>(first) / static_cast<double>(count));
    }
  }

  const pass_source<List>& source;
  const options& settings;
  List all;  ///< It has every clearance, but objects only if it `keeps_all`.
  bool keeps_all = false;
};

}  // namespace pairscope::detail
