#pragma once

#include <cstddef>

#include "pairscope/detail/exact/figure.hpp"
#include "pairscope/detail/objects/read_shapes.hpp"

// Copies a user's geometry for `closest`, once it proves valid. It needs no standard mode.

namespace pairscope::detail {

template <class Geometry>
concept measurable =
    readable<Geometry, boost::geometry::box_tag, 3> ||
    readable<Geometry, boost::geometry::box_tag, 2> ||
    readable<Geometry, boost::geometry::segment_tag, 2> ||
    readable<Geometry, boost::geometry::point_tag, 2> ||
    (any_disk<Geometry> && readable<decltype(Geometry::center), boost::geometry::point_tag, 2>) ||
    (areal<Geometry> &&
     readable<typename boost::geometry::point_type<Geometry>::type, boost::geometry::point_tag, 2>);

template <measurable Geometry>
constexpr std::size_t dimension_of() {
  return readable<Geometry, boost::geometry::box_tag, 3> ? 3 : 2;
}

template <readable<boost::geometry::box_tag, 3> Box>
real_corners<3> read_figure(const Box& geometry, const object_position& where) {
  const auto box = corners_of<3>(geometry);
  require_valid(box, where);
  return {{real(box.lo[0]), real(box.lo[1]), real(box.lo[2])},
          {real(box.hi[0]), real(box.hi[1]), real(box.hi[2])}};
}

template <measurable Geometry>
  requires(dimension_of<Geometry>() == 2)
figure read_figure(const Geometry& geometry, const object_position& where) {
  namespace bg = boost::geometry;
  figure made;
  const auto vertex_of = [&](const auto& point) {
    const auto [x, y] = read_point(point, where);
    return real_point{x, y};
  };
  if constexpr (any_disk<Geometry>) {
    made.end_ring({vertex_of(geometry.center)});
    made.radius = read_radius(geometry.radius, where);
  } else if constexpr (tagged<Geometry, bg::point_tag>) {
    made.end_ring({vertex_of(geometry)});
    made.is_box = true;
  } else if constexpr (areal<Geometry>) {
    for_each_ring(geometry, [&](const auto& ring, bool is_hole) {
      if (!is_hole) made.end_area();
      buffer<real_point> vertices;
      for_each_of(ring, [&](const auto& point) { vertices.push_back(vertex_of(point)); });
      made.end_ring(vertices);
    });
    made.end_area();
    if (made.edges.empty()) where.reject("is empty, so nothing is closest to it");
  } else {
    const auto ends = corners_of<2>(geometry);
    const real_box box(ends);
    if constexpr (tagged<Geometry, bg::box_tag>) {
      require_valid(ends, where);
      made.end_ring({box.lo, {box.hi[0], box.lo[1]}, box.hi, {box.lo[0], box.hi[1]}});
      made.end_area();
    } else {
      require_finite(ends, where);
      made.end_ring({box.lo, box.hi});
    }
    made.is_box = tagged<Geometry, bg::box_tag> || ordinal(ends.lo[0]) == ordinal(ends.hi[0]) ||
                  ordinal(ends.lo[1]) == ordinal(ends.hi[1]);
  }
  return made;
}

}  // namespace pairscope::detail
