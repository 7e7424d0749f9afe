#pragma once

#include <cstddef>
#include <utility>

#include "pairscope/errors.hpp"
#include "pairscope/geometry/aabb.hpp"
#include "pairscope/geometry/adapt.hpp"
#include "pairscope/geometry/number_bits.hpp"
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
    auto ends = corners_of<2>(geometry);
    require_finite(ends, where);
    std::size_t long_axes = 0;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      if (ordinal(ends.lo[axis]) != ordinal(ends.hi[axis])) ++long_axes;
      if (ordinal(ends.lo[axis]) > ordinal(ends.hi[axis])) std::swap(ends.lo[axis], ends.hi[axis]);
    }
    if (long_axes == 2) {
      where.reject("is a slanted segment: only horizontal and vertical ones can be indexed");
    }
    boxes.push_back(ends);
  }
};

template <std::size_t D, readable<boost::geometry::box_tag, D> Window>
aabb<wide_coordinate_of<Window>, D> read_window(const Window& geometry) {
  const auto window = corners_of<D>(geometry);
  require_window(window);
  return window;
}

}  // namespace pairscope::detail
