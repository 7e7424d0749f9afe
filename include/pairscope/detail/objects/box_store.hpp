#pragma once

// The `object_store` of the four axis-aligned engines. It gives boxes and segments their keys, and
// settles the pairs that the cache leaves in doubt.

#include <cstddef>
#include <span>

#include "pairscope/detail/objects/box_list.hpp"
#include "pairscope/detail/objects/object_store.hpp"

namespace pairscope::detail {

/// Sorting all the ends into exact keys would take half of a build. So if rough keys are fine
/// enough for the cache, the store keeps the coordinates to settle ties, and sorts only the ends of
/// the dense core. Otherwise, or if exact keys need no sort, it keeps exact keys and no
/// coordinates.
template <wide_coordinate T, std::size_t D, bool AreSegments>
class box_store : public store_base<T, D> {
 public:
  using list = box_list<T, D, AreSegments>;
  static constexpr bool keys_decide = true;

  PAIRSCOPE_NOINLINE keyed_objects<D> take(input<list> given, const options& settings,
                                           bool for_cache, const build_step& step) {
    sets_ = given.sets;
    exact_ = std::move(given.list);

    const buffer<aabb<T, D>>& all = exact_.boxes;
    keys_.resize(all.size());
    const bool on_lattice =
        settings.clearance == 0 && space_.fit_lattice(all, keys_, step.part(0, 0.1));
    if (for_cache) rough_.fit(all, settings.clearance, step.unmeasured());
    if (rough_.fits() && !on_lattice) {
      step.unmeasured().for_each_item(all.size(), [&](std::size_t at) {
        keys_[at] = exact_.is_void(at) ? no_keys<D> : rough_.of_object(all[at]);
      });
      exact_.boxes.shrink_to_fit();
      return {std::exchange(keys_, {}), key_meaning::ordered};
    }
    if (!on_lattice) space_.fit(all, settings.clearance, keys_, step.part(0.1, 1));
    exact_.shrink_to_interiors(keys_);
    if (!rough_.fits()) exact_.boxes = {};

    keyed_objects<D> keyed{buffer<key_box<D>>::borrowing(keys_.data(), keys_.size()),
                           key_meaning::exact};
    keyed.steering.resize(rough_.fits() ? keys_.size() : 0);
    step.unmeasured().for_each_item(keyed.steering.size(), [&](std::size_t slot) {
      keyed.steering[slot] = rough_.of_object(all[slot]);
    });
    exact_.boxes = {};

    return keyed;
  }

  /// Whether the objects' keys are rough until `key_exactly`.
  [[nodiscard]] bool starts_rough() const { return !exact_.boxes.empty(); }

  [[nodiscard]] std::size_t keep_meeting(std::span<id_pair> pairs) const {
    return exact_.keep_meeting(pairs);
  }

  PAIRSCOPE_NOINLINE void key_exactly(numbered_objects<D>& some, const build_step& step) {
    if (!starts_rough()) return;
    const auto box_at = [&](std::size_t slot) { return exact_.boxes[slot]; };
    this->rank(some, box_at, exact_.clearance(), step);
    exact_.shrink_to_interiors(some.boxes);
  }

  [[nodiscard]] key_ruler geometry() const { return this->ruler(); }

  [[nodiscard]] key_box<D> probe(const real_bounds<D>& window) const {
    return space_.keys_of(window);
  }

  [[nodiscard]] PAIRSCOPE_NOINLINE std::size_t keep_in(const real_bounds<D>& window,
                                                       std::span<id_pair> pairs) const {
    if (starts_rough())
      return in_standard_mode([&] { return exact_.keep_in(window, pairs, sets_.second_start); });
    const key_box<D> keys = space_.keys_of(window);
    return keep_passing(pairs, [&](id_pair pair) { return meets(overlap_of(pair), keys); });
  }

  /// Like `keep_in`, for the pairs that a tile owns.
  [[nodiscard]] PAIRSCOPE_NOINLINE std::size_t keep_owned(const real_bounds<D>& tile,
                                                          std::span<id_pair> pairs) const {
    if (starts_rough())
      return in_standard_mode([&] { return exact_.keep_owned(tile, pairs, sets_.second_start); });
    const key_box<D> owned = keys_owned_by(tile);
    return keep_passing(pairs,
                        [&](id_pair pair) { return meets(point_box(overlap_of(pair).lo), owned); });
  }

  /// The range of keys that a low end, closed or open, can have if it lies in a half-open tile. The
  /// range is inverted if no end can lie there.
  [[nodiscard]] key_box<D> keys_owned_by(const real_bounds<D>& tile) const {
    key_box<D> keys = space_.keys_of(tile);
    for (std::size_t axis = 0; axis < D; ++axis) {
      keys.lo[axis] = (keys.lo[axis] + 1) & ~1;
      keys.hi[axis] = ((keys.hi[axis] + 1) & ~1) - 1;
    }
    return keys;
  }

  /// The objects by slot are in `exact` if the store `starts_rough`, and otherwise in `keys`.
  [[nodiscard]] const list& exact() const { return exact_; }
  [[nodiscard]] const buffer<key_box<D>>& keys() const { return keys_; }
  [[nodiscard]] const key_space<T, D>& space() const { return space_; }

  void fields(field_visitor auto& visit) const { visit(sets_, rough_, space_, keys_, exact_); }

 private:
  using store_base<T, D>::sets_;
  using store_base<T, D>::rough_;
  using store_base<T, D>::space_;

  [[nodiscard]] key_box<D> overlap_of(id_pair pair) const {
    const id_pair slots = sets_.slots_of(pair);
    return overlap(keys_[slots.first], keys_[slots.second]);
  }

  // Both are indexed by slot, and one of the two is empty.
  list exact_;
  buffer<key_box<D>> keys_;
};

}  // namespace pairscope::detail
