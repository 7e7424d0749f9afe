#include "find_pairs/saved/saved_window.hpp"

#include <cmath>
#include <cstdint>
#include <optional>

namespace find_pairs {
namespace {

/// Aligned objects of whole numbers, grown by half a whole clearance, end only at multiples of a
/// half. So any bound between two of those is as good as the quarter there.
std::optional<number> to_quarter(decimal bound, std::int32_t unit) {
  const std::int64_t finer_digits = std::int64_t{unit} - 1 - bound.exponent;
  if (!bound.exact || finer_digits < 0) return std::nullopt;
  std::uint64_t tenths = bound.digits;
  for (std::int64_t digit = 0; digit < finer_digits && tenths > 0; ++digit) tenths /= 10;
  const std::uint64_t whole = tenths / 10;
  if (whole >> 50 != 0) return std::nullopt;
  const bool is_half = finer_digits == 0 && tenths % 10 == 5;
  const double size =
      static_cast<double>(whole) + (is_half ? 0.5 : (tenths % 10 < 5 ? 0.25 : 0.75));
  return number{bound.negative ? -size : size};
}

std::optional<number> in_unit_of(const question& asked, const literal& bound) {
  if (asked.is_rounded || std::isinf(bound.value.nearest)) return bound.value;
  if (const auto whole = magnitude_in(bound.written, asked.unit))
    return whole_number(*whole, bound.written.negative);
  return asked.is_aligned() ? to_quarter(bound.written, asked.unit) : std::nullopt;
}

}  // namespace

bool place_window(question& asked, std::span<const literal> window, coordinate_type type) {
  for (const literal& bound : window) {
    const std::optional<number> placed = in_unit_of(asked, bound);
    if (!placed) return false;
    asked.window.push_back(*placed);
  }
  return window_fits_double(asked) ||
         with_type(type, [&]<number_type T>(T /*zero*/) { return window_fits<T>(asked); });
}

}  // namespace find_pairs
