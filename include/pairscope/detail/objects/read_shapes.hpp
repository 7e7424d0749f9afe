#pragma once

// Copies the user's shapes into a `shape_set`, and throws `invalid_object` for one that is not
// valid. `shape_reader` chooses the set for each type. The user's accessors run in the user's
// floating-point mode, and only the library's own arithmetic runs in the standard mode.

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>
#include <variant>

#include <boost/geometry/core/exterior_ring.hpp>
#include <boost/geometry/core/interior_rings.hpp>
#include <boost/range/begin.hpp>
#include <boost/range/end.hpp>

#include "pairscope/detail/objects/custom_set.hpp"
#include "pairscope/detail/objects/disk_set.hpp"
#include "pairscope/detail/objects/figure_set.hpp"
#include "pairscope/detail/objects/shape_kinds.hpp"
#include "pairscope/detail/objects/shape_list.hpp"
#include "pairscope/detail/objects/solid_set.hpp"

namespace pairscope::detail {

template <stored_number S, coordinate T>
PAIRSCOPE_INLINE S read_number(T value, const object_position& where) {
  require_finite(value, where);
  return static_cast<S>(widened(value));
}

template <stored_number S, adapted Point>
auto read_point(const Point& point, const object_position& where) {
  return [&]<std::size_t... Axis>(std::index_sequence<Axis...>) {
    return std::array{read_number<S>(boost::geometry::get<Axis>(point), where)...};
  }(std::make_index_sequence<boost::geometry::dimension<Point>::value>());
}

template <stored_number S, std::size_t D>
  requires(!adapted<std::array<double, D>>)
point_of<S, D> read_point(const std::array<double, D>& point, const object_position& where) {
  return for_axes<D>([&](std::size_t axis) { return read_number<S>(point[axis], where); });
}

/// What `read_point` takes.
template <class Point, std::size_t D>
concept plain_point =
    std::same_as<Point, std::array<double, D>> ||
    (tagged<Point, boost::geometry::point_tag> && boost::geometry::dimension<Point>::value == D);

/// A box's two corners, or a segment's two ends.
template <stored_number S, std::size_t D, adapted Geometry>
std::array<point_of<S, D>, 2> read_ends(const Geometry& geometry, const object_position& where) {
  const auto ends = corners_of<D>(geometry);
  if constexpr (tagged<Geometry, boost::geometry::box_tag>) require_valid(ends, where);
  const auto read = [&](const auto& end) {
    return for_axes<D>([&](std::size_t axis) { return read_number<S>(end[axis], where); });
  };
  return {read(ends.lo), read(ends.hi)};
}

template <stored_number S, coordinate T>
PAIRSCOPE_INLINE S read_radius(T radius, const object_position& where) {
  const auto wide = widened(radius);
  if (!is_finite(wide)) where.reject(is_nan(wide) ? "has a NaN radius" : "has an infinite radius");
  if (ordinal(wide) < ordinal(decltype(wide){})) where.reject("has a negative radius");
  return read_number<S>(radius, where);
}

template <class Range>
concept boost_range = requires(const Range& range) { boost::begin(range) != boost::end(range); };

template <boost_range Range, std::copy_constructible Visitor>
void for_each_of(const Range& range, const Visitor& visit) {
  for (auto at = boost::begin(range); at != boost::end(range); ++at) visit(*at);
}

/// A `figure_list`, or a `short_figure`, which takes only shapes of a fixed size.
template <class Figures>
concept figure_builder = requires(Figures& figures) { figures.end_chain(); };

/// Runs a step of a builder, in the standard mode unless the builder only copies numbers.
template <figure_builder Figures, callable Step>
PAIRSCOPE_INLINE void build_with(const Figures& /*figures*/, const Step& step) {
  if constexpr (requires { Figures::only_copies; }) {
    step();
  } else {
    in_standard_mode(step);
  }
}

/// Adds a geometry's chains to the figure being read. A ring's closure and orientation are taken
/// from its vertices, whatever its type declares.
template <figure_builder Figures, adapted Geometry, stored_number S = typename Figures::number>
void add_chains(Figures& figures, const Geometry& geometry, const object_position& where,
                bool is_hole = false) {
  namespace bg = boost::geometry;
  const auto add_vertex = [&](const auto& point) {
    figures.add_vertex(read_point<S>(point, where));
  };
  if constexpr (tagged<Geometry, bg::polygon_tag>) {
    add_chains(figures, bg::exterior_ring(geometry), where);
    for_each_of(bg::interior_rings(geometry),
                [&](const auto& ring) { add_chains(figures, ring, where, true); });
  } else if constexpr (tagged<Geometry, bg::ring_tag>) {
    for_each_of(geometry, add_vertex);
    build_with(figures, [&] { figures.end_ring(is_hole, where); });
  } else if constexpr (tagged_as_one_of<Geometry, bg::multi_point_tag, bg::multi_linestring_tag,
                                        bg::multi_polygon_tag>) {
    for_each_of(geometry, [&](const auto& part) { add_chains(figures, part, where); });
  } else {
    if constexpr (tagged<Geometry, bg::point_tag>) {
      add_vertex(geometry);
    } else if constexpr (tagged<Geometry, bg::segment_tag>) {
      for (const point_of<S>& end : read_ends<S, 2>(geometry, where)) figures.add_vertex(end);
    } else {
      for_each_of(geometry, add_vertex);
    }
    build_with(figures, [&] { figures.end_chain(); });
  }
}

template <figure_builder Figures, built_in_shape Geometry,
          stored_number S = typename Figures::number>
void append_one(Figures& figures, const Geometry& geometry, const object_position& where) {
  if constexpr (is_instance<Geometry, rounded>) {
    append_one(figures, geometry.shape, where);
    const S radius = read_radius<S>(geometry.radius, where);
    build_with(figures, [&] { figures.round_last(radius); });
  } else if constexpr (tagged<Geometry, boost::geometry::box_tag>) {
    const auto corners = read_ends<S, 2>(geometry, where);
    build_with(figures, [&] { figures.add_box(corners[0], corners[1], where); });
  } else if constexpr (adapted<Geometry>) {
    add_chains(figures, geometry, where);
    if constexpr (areal<Geometry>) {
      build_with(figures, [&] { figures.end_polygon(where); });
    } else {
      build_with(figures, [&] { figures.end_lines(where); });
    }
  } else {
    if constexpr (round_shape<Geometry>) {
      figures.add_vertex(read_point<S>(geometry.center, where));
    } else {
      figures.add_vertex(read_point<S>(geometry.first, where));
      figures.add_vertex(read_point<S>(geometry.second, where));
    }
    const S radius = read_radius<S>(geometry.radius, where);
    build_with(figures, [&] {
      figures.end_chain();
      figures.end_lines(where, radius);
    });
  }
}

/// The skeleton of a shape of space that has a fixed size. A point becomes a ball of this radius.
template <stored_number S, built_in_shape Geometry>
PAIRSCOPE_INLINE solid<S> read_skeleton(const Geometry& geometry, const S& radius,
                                        const object_position& where) {
  const auto flat = [](const point_of<S, 3>& a, const point_of<S, 3>& b, const point_of<S, 3>& c) {
    return in_standard_mode([&] { return solid<S>::triangle(a, b, c); });
  };
  if constexpr (is_centred<Geometry>) {
    return solid<S>::ball(read_point<S>(centre_of(geometry), where), radius);
  } else if constexpr (is_instance<Geometry, rounded>) {
    return read_skeleton(geometry.shape, radius, where);
  } else if constexpr (adapted<Geometry>) {
    const auto [from, to] = read_ends<S, 3>(geometry, where);
    return tagged<Geometry, boost::geometry::box_tag> ? solid<S>::box(from, to)
                                                      : flat(from, to, to);
  } else if constexpr (is_instance<Geometry, capsule>) {
    const std::array ends{read_point<S>(geometry.first, where),
                          read_point<S>(geometry.second, where)};
    return flat(ends[0], ends[1], ends[1]);
  } else {
    const std::array corners{read_point<S>(geometry.a, where), read_point<S>(geometry.b, where),
                             read_point<S>(geometry.c, where)};
    return flat(corners[0], corners[1], corners[2]);
  }
}

/// Adds the edges of a line, or the points of a multi-point. A line of no length is a box that is a
/// point.
template <stored_number S, built_in_shape Geometry>
void add_pieces(owned_solid<S>& shape, const Geometry& geometry, const object_position& where) {
  buffer<solid<S>>& pieces = shape.chain.pieces;
  if constexpr (is_instance<Geometry, rounded>) {
    add_pieces(shape, geometry.shape, where);
  } else if constexpr (tagged<Geometry, boost::geometry::point_tag>) {
    pieces.push_back(read_skeleton(geometry, shape.radius, where));
  } else if constexpr (tagged<Geometry, boost::geometry::linestring_tag>) {
    buffer<point_of<S, 3>> vertices;
    for_each_of(geometry,
                [&](const auto& point) { vertices.push_back(read_point<S>(point, where)); });
    in_standard_mode([&] {
      const auto* const past = std::unique(vertices.begin(), vertices.end());
      if (past - vertices.begin() == 1) pieces.push_back(solid<S>::box(vertices[0], vertices[0]));
      for (const auto* from = vertices.data(); past - from > 1; ++from)
        pieces.push_back(solid<S>::triangle(from[0], from[1], from[1]));
    });
  } else {
    for_each_of(geometry, [&](const auto& part) { add_pieces(shape, part, where); });
  }
}

template <stored_number S, built_in_shape Geometry>
owned_solid<S> read_solid(const Geometry& geometry, const object_position& where) {
  owned_solid<S> shape{.radius = read_radius<S>(radius_of(geometry), where)};
  if constexpr (has_fixed_size<Geometry>) {
    shape.lone = read_skeleton(geometry, shape.radius, where);
  } else {
    add_pieces(shape, geometry, where);
    in_standard_mode([&] { shape.chain.finish(); });
  }
  return shape;
}

template <stored_number S, built_in_shape Geometry>
void append_one(solid_set<S>& solids, const Geometry& geometry, const object_position& where) {
  if constexpr (has_fixed_size<Geometry>) {
    const S radius = read_radius<S>(radius_of(geometry), where);
    solids.add(read_skeleton(geometry, radius, where), radius);
  } else {
    solids.add(read_solid<S>(geometry, where));
  }
}

template <stored_number S, std::size_t D, built_in_shape Geometry>
PAIRSCOPE_INLINE void append_one(disk_set<S, D>& disks, const Geometry& geometry,
                                 const object_position& where) {
  disks.add(
      {read_point<S>(centre_of(geometry), where), read_radius<S>(radius_of(geometry), where)});
}

/// Returns `use(shape)`, for a shape or for the one that a variant holds.
template <built_in_shape Geometry, std::copy_constructible Use>
PAIRSCOPE_INLINE auto with_held(const Geometry& geometry, const object_position& where,
                                const Use& use) {
  if constexpr (is_instance<Geometry, std::variant>) {
    if (geometry.valueless_by_exception()) where.reject("is a variant with no value");
    return std::visit([&](const auto& held) { return with_held(held, where, use); }, geometry);
  } else {
    return use(geometry);
  }
}

template <shape_set Shapes, built_in_shape Geometry>
void append_shape(Shapes& shapes, const Geometry& geometry, const object_position& where) {
  with_held(geometry, where,
            [&](const auto& held) PAIRSCOPE_INLINE_LAMBDA { append_one(shapes, held, where); });
}

/// The `shape_set` that can hold any built-in shape of dimension `D`.
template <stored_number S, std::size_t D>
using mixed_set = std::conditional_t<D == 2, figure_set<S>, solid_set<S>>;

template <class Geometry>
struct shape_reader;

template <custom_shape Shape>
struct shape_reader<Shape> {
  using shapes = custom_set<Shape>;
  using list = shape_list<shapes>;

  static void append(list& objects, const Shape& shape, const object_position& where) {
    objects.shapes.add(shape, where);
  }
};

template <built_in_shape Geometry, shape_set Shapes>
struct built_in_reader {
  using shapes = Shapes;
  using list = shape_list<shapes>;

  static void append(list& objects, const Geometry& geometry, const object_position& where) {
    append_shape(objects.shapes, geometry, where);
  }
};

template <built_in_shape Geometry>
using ball_reader =
    built_in_reader<Geometry, disk_set<stored_for<Geometry>, dimension_of<Geometry>>>;

/// Whether an index keeps such shapes in a `disk_set`. Files hold points of the plane, and
/// variants, as they hold any mix.
template <class Geometry>
concept kept_as_ball =
    round_shape<Geometry> ||
    (is_centred<Geometry> && dimension_of<Geometry> == 3 && !is_instance<Geometry, std::variant>);

template <built_in_shape Geometry>
  requires(!custom_shape<Geometry>)
struct shape_reader<Geometry>
    : std::conditional_t<
          kept_as_ball<Geometry>, ball_reader<Geometry>,
          built_in_reader<Geometry, mixed_set<stored_for<Geometry>, dimension_of<Geometry>>>> {};

}  // namespace pairscope::detail
