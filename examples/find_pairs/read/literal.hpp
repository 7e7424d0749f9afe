#pragma once

#include <cmath>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "find_pairs/read/decimal.hpp"
#include "find_pairs/read/number.hpp"

namespace find_pairs {

/// A number from a text.
struct literal {
  /// Exact for an integer, with or without zero decimals, and else the nearest double.
  number value;
  decimal written;
};

struct parsed_literal : literal {
  /// If not null, the text is no number, and this completes the sentence "'text' ...".
  const char* fault = nullptr;
};

/// The decimal mark is a point. Infinities are numbers, and NaN is not.
parsed_literal parse_number(std::string_view text);

/// The same, but an infinity is a fault.
parsed_literal parse_finite_number(std::string_view text);

/// The value of up to 15 digits after perhaps a minus, and of no other text. Most cells of the
/// largest files are such.
inline std::optional<double> parse_small_integer(std::string_view text) {
  const bool negative = text.starts_with('-');
  text.remove_prefix(negative ? 1 : 0);
  if (text.empty() || text.size() > 15) return std::nullopt;
  std::int64_t size = 0;
  for (const char byte : text) {
    if (byte < '0' || byte > '9') return std::nullopt;
    size = 10 * size + (byte - '0');
  }
  return negative ? -static_cast<double>(size) : static_cast<double>(size);
}

/// A finite double from a binary file. It counts as written in decimals if it is an integer of 64
/// bits, or the double nearest to a decimal of up to 15 digits, which no other such decimal shares.
literal literal_of(double value);

/// Whether it is a 64-bit integer and `value` is not rounded.
bool is_held_integer(const literal& given);

/// Whether it is an integer below 2^53, and so needs no more than its double.
inline bool is_small_integer(const literal& given) {
  return given.written.exact && given.written.exponent >= 0 &&
         std::abs(given.value.nearest) < 0x1p53;
}

/// As they are written, unless one is too long for that.
std::partial_ordering compare(const literal& a, const literal& b);

/// One text for a number in a map's attribute, however the format pads or spells it: 7.000 is 7.
/// No digit of an integer is lost. Any other text stays as it is.
std::string plain_number(std::string_view text);

/// Half of a diameter or a width.
literal half_of(const literal& whole);

/// `start + length`, for a length that is not negative. If the exact sum is too long, its value is
/// the sum of the doubles, which may be infinite.
literal end_of(const literal& start, const literal& length);

}  // namespace find_pairs
