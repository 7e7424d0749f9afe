#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>

#include "pairscope/errors.hpp"
#include "pairscope/geometry/aabb.hpp"
#include "pairscope/geometry/adapt.hpp"
#include "pairscope/support/memory.hpp"

// Validates boxes, segments and windows, and copies them into wide coordinates.

namespace pairscope::detail {

inline std::string axis_name(std::size_t axis) { return {static_cast<char>('x' + axis)}; }

template <coordinate T>
void require_finite(T value, const object_position& where) {
  if constexpr (std::floating_point<T>) {
    if (std::isfinite(value)) return;
    where.reject(std::isnan(value) ? "has a NaN coordinate" : "has an infinite coordinate");
  }
}

template <std::size_t D, adapted Geometry>
aabb<wide_coordinate_of<Geometry>, D> finite_corners_of(const Geometry& geometry,
                                                        const object_position& where) {
  const auto corners = corners_of<D>(geometry);
  for (std::size_t axis = 0; axis < D; ++axis) {
    require_finite(corners.lo[axis], where);
    require_finite(corners.hi[axis], where);
  }
  return corners;
}

template <std::size_t D, readable<boost::geometry::box_tag, D> Box>
struct box_reader {
  using list = buffer<aabb<wide_coordinate_of<Box>, D>>;

  static void append(list& boxes, const Box& geometry, const object_position& where) {
    const auto box = finite_corners_of<D>(geometry, where);
    for (std::size_t axis = 0; axis < D; ++axis) {
      if (box.lo[axis] > box.hi[axis]) {
        where.reject("is an inverted box: its low " + axis_name(axis) + " is above its high one");
      }
    }
    boxes.push_back(box);
  }
};

template <readable<boost::geometry::segment_tag, 2> Segment>
struct segment_reader {
  using list = buffer<aabb<wide_coordinate_of<Segment>, 2>>;

  static void append(list& boxes, const Segment& geometry, const object_position& where) {
    const auto ends = finite_corners_of<2>(geometry, where);
    if (ends.lo[0] != ends.hi[0] && ends.lo[1] != ends.hi[1]) {
      where.reject("is a slanted segment: only horizontal and vertical ones can be indexed");
    }
    boxes.push_back(hull(point_box(ends.lo), point_box(ends.hi)));
  }
};

[[noreturn]] inline void reject_window(bool inverted, std::size_t axis) {
  throw std::invalid_argument(inverted ? "pairscope: the window is inverted: its low " +
                                             axis_name(axis) + " is above its high one"
                                       : "pairscope: the window has a NaN " + axis_name(axis));
}

template <std::size_t D, readable<boost::geometry::box_tag, D> Window>
aabb<wide_coordinate_of<Window>, D> read_window(const Window& geometry) {
  const auto window = corners_of<D>(geometry);
  for (std::size_t axis = 0; axis < D; ++axis) {
    if (!(window.lo[axis] <= window.hi[axis])) {
      reject_window(window.lo[axis] > window.hi[axis], axis);
    }
  }
  return window;
}

}  // namespace pairscope::detail
