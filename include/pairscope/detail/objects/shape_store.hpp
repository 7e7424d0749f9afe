#pragma once

// The `object_store` of `shape_index`. It adds keys for the shapes' bounds to a `shape_list`. Keys
// only narrow down the candidates, and exact tests on the shapes decide.

#include <cmath>
#include <concepts>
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
    if constexpr (has_long_integers) {
      if (for_cache) move_origin_to(stand_in.lo, bounds, step.unmeasured());
    }
    if (for_cache && !rough_.fits()) rough_.fit(bounds, 0, step.unmeasured());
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

  /// A window in the keys that steer the pair cache.
  [[nodiscard]] PAIRSCOPE_INLINE key_box<D> steering_of(const real_bounds<D>& window) const {
    if (!is_moved()) return store_base<double, D>::steering_of(window);
    return rough_.of_window(in_standard_mode(
        [&] { return bounds_in<D>{from_origin(window.lo), from_origin(window.hi)}; }));
  }
  [[nodiscard]] PAIRSCOPE_INLINE key_box<D> steering_of(const bounds_in<D>& box) const {
    return is_moved() ? steering_of(real_bounds<D>(box)) : store_base<double, D>::steering_of(box);
  }

  [[nodiscard]] key_box<D> steering_of(std::size_t slot) const {
    const bounds_in<D> bounds = list::bounds(slot);
    if (is_empty(bounds)) return no_keys<D>;
    if constexpr (has_long_integers) {
      if (is_moved())
        return rough_.of_window(moved_bounds(slot, clearances.covering(clearances.of(slot))));
    }
    return steering_of(bounds);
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
      if ((!Shapes::measures_quickly && !among_many) || is_moved()) return 0;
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

  void fields(field_visitor auto& visit) const { visit(sets_, rough_, space_, origin_, objects()); }

 private:
  static constexpr bool has_long_integers =
      requires { requires std::same_as<typename Shapes::number, real>; };

  [[nodiscard]] PAIRSCOPE_INLINE bool is_moved() const {
    return has_long_integers && origin_ != point_of<double, D>{};
  }

  [[nodiscard]] point_of<double, D> from_origin(const point_of<real, D>& point) const {
    return for_axes<D>([&](std::size_t axis) { return difference_of(point[axis], origin_[axis]); });
  }

  /// They are widened by more than `from_origin` rounds, here and in a window.
  [[nodiscard]] bounds_in<D> moved_bounds(std::size_t slot, double clearance) const {
    bounds_in<D> skeleton = no_bounds_in<D>;
    const real radius = for_each_extreme(shapes[slot], [&](const point_of<real, D>& point) {
      skeleton = hull(skeleton, point_box(from_origin(point)));
    });
    return widened_by(skeleton, growth{radius, clearance}.upper());
  }

  /// Doubles near 2^60 are hundreds of units apart, so there the bounds of small shapes say little.
  /// If the scene is that far away, rough keys are fitted to bounds as seen from a point in it.
  PAIRSCOPE_COLD void move_origin_to(const point_of<double, D>& place, buffer<bounds_in<D>>& bounds,
                                     const build_step& step) {
    origin_ = for_axes<D>(
        [&](std::size_t axis) { return std::abs(place[axis]) > 0x1p48 ? place[axis] : 0; });
    if (!is_moved()) return;
    buffer<bounds_in<D>> moved(bounds.size());
    step.for_each_item(moved.size(), [&](std::size_t at) {
      moved[at] =
          is_empty(shapes.bounds(at)) ? bounds_in<D>{} : moved_bounds(at, clearances.common());
    });
    rough_.fit(moved, 0, step);
    if (rough_.fits()) bounds = std::move(moved);
    if (!rough_.fits()) origin_ = {};
  }

  [[nodiscard]] bounds_in<D> keyed_bounds(std::size_t slot) const {
    if (touching) return shapes.bounds(slot);
    return shapes.open_bounds(slot).value_or(shapes.bounds(slot));
  }

  point_of<double, D> origin_{};  // of the rough keys
};

}  // namespace pairscope::detail
