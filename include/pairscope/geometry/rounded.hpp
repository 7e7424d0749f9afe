#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include "pairscope/detail/objects/adapt.hpp"
#include "pairscope/geometry/triangle.hpp"

namespace pairscope {

namespace detail {

/// Names the type of the radius for each shape that may be rounded.
template <class Shape>
struct radius_for {};
template <adapted Shape>
struct radius_for<Shape> {
  using type = coordinate_of<Shape>;
};
template <adapted Point>
struct radius_for<triangle<Point>> : radius_for<Point> {};

template <class Shape>
concept roundable = requires { typename radius_for<Shape>::type; };

}  // namespace detail

/// The points within `radius` of a shape, such as a pad with round corners or a track along the
/// chords of an arc. `Shape` is any Cartesian Boost.Geometry point, segment, linestring or box,
/// a ring or polygon in the plane, a multi form of one of those, or a `triangle`. With a radius of
/// 0 it is `shape`.
template <detail::roundable Shape>
struct rounded {
  Shape shape;
  typename detail::radius_for<Shape>::type radius;
};

template <detail::roundable Shape, coordinate Radius>
rounded(Shape, Radius) -> rounded<Shape>;

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
