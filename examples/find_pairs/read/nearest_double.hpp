#pragma once

#include <string_view>

#include "find_pairs/read/decimal.hpp"

// Correctly rounded in any locale. Too small a number gives zero, and too large a one infinity.

namespace find_pairs {

/// `value` is `scan_decimal(text)`.
double nearest_double(std::string_view text, decimal value);

/// Requires an `exact` value.
double nearest_double(decimal value);

}  // namespace find_pairs
