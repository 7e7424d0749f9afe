#pragma once

// The interface between a static index and its objects. A store adds keys to an `object_list`: it
// keys the objects for the build, turns windows into keys, and tests the pairs that keys leave in
// doubt. `box_store` and `shape_store` are the two kinds.

#include <concepts>
#include <cstddef>
#include <span>

#include "pairscope/detail/objects/key_space.hpp"
#include "pairscope/detail/objects/numbered_objects.hpp"
#include "pairscope/detail/objects/object_list.hpp"
#include "pairscope/detail/objects/rough_scale.hpp"

namespace pairscope::detail {

/// The user's objects by slot, validated and copied.
template <object_list List>
struct input {
  List list;
  input_sets sets;
};

/// What a store hands to the rest of the build.
template <std::size_t D>
struct keyed_objects {
  buffer<key_box<D>> keys;  ///< By slot. An object that can meet nothing has `no_keys`.
  key_meaning meaning;
  /// Each object's box in the keys that steer the cache. It is empty if `keys` are those already.
  buffer<key_box<D>> steering = {};
  bool suits_cache = true;  ///< If not, the store cannot give the boxes of pairs in those keys.
};

/// A static index's copy of its objects. Each test takes a batch of pairs, moves those that pass to
/// the front, and returns their number.
template <class Store>
concept object_store = requires(
    Store& building, const Store& store, const build_step& step, input<typename Store::list> given,
    const options& settings, numbered_objects<Store::dimension>& some,
    const real_bounds<Store::dimension>& window, std::span<id_pair> pairs, bool for_cache) {
  // Whether objects meet exactly when their exact keys do. If not, keys only bound them.
  { Store::keys_decide } -> std::convertible_to<bool>;
  // Takes the objects, and gives them keys.
  {
    building.take(std::move(given), settings, for_cache, step)
  } -> std::same_as<keyed_objects<Store::dimension>>;
  // Tests the pairs of slots that those keys leave in doubt.
  { store.keep_meeting(pairs) } -> std::same_as<std::size_t>;
  // Gives exact keys to the objects of the dense core.
  building.key_exactly(some, step);
  // What seed finders may know beyond keys, and a window in the form that they take.
  store.geometry();
  store.probe(window);
  // The list's options and clearances, and each object as the list gives it.
  { store.objects() } -> std::same_as<const typename Store::list&>;
  store[0];
  // The steering keys of an object's `bounds`, or `no_keys` if it has no points.
  { store.steering_of(std::size_t{0}) } -> std::same_as<key_box<Store::dimension>>;
  // Tests whether pairs of ids meet in the window.
  { store.keep_in(window, pairs) } -> std::same_as<std::size_t>;
  requires has_fields<Store>;
};

/// What all stores have: the sets, and the scales of rough and of exact keys.
template <wide_coordinate T, std::size_t D>
class store_base {
 public:
  static constexpr std::size_t dimension = D;

  [[nodiscard]] const input_sets& sets() const { return sets_; }

  [[nodiscard]] key_ruler ruler() const { return key_ruler(space_); }

  /// A window in the keys that steer the pair cache. Those are rough keys, unless rough keys would
  /// be too coarse.
  [[nodiscard]] PAIRSCOPE_INLINE key_box<D> steering_of(const real_bounds<D>& window) const {
    return rough_.fits() ? rough_.of_window(window.rounded()) : space_.keys_of(window);
  }
  [[nodiscard]] PAIRSCOPE_INLINE key_box<D> steering_of(const bounds_in<D>& box) const {
    return rough_.fits() ? rough_.of_window(box) : space_.keys_of(real_bounds<D>(box));
  }

 protected:
  /// Fits the key space to some objects, whose boxes are `box_at(slot)`, and replaces their keys by
  /// exact ones.
  void rank(numbered_objects<D>& some, function_ref<aabb<T, D>(std::size_t)> box_at,
            double clearance, const build_step& step) {
    buffer<aabb<T, D>> boxes;
    boxes.reserve(some.size());
    some.for_each(
        [&](std::uint32_t number) { boxes.push_back(box_at(some.slot_of(number, sets_))); });
    buffer<key_box<D>> keys(boxes.size());
    space_.fit(boxes, clearance, keys, step);
    std::size_t next = 0;
    some.for_each([&](std::uint32_t number) { some.boxes[number] = keys[next++]; });
  }

  input_sets sets_;
  rough_scale<D> rough_;
  key_space<T, D> space_;
};

}  // namespace pairscope::detail
