#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include "pairscope/detail/objects/adapt.hpp"

namespace pairscope {

/// A filled triangle between any Cartesian 3D Boost.Geometry points. Its interior is the triangle
/// less its edges. One that has collapsed is the segment or the point that it covers.
template <detail::adapted Point>
struct triangle {
  Point a;
  Point b;
  Point c;
};

template <detail::adapted Point>
triangle(Point, Point, Point) -> triangle<Point>;

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
