#pragma once

#include <cmath>
#include <cstdint>

#include <boost/multiprecision/cpp_int.hpp>

/// A whole number of units so small that every double, and half of it, is one.
using fixed_point = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                                  boost::multiprecision::et_off>;

/// Any double or 64-bit integer in units of 2^-1200.
inline fixed_point exact_value(long double value) {
  int exponent = 0;
  const long double fraction = std::frexp(std::abs(value), &exponent);
  const fixed_point size = fixed_point(static_cast<std::uint64_t>(std::ldexp(fraction, 64)))
                           << static_cast<unsigned>(exponent - 64 + 1200);
  return value < 0 ? -size : size;
}
