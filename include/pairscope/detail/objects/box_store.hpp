#pragma once

#include <cstddef>
#include <span>

#include "pairscope/detail/objects/object_store.hpp"

namespace pairscope::detail {

/// Boxes, or axis-aligned segments, as an `object_store`. It keeps only their keys.
template <wide_coordinate T, std::size_t D, bool AreSegments>
class box_store : public store_base<T, D> {
 public:
  using list = buffer<aabb<T, D>>;
  static constexpr bool keys_decide = true;

  PAIRSCOPE_NOINLINE keyed_objects<D> take(input<list> given, const options& settings,
                                           bool for_cache, const build_step& step) {
    sets_ = given.sets;
    boxes_.resize(given.list.size());
    space_.fit(given.list, settings.clearance, boxes_, step.part(0, 0.6));
    if (for_cache) rough_.fit(given.list, boxes_, settings.clearance, step.unmeasured());
    if (!rough_.fits()) given.list = {};
    if (!settings.touching) shrink_to_interiors(AreSegments && settings.clearance == 0);

    keyed_objects<D> keyed{numbered_objects<D>::in_spatial_order(boxes_, sets_, step.part(0.6, 1)),
                           {}};
    if (!rough_.fits()) return keyed;
    keyed.steering.resize(keyed.numbered.boxes.size());
    step.unmeasured().for_each_item(keyed.steering.size(), [&](std::size_t number) {
      keyed.steering[number] = rough_.of_object(given.list[keyed.numbered.place_of(number, sets_)]);
    });
    return keyed;
  }

  static void key_exactly(numbered_objects<D>& /*exact already*/, const build_step& /*step*/) {}

  [[nodiscard]] key_ruler geometry() const { return this->ruler(); }

  template <wide_coordinate Number>
  [[nodiscard]] key_box<D> probe(const aabb<Number, D>& window) const {
    return space_.keys_of(window);
  }

  template <wide_coordinate Number>
  [[nodiscard]] std::size_t keep_in(const aabb<Number, D>& window, std::span<id_pair> pairs) const {
    const key_box<D> keys = space_.keys_of(window);
    return keep_passing(pairs, [&](id_pair pair) { return meets(overlap_of(pair), keys); });
  }

  /// The keys of the low ends, closed or open, that lie in a half-open tile. Inverted if none can.
  template <wide_coordinate Number>
  [[nodiscard]] key_box<D> keys_owned_by(const aabb<Number, D>& tile) const {
    key_box<D> keys = space_.keys_of(tile);
    for (std::size_t axis = 0; axis < D; ++axis) {
      keys.lo[axis] = (keys.lo[axis] + 1) & ~1;
      keys.hi[axis] = ((keys.hi[axis] + 1) & ~1) - 1;
    }
    return keys;
  }

  [[nodiscard]] key_box<D> overlap_of(id_pair pair) const {
    const id_pair places = sets_.places_of(pair);
    return overlap(boxes_[places.first], boxes_[places.second]);
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(space_, boxes_); }

 private:
  using store_base<T, D>::sets_;
  using store_base<T, D>::rough_;
  using store_base<T, D>::space_;

  /// Steps each end onto the odd key beside it. A segment stays closed across its length.
  PAIRSCOPE_NOINLINE void shrink_to_interiors(bool are_segments) {
    for (key_box<D>& box : boxes_) {
      std::size_t long_axes = 0;
      for (std::size_t axis = 0; axis < D; ++axis) {
        const key is_long = box.lo[axis] != box.hi[axis] ? 1 : 0;
        box.lo[axis] += is_long;
        box.hi[axis] -= is_long;
        long_axes += static_cast<std::size_t>(is_long);
      }
      if (long_axes != (are_segments ? 1 : D)) box = no_keys<D>;
    }
  }

  buffer<key_box<D>> boxes_;  // by place
};

}  // namespace pairscope::detail
