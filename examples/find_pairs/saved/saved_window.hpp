#pragma once

#include <span>

#include "find_pairs/search/coordinate_type.hpp"

namespace find_pairs {

/// Gives a window to a question whose unit and coordinate type are settled already. Returns false
/// if no window in those has the same pairs.
bool place_window(question& asked, std::span<const literal> window, coordinate_type type);

}  // namespace find_pairs
