#pragma once

// Vector arithmetic for staged predicates. Each function works on the numbers of every stage,
// so one formula serves them all.

#include <array>
#include <concepts>
#include <cstddef>

#include "pairscope/detail/exact/staged_sign.hpp"

namespace pairscope::detail {

template <class Number>
concept stage_number =
    std::same_as<Number, estimate> || std::same_as<Number, twofold> || std::same_as<Number, dyadic>;

/// The vector from one input point to another.
template <stored_number From, stored_number To, std::size_t D, number_lift Lift>
PAIRSCOPE_INLINE auto step(const point_of<From, D>& from, const point_of<To, D>& to, Lift lift) {
  return for_axes<D>([&](std::size_t axis) { return lift(to[axis]) - lift(from[axis]); });
}

template <stage_number Number, std::size_t D>
PAIRSCOPE_INLINE Number dot(const std::array<Number, D>& a, const std::array<Number, D>& b) {
  if constexpr (D == 1) {
    return a[0] * b[0];
  } else if constexpr (D == 2) {
    return a[0] * b[0] + a[1] * b[1];
  } else {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }
}

template <stage_number Number, std::size_t D>
PAIRSCOPE_INLINE Number squared(const std::array<Number, D>& vector) {
  return dot(vector, vector);
}

/// The cross product. In the plane it has one component.
template <stage_number Number, std::size_t D>
PAIRSCOPE_INLINE std::array<Number, 2 * D - 3> cross(const std::array<Number, D>& a,
                                                     const std::array<Number, D>& b) {
  return for_axes<2 * D - 3>([&](std::size_t axis) {
    const std::size_t u = D == 2 ? 0 : (axis + 1) % 3;
    const std::size_t v = (u + 1) % D;
    return a[u] * b[v] - a[v] * b[u];
  });
}

}  // namespace pairscope::detail
