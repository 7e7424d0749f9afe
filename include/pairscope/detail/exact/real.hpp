#pragma once

// One type for a coordinate of any type, and boxes of such numbers. A user's window becomes a
// `real_bounds` at the door, so that no code behind it depends on the window's type.

#include <algorithm>
#include <array>
#include <cmath>
#include <compare>
#include <concepts>
#include <cstddef>
#include <limits>
#include <type_traits>

#include "pairscope/detail/support/boxes.hpp"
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

  void fields(field_visitor auto& visit) const { visit(nearest, rest); }

  double nearest;
  double rest;
};

template <class T>
concept stored_number = std::same_as<T, double> || std::same_as<T, real>;

template <stored_number S, std::size_t D = 2>
using point_of = std::array<S, D>;
using real_point = point_of<real>;

/// The array of `make(0)` to `make(D - 1)`.
template <std::size_t D, std::invocable<std::size_t> Make>
PAIRSCOPE_INLINE constexpr std::array<std::invoke_result_t<Make, std::size_t>, D> for_axes(
    const Make& make) {
  if constexpr (D == 1) {
    return {make(0U)};
  } else if constexpr (D == 2) {
    return {make(0U), make(1U)};
  } else {
    return {make(0U), make(1U), make(2U)};
  }
}

template <stored_number S, std::size_t D>
PAIRSCOPE_INLINE point_of<real, D> as_real(const point_of<S, D>& point) {
  return for_axes<D>([&](std::size_t axis) { return real(point[axis]); });
}

template <std::size_t D>
using bounds_in = aabb<double, D>;
using bounding_box = bounds_in<2>;

/// The bounds of a shape with no points, and the start of a hull.
template <std::size_t D>
inline constexpr bounds_in<D> no_bounds_in{for_axes<D>([](std::size_t) { return infinity; }),
                                           for_axes<D>([](std::size_t) { return -infinity; })};
template <std::size_t D>
inline constexpr bounds_in<D> whole_space{no_bounds_in<D>.hi, no_bounds_in<D>.lo};
inline constexpr bounding_box no_bounds = no_bounds_in<2>;
inline constexpr bounding_box whole_plane = whole_space<2>;

constexpr double nearest(const real& value) { return value.nearest; }

/// `to - from`, within two roundings however far both are from 0.
PAIRSCOPE_INLINE double difference_of(double to, double from) { return to - from; }
PAIRSCOPE_INLINE double difference_of(const real& to, const real& from) {
  return (to.nearest - from.nearest) + (to.rest - from.rest);
}

inline double rounded_down(const real& value) {
  return value.rest < 0 ? next_below(value.nearest) : value.nearest;
}

inline double rounded_up(const real& value) {
  return value.rest > 0 ? next_above(value.nearest) : value.nearest;
}

/// The least box of doubles around a point.
template <stored_number S, std::size_t D>
PAIRSCOPE_INLINE bounds_in<D> around(const point_of<S, D>& point) {
  if constexpr (std::same_as<S, double>) {
    return {point, point};
  } else {
    return {for_axes<D>([&](std::size_t axis) { return rounded_down(point[axis]); }),
            for_axes<D>([&](std::size_t axis) { return rounded_up(point[axis]); })};
  }
}

template <std::size_t D>
constexpr bool is_empty(const bounds_in<D>& box) {
  return !meets(box, box);
}

/// A little more than `a + b`, for two numbers that are not negative, so that the sum of two such
/// results is no underestimate either.
inline double rounded_up_sum(double a, double b) {
  return (a + b) * (1 + 0x1p-50) + std::numeric_limits<double>::min();
}

/// Moves each side of a box outward by at least `reach`, but not past the largest double. Objects
/// that meet beyond that also meet nearer by.
template <std::size_t D>
PAIRSCOPE_INLINE bounds_in<D> widened_by(bounds_in<D> box, double reach) {
  constexpr double most = std::numeric_limits<double>::max();
  PAIRSCOPE_UNROLL
  for (std::size_t axis = 0; axis < D; ++axis) {
    box.lo[axis] = std::max(box.lo[axis] - (reach + std::abs(box.lo[axis]) * 0x1p-50), -most);
    box.hi[axis] = std::min(box.hi[axis] + (reach + std::abs(box.hi[axis]) * 0x1p-50), most);
  }
  return box;
}

/// A closed box with exact sides. The sides of a window may be infinite.
template <std::size_t D>
struct real_bounds {
  using point = point_of<real, D>;

  real_bounds(const point& low, const point& high) : lo(low), hi(high) {}

  template <wide_coordinate T>
  PAIRSCOPE_INLINE explicit real_bounds(const aabb<T, D>& box)
      : lo(for_axes<D>([&](std::size_t axis) { return real(box.lo[axis]); })),
        hi(for_axes<D>([&](std::size_t axis) { return real(box.hi[axis]); })) {}

  [[nodiscard]] bool has_finite_point() const {
    bounds_in<D> finite;
    finite.lo.fill(std::numeric_limits<double>::lowest());
    finite.hi.fill(std::numeric_limits<double>::max());
    return meets(rounded(), finite);
  }

  /// Whether every side is a double.
  [[nodiscard]] bool in_doubles() const {
    double rests = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis)
      rests += std::abs(lo[axis].rest) + std::abs(hi[axis].rest);
    return rests == 0;
  }

  /// Each side as its nearest double.
  [[nodiscard]] PAIRSCOPE_INLINE bounds_in<D> rounded() const {
    return {for_axes<D>([&](std::size_t axis) { return lo[axis].nearest; }),
            for_axes<D>([&](std::size_t axis) { return hi[axis].nearest; })};
  }

  /// The least box of doubles around this one.
  [[nodiscard]] bounds_in<D> outer() const { return {around(lo).lo, around(hi).hi}; }

  /// The greatest box of doubles within this one, which may be inverted.
  [[nodiscard]] bounds_in<D> inner() const { return {around(lo).hi, around(hi).lo}; }

  [[nodiscard]] real_bounds clipped(const real_bounds& other) const {
    return {for_axes<D>([&](std::size_t axis) { return std::max(lo[axis], other.lo[axis]); }),
            for_axes<D>([&](std::size_t axis) { return std::min(hi[axis], other.hi[axis]); })};
  }

  [[nodiscard]] real_bounds clipped(const bounds_in<D>& other) const {
    return clipped(real_bounds(other));
  }

  [[nodiscard]] bool empty() const { return count_axes(std::partial_ordering::greater) > 0; }

  /// The number of axes on which it has no extent.
  [[nodiscard]] std::size_t flat_axes() const {
    return count_axes(std::partial_ordering::equivalent);
  }

  /// Requires a box that is not empty.
  [[nodiscard]] point nearest_to(const point& p) const {
    return for_axes<D>([&](std::size_t axis) { return std::clamp(p[axis], lo[axis], hi[axis]); });
  }

  /// Bit i of `which` chooses the high side on axis i.
  [[nodiscard]] point corner(std::size_t which) const {
    return for_axes<D>(
        [&](std::size_t axis) { return ((which >> axis & 1) != 0 ? hi : lo)[axis]; });
  }

  friend bool operator==(const real_bounds&, const real_bounds&) = default;

  point lo;
  point hi;

 private:
  [[nodiscard]] std::size_t count_axes(std::partial_ordering order) const {
    std::size_t count = 0;
    for (std::size_t axis = 0; axis < D; ++axis)
      count += (lo[axis] <=> hi[axis]) == order ? 1U : 0U;
    return count;
  }
};

using real_box = real_bounds<2>;

}  // namespace pairscope::detail
