#pragma once

#include "find_pairs/search/question.hpp"

namespace find_pairs {

enum class coordinate_type { real, signed_integer, unsigned_integer };

/// The window is given as doubles if they hold it, and else in the objects' type.
bool window_fits_double(const question& asked);

/// The first of `double`, `int64_t` and `uint64_t` that holds every number exactly. If none does,
/// throws a `failure` that names the numbers at odds.
coordinate_type exact_type(const question& asked);

}  // namespace find_pairs
