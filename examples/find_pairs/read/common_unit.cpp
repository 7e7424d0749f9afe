#include "find_pairs/read/common_unit.hpp"

#include <algorithm>
#include <compare>

namespace find_pairs {

void common_unit::see(decimal value) {
  all_exact_ = all_exact_ && value.exact;
  if (!value.exact || value.digits == 0) return;
  finest_ = std::min(finest_, value.exponent);
  decimal& extreme = value.negative ? least_ : greatest_;
  if (value.digits <= extreme.digits && value.exponent <= extreme.exponent) return;
  if (std::is_lt(compare(value, extreme)) == value.negative) extreme = value;
}

void common_unit::see(const common_unit& others) {
  see(others.least_);
  see(others.greatest_);
  finest_ = std::min(finest_, others.finest_);
  all_exact_ = all_exact_ && others.all_exact_;
}

std::optional<std::int32_t> common_unit::exponent() const {
  if (!all_exact_) return std::nullopt;
  if (finest_ >= 0 && fits_in(0)) return 0;
  if (fits_in(finest_)) return finest_;
  return std::nullopt;
}

bool common_unit::fits_in(std::int32_t unit) const {
  constexpr std::uint64_t half = std::uint64_t{1} << 63;
  const auto below = magnitude_in(least_, unit);
  const auto above = magnitude_in(greatest_, unit);
  return below && above && (*below == 0 || (*below <= half && *above < half));
}

}  // namespace find_pairs
