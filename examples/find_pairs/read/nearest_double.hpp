#pragma once

#include <string_view>

#include "find_pairs/read/decimal.hpp"

// Correctly rounded in any locale. Too small a number gives zero, and too large a one infinity.

namespace find_pairs {

/// `value` is `scan_decimal(text)`.
double nearest_double(std::string_view text, decimal value);

/// Requires an `exact` value.
double nearest_double(decimal value);

/// Whether a text with no sign is `nearest` written out to some number of digits, so that reading
/// it as that double loses none. `value` is `scan_decimal(text)`.
bool has_digits_of(double nearest, std::string_view text, decimal value);

/// The decimal with the fewest digits whose nearest double is this finite one.
decimal shortest_decimal(double value);

}  // namespace find_pairs
