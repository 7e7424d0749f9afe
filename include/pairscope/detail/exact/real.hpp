#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <compare>
#include <concepts>
#include <cstddef>
#include <limits>
#include <type_traits>

#include "pairscope/detail/support/number_bits.hpp"

namespace pairscope::detail {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Any coordinate, exactly: the nearest double, and what a 64-bit integer has left over.
struct real {
  real() = default;
  constexpr real(double value) : nearest(value), rest(0) {}

  template <std::integral Integer>
    requires(sizeof(Integer) == 8)
  explicit real(Integer value) : real(split(widened(value))) {}
  explicit real(split_number parts) : nearest(parts.nearest), rest(parts.rest) {}

  friend constexpr std::partial_ordering operator<=>(const real&, const real&) = default;
  friend constexpr bool operator==(const real&, const real&) = default;

  double nearest;
  double rest;
};

template <class T>
concept stored_number = std::same_as<T, double> || std::same_as<T, real>;

/// The smaller of the two types that holds every `T`.
template <coordinate T>
using stored = std::conditional_t<std::integral<T> && sizeof(T) == 8, real, double>;

template <stored_number S>
using point_of = std::array<S, 2>;

using real_point = point_of<real>;
using bounding_box = aabb<double, 2>;

/// The bounds of a shape with no points, and the start of a hull.
inline constexpr bounding_box no_bounds{{infinity, infinity}, {-infinity, -infinity}};
inline constexpr bounding_box whole_plane{no_bounds.hi, no_bounds.lo};

constexpr double nearest(const real& value) { return value.nearest; }

inline double rounded_down(const real& value) {
  return value.rest < 0 ? next_below(value.nearest) : value.nearest;
}

inline double rounded_up(const real& value) {
  return value.rest > 0 ? next_above(value.nearest) : value.nearest;
}

constexpr bool is_empty(const bounding_box& box) {
  return box.lo[0] > box.hi[0] || box.lo[1] > box.hi[1];
}

template <wide_coordinate T>
constexpr bool has_finite_point(const aabb<T, 2>& window) {
  using limits = std::numeric_limits<T>;
  return meets(window, {{limits::lowest(), limits::lowest()}, {limits::max(), limits::max()}});
}

/// A closed window, exactly. Its bounds may be infinite.
struct real_box {
  template <wide_coordinate T>
  explicit real_box(const aabb<T, 2>& box)
      : lo{real(box.lo[0]), real(box.lo[1])}, hi{real(box.hi[0]), real(box.hi[1])} {}

  [[nodiscard]] bool in_doubles() const {
    return std::abs(lo[0].rest) + std::abs(lo[1].rest) + std::abs(hi[0].rest) +
               std::abs(hi[1].rest) ==
           0;
  }
  [[nodiscard]] bounding_box rounded() const {
    return {{lo[0].nearest, lo[1].nearest}, {hi[0].nearest, hi[1].nearest}};
  }

  /// The least box of doubles around this one.
  [[nodiscard]] bounding_box outer() const {
    return {{rounded_down(lo[0]), rounded_down(lo[1])}, {rounded_up(hi[0]), rounded_up(hi[1])}};
  }

  [[nodiscard]] real_box clipped(const bounding_box& bounds) const {
    real_box part = *this;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      part.lo[axis] = std::max(lo[axis], real(bounds.lo[axis]));
      part.hi[axis] = std::min(hi[axis], real(bounds.hi[axis]));
    }
    return part;
  }

  [[nodiscard]] bool empty() const { return lo[0] > hi[0] || lo[1] > hi[1]; }

  real_point lo;
  real_point hi;
};

}  // namespace pairscope::detail
