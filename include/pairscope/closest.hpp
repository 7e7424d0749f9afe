#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <cstddef>
#include <variant>

#include "pairscope/detail/engine/stored_object.hpp"
#include "pairscope/detail/exact/nearest.hpp"
#include "pairscope/detail/objects/lone_shape.hpp"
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
  using number = detail::stored_for<std::variant<First, Second>>;
  using held = detail::lone_shape<number, detail::dimension_of<First>>;
  const held own(first, {input_set::only, 0});
  const held other(second, {input_set::only, 1});
  return detail::in_standard_mode([&] {
    const auto& a = own.view();
    const auto& b = other.view();
    detail::require_points(a, {input_set::only, 0});
    detail::require_points(b, {input_set::only, 1});
    return detail::nearest_points(a, b);
  });
}

/// `closest` of two objects of any engine or `editable` of built-in shapes, whatever its
/// clearances. With two sets, `ids.first` is of the first set. It copies neither object, and
/// searches a large shape through its tree. An unknown id throws `std::out_of_range`, and an empty
/// shape `invalid_object`.
template <detail::shape_keeper Index>
[[nodiscard]] closest_points<detail::kept_dimension<Index>> closest(const Index& index,
                                                                    id_pair ids) {
  return detail::in_standard_mode([&] {
    const auto& a = detail::stored_object(index, input_set::first, ids.first);
    const auto& b = detail::stored_object(index, input_set::second, ids.second);
    return detail::nearest_points(a, b);
  });
}

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
