#pragma once

// Tests and conversions on numbers that give the same result in every floating-point mode. They
// work on the bits or use only exact operations, so they never round, trap or flush to zero. This
// lets a query turn its window into keys without switching to the standard mode.

#include <bit>
#include <concepts>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "pairscope/detail/support/boxes.hpp"

namespace pairscope::detail {

template <class T>
concept wide_coordinate =
    std::same_as<T, double> || std::same_as<T, std::int64_t> || std::same_as<T, std::uint64_t>;

/// The wide type that holds every value of `T`. Engines are compiled for these three alone.
template <coordinate T>
using wide_type = std::conditional_t<
    std::floating_point<T>, double,
    std::conditional_t<std::unsigned_integral<T> && sizeof(T) == 8, std::uint64_t, std::int64_t>>;

constexpr double power_of_two(int exponent) {
  PAIRSCOPE_ASSERT(exponent >= -1022 && exponent <= 1023);
  return std::bit_cast<double>(static_cast<std::uint64_t>(exponent + 1023) << 52);
}

/// Converts exactly. A subnormal `float` is rebuilt from its bits, since the processor might read
/// it as zero.
template <coordinate T>
PAIRSCOPE_INLINE wide_type<T> widened(T value) {
  if constexpr (std::same_as<T, float>) {
    const auto bits = std::bit_cast<std::uint32_t>(value);
    if ((bits & 0x7f800000) == 0) [[unlikely]] {
      return static_cast<std::int32_t>(bits & 0x7fffff) * (bits >> 31 == 0 ? 0x1p-149 : -0x1p-149);
    }
  }
  return static_cast<wide_type<T>>(value);
}

/// Maps a number to an integer with the same order. Both zeros map to 0, and NaNs lie beyond the
/// infinities.
template <wide_coordinate T>
constexpr auto ordinal(T value) {
  if constexpr (std::floating_point<T>) {
    const auto bits = std::bit_cast<std::int64_t>(value);
    return bits < 0 ? std::numeric_limits<std::int64_t>::min() - bits : bits;
  } else {
    return value;
  }
}

template <wide_coordinate T>
using ordinal_type = decltype(ordinal(T{}));

template <wide_coordinate T>
constexpr T from_ordinal(ordinal_type<T> place) {
  if constexpr (std::floating_point<T>) {
    return std::bit_cast<T>(place < 0 ? std::numeric_limits<std::int64_t>::min() - place : place);
  } else {
    return place;
  }
}

/// The bits of a double's absolute value. They compare as the absolute values do.
constexpr std::uint64_t size_bits(double value) {
  return std::bit_cast<std::uint64_t>(value) << 1 >> 1;
}

inline constexpr std::uint64_t infinity_bits = std::uint64_t{0x7ff} << 52;

template <wide_coordinate T>
constexpr bool is_finite([[maybe_unused]] T value) {
  if constexpr (std::floating_point<T>) return size_bits(value) < infinity_bits;
  return true;
}

template <wide_coordinate T>
constexpr bool is_nan([[maybe_unused]] T value) {
  if constexpr (std::floating_point<T>) return size_bits(value) > infinity_bits;
  return false;
}

/// The absolute value of a 64-bit integer, which cannot overflow.
template <std::integral T>
constexpr std::uint64_t magnitude_of(T value) {
  const auto bits = static_cast<std::uint64_t>(value);
  return value < T{} ? ~bits + 1 : bits;
}

/// A number as the nearest double, with ties to even, and what is left over.
struct split_number {
  double nearest;
  double rest;
};

template <wide_coordinate T>
PAIRSCOPE_INLINE split_number split(T value) {
  if constexpr (std::floating_point<T>) {
    return {value, 0};
  } else {
    const std::uint64_t size = magnitude_of(value);
    if (size >> 53 == 0) return {static_cast<double>(static_cast<std::int64_t>(value)), 0};
    const int shift = 11 - std::countl_zero(size);
    const std::int64_t unit = std::int64_t{1} << shift;
    const auto units = static_cast<std::int64_t>(size >> shift);
    const auto rest = static_cast<std::int64_t>(size % static_cast<std::uint64_t>(unit));
    const std::int64_t up = 2 * rest + units % 2 > unit ? 1 : 0;
    const std::int64_t sign = value < T{} ? -1 : 1;
    return {static_cast<double>(sign * (units + up)) * power_of_two(shift),
            static_cast<double>(sign * (rest - up * unit))};
  }
}

/// The adjacent doubles. `value` must be finite, or an infinity from which the step leads to a
/// finite double.
constexpr double next_above(double value) { return from_ordinal<double>(ordinal(value) + 1); }
constexpr double next_below(double value) { return from_ordinal<double>(ordinal(value) - 1); }

}  // namespace pairscope::detail
