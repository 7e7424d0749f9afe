#pragma once

// The reader of the four axis-aligned engines. It validates each of the user's boxes or segments,
// and appends it to a `box_list`.

#include <algorithm>
#include <cstddef>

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
    objects.boxes.push_back(read(geometry, where));
  }

  PAIRSCOPE_INLINE static aabb<wide_coordinate_of<Geometry>, D> read(const Geometry& geometry,
                                                                     const object_position& where) {
    auto box = corners_of<D>(geometry);
    if constexpr (are_segments) {
      require_finite(box, where);
      std::size_t long_axes = 0;
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis) {
        // No branch depends on which way a segment points.
        const auto from = ordinal(box.lo[axis]);
        const auto to = ordinal(box.hi[axis]);
        long_axes += from != to ? 1 : 0;
        box.lo[axis] = from_ordinal<wide_coordinate_of<Geometry>>(std::min(from, to));
        box.hi[axis] = from_ordinal<wide_coordinate_of<Geometry>>(std::max(from, to));
      }
      if (long_axes > 1) {
        where.reject("is a slanted segment: only horizontal and vertical ones can be indexed");
      }
    } else {
      require_valid(box, where);
    }
    return box;
  }
};

}  // namespace pairscope::detail
