#pragma once

#include <string_view>

#include "find_pairs/read/decimal.hpp"

// Correctly rounded in any locale. Too small a number gives zero, and too large a one infinity.

namespace find_pairs {

/// `value` is `scan_decimal(text)`.
double nearest_double(std::string_view text, decimal value);

/// Requires an `exact` value.
double nearest_double(decimal value);

/// The decimal with the fewest digits whose nearest double is this finite one.
decimal shortest_decimal(double value);

}  // namespace find_pairs
