#include "find_pairs/read/literal.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <string>

#include "find_pairs/read/nearest_double.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

/// The digits of an unsigned number that is written as an integer, less leading zeros; else none.
std::string_view integer_digits(std::string_view text) {
  const std::size_t point = std::min(text.find('.'), text.size());
  const std::string_view digits = text.substr(0, point);
  if (digits.find_first_not_of("0123456789") != std::string_view::npos ||
      text.find_first_not_of('0', point + 1) != std::string_view::npos) {
    return {};
  }
  return digits.substr(std::min(digits.find_first_not_of('0'), digits.size()));
}

bool spells(std::string_view digits, double whole) {
  std::array<char, std::numeric_limits<double>::max_exponent10 + 2> text{};
  char* const first = text.data();
  char* const last =
      std::to_chars(first, first + text.size(), whole, std::chars_format::fixed, 0).ptr;
  return digits == std::string_view(first, last);
}

parsed_literal fault(const char* cause) { return {{}, cause}; }

parsed_literal parse_word(std::string_view text) {
  const std::string word = lower_case(text);
  if (word != "inf" && word != "infinity") return fault("is not a number");
  return {{{std::numeric_limits<double>::infinity()}, {.digits = 1, .exact = false}}};
}

parsed_literal parse_unsigned(std::string_view text) {
  const std::optional<decimal> written = scan_decimal(text);
  if (!written) return parse_word(text);
  const double nearest = nearest_double(text, *written);
  if (nearest < 0x1p53) return {{{nearest}, *written}};
  if (std::isinf(nearest)) return fault("is beyond the range of a double");
  const std::string_view digits = integer_digits(text);
  if (digits.empty()) return {{{nearest}, *written}};
  if (const auto whole = magnitude_in(*written, 0))
    return {{whole_number(*whole, false), *written}};
  if (spells(digits, nearest)) return {{{nearest}, *written}};
  return fault("is an integer of more than 64 bits; write it with an exponent to have it rounded");
}

}  // namespace

parsed_literal parse_number(std::string_view text) {
  constexpr std::string_view typographic_minus = "\xe2\x88\x92";
  const bool negative = text.starts_with('-') || text.starts_with(typographic_minus);
  if (negative || text.starts_with('+')) {
    text.remove_prefix(text.starts_with(typographic_minus) ? typographic_minus.size() : 1);
  }
  parsed_literal parsed = parse_unsigned(text);
  if (!negative) return parsed;
  parsed.value = {-parsed.value.nearest, -parsed.value.excess};
  parsed.written.negative = parsed.written.digits != 0;
  if (!fits<double>(parsed.value) && !fits<std::int64_t>(parsed.value)) {
    parsed.fault = "is an integer below -2^63; write it with an exponent to have it rounded";
  }
  return parsed;
}

parsed_literal parse_finite_number(std::string_view text) {
  parsed_literal parsed = parse_number(text);
  if (std::isinf(parsed.value.nearest)) parsed.fault = "is not finite";
  return parsed;
}

literal literal_of(double value) {
  constexpr std::uint64_t sixteen_digits = 1'000'000'000'000'000;
  const double size = std::abs(value);
  if (size < 0x1p64 && std::trunc(size) == size) {
    return {{value}, make_decimal(static_cast<std::uint64_t>(size), 0, value < 0)};
  }
  decimal written = shortest_decimal(value);
  written.exact = written.digits < sixteen_digits;
  return {{value}, written};
}

bool is_held_integer(const literal& given) {
  const auto magnitude = magnitude_in(given.written, 0);
  return magnitude && whole_number(*magnitude, given.written.negative) == given.value;
}

std::partial_ordering compare(const literal& a, const literal& b) {
  if (a.written.exact && b.written.exact) return compare(a.written, b.written);
  return a.value <=> b.value;
}

std::string plain_number(std::string_view text) {
  const std::string sign = text.starts_with('-') ? "-" : "";
  const std::string_view size = text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
  const std::optional<decimal> written = scan_decimal(size);
  if (!written) return std::string(text);
  if (written->digits == 0) return "0";
  if (const std::string_view digits = integer_digits(size); !digits.empty())
    return sign + std::string(digits);
  if (const auto whole = magnitude_in(*written, 0)) return sign + std::to_string(*whole);
  const double nearest = nearest_double(size, *written);
  if (std::isinf(nearest) || !has_digits_of(nearest, size, *written)) return std::string(text);
  const int digits = static_cast<int>(std::to_string(shortest_decimal(nearest).digits).size());
  std::array<char, 32> shortest{};
  char* const end = std::to_chars(shortest.data(), shortest.data() + shortest.size(), nearest,
                                  std::chars_format::general, std::max(digits, 15))
                        .ptr;
  return sign + std::string(shortest.data(), end);
}

literal half_of(const literal& whole) {
  const auto [digits, exponent, negative, exact] = whole.written;
  decimal half = digits % 2 == 0 ? make_decimal(digits / 2, exponent, negative)
                                 : make_decimal(5 * digits, std::int64_t{exponent} - 1, negative);
  half.exact = half.exact && exact && (digits % 2 == 0 || digits <= UINT64_MAX / 5);
  const auto integer = is_held_integer(whole) ? magnitude_in(half, 0) : std::nullopt;
  return {integer ? whole_number(*integer, negative) : number{whole.value.nearest / 2}, half};
}

literal end_of(const literal& start, const literal& length) {
  const decimal end = sum(start.written, length.written);
  if (const auto whole = magnitude_in(end, 0);
      whole && is_held_integer(start) && is_held_integer(length)) {
    return {whole_number(*whole, end.negative), end};
  }
  const number rounded{end.exact ? nearest_double(end)
                                 : start.value.nearest + length.value.nearest};
  return {std::max(rounded, start.value), end};
}

}  // namespace find_pairs
