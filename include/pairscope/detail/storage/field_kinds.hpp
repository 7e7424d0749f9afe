#pragma once

// The kinds of field that `search_writer` and `search_reader` tell apart as they walk a structure's
// `fields`.

#include <array>
#include <cstddef>
#include <type_traits>

#include "pairscope/detail/support/buffer.hpp"
#include "pairscope/geometry/aabb.hpp"

namespace pairscope::detail {

/// Whether every byte of a type is part of its value, so that it can be written as it is. Other
/// types are written field by field.
template <class T>
inline constexpr bool is_plain =
    std::is_floating_point_v<T> ||
    (std::has_unique_object_representations_v<T> && !std::is_pointer_v<T>);
template <class T, std::size_t Size>
inline constexpr bool is_plain<std::array<T, Size>> = is_plain<T>;
template <coordinate T, std::size_t D>
inline constexpr bool is_plain<aabb<T, D>> = true;

template <class T>
inline constexpr bool is_buffer = false;
template <class Element>
inline constexpr bool is_buffer<buffer<Element>> = true;

/// A structure with pointers, which has `save` and `load` members to write and read it without
/// them.
template <class T>
concept saves_itself = requires(const T& whole, any_field_visitor& visit) { whole.save(visit); };

}  // namespace pairscope::detail
