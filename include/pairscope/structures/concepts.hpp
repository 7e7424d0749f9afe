#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/geometry/aabb.hpp"

// The roles that a policy fills. Each structure is built once from a span of items, which it
// copies. A search calls `visit(position in that span)` once for each match, in a repeatable order,
// and stops if that returns `false`. Searches are `const` and may run from many threads.

namespace pairscope {

/// How a search ended, and what it cost.
struct search_status {
  std::uint64_t nodes_visited = 0;
  bool stopped = false;  ///< Whether the visitor returned `false`.
};

/// Takes an item's position, and returns `void`, or `false` to stop the search.
template <class Visitor>
concept item_visitor = std::invocable<Visitor&, std::uint32_t>;

namespace detail {

template <class Structure, class Item>
concept structure_of =
    std::movable<Structure> && std::default_initializable<Structure> &&
    std::constructible_from<Structure, std::span<const Item>> && requires(const Structure& built) {
      { built.memory_usage() } -> std::convertible_to<std::size_t>;
    };

using any_visitor = bool (*)(std::uint32_t);

}  // namespace detail

/// Holds points. `report` visits those in a closed box.
template <class Structure, std::size_t D, class T = key>
concept range_structure =
    detail::structure_of<Structure, std::array<T, D>> &&
    requires(const Structure& built, const aabb<T, D>& range, detail::any_visitor visit) {
      { built.report(range, visit) } -> std::same_as<search_status>;
    };

/// Holds closed boxes. `stab` visits those that contain a point.
template <class Structure, std::size_t D, class T = key>
concept enclosure_structure =
    detail::structure_of<Structure, aabb<T, D>> &&
    requires(const Structure& built, const std::array<T, D>& point, detail::any_visitor visit) {
      { built.stab(point, visit) } -> std::same_as<search_status>;
    };

/// Holds closed boxes. `report` visits those with `lo <= probe.hi` and `hi >= probe.lo` on every
/// axis. The probe may be inverted on its last axis, which asks for the boxes that cover the whole
/// interval from `probe.hi` to `probe.lo` there.
template <class Structure, std::size_t D, class T = key>
concept intersection_structure =
    detail::structure_of<Structure, aabb<T, D>> &&
    requires(const Structure& built, const aabb<T, D>& probe, detail::any_visitor visit) {
      { built.report(probe, visit) } -> std::same_as<search_status>;
    };

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
