#pragma once

// The bounds of boxes, segments, points, disks and balls, straight from the user's objects. Copying
// each to a list first would be a fifth of the time of `one_pass`. Whatever is unusual or not valid
// is left to that slower way.

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <utility>

#include "pairscope/detail/objects/read_boxes.hpp"
#include "pairscope/detail/objects/read_shapes.hpp"

namespace pairscope::detail {

/// Half the clearance, which must be exact, and whether boxes need an interior to meet anything.
struct quick_rules {
  double growth;
  bool needs_interior;
};

template <wide_coordinate T>
PAIRSCOPE_INLINE bool is_a_double([[maybe_unused]] T value) {
  if constexpr (std::integral<T>) return magnitude_of(value) >> 53 == 0;
  return true;
}

/// Each of these writes an object's low corner and then its high one, or returns false. They need
/// the standard mode. The ends of a box are rounded once, which keeps their order.
template <adapted Geometry, std::size_t D>
PAIRSCOPE_INLINE bool quick_bounds(box_reader<Geometry, D> reader, const Geometry& geometry,
                                   quick_rules rules, double* ends) {
  const auto corners = corners_of<D>(geometry);
  PAIRSCOPE_UNROLL
  for (std::size_t axis = 0; axis < D; ++axis) {
    if (!is_a_double(corners.lo[axis]) || !is_a_double(corners.hi[axis])) return false;
    const auto from = static_cast<double>(corners.lo[axis]);
    const auto to = static_cast<double>(corners.hi[axis]);
    const double length = reader.are_segments ? std::abs(to - from) : to - from;
    const bool is_valid = length >= 0 && length <= std::numeric_limits<double>::max();
    if (!is_valid) return false;
    if (!reader.are_segments && rules.needs_interior && length == 0) return false;
    ends[axis] = (reader.are_segments ? std::min(from, to) : from) - rules.growth;
    ends[D + axis] = (reader.are_segments ? std::max(from, to) : to) + rules.growth;
  }
  return true;
}

template <centred_shape Geometry>
  requires(!is_instance<Geometry, std::variant>)
PAIRSCOPE_INLINE bool quick_bounds(ball_reader<Geometry> /*reader*/, const Geometry& ball,
                                   quick_rules rules, double* ends) {
  constexpr std::size_t dimension = dimension_of<Geometry>;
  const auto radius = widened(radius_of(ball));
  const double reach = rounded_up_sum(static_cast<double>(radius), rules.growth);
  const auto put = [&](std::size_t axis, auto centre) PAIRSCOPE_INLINE_LAMBDA {
    const double low = ends[axis] = static_cast<double>(centre) - reach;
    const double high = ends[dimension + axis] = static_cast<double>(centre) + reach;
    return is_a_double(centre) && high - low <= std::numeric_limits<double>::max();
  };
  return radius >= decltype(radius){} &&
         [&]<std::size_t... Axis>(std::index_sequence<Axis...>) PAIRSCOPE_INLINE_LAMBDA {
           return (put(Axis, widened(boost::geometry::get<Axis>(centre_of(ball)))) && ...);
         }(std::make_index_sequence<dimension>());
}

}  // namespace pairscope::detail
