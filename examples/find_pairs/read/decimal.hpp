#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string_view>

namespace find_pairs {

/// `digits * 10^exponent`, with a sign. The digits end in no zero, and zero is all zeros.
struct decimal {
  std::uint64_t digits = 0;
  std::int32_t exponent = 0;
  bool negative = false;
  bool exact = true;  ///< If not, the number is infinite or too long for the other members.

  friend bool operator==(const decimal&, const decimal&) = default;
};

/// Moves zeros from the end of the digits into the exponent.
decimal make_decimal(std::uint64_t digits, std::int64_t exponent, bool negative);

/// The value of a whole text such as "12", ".5" or "1.5E+03", which has no sign.
std::optional<decimal> scan_decimal(std::string_view text);

/// The absolute value in units of `10^unit`, if that is whole and below 2^64.
std::optional<std::uint64_t> magnitude_in(decimal value, std::int32_t unit);

/// Not `exact` if a term or the result has more than 64 bits in the finer term's unit.
decimal sum(decimal a, decimal b);

/// Requires that both are `exact`.
std::strong_ordering compare(decimal a, decimal b);

}  // namespace find_pairs
