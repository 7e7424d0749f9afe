#pragma once

#include <cmath>
#include <compare>
#include <concepts>
#include <cstdint>
#include <limits>

namespace find_pairs {

/// A double or a 64-bit integer, exactly: `nearest + excess`. Numbers order as their values do.
struct number {
  double nearest = 0;
  int excess = 0;  ///< Not 0 only for an integer past 2^53.

  friend std::partial_ordering operator<=>(const number&, const number&) = default;
};

/// An integer of up to 64 bits and a sign.
inline number whole_number(std::uint64_t magnitude, bool negative) {
  const auto nearest = static_cast<double>(magnitude);
  const std::uint64_t rounded = nearest < 0x1p64 ? static_cast<std::uint64_t>(nearest) : 0;
  const auto excess = static_cast<int>(magnitude - rounded);  // modulo 2^64
  return negative ? number{-nearest, -excess} : number{nearest, excess};
}

template <class T>
concept number_type =
    std::same_as<T, double> || std::same_as<T, std::int64_t> || std::same_as<T, std::uint64_t>;

/// Whether `T` holds the value exactly.
template <number_type T>
bool fits(number value) {
  if constexpr (std::same_as<T, double>) {
    return value.excess == 0;
  } else {
    constexpr number lowest{std::signed_integral<T> ? -0x1p63 : 0};
    constexpr number past_highest{std::signed_integral<T> ? 0x1p63 : 0x1p64};
    return value >= lowest && value < past_highest && std::trunc(value.nearest) == value.nearest;
  }
}

/// Requires `fits<T>(value)`.
template <number_type T>
T as(number value) {
  if constexpr (std::same_as<T, double>) {
    return value.nearest;
  } else {
    // Modulo 2^64, since `nearest` may lie just past the range of `T`.
    const double size = std::abs(value.nearest);
    const std::uint64_t bits = size < 0x1p64 ? static_cast<std::uint64_t>(size) : 0;
    return static_cast<T>((value.nearest < 0 ? 0 - bits : bits) +
                          static_cast<std::uint64_t>(value.excess));
  }
}

/// The nearest value within the range of `T`. Requires an integer or an infinity.
template <number_type T>
  requires std::integral<T>
number clamped(number value) {
  if (fits<T>(value)) return value;
  if (value.nearest > 0) return whole_number(std::numeric_limits<T>::max(), false);
  return {static_cast<double>(std::numeric_limits<T>::min())};
}

}  // namespace find_pairs
