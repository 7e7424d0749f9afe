#pragma once

// The objects in spatial order, as the dense core takes them. An object's *rank*, which the code
// calls its `number`, is its position along a space-filling curve among the objects at hand.

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/objects/input_sets.hpp"
#include "pairscope/detail/trees/leaf_tree.hpp"
#include "pairscope/detail/trees/spatial_order.hpp"

namespace pairscope::detail {

/// Objects in spatial order, one set, or *colour*, after the other. Each colour is padded to whole
/// leaves, so that leaf i is always the ranks 16i to 16i + 15.
template <std::size_t D>
struct numbered_objects {
  buffer<key_box<D>> boxes;
  buffer<std::uint32_t> ids;
  std::array<std::uint32_t, 2> sizes{};
  std::size_t colour_count = 0;

  /// Ranks the objects, whose keys are given by slot. Objects with `no_keys` are left out, and so
  /// are those that have a 0 in `is_wanted`, unless that is empty.
  static numbered_objects in_spatial_order(const buffer<key_box<D>>& keys, const input_sets& sets,
                                           std::span<const std::uint8_t> is_wanted,
                                           const build_step& step) {
    numbered_objects all;
    for (std::size_t colour = 0; colour < sets.count; ++colour) {
      const key_box<D>* const own = keys.data() + colour * sets.second_start;
      buffer<std::uint32_t> order(sets.sizes[colour]);
      std::size_t count = 0;
      for (std::uint32_t id = 0; id < order.size(); ++id) {
        order[count] = id;
        const bool is_out = !is_wanted.empty() && is_wanted[colour * sets.second_start + id] == 0;
        count += !is_out && own[id].lo[0] <= own[id].hi[0] ? 1U : 0U;
      }
      order.resize(count);
      const std::size_t start = all.add_colour(count);
      std::uint32_t* const ids = all.ids.data() + start;
      sort_spatially<D>(
          item_runs<std::uint32_t>(order), ids, lane_count,
          [own](std::uint32_t id) { return own[id]; }, step.share(colour, sets.count));
      step.unmeasured().for_each_item(count, [own, ids, boxes = all.boxes.data() + start](
                                                 std::size_t at) { boxes[at] = own[ids[at]]; });
    }
    return all;
  }

  /// Adds a colour of `size` objects, and returns its first rank. The caller fills in their boxes
  /// and ids.
  PAIRSCOPE_NOINLINE std::size_t add_colour(std::size_t size) {
    const std::size_t start = boxes.size();
    sizes[colour_count++] = static_cast<std::uint32_t>(size);
    const std::size_t end = start + blocks_for(size) * lane_count;
    boxes.resize(end);
    ids.resize(end);
    for (std::size_t spare = start + size; spare < end; ++spare) {
      boxes[spare] = {};
      ids[spare] = 0;
    }
    return start;
  }

  [[nodiscard]] std::size_t leaf_count() const { return boxes.size() / lane_count; }
  [[nodiscard]] std::size_t size() const { return std::size_t{sizes[0]} + sizes[1]; }
  [[nodiscard]] bool may_pair() const { return sizes[0] > 0 && sizes[opposite(0)] > 0; }

  [[nodiscard]] std::uint32_t first(std::size_t colour) const {
    return colour == 0 ? 0 : static_cast<std::uint32_t>(blocks_for(sizes[0]) * lane_count);
  }

  [[nodiscard]] std::size_t colour_of(std::size_t number) const {
    return number < first(1) ? 0 : 1;
  }
  [[nodiscard]] std::size_t opposite(std::size_t colour) const {
    return detail::opposite(colour, colour_count);
  }

  [[nodiscard]] pair_order order_for(std::size_t colour) const {
    return detail::order_for(colour, colour_count);
  }

  [[nodiscard]] std::uint32_t slot_of(std::size_t number, const input_sets& sets) const {
    return ids[number] + (number < first(1) ? 0 : sets.second_start);
  }

  [[nodiscard]] std::span<const key_box<D>> of_colour(std::size_t colour) const {
    return {boxes.data() + first(colour), sizes[colour]};
  }

  /// Calls `visit(number)` for each object of a colour.
  template <callable<std::uint32_t> Visitor>
  void for_each(std::size_t colour, const Visitor& visit) const {
    const std::uint32_t end = first(colour) + sizes[colour];
    for (std::uint32_t number = first(colour); number < end; ++number) visit(number);
  }

  /// Calls `visit(number)` for each object of every colour.
  template <callable<std::uint32_t> Visitor>
  void for_each(const Visitor& visit) const {
    for (std::size_t colour = 0; colour < colour_count; ++colour) for_each(colour, visit);
  }

  /// Builds a tree for each colour. The trees keep the objects in order of rank, 16 to a leaf.
  [[nodiscard]] PAIRSCOPE_NOINLINE std::array<leaf_tree<key, D>, 2> trees(
      const build_step& step) const {
    std::array<leaf_tree<key, D>, 2> both;
    for (std::size_t colour = 0; colour < colour_count; ++colour) {
      both[colour] = leaf_tree<key, D>(of_colour(colour), step.share(colour, colour_count));
    }
    return both;
  }

  void fields(field_visitor auto& visit) const { visit(boxes, ids, sizes, colour_count); }
};

}  // namespace pairscope::detail
