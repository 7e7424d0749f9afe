#include "find_pairs/read/decimal.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <limits>
#include <utility>

#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

constexpr std::uint64_t most = std::numeric_limits<std::uint64_t>::max();
constexpr std::int64_t largest_exponent = 999'999'999;

struct power_of_ten {
  std::uint64_t value = 1;
  std::uint64_t largest_factor = most;  ///< Whose product with it has 64 bits.
};

constexpr auto powers_of_ten = [] {
  std::array<power_of_ten, 20> all{};
  for (std::size_t at = 1; at < all.size(); ++at)
    all[at] = {10 * all[at - 1].value, all[at - 1].largest_factor / 10};
  return all;
}();

decimal too_long(bool negative) { return {1, 0, negative, false}; }

/// Takes digits off a text and keeps the first 64 bits of them.
struct digit_run {
  std::uint64_t kept = 0;
  std::int64_t seen = 0;
  std::int64_t dropped = 0;
  bool dropped_only_zeros = true;

  void take(std::string_view& text) {
    for (; !text.empty() && is_digit(text.front()); text.remove_prefix(1), ++seen) {
      const auto digit = static_cast<std::uint64_t>(text.front() - '0');
      if (kept < most / 10 || (kept == most / 10 && digit <= most % 10)) {
        kept = 10 * kept + digit;
      } else {
        ++dropped;
        dropped_only_zeros = dropped_only_zeros && digit == 0;
      }
    }
  }
};

/// The value of "e-3" and its like, cut off far beyond the length of any text.
std::optional<std::int64_t> scan_exponent(std::string_view text) {
  if (!text.starts_with('e') && !text.starts_with('E')) return std::nullopt;
  text.remove_prefix(1);
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  digit_run run;
  run.take(text);
  if (run.seen == 0 || !text.empty()) return std::nullopt;
  const auto size = static_cast<std::int64_t>(std::min(run.kept, most / 4));
  return negative ? -size : size;
}

}  // namespace

decimal make_decimal(std::uint64_t digits, std::int64_t exponent, bool negative) {
  if (digits == 0) return {};
  for (; digits % 10 == 0; digits /= 10) ++exponent;
  if (std::abs(exponent) > largest_exponent) return too_long(negative);
  return {digits, static_cast<std::int32_t>(exponent), negative};
}

std::optional<decimal> scan_decimal(std::string_view text) {
  digit_run run;
  run.take(text);
  const std::int64_t before_point = run.seen;
  if (text.starts_with('.')) {
    text.remove_prefix(1);
    run.take(text);
  }
  const std::optional<std::int64_t> exponent = text.empty() ? 0 : scan_exponent(text);
  if (run.seen == 0 || !exponent) return std::nullopt;
  if (!run.dropped_only_zeros) return too_long(false);
  return make_decimal(run.kept, *exponent + run.dropped - (run.seen - before_point), false);
}

std::optional<std::uint64_t> magnitude_in(decimal value, std::int32_t unit) {
  if (value.digits == 0) return 0;
  if (!value.exact || value.exponent < unit) return std::nullopt;
  const auto places = static_cast<std::size_t>(std::int64_t{value.exponent} - unit);
  if (places >= powers_of_ten.size() || value.digits > powers_of_ten[places].largest_factor)
    return std::nullopt;
  return value.digits * powers_of_ten[places].value;
}

decimal sum(decimal a, decimal b) {
  if (a.digits == 0) return b;
  if (b.digits == 0) return a;
  const std::int32_t unit = std::min(a.exponent, b.exponent);
  const auto first = magnitude_in(a, unit);
  const auto second = magnitude_in(b, unit);
  if (!first || !second) return too_long(false);
  if (a.negative == b.negative) {
    return *first > most - *second ? too_long(a.negative)
                                   : make_decimal(*first + *second, unit, a.negative);
  }
  return *first > *second ? make_decimal(*first - *second, unit, a.negative)
                          : make_decimal(*second - *first, unit, b.negative);
}

std::strong_ordering compare(decimal a, decimal b) {
  if (a.negative != b.negative) return b.negative <=> a.negative;
  if (a.negative) std::swap(a, b);
  // At most one overflows in the finer unit, and it is the larger.
  const std::int32_t unit = std::min(a.exponent, b.exponent);
  const auto first = magnitude_in(a, unit);
  const auto second = magnitude_in(b, unit);
  if (first && second) return *first <=> *second;
  return second.has_value() <=> first.has_value();
}

}  // namespace find_pairs
