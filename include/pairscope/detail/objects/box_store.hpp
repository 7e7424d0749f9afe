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
/// coordinates. If clearances vary, no keys are exact for all pairs, and the coordinates stay.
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
    if (exact_.clearances.vary()) return take_varied(for_cache, step);
    const bool on_lattice =
        settings.clearance == 0 && space_.fit_lattice(all, keys_, step.part(0, 0.1));
    if (for_cache) rough_.fit(all, settings.clearance, step.unmeasured());
    if (rough_.fits() && !on_lattice) {
      step.unmeasured().for_each_item(all.size(), [&](std::size_t at) {
        keys_[at] = exact_.is_void(at) ? no_keys<D> : rough_.of_object(all[at], settings.clearance);
      });
      exact_.boxes.shrink_to_fit();
      return {std::exchange(keys_, {}), key_meaning::ordered};
    }
    if (!on_lattice) space_.fit(all, settings.clearance, keys_, step.part(0.1, 1));
    exact_.shrink_to_interiors(keys_);
    for (std::uint32_t slot = 0; slot < keys_.size() && !settings.touching; ++slot) {
      if (keys_[slot].lo[0] > keys_[slot].hi[0]) voids_.push_back({all[slot], slot});
    }
    if (!rough_.fits()) exact_.boxes = {};

    keyed_objects<D> keyed{buffer<key_box<D>>::borrowing(keys_.data(), keys_.size()),
                           key_meaning::exact};
    keyed.steering.resize(rough_.fits() ? keys_.size() : 0);
    step.unmeasured().for_each_item(keyed.steering.size(), [&](std::size_t slot) {
      keyed.steering[slot] = rough_.of_object(all[slot], settings.clearance);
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
    this->rank(some, box_at, exact_.clearances.common(), step);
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

  /// Gives the cache the boxes of a leaf's pairs of ids, if they are not the overlaps of the keys.
  PAIRSCOPE_NOINLINE void place(std::span<const id_pair> pairs, sketch<key, D>& boxes) const {
    exact_.prefetch_all(pairs, sets_.second_start);
    for (std::size_t at = 0; at < pairs.size(); ++at) {
      const id_pair slots = sets_.slots_of(pairs[at]);
      const double clearance = exact_.clearances.between(slots);
      if (clearance == exact_.clearances.least()) continue;
      boxes.set(at,
                rough_.of_object(overlap(exact_[slots.first], exact_[slots.second]), clearance));
    }
  }

  /// An object as it was given. Needs the standard mode.
  [[nodiscard]] aabb<T, D> operator[](std::size_t slot) const {
    if (starts_rough()) return exact_[slot];
    if (keys_[slot] != no_keys<D>) return space_.box_with(keys_[slot]);
    return voids_[count_before(voids_, [&](const void_box& each) { return each.slot < slot; })].box;
  }

  using store_base<T, D>::steering_of;

  /// The steering keys of a box that holds an object's `bounds`. Needs the standard mode.
  [[nodiscard]] key_box<D> steering_of(std::size_t slot) const {
    return covering((*this)[slot], slot);
  }

  /// Whether an object meets nothing at the least clearance.
  [[nodiscard]] bool is_void(std::size_t slot) const {
    return !exact_.touching &&
           box_rule<D>{exact_.clearances.least(), false}.is_void((*this)[slot], AreSegments);
  }

  /// The list has the objects' boxes only if the store `starts_rough`. Otherwise they are in
  /// `keys`, unless they are void.
  [[nodiscard]] const list& objects() const { return exact_; }
  [[nodiscard]] const buffer<key_box<D>>& keys() const { return keys_; }
  [[nodiscard]] bool has_voids() const { return !voids_.empty(); }
  [[nodiscard]] const key_space<T, D>& space() const { return space_; }

  void fields(field_visitor auto& visit) const {
    visit(sets_, rough_, space_, keys_, voids_, exact_);
  }

 private:
  using store_base<T, D>::sets_;
  using store_base<T, D>::rough_;
  using store_base<T, D>::space_;

  /// An object with no keys, which only a probe with a clearance can hit.
  struct void_box {
    aabb<T, D> box;
    std::uint64_t slot;

    void fields(field_visitor auto& visit) const { visit(box, slot); }
  };

  [[nodiscard]] PAIRSCOPE_NOINLINE key_box<D> covering(const aabb<T, D>& object,
                                                       std::size_t slot) const {
    const real_bounds<D> box(object);
    const double clearance = exact_.clearances.covering(exact_.clearances.of(slot));
    return steering_of(clearance == 0 ? box
                                      : real_bounds<D>(box_rule<D>{clearance, true}.bounds(box)));
  }

  /// The keys only bound the objects. The cache must `place` each pair above the least clearance,
  /// and that takes rough keys.
  PAIRSCOPE_COLD keyed_objects<D> take_varied(bool for_cache, const build_step& step) {
    exact_.boxes.shrink_to_fit();
    double least_positive = infinity;
    for (std::size_t slot = 0; slot < keys_.size(); ++slot) {
      if (const double own = exact_.clearances.of(slot); own > 0)
        least_positive = std::min(least_positive, own);
    }
    // The scale must suit every clearance, but need not span the boxes at a great one.
    if (for_cache) rough_.fit(exact_.boxes, std::min(least_positive, 0x1p-1000), step.unmeasured());
    if (!rough_.fits()) space_.fit(exact_.boxes, 0, keys_, step);
    step.unmeasured().for_each_item(keys_.size(), [&](std::size_t slot) {
      const double own = exact_.clearances.of(slot);
      keys_[slot] = rough_.fits() && own == exact_.clearances.least()
                        ? rough_.of_object(exact_[slot], own)
                        : covering(exact_[slot], slot);
    });
    return {std::exchange(keys_, {}), key_meaning::bounding, {}, rough_.fits()};
  }

  [[nodiscard]] key_box<D> overlap_of(id_pair pair) const {
    const id_pair slots = sets_.slots_of(pair);
    return overlap(keys_[slots.first], keys_[slots.second]);
  }

  // Both are indexed by slot, and one of the two is empty.
  list exact_;
  buffer<key_box<D>> keys_;
  buffer<void_box> voids_;  // in order of slot
};

}  // namespace pairscope::detail
