#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <concepts>
#include <stdexcept>

#include "pairscope/detail/exact/solid_depth.hpp"
#include "pairscope/detail/objects/lone_shape.hpp"

// The *depth* of two convex shapes is the length of the shortest move that leaves them at most
// touching. It is 0 for shapes that are apart, that only touch, or that lie in one plane in space.
// These functions take points, segments, boxes, triangles, disks, balls, capsules, `rounded` forms
// of those and variants of them. A bad shape throws `invalid_object`, with the position 0 or 1.

namespace pairscope {

namespace detail {

/// Returns `ask(pair)`, in the standard mode.
template <built_in_shape First, built_in_shape Second, std::invocable<const convex_pair&> Question>
auto ask_of_convex(const First& first, const Second& second, const Question& ask) {
  static_assert(shape_kind<First>::is_readable() && shape_kind<Second>::is_readable());
  static_assert(
      has_fixed_size<First> && has_fixed_size<Second>,
      "pairscope: a depth is for convex shapes, and not for lines, polygons or multi forms");
  const lone_shape<real, dimension_of<First>> own(first, {input_set::only, 0});
  const lone_shape<real, dimension_of<First>> other(second, {input_set::only, 1});
  return in_standard_mode([&] { return ask(convex_pair(own.view(), other.view())); });
}

}  // namespace detail

/// Whether the depth is greater than `limit`, exactly. It is meant for `options::keep`, to tell a
/// clash from a wall that stands on a slab. A NaN throws `std::invalid_argument`.
template <detail::built_in_shape First, detail::built_in_shape Second>
  requires(detail::dimension_of<First> == detail::dimension_of<Second>)
[[nodiscard]] bool deeper_than(const First& first, const Second& second, double limit) {
  if (detail::is_nan(limit))
    detail::fail(std::invalid_argument("pairscope: the limit of a depth is NaN"));
  return detail::ask_of_convex(first, second, [&](const detail::convex_pair& pair) {
    return limit < 0 || (limit < detail::infinity && pair.is_deeper_than(limit));
  });
}

/// The depth. It is 0 exactly when the true one is. Otherwise its relative error is at most 2^-50,
/// and it is clamped to the range of positive doubles.
template <detail::built_in_shape First, detail::built_in_shape Second>
  requires(detail::dimension_of<First> == detail::dimension_of<Second>)
[[nodiscard]] double depth(const First& first, const Second& second) {
  return detail::ask_of_convex(first, second,
                               [](const detail::convex_pair& pair) { return pair.depth(); });
}

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
