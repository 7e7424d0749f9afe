#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/trees/leaf_tree.hpp"
#include "pairscope/detail/trees/spatial_order.hpp"

// An object has three names. Its *id* is its position in the user's range. Its *place* runs on from
// the first range to the second. Its *number* is its rank in space, among those at hand.

namespace pairscope::detail {

/// The sizes of the user's one or two ranges.
struct input_sets {
  std::array<std::uint32_t, 2> sizes{};
  std::size_t count = 0;
  std::uint32_t second_start = 0;  ///< The place of id 0 in a pair's second half.

  void fields(field_visitor auto& visit) const { visit(sizes, count, second_start); }

  void add(std::size_t size) {
    second_start = sizes[0];
    sizes[count++] = static_cast<std::uint32_t>(size);
  }

  [[nodiscard]] std::size_t objects() const { return std::size_t{sizes[0]} + sizes[1]; }

  [[nodiscard]] id_pair slots_of(id_pair ids) const {
    return {ids.first, ids.second + second_start};
  }

  /// The pair to report for two places.
  [[nodiscard]] id_pair pair_of(std::uint32_t a, std::uint32_t b) const {
    const id_pair places = ordered_pair(a, b, pair_order::ascending);
    return {places.first, places.second - second_start};
  }
};

/// Pairs are sought between a colour and its opposite, which for one set is itself.
constexpr std::size_t opposite(std::size_t colour, std::size_t colour_count) {
  return colour_count - 1 - colour;
}

/// How to write the ids of an object of this colour and its partner.
constexpr pair_order order_for(std::size_t colour, std::size_t colour_count) {
  if (colour_count == 1) return pair_order::ascending;
  return colour == 0 ? pair_order::own_first : pair_order::own_second;
}

/// The keys of an object that can meet nothing.
template <std::size_t D>
inline constexpr key_box<D> no_keys{{1}, {0}};

/// Objects in spatial order, one set, or *colour*, after the other. Each colour is padded to whole
/// leaves, so that leaf i is always the numbers 16i to 16i + 15.
template <std::size_t D>
struct numbered_objects {
  buffer<key_box<D>> boxes;
  buffer<std::uint32_t> ids;
  std::array<std::uint32_t, 2> sizes{};
  std::size_t colour_count = 0;

  /// Numbers the objects whose keys, given by place, are not `no_keys`.
  static numbered_objects in_spatial_order(const buffer<key_box<D>>& keys, const input_sets& sets,
                                           const build_step& step) {
    numbered_objects all;
    for (std::size_t colour = 0; colour < sets.count; ++colour) {
      const key_box<D>* const own = keys.data() + colour * sets.second_start;
      buffer<std::uint32_t> order(sets.sizes[colour]);
      std::size_t count = 0;
      for (std::uint32_t id = 0; id < order.size(); ++id) {
        order[count] = id;
        count += own[id].lo[0] <= own[id].hi[0] ? 1U : 0U;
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

  /// Adds a colour of `size` objects, and returns its first number. The caller fills them in.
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

  /// The pair to report for two numbers, the lower first.
  [[nodiscard]] id_pair ids_of(id_pair numbers) const {
    return ordered_pair(ids[numbers.first], ids[numbers.second], order_for(0));
  }

  void turn_into_ids(std::span<id_pair> pairs) const {
    const std::uint32_t* const id_of = ids.data();
    for (id_pair& pair : pairs) pair = {id_of[pair.first], id_of[pair.second]};
    if (colour_count == 2) return;
    for (id_pair& pair : pairs) pair = ordered_pair(pair.first, pair.second, pair_order::ascending);
  }

  [[nodiscard]] std::uint32_t slot_of(std::size_t number, const input_sets& sets) const {
    return ids[number] + (number < first(1) ? 0 : sets.second_start);
  }

  [[nodiscard]] std::span<const key_box<D>> of_colour(std::size_t colour) const {
    return {boxes.data() + first(colour), sizes[colour]};
  }

  /// Calls `visit(number)` for each object of a colour.
  template <std::invocable<std::uint32_t> Visitor>
  void for_each(std::size_t colour, const Visitor& visit) const {
    const std::uint32_t end = first(colour) + sizes[colour];
    for (std::uint32_t number = first(colour); number < end; ++number) visit(number);
  }

  /// The same for every colour.
  template <std::invocable<std::uint32_t> Visitor>
  void for_each(const Visitor& visit) const {
    for (std::size_t colour = 0; colour < colour_count; ++colour) for_each(colour, visit);
  }

  /// A tree for each colour, whose leaves are those of the numbers.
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
