#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "find_pairs/read/scene.hpp"

/// Stands for a coordinate, and orders as it does. Which rectangles meet depends on nothing else.
using key = std::uint64_t;

/// No coordinate has it, so a half-open tile that ends here leaves none out.
inline constexpr key past_all_keys = std::numeric_limits<key>::max();

/// A key for each number of this rank's share. They are exact if one power of ten makes 64-bit
/// integers of the numbers of all ranks. If not, they stand for the nearest doubles, and rank 0
/// says so. All ranks must call it together.
std::vector<key> agree_on_keys(const find_pairs::scene& share, int rank, int ranks);
