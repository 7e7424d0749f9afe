#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include "pairscope/detail/exact/nearest.hpp"
#include "pairscope/detail/objects/read_figure.hpp"
#include "pairscope/geometry/disk.hpp"
#include "pairscope/results.hpp"

namespace pairscope {

/// Where two objects come closest, and their Euclidean distance. It takes any two of points,
/// segments, boxes, disks, rings, polygons and multi-polygons in the plane, or two 3D boxes.
///
/// `distance` is 0 exactly when the objects meet, and both points are then one that they share.
/// Else it is within 2^-50 of itself, held between the least and the greatest positive double. A
/// coordinate is within 2^-50 of its size plus the radii. Throws `invalid_object` for an empty or
/// bad object, with the position 0 or 1.
template <detail::measurable First, detail::measurable Second>
  requires(detail::dimension_of<First>() == detail::dimension_of<Second>())
[[nodiscard]] closest_points<detail::dimension_of<First>()> closest(const First& first,
                                                                    const Second& second) {
  const auto a = detail::read_figure(first, {input_set::only, 0});
  const auto b = detail::read_figure(second, {input_set::only, 1});
  return detail::in_standard_mode([&] { return detail::nearest_points(a, b); });
}

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
