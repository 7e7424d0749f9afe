#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "pairscope/detail/edits/figure_slots.hpp"
#include "pairscope/detail/edits/object_slots.hpp"
#include "pairscope/detail/objects/custom_set.hpp"
#include "pairscope/detail/objects/figure_set.hpp"
#include "pairscope/detail/objects/shape_store.hpp"
#include "pairscope/detail/objects/window_test.hpp"
#include "pairscope/detail/trees/dynamic_node.hpp"

namespace pairscope::detail {

/// The kind of a `shape_set` whose `put` can replace a shape.
template <shape_set Shapes>
struct replaceable {
  using type = Shapes;
};

template <stored_number S>
struct replaceable<figure_set<S>> {
  using type = figure_set<S, figure_slots<S>>;
};

template <custom_shape Shape>
struct replaceable<custom_set<Shape>> {
  using type = custom_set<Shape, true>;
};

/// Shapes, as `object_slots`.
template <shape_set Shapes>
class shape_slots {
 public:
  using list = Shapes;
  static constexpr std::size_t dimension = Shapes::dimension;

  explicit shape_slots(const options& settings) : shapes_(settings), touching_(settings.touching) {}

  void reserve(std::size_t count) { shapes_.reserve(count); }
  void put(std::size_t slot, const list& from, std::size_t at) { shapes_.put(slot, from, at); }
  void put(std::size_t slot, const shape_slots& from, std::size_t at) {
    shapes_.put(slot, from.shapes_, at);
  }
  void append_to(list& shapes, std::size_t slot) const { shapes.put(shapes.size(), shapes_, slot); }

  void release([[maybe_unused]] std::size_t slot) noexcept {
    if constexpr (requires { shapes_.release(slot); }) shapes_.release(slot);
  }

  [[nodiscard]] bounds_in<dimension> bounds(std::size_t slot) const { return shapes_.bounds(slot); }

  [[nodiscard]] std::size_t keep_meeting(std::span<id_pair> pairs) const {
    return keep_passing(
        pairs, [&](id_pair pair) { return shapes_.meet(pair.first, pair.second, touching_); });
  }

  template <wide_coordinate T>
  [[nodiscard]] std::size_t keep_in(const aabb<T, dimension>& window,
                                    std::span<id_pair> pairs) const {
    if (!has_finite_point(window)) return 0;
    return keep_meeting_in(shapes_, real_bounds<dimension>(window), touching_, pairs,
                           std::identity());
  }

  template <wide_coordinate T>
  [[nodiscard]] static rough_window<dimension> rough(const aabb<T, dimension>& window) {
    const real_bounds<dimension> exact(window);
    return {exact.outer(), exact.inner(), false};
  }

  void fields(field_visitor auto& visit) const { visit(shapes_); }

 private:
  typename replaceable<Shapes>::type shapes_;
  bool touching_;
};

template <shape_set Shapes, std::size_t D>
struct slots_for<shape_store<Shapes, D>> {
  using type = shape_slots<Shapes>;
};

}  // namespace pairscope::detail
