#pragma once

#include <concepts>

#include <boost/geometry/core/exterior_ring.hpp>
#include <boost/geometry/core/interior_rings.hpp>
#include <boost/geometry/core/point_type.hpp>
#include <boost/range/begin.hpp>
#include <boost/range/end.hpp>

#include "pairscope/detail/objects/custom_set.hpp"
#include "pairscope/detail/objects/disk_set.hpp"
#include "pairscope/detail/objects/polygon_set.hpp"
#include "pairscope/geometry/disk.hpp"

// Copies users' shapes into a `shape_set`, once they prove valid.

namespace pairscope::detail {

template <class Geometry>
concept any_disk = requires(const Geometry& geometry) {
  { disk{geometry} } -> std::same_as<Geometry>;
};

template <class Geometry>
concept areal =
    tagged<Geometry, boost::geometry::ring_tag> || tagged<Geometry, boost::geometry::polygon_tag> ||
    tagged<Geometry, boost::geometry::multi_polygon_tag>;

template <class Geometry>
concept has_shape_traits = requires { sizeof(shape_traits<Geometry>); };

/// True for a shape that can be read; for any other type, one compile error that gives the cause.
template <class Geometry>
constexpr bool require_shape() {
  namespace bg = boost::geometry;
  if constexpr (has_shape_traits<Geometry>) {
    static_assert(custom_shape<Geometry>,
                  "pairscope: a custom shape must be copyable, and its shape_traits need "
                  "bounds(shape) and meet(a, b, window, touching)");
    return custom_shape<Geometry>;
  } else if constexpr (any_disk<Geometry>) {
    return require_readable<decltype(Geometry::center), bg::point_tag, 2>();
  } else if constexpr (areal<Geometry>) {
    return require_readable<typename bg::point_type<Geometry>::type, bg::point_tag, 2>();
  } else {
    static_assert(areal<Geometry>,
                  "pairscope: shape_index takes disks and Boost.Geometry rings, polygons and "
                  "multi-polygons; for another type, specialise shape_traits or pass a projection");
    return false;
  }
}

template <adapted Point>
point_of<stored<coordinate_of<Point>>> read_point(const Point& point,
                                                  const object_position& where) {
  using number = stored<coordinate_of<Point>>;
  const coordinate_of<Point> x = boost::geometry::get<0>(point);
  const coordinate_of<Point> y = boost::geometry::get<1>(point);
  require_finite(x, where);
  require_finite(y, where);
  return {static_cast<number>(widened(x)), static_cast<number>(widened(y))};
}

template <coordinate T>
stored<T> read_radius(T radius, const object_position& where) {
  const auto wide = widened(radius);
  if (!is_finite(wide)) where.reject(is_nan(wide) ? "has a NaN radius" : "has an infinite radius");
  if (ordinal(wide) < ordinal(decltype(wide){})) where.reject("has a negative radius");
  return static_cast<stored<T>>(wide);
}

template <class Range>
concept boost_range = requires(const Range& range) { boost::begin(range) != boost::end(range); };

template <boost_range Range, std::copy_constructible Visitor>
void for_each_of(const Range& range, const Visitor& visit) {
  for (auto at = boost::begin(range); at != boost::end(range); ++at) visit(*at);
}

/// Calls `visit(ring, is_hole)`, for each shell before its holes.
template <areal Geometry, std::copy_constructible Visitor>
void for_each_ring(const Geometry& geometry, const Visitor& visit) {
  namespace bg = boost::geometry;
  if constexpr (tagged<Geometry, bg::ring_tag>) {
    visit(geometry, false);
  } else if constexpr (tagged<Geometry, bg::polygon_tag>) {
    visit(bg::exterior_ring(geometry), false);
    for_each_of(bg::interior_rings(geometry), [&](const auto& ring) { visit(ring, true); });
  } else {
    for_each_of(geometry, [&](const auto& polygon) { for_each_ring(polygon, visit); });
  }
}

template <class Geometry>
struct shape_reader;

template <custom_shape Shape>
struct shape_reader<Shape> {
  using list = custom_set<Shape>;

  static void append(list& shapes, const Shape& shape, const object_position& where) {
    shapes.add(shape, where);
  }
};

template <any_disk Disk>
  requires(!custom_shape<Disk>)
struct shape_reader<Disk> {
  using list = disk_set<stored<decltype(Disk::radius)>>;

  static void append(list& disks, const Disk& disk, const object_position& where) {
    disks.add({read_point(disk.center, where), read_radius(disk.radius, where)});
  }
};

template <areal Geometry>
  requires(!custom_shape<Geometry>)
struct shape_reader<Geometry> {
  using list = polygon_set<stored<coordinate_of<Geometry>>>;

  /// A ring's closure and orientation are taken from its vertices, whatever its type declares.
  static void append(list& polygons, const Geometry& geometry, const object_position& where) {
    for_each_ring(geometry, [&](const auto& ring, bool is_hole) {
      for_each_of(ring, [&](const auto& point) { polygons.add_vertex(read_point(point, where)); });
      in_standard_mode([&] { polygons.end_ring(is_hole, where); });
    });
    in_standard_mode([&] { polygons.end_polygon(where); });
  }
};

}  // namespace pairscope::detail
