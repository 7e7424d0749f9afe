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
  using number = stored<decltype(Disk::radius)>;
  using list = disk_set<number>;

  static void append(list& disks, const Disk& disk, const object_position& where) {
    const auto center = read_point(disk.center, where);
    const auto radius = static_cast<number>(widened(disk.radius));
    if (is_nan(nearest(radius))) where.reject("has a NaN radius");
    if (!is_finite(nearest(radius))) where.reject("has an infinite radius");
    if (ordinal(nearest(radius)) < 0) where.reject("has a negative radius");
    disks.add({center, radius});
  }
};

template <areal Geometry>
  requires(!custom_shape<Geometry>)
struct shape_reader<Geometry> {
  using list = polygon_set<stored<coordinate_of<Geometry>>>;

  /// A ring's closure and orientation are taken from its vertices, whatever its type declares.
  static void append(list& polygons, const Geometry& geometry, const object_position& where) {
    add_rings(polygons, geometry, false, where);
    in_standard_mode([&] { polygons.end_polygon(where); });
  }

 private:
  template <areal Part>
  static void add_rings(list& polygons, const Part& part, bool is_hole,
                        const object_position& where) {
    namespace bg = boost::geometry;
    const auto for_each = [](const auto& range, const auto& visit) {
      for (auto at = boost::begin(range); at != boost::end(range); ++at) visit(*at);
    };
    if constexpr (tagged<Part, bg::ring_tag>) {
      for_each(part, [&](const auto& point) { polygons.add_vertex(read_point(point, where)); });
      in_standard_mode([&] { polygons.end_ring(is_hole, where); });
    } else if constexpr (tagged<Part, bg::polygon_tag>) {
      add_rings(polygons, bg::exterior_ring(part), false, where);
      for_each(bg::interior_rings(part),
               [&](const auto& ring) { add_rings(polygons, ring, true, where); });
    } else {
      for_each(part, [&](const auto& polygon) { add_rings(polygons, polygon, false, where); });
    }
  }
};

}  // namespace pairscope::detail
