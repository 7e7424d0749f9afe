#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/support/ieee_checks.hpp"

namespace pairscope {

/// A number that pairscope is exact on: `float`, `double`, or an integer of up to 64 bits.
template <class T>
concept coordinate = std::same_as<T, float> || std::same_as<T, double> ||
                     (std::integral<T> && !std::same_as<T, bool> && sizeof(T) <= 8);

/// The closed axis-aligned box that the search structures store and take as a query.
template <coordinate T, std::size_t D>
struct aabb {
  std::array<T, D> lo;
  std::array<T, D> hi;

  friend constexpr bool operator==(const aabb&, const aabb&) = default;
};

/// The coordinate type that engines give their structures. Keys order as the user's numbers do.
using key = std::int32_t;

}  // namespace pairscope
