#pragma once

// The reader of the four axis-aligned engines. It validates each of the user's boxes or segments,
// and appends it to a `box_list`.

#include <cstddef>
#include <utility>

#include "pairscope/detail/objects/adapt.hpp"
#include "pairscope/detail/objects/box_list.hpp"
#include "pairscope/detail/support/validate.hpp"

namespace pairscope::detail {

/// A segment is stored as the box around it, whichever way it points.
template <adapted Geometry, std::size_t D>
struct box_reader {
  static constexpr bool are_segments = tagged<Geometry, boost::geometry::segment_tag>;
  using list = box_list<wide_coordinate_of<Geometry>, D, are_segments>;

  static void append(list& objects, const Geometry& geometry, const object_position& where) {
    auto box = corners_of<D>(geometry);
    if constexpr (are_segments) {
      require_finite(box, where);
      std::size_t long_axes = 0;
      for (std::size_t axis = 0; axis < D; ++axis) {
        if (ordinal(box.lo[axis]) != ordinal(box.hi[axis])) ++long_axes;
        if (ordinal(box.lo[axis]) > ordinal(box.hi[axis])) std::swap(box.lo[axis], box.hi[axis]);
      }
      if (long_axes > 1) {
        where.reject("is a slanted segment: only horizontal and vertical ones can be indexed");
      }
    } else {
      require_valid(box, where);
    }
    objects.boxes.push_back(box);
  }
};

}  // namespace pairscope::detail
