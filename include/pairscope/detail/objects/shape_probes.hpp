#pragma once

// The probes of `shape_index`. The shape is read as the index would read it. If it is of a more
// general kind than the index's objects, or has wider numbers, each object that comes near is
// recast in its form.

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <type_traits>

#include "pairscope/detail/objects/probe_query.hpp"
#include "pairscope/detail/objects/read_shapes.hpp"

namespace pairscope::detail {

template <stored_number S, stored_number From, std::size_t D>
point_of<S, D> point_as(const point_of<From, D>& point) {
  return for_axes<D>([&](std::size_t axis) { return S(point[axis]); });
}

/// Gives objects the type `Form`. A view refers to the recaster until its next call.
template <std::destructible Form>
struct recaster {
  // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): it is given stored objects.
  const Form& operator()(const Form& object) const { return object; }
};

template <std::size_t D>
struct recaster<stored_disk<real, D>> {
  template <stored_number From>
  stored_disk<real, D> operator()(const stored_disk<From, D>& disk) const {
    return {as_real(disk.center), disk.radius};
  }
};

template <stored_number S>
struct recaster<solid_view<S>> {
  solid_view<S> operator()(const solid_view<S>& shape) const { return shape; }
  solid_view<S> operator()(const solid_view<double>& shape)
    requires std::same_as<S, real>
  {
    held = {shape.lone->exactly(), shape.radius};
    if (shape.chain == nullptr) return held.view();
    for (const solid<double>& piece : shape.pieces()) held.chain.pieces.push_back(piece.exactly());
    held.chain.finish();
    return held.view();
  }
  template <stored_number From>
  solid_view<S> operator()(const stored_disk<From, 3>& ball) {
    held.lone = solid<S>::ball(point_as<S>(ball.center), held.radius = ball.radius);
    return held.view();
  }

  owned_solid<S> held;
};

template <stored_number S>
struct recaster<figure_view<S>> {
  // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): as above.
  const figure_view<S>& operator()(const figure_view<S>& figure) const { return figure; }
  figure_view<S> operator()(const figure_view<double>& figure)
    requires std::same_as<S, real>
  {
    vertices.clear();
    for (const point_of<double>& vertex : figure.chains.points) vertices.push_back(as_real(vertex));
    return {
        {vertices, figure.chains.breaks}, figure.kind, figure.reach, figure.tree, figure.lone_run};
  }
  template <stored_number From>
  figure_view<S> operator()(const stored_disk<From, 2>& disk) {
    vertices.assign(2, point_as<S>(disk.center));
    return figure_view<S>::of({vertices, {}}, figure_kind::lines, {disk.radius}, {},
                              around(disk.center));
  }

  buffer<point_of<S>> vertices;
};

/// An object is hit if its bounds lie within a closed box that is the probe.
template <std::size_t D>
std::optional<rough_window<D>> sure_within(const real_bounds<D>& box, bool touching) {
  return touching ? std::optional(rough_window<D>{box.outer(), box.inner(), false}) : std::nullopt;
}

/// Makes the query for a stored shape whose own clearance is `own`. Needs the standard mode.
template <shape_set Shapes, std::destructible Form, std::size_t D = Shapes::dimension>
void probe_with(const shape_list<Shapes>& list, const Form& shape, double own,
                query_user<shape_list<Shapes>> use, std::optional<rough_window<D>> sure = {}) {
  const bounds_in<D> outer = grown_bounds(shape, list.clearances.covering(own));
  if (is_empty(outer)) return;
  recaster<Form> recast;
  const auto meets = [&](const object_of<shape_list<Shapes>>& object, double clearance) {
    return shapes_meet(shape, recast(object), clearance, list.touching);
  };
  use({real_bounds<D>(outer), sure, meets});
}

/// A box against disks or balls needs only its nearest point to each centre.
template <stored_number S, std::size_t D>
void probe_with_box(const shape_list<disk_set<S, D>>& list, const real_bounds<D>& box, double own,
                    query_user<shape_list<disk_set<S, D>>> use) {
  const auto meets = [&, in_doubles = box.in_doubles()](const stored_disk<S, D>& disk,
                                                        double clearance) {
    if (!list.touching && clearance == 0 && (box.flat_axes() > 0 || disk.radius == 0.0))
      return false;
    if constexpr (std::same_as<S, double>) {
      if (in_doubles) {
        const auto nearest = for_axes<D>([&](std::size_t axis) PAIRSCOPE_INLINE_LAMBDA {
          return std::min(std::max(disk.center[axis], box.lo[axis].nearest), box.hi[axis].nearest);
        });
        if (const auto answer =
                disks_plainly_meet<D>({disk.center, 0}, {nearest, 0}, disk.radius + clearance))
          return *answer;
      }
    }
    const point_of<real, D> centre = as_real(disk.center);
    const auto reach = [&](auto lift) { return lift(disk.radius) + lift(clearance); };
    const point_of<real, D> nearest = box.nearest_to(centre);
    return nearest == centre || is_within(nearest, centre, reach, !list.touching);
  };
  const bounds_in<D> outer = growth{0.0, list.clearances.covering(own)}.around(box.outer());
  use({real_bounds<D>(outer), sure_within(box, list.touching), meets});
}

template <shape_set Shapes>
inline constexpr bool holds_disks = false;
template <stored_number S, std::size_t D>
inline constexpr bool holds_disks<disk_set<S, D>> = true;

/// Validates a user's shape, and makes its query.
template <shape_set Shapes, std::destructible Shape>
void read_probe(const shape_list<Shapes>& list, const Shape& shape, double own,
                bool strict_polygons, query_user<shape_list<Shapes>> use) {
  constexpr std::size_t dimension = Shapes::dimension;
  constexpr object_position where{input_set::only, 0};
  static_assert(built_in_shape<Shape> && !has_shape_traits<Shape>,
                "pairscope: the probe of an index of built-in shapes must be a built-in shape");
  static_assert(shape_kind<Shape>::is_readable() && dimension_of<Shape> == dimension,
                "pairscope: a probe has the dimension of its index");
  using number = std::conditional_t<shape_kind<Shape>::is_wide(), real, typename Shapes::number>;
  std::optional<real_bounds<dimension>> box;
  if constexpr (tagged<Shape, boost::geometry::box_tag>) {
    const auto [lo, hi] = read_ends<real, dimension>(shape, where);
    box.emplace(lo, hi);
  }
  if constexpr (holds_disks<Shapes> && tagged<Shape, boost::geometry::box_tag>) {
    in_standard_mode([&] { probe_with_box(list, *box, own, use); });
  } else {
    std::conditional_t<holds_disks<Shapes> && is_centred<Shape>, disk_set<number, dimension>,
                       mixed_set<number, dimension>>
        alone(options{.strict_polygons = strict_polygons});
    append_shape(alone, shape, where);
    in_standard_mode([&] {
      probe_with(list, alone[0], own, use, box ? sure_within(*box, list.touching) : std::nullopt);
    });
  }
}

template <custom_shape Own, std::destructible Shape>
void read_probe(const shape_list<custom_set<Own>>& list, const Shape& shape, double own,
                bool /*strict_polygons*/, query_user<shape_list<custom_set<Own>>> use) {
  static_assert(
      std::is_convertible_v<const Shape*, const Own*>,
      "pairscope: the probe of an index of shapes with shape_traits must be of that type");
  custom_set<Own> alone;
  alone.add(shape, {input_set::only, 0});
  in_standard_mode([&] { probe_with(list, alone.item_at(0), own, use); });
}

}  // namespace pairscope::detail
