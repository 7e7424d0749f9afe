#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include "pairscope/detail/objects/read_shapes.hpp"
#include "pairscope/options.hpp"

namespace pairscope {

/// Throws `invalid_object`, with the position 0, if a `shape_index` with the default options would
/// refuse the shape. A build stops at the first bad shape, so call this on each shape to find them
/// all. O(m log m) for m vertices.
template <detail::built_in_shape Shape>
void validate(const Shape& shape) {
  if constexpr (detail::shape_kind<Shape>::is_readable()) {
    typename detail::shape_reader<Shape>::shapes alone{options()};
    detail::append_shape(alone, shape, {input_set::only, 0});
  }
}

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
