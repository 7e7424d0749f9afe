#pragma once

// The user's one or two sets of objects. An object's *id* is its position in its own set. Its
// *slot* is its position among all objects, where the second set follows the first.

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>

#include "pairscope/detail/simd/lanes.hpp"
#include "pairscope/errors.hpp"

namespace pairscope::detail {

/// Stands for a missing slot, id or member number.
inline constexpr std::uint32_t nobody = ~std::uint32_t{0};

/// The other id of a pair that has `id` in it. With two sets, both may be the same number.
inline std::uint32_t partner_in(id_pair pair, std::uint32_t id) {
  return pair.first ^ pair.second ^ id;
}

/// The number of a set that the user names. Throws if they have named none of two, or one of one.
inline std::size_t checked_colour(input_set set, std::size_t colour_count) {
  if ((set == input_set::only) == (colour_count == 2)) {
    fail(std::invalid_argument(
        set == input_set::only
            ? "pairscope: this index has two sets; pass input_set::first or input_set::second"
            : "pairscope: this index has one set; to have two, construct it from two ranges"));
  }
  return set == input_set::second ? 1 : 0;
}

[[noreturn]] PAIRSCOPE_COLD inline void reject_id(input_set set, std::uint32_t id, bool was_given) {
  const char* const where = set == input_set::only    ? ""
                            : set == input_set::first ? " of the first set"
                                                      : " of the second set";
  fail(std::out_of_range("pairscope: the id " + std::to_string(id) + where +
                         (was_given ? " has been erased" : " was never given to an object")));
}

/// The sizes of the user's one or two ranges.
struct input_sets {
  std::array<std::uint32_t, 2> sizes{};
  std::size_t count = 0;
  std::uint32_t second_start = 0;  ///< The second set's first slot, or 0 with one set.

  void fields(field_visitor auto& visit) const { visit(sizes, count, second_start); }

  void add(std::size_t size) {
    second_start = sizes[0];
    sizes[count++] = static_cast<std::uint32_t>(size);
  }

  [[nodiscard]] std::size_t objects() const { return std::size_t{sizes[0]} + sizes[1]; }
  [[nodiscard]] bool may_pair() const { return sizes[0] > 0 && sizes[count - 1] > 0; }

  /// The slot of an object that the user names.
  [[nodiscard]] std::uint32_t checked_slot(input_set set, std::uint32_t id) const {
    const std::size_t colour = checked_colour(set, count);
    if (id >= sizes[colour]) reject_id(set, id, false);
    return colour == 0 ? id : id + second_start;
  }

  [[nodiscard]] id_pair slots_of(id_pair ids) const {
    return {ids.first, ids.second + second_start};
  }

  [[nodiscard]] id_pair ids_of(id_pair slots) const {
    return {slots.first, slots.second - second_start};
  }

  /// Applies `ids_of` to each pair, in place.
  void turn_into_ids(std::span<id_pair> pairs) const {
    if (second_start == 0) return;
    for (id_pair& pair : pairs) pair = ids_of(pair);
  }

  /// The pair of ids to report for two slots, which may come in either order.
  [[nodiscard]] id_pair pair_of(std::uint32_t a, std::uint32_t b) const {
    return ids_of(ordered_pair(a, b, pair_order::ascending));
  }
};

/// Pairs are sought between a colour and its opposite, which for one set is itself.
constexpr std::size_t opposite(std::size_t colour, std::size_t colour_count) {
  return colour_count - 1 - colour;
}

/// The order in which to report the ids of an object of this colour and of its partner.
constexpr pair_order order_for(std::size_t colour, std::size_t colour_count) {
  if (colour_count == 1) return pair_order::ascending;
  return colour == 0 ? pair_order::own_first : pair_order::own_second;
}

}  // namespace pairscope::detail
