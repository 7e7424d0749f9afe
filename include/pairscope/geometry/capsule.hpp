#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include "pairscope/detail/objects/adapt.hpp"

namespace pairscope {

/// The points within `radius` of a segment, such as a track of a circuit board or a pipe. `Point`
/// is any Cartesian 2D or 3D Boost.Geometry point. The ends may be equal. With a radius of 0 it is
/// the segment.
template <detail::adapted Point>
struct capsule {
  Point first;
  Point second;
  detail::coordinate_of<Point> radius;
};

template <detail::adapted Point, coordinate Radius>
capsule(Point, Point, Radius) -> capsule<Point>;

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
