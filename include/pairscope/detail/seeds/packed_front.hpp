#pragma once

// A *front* is a packed tree that is tried before a search structure of `policy::worst_case`. On
// ordinary input it is several times as quick. It gives up once it has spent a small budget, so the
// structure's bound still holds.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "pairscope/detail/trees/leaf_tree.hpp"
#include "pairscope/detail/trees/spatial_order.hpp"
#include "pairscope/policy.hpp"

namespace pairscope::detail {

/// The leaf layout of a structure's front, or `void` if the structure has no front.
template <reports_memory Structure>
struct front_lanes : std::type_identity<void> {};
template <std::size_t D>
struct front_lanes<range_tree<key, D>> : std::type_identity<point_lanes<key, D>> {};
template <std::size_t D>
struct front_lanes<point_enclosure<key, D>> : std::type_identity<box_lanes<key, D>> {};
template <std::size_t D>
struct front_lanes<segment_tree<key, D>> : std::type_identity<box_lanes<key, D>> {};

template <class Structure>
concept has_front = !std::same_as<typename front_lanes<Structure>::type, void>;

/// A front may visit 24 nodes, plus 8 for each leaf that has a match. So a front that gives up has
/// wasted O(1 + t) work, for t matches.
inline constexpr node_budget front_budget{24, 8};

/// Calls `visit(position in the tree)` for the items that meet the probe.
template <item_lanes Lanes, std::size_t D, std::predicate<std::uint32_t> Visitor>
search_status visit_items(const leaf_tree<key, D, Lanes>& tree, const key_box<D>& probe,
                          const Visitor& visit, node_budget budget = {}) {
  const auto visit_lanes = [&](std::size_t leaf, lane_mask hits) {
    while (hits != 0) {
      if (!visit(static_cast<std::uint32_t>(leaf * lane_count + pop_lane(hits)))) return false;
    }
    return true;
  };
  return tree.find(probe, visit_lanes, budget);
}

/// Searches the tree within `front_budget`. If that runs out, it calls `bounded`, the search with
/// the guarantee, which starts afresh. So an item may be visited twice.
template <item_lanes Lanes, std::size_t D, std::predicate<std::uint32_t> Visitor, callable Bounded>
search_status try_front(const leaf_tree<key, D, Lanes>& tree, const key_box<D>& probe,
                        const Visitor& visit, const Bounded& bounded) {
  bool goes_on = true;
  const search_status quick = visit_items(
      tree, probe, [&](std::uint32_t item) { return goes_on = visit(item); }, front_budget);
  if (!quick.stopped || !goes_on) return quick;
  search_status status = bounded();
  status.nodes_visited += quick.nodes_visited;
  return status;
}

/// The front of a structure. This general form, for structures that have none, holds nothing.
template <reports_memory Structure>
struct packed_front {
  template <search_item Item>
  static void index(std::span<const Item> /*items*/) {}

  template <std::size_t D, std::predicate<std::uint32_t> Visitor, callable Bounded>
  static search_status search(const key_box<D>& /*probe*/, const Visitor& /*visit*/,
                              const Bounded& bounded) {
    return bounded();
  }

  static void fields(field_visitor auto& /*visit*/) {}
};

template <reports_memory Structure>
  requires has_front<Structure>
struct packed_front<Structure> {
  using lanes = typename front_lanes<Structure>::type;
  static constexpr std::size_t dimension = box_of(typename lanes::item{}).lo.size();

  PAIRSCOPE_NOINLINE void index(std::span<const typename lanes::item> items) {
    order = spatial_order<dimension>(items.size(), lane_count,
                                     [&](std::size_t at) { return box_of(items[at]); });
    tree = leaf_tree<key, dimension, lanes>(items, {}, order.data());
  }

  template <std::predicate<std::uint32_t> Visitor, callable Bounded>
  search_status search(const key_box<dimension>& probe, const Visitor& visit,
                       const Bounded& bounded) const {
    return try_front(tree, probe, [&](std::uint32_t at) { return visit(order[at]); }, bounded);
  }

  void fields(field_visitor auto& visit) const { visit(order, tree); }

  buffer<std::uint32_t> order;
  leaf_tree<key, dimension, lanes> tree;
};

}  // namespace pairscope::detail
