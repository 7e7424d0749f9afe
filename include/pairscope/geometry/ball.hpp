#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include "pairscope/detail/objects/adapt.hpp"

namespace pairscope {

/// The points within `radius` of `center`, which is any Cartesian 3D Boost.Geometry point.
/// A ball of radius 0 is a point, and has no interior.
template <detail::adapted Point>
struct ball {
  Point center;
  detail::coordinate_of<Point> radius;
};

template <detail::adapted Point, coordinate Radius>
ball(Point, Radius) -> ball<Point>;

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
