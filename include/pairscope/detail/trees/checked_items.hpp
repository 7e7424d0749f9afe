#pragma once

// Validates what a user passes to the constructor of a public search structure.

#include <concepts>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <string>

#include "pairscope/detail/support/arithmetic_mode.hpp"
#include "pairscope/detail/support/validate.hpp"

namespace pairscope::detail {

template <class Item>
concept search_item = requires(const Item& item) { box_of(item); };

/// Returns the items unchanged. Throws if one is inverted or not finite, or if there are too many.
template <search_item Item>
std::span<const Item> checked_items(std::span<const Item> items) {
  constexpr std::size_t most = (std::size_t{1} << 31) - 1;
  if (items.size() > most) {
    fail(std::length_error("pairscope: a search structure holds at most " + std::to_string(most) +
                           " items; cut the input into tiles and index each"));
  }
  if constexpr (std::floating_point<typename decltype(box_of(items[0]).lo)::value_type>) {
    in_standard_mode([] { require_ieee_arithmetic(); });
  }
  for (std::size_t position = 0; position < items.size(); ++position) {
    require_valid(box_of(items[position]), {input_set::only, position});
  }
  return items;
}

}  // namespace pairscope::detail
