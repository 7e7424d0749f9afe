#include "find_pairs/read/nearest_double.hpp"

#include <algorithm>
#include <array>
#include <cfloat>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <optional>
#include <string>
#include <system_error>

namespace find_pairs {
namespace {

constexpr auto exact_powers_of_ten = [] {
  std::array<double, 23> powers{1};
  for (std::size_t at = 1; at < powers.size(); ++at) powers[at] = 10 * powers[at - 1];
  return powers;
}();

/// One operation on two exact doubles rounds once, unless the processor computes more widely.
std::optional<double> by_one_operation(decimal value) {
  const auto places = static_cast<std::size_t>(std::abs(value.exponent));
  if (FLT_EVAL_METHOD != 0 || !value.exact || value.digits >> 53 != 0 ||
      places >= exact_powers_of_ten.size()) {
    return std::nullopt;
  }
  const auto digits = static_cast<double>(value.digits);
  return value.exponent < 0 ? digits / exact_powers_of_ten[places]
                            : digits * exact_powers_of_ten[places];
}

/// The locale can change only the decimal mark, so that is moved into the exponent.
double by_strtod(std::string_view text) {
  constexpr long long beyond_any_text = 1LL << 62;
  std::string digits(text);
  const std::size_t end = std::min(digits.find_first_of("eE"), digits.size());
  long long exponent = end < digits.size() ? std::strtoll(&digits[end + 1], nullptr, 10) : 0;
  exponent = std::clamp(exponent, -beyond_any_text, beyond_any_text);
  digits.resize(end);
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<long long>(digits.size() - point);
  }
  return std::strtod((digits + "e" + std::to_string(exponent)).c_str(), nullptr);
}

double from_text(std::string_view text) {
#ifdef __cpp_lib_to_chars  // faster, but libc++ lacks it, and it gives no value out of range
  double nearest = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), nearest).ec == std::errc()) {
    return nearest;
  }
#endif
  return by_strtod(text);
}

std::string significant_digits(std::string_view text) {
  std::string digits(text.substr(0, text.find_first_of("eE")));
  std::erase(digits, '.');
  digits.erase(digits.find_last_not_of('0') + 1);
  return digits.erase(0, digits.find_first_not_of('0'));
}

}  // namespace

double nearest_double(std::string_view text, decimal value) {
  const std::optional<double> quick = by_one_operation(value);
  return quick ? *quick : from_text(text);
}

double nearest_double(decimal value) {
  const std::optional<double> quick = by_one_operation(value);
  const double size =
      quick ? *quick
            : from_text(std::to_string(value.digits) + "e" + std::to_string(value.exponent));
  return value.negative ? -size : size;
}

bool has_digits_of(double nearest, std::string_view text, decimal value) {
  if (value.digits == 0) return true;
  if (value.exact && value.digits < 1'000'000'000'000'000 && std::isnormal(nearest)) return true;
  if (shortest_decimal(nearest) == value) return true;
  const std::string digits = significant_digits(text);
  std::array<char, 800> printed{};  // no double has more digits
  const auto [end, fault] = std::to_chars(
      printed.data(), printed.data() + printed.size(), nearest, std::chars_format::scientific,
      static_cast<int>(std::min(digits.size(), printed.size())) - 1);
  return fault == std::errc() && significant_digits({printed.data(), end}) == digits;
}

decimal shortest_decimal(double value) {
  std::array<char, 32> text{};
  const char* const end = std::to_chars(text.data(), text.data() + text.size(), std::abs(value),
                                        std::chars_format::scientific)
                              .ptr;
  decimal written = scan_decimal(std::string_view(text.data(), end)).value_or(decimal());
  written.negative = value < 0;
  return written;
}

}  // namespace find_pairs
