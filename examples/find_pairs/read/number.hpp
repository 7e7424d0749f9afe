#pragma once

#include <cmath>
#include <compare>
#include <concepts>
#include <cstdint>
#include <string_view>

namespace find_pairs {

/// A double or a 64-bit integer, exactly: `nearest + excess`. Numbers order as their values do.
struct number {
  double nearest = 0;
  int excess = 0;  ///< Not 0 only for an integer past 2^53.

  friend std::partial_ordering operator<=>(const number&, const number&) = default;
};

struct parsed_number {
  number value;
  /// If not null, the text is no number, and this completes the sentence "'text' ...".
  const char* fault = nullptr;
};

/// An integer, with or without zero decimals, is read exactly; anything else as the nearest double.
/// The decimal mark is a point. Infinities are numbers, and NaN is not.
parsed_number parse_number(std::string_view text);

/// The same, but an infinity is a fault.
parsed_number parse_finite_number(std::string_view text);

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

}  // namespace find_pairs
