#pragma once

// The `object_store` of `shape_index`. It adds keys for the shapes' bounds to a `shape_list`. Keys
// only narrow down the candidates, and exact tests on the shapes decide.

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/objects/object_store.hpp"
#include "pairscope/detail/objects/shape_list.hpp"

namespace pairscope::detail {

/// A query's window, both exact and in keys, as the seed finders for shapes take it.
template <std::size_t D>
struct shape_window {
  real_bounds<D> exact;
  key_box<D> keys;
  const key_space<double, D>& space;
};

/// The cache uses rough keys if they are fine enough. Then only the bounds of the dense core are
/// sorted into exact keys.
template <shape_set Shapes, std::size_t D = Shapes::dimension>
class shape_store : public store_base<double, D>, public shape_list<Shapes> {
  using store_base<double, D>::sets_;
  using store_base<double, D>::rough_;
  using store_base<double, D>::space_;

 public:
  using list = shape_list<Shapes>;
  using list::clearances;
  using list::shapes;
  using list::touching;
  static constexpr std::size_t dimension = D;
  static constexpr bool keys_decide = false;

  keyed_objects<D> take(input<list> given, const options& /*settings*/, bool for_cache,
                        const build_step& step) {
    sets_ = given.sets;
    list::operator=(std::move(given.list));
    shapes.finish();

    // An empty shape borrows the bounds of another shape, so that it does not widen a scale.
    bounds_in<D> stand_in = no_bounds_in<D>;
    for (std::size_t at = 0; at < shapes.size() && is_empty(stand_in); ++at) {
      stand_in = shapes.bounds(at);
    }
    if (is_empty(stand_in)) stand_in = {};
    buffer<bounds_in<D>> bounds(shapes.size());
    buffer<std::uint8_t> is_empty_at(shapes.size());
    step.unmeasured().for_each_item(bounds.size(), [&](std::size_t at) {
      const bounds_in<D> own = shapes.bounds(at);
      is_empty_at[at] = is_empty(own);
      bounds[at] = is_empty(own) ? stand_in : keyed_bounds(at);
    });

    buffer<key_box<D>> keys(bounds.size());
    if (for_cache) rough_.fit(bounds, 0, step.unmeasured());
    if (!rough_.fits()) space_.fit(bounds, 0, keys, step);
    // The scale was fitted at the common clearance, so that no great one makes it coarse.
    step.unmeasured().for_each_item(keys.size(), [&](std::size_t at) {
      if (rough_.fits()) keys[at] = rough_.of_window(bounds[at]);
      if (is_empty_at[at] != 0) keys[at] = no_keys<D>;
      if (clearances.vary()) keys[at] = steering_of(at);
    });
    return {std::move(keys), key_meaning::bounding};
  }

  void key_exactly(numbered_objects<D>& some, const build_step& step) {
    if (rough_.fits())
      this->rank(some, [&](std::size_t slot) { return keyed_bounds(slot); }, 0, step);
    if (touching) return;
    // Without `touching`, a shape whose interior lies strictly inside its bounds has its ends moved
    // inward to the odd keys, as in `box_store`.
    some.for_each([&](std::uint32_t number) {
      if (!shapes.open_bounds(some.slot_of(number, sets_))) return;
      key_box<D>& box = some.boxes[number];
      for (std::size_t axis = 0; axis < D; ++axis) {
        const key is_long = box.lo[axis] != box.hi[axis] ? 1 : 0;
        box.lo[axis] += is_long;
        box.hi[axis] -= is_long;
      }
    });
  }

  bool operator()(std::uint32_t slot, const bounds_in<D>& box) const {
    return list::reaches(slot, box);
  }

  using store_base<double, D>::steering_of;

  [[nodiscard]] key_box<D> steering_of(std::size_t slot) const {
    const bounds_in<D> bounds = list::bounds(slot);
    return is_empty(bounds) ? no_keys<D> : steering_of(bounds);
  }

  /// A probe never takes a shape without an interior for a sure hit.
  static bool is_void(std::size_t /*slot*/) { return false; }

  [[nodiscard]] const list& objects() const { return *this; }
  [[nodiscard]] const shape_store& geometry() const { return *this; }

  [[nodiscard]] shape_window<D> probe(const real_bounds<D>& window) const {
    return {window, space_.keys_of(window), space_};
  }

  [[nodiscard]] std::size_t keep_in(const real_bounds<D>& window, std::span<id_pair> pairs) const {
    return in_standard_mode([&] { return list::keep_in(window, pairs, sets_.second_start); });
  }

  /// Gives the cache the boxes of a leaf's pairs of ids, if they are not the overlaps of the keys.
  void place(std::span<const id_pair> pairs, sketch<key, D>& boxes) const {
    for (std::size_t at = 0; at < pairs.size(); ++at) {
      const id_pair slots = sets_.slots_of(pairs[at]);
      const double clearance = clearances.between(slots);
      if (clearance == clearances.least()) continue;
      boxes.set(at, this->steering_of(overlap(list::bounds(slots.first, clearance),
                                              list::bounds(slots.second, clearance))));
    }
  }

  /// Narrows the box that the cache will store for each pair of ids, from the overlap of the
  /// shapes' bounds to the bounds of their overlap. Returns a mask of the pairs that it could
  /// measure. For those pairs, each true side lies between the sides in `outer` and `inner`, which
  /// are in the cache's keys. Shapes that are slow to measure are measured only if `among_many`.
  std::uint64_t measure(std::span<const id_pair> pairs, bool among_many, sketch<key, D>& outer,
                        sketch<key, D>& inner) const {
    std::uint64_t measured = 0;
    if constexpr (measuring_set<Shapes>) {
      if (!Shapes::measures_quickly && !among_many) return 0;
      for (const id_pair pair : pairs) {
        shapes.prefetch(pair.first);
        shapes.prefetch(sets_.slots_of(pair).second);
      }
      for (std::size_t at = 0; at < pairs.size(); ++at) {
        const id_pair slots = sets_.slots_of(pairs[at]);
        const auto bounds =
            shapes.overlap_bounds(slots.first, slots.second, clearances.between(slots));
        if (!bounds) continue;
        outer.set(at, overlap(outer.get(at), this->steering_of(bounds->outer)));
        inner.set(at, this->steering_of(bounds->inner));
        measured |= std::uint64_t{1} << at;
      }
    }
    return measured;
  }

  void fields(field_visitor auto& visit) const { visit(sets_, rough_, space_, objects()); }

 private:
  [[nodiscard]] bounds_in<D> keyed_bounds(std::size_t slot) const {
    if (touching) return shapes.bounds(slot);
    return shapes.open_bounds(slot).value_or(shapes.bounds(slot));
  }
};

}  // namespace pairscope::detail
