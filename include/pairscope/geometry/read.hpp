#pragma once

#include <cstddef>

#include "pairscope/errors.hpp"
#include "pairscope/geometry/aabb.hpp"
#include "pairscope/geometry/adapt.hpp"
#include "pairscope/geometry/validate.hpp"
#include "pairscope/support/buffer.hpp"

// Copies users' boxes, segments and windows into wide coordinates, once they prove valid.

namespace pairscope::detail {

template <std::size_t D, readable<boost::geometry::box_tag, D> Box>
struct box_reader {
  using list = buffer<aabb<wide_coordinate_of<Box>, D>>;

  static void append(list& boxes, const Box& geometry, const object_position& where) {
    const auto box = corners_of<D>(geometry);
    require_valid(box, where);
    boxes.push_back(box);
  }
};

template <readable<boost::geometry::segment_tag, 2> Segment>
struct segment_reader {
  using list = buffer<aabb<wide_coordinate_of<Segment>, 2>>;

  static void append(list& boxes, const Segment& geometry, const object_position& where) {
    const auto ends = corners_of<2>(geometry);
    require_finite(ends, where);
    if (ends.lo[0] != ends.hi[0] && ends.lo[1] != ends.hi[1]) {
      where.reject("is a slanted segment: only horizontal and vertical ones can be indexed");
    }
    boxes.push_back(hull(point_box(ends.lo), point_box(ends.hi)));
  }
};

template <std::size_t D, readable<boost::geometry::box_tag, D> Window>
aabb<wide_coordinate_of<Window>, D> read_window(const Window& geometry) {
  const auto window = corners_of<D>(geometry);
  require_window(window);
  return window;
}

}  // namespace pairscope::detail
