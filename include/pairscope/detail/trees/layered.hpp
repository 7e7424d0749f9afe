#pragma once

// What the multi-level trees share: `range_tree`, `segment_tree` and `point_enclosure`. The items
// are stored once, sorted by their low end on the last axis. A layer lists only its *members*,
// which are positions in that array, in rising order, so every list is sorted on the last axis at
// no cost.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/support/groups.hpp"
#include "pairscope/detail/support/sort.hpp"
#include "pairscope/detail/trees/checked_items.hpp"
#include "pairscope/structures/concepts.hpp"

namespace pairscope::detail {

/// The state of one search, which each layer passes to the next.
template <search_item Item>
struct layer_search {
  using box = decltype(box_of(Item{}));

  std::span<const Item> items;
  box probe;
  function_ref<bool(std::uint32_t)> visit;
  std::uint64_t nodes_visited = 0;

  /// Visits the member if it meets the probe.
  [[nodiscard]] bool test(std::uint32_t member) const {
    return !meets(box_of(items[member]), probe) || visit(member);
  }

  [[nodiscard]] bool scan(member_span members) {
    ++nodes_visited;
    for (const std::uint32_t member : members) {
      if (!test(member)) return false;
    }
    return true;
  }
};

template <class Layer, class Item>
concept layer_of = std::constructible_from<Layer, std::span<const Item>, member_span> &&
                   requires(const Layer& layer, layer_search<Item>& search) {
                     { layer.search(search) } -> std::same_as<bool>;
                   };

/// The items, and the first layer over them.
template <search_item Item, layer_of<Item> Layer>
class layered {
 public:
  layered() = default;

  /// Throws `invalid_object` for an item that is inverted or not finite.
  explicit layered(std::span<const Item> items) {
    items_.reserve(checked_items(items).size());
    positions_.reserve(items.size());
    const auto last_low = [&](std::size_t index) { return box_of(items[index]).lo.back(); };
    for (const auto& item : sorted_by(items.size(), last_low)) {
      items_.push_back(items[item.index]);
      positions_.push_back(item.index);
    }
    root_ = Layer(items_, first_numbers(items.size()));
  }

  [[nodiscard]] std::size_t size() const noexcept { return items_.size(); }
  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(items_, positions_, root_); }

  void fields(field_visitor auto& visit) const { visit(items_, positions_, root_); }

 protected:
  template <item_visitor Visitor>
  search_status search(const typename layer_search<Item>::box& probe, Visitor& visit) const {
    if (items_.empty()) return {};
    const auto visit_member = [&](std::uint32_t member) {
      return proceed(visit, positions_[member]);
    };
    layer_search<Item> walk{items_, probe, visit_member};
    const bool finished = root_.search(walk);
    return {walk.nodes_visited, !finished};
  }

 private:
  buffer<Item> items_;
  buffer<std::uint32_t> positions_;
  Layer root_;
};

}  // namespace pairscope::detail
