#pragma once

// Fetches the objects of an index by their ids, for `closest`. It names the engines' types without
// including them, so that a program with no index does not parse one.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "pairscope/detail/objects/lone_shape.hpp"

namespace pairscope::detail {

struct index_access;

/// The backend of an index. Argument-dependent lookup finds `backend_behind` in `members.hpp`.
template <std::destructible Index>
using kept_in = decltype(backend_behind(std::declval<const Index*>()));

template <class List>
inline constexpr bool holds_custom_shapes = false;
template <custom_shape Shape>
inline constexpr bool holds_custom_shapes<shape_list<custom_set<Shape>>> = true;

/// An engine or an `editable` whose objects are built-in shapes.
template <class Index>
concept shape_keeper =
    requires { typename kept_in<Index>; } && !holds_custom_shapes<typename kept_in<Index>::list>;

template <shape_keeper Index>
inline constexpr std::size_t kept_dimension = kept_in<Index>::dimension;

/// The object with this id, or a view of it. `set` is ignored if the index has only one. Needs the
/// standard mode.
template <shape_keeper Index, std::same_as<index_access> Access = index_access>
auto stored_object(const Index& index, input_set set, std::uint32_t id) {
  const auto* const backend = Access::backend(index);
  if (backend == nullptr || backend->colour_count() < 2) set = input_set::only;
  const std::uint32_t slot = Access::checked_slot(index, set, id);
  const auto object = backend->object_at(slot);
  const object_position where{set, id};
  require_points(object, where);
  if constexpr (requires { backend->objects().has_lost_boxes; }) {
    if (backend->objects().has_lost_boxes && object == decltype(object){})
      where.reject("is flat, and a file of format 1 did not keep its place; build the index again");
  }
  return object;
}

}  // namespace pairscope::detail
