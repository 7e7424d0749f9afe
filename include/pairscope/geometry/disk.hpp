#pragma once

#include "pairscope/support/hide_macros.hpp"

#include "pairscope/geometry/adapt.hpp"

namespace pairscope {

/// The points within `radius` of `center`, which is any Cartesian 2D Boost.Geometry point.
/// A disk of radius 0 is a point, and has no interior.
template <detail::adapted Point>
struct disk {
  Point center;
  detail::coordinate_of<Point> radius;
};

template <detail::adapted Point, coordinate Radius>
disk(Point, Radius) -> disk<Point>;

}  // namespace pairscope

#include "pairscope/support/restore_macros.hpp"
