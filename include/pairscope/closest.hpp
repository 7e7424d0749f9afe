#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <cstddef>

#include "pairscope/detail/exact/nearest.hpp"
#include "pairscope/detail/objects/read_shapes.hpp"
#include "pairscope/results.hpp"

namespace pairscope {

/// Where two objects come closest, and their Euclidean distance. It takes any two of the built-in
/// shapes of `shape_index` that have the same dimension. Polygons are taken as drawn.
///
/// `distance` is 0 exactly when the objects meet, and both points are then one that they share.
/// Otherwise its relative error is at most 2^-50, and it is clamped to the range of positive
/// doubles. The error of a coordinate is at most 2^-50 of the sum of its magnitude and the radii.
/// Throws `invalid_object` for an empty or bad object, with the position 0 or 1.
template <detail::built_in_shape First, detail::built_in_shape Second>
  requires(detail::dimension_of<First> == detail::dimension_of<Second>)
[[nodiscard]] closest_points<detail::dimension_of<First>> closest(const First& first,
                                                                  const Second& second) {
  static_assert(detail::shape_kind<First>::is_readable() &&
                detail::shape_kind<Second>::is_readable());
  detail::mixed_set<detail::real, detail::dimension_of<First>> both(
      options{.strict_polygons = false});
  detail::append_shape(both, first, {input_set::only, 0});
  detail::append_shape(both, second, {input_set::only, 1});
  return detail::in_standard_mode([&] {
    for (std::size_t at = 0; at < 2; ++at) {
      if (!detail::is_empty(both.bounds(at))) continue;
      detail::object_position{input_set::only, at}.reject("is empty, so nothing is closest to it");
    }
    return detail::nearest_points(both[0], both[1]);
  });
}

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
