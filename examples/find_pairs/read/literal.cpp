#include "find_pairs/read/number.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <system_error>

namespace find_pairs {
namespace {

constexpr const char* not_a_number = "is not a number";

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

/// Adds what rounding took from an unsigned integer.
parsed_number restored(std::string_view digits, double nearest) {
  std::uint64_t exact = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), exact).ec == std::errc()) {
    return {{nearest, static_cast<int>(exact - as<std::uint64_t>({nearest}))}};
  }
  if (spells(digits, nearest)) return {{nearest}};
  return {{}, "is an integer of more than 64 bits; write it with an exponent to have it rounded"};
}

parsed_number parse_unsigned(std::string_view text) {
  double nearest = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), nearest);
  if (text.empty() || text.front() == '-' || stop != text.data() + text.size() ||
      std::isnan(nearest)) {
    return {{}, not_a_number};
  }
  if (error != std::errc()) return {{}, "is beyond the range of a double"};
  if (nearest < 0x1p53) return {{nearest}};
  const std::string_view digits = integer_digits(text);
  return digits.empty() ? parsed_number{{nearest}} : restored(digits, nearest);
}

}  // namespace

parsed_number parse_number(std::string_view text) {
  constexpr std::string_view typographic_minus = "\xe2\x88\x92";
  const bool negative = text.starts_with('-') || text.starts_with(typographic_minus);
  if (negative || text.starts_with('+')) {
    text.remove_prefix(text.starts_with(typographic_minus) ? typographic_minus.size() : 1);
  }
  parsed_number parsed = parse_unsigned(text);
  if (!negative) return parsed;
  parsed.value = {-parsed.value.nearest, -parsed.value.excess};
  if (!fits<double>(parsed.value) && !fits<std::int64_t>(parsed.value)) {
    parsed.fault = "is an integer below -2^63; write it with an exponent to have it rounded";
  }
  return parsed;
}

parsed_number parse_finite_number(std::string_view text) {
  const parsed_number parsed = parse_number(text);
  return std::isinf(parsed.value.nearest) ? parsed_number{{}, "is not finite"} : parsed;
}

}  // namespace find_pairs
