#pragma once

#include <array>
#include <string_view>

#include "find_pairs/models/readers.hpp"

namespace find_pairs {

/// Gives the scene the cell of three lengths and three angles in degrees, with a along x and b in
/// the plane of x and y. Other angles than 90 have no exact vectors, so those are rounded to six
/// decimals. The cube of side 1 stands for no cell, and one that is not valid gets a note.
void set_crystal_cell(const std::array<std::string_view, 6>& words, const model_job& job);

}  // namespace find_pairs
