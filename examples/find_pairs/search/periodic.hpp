#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include <pairscope/results.hpp>

#include "find_pairs/search/coordinate_type.hpp"

namespace find_pairs {

/// Gives the question the cell of --cell, before its numbers are scaled. `wanted` is as in
/// `command`. Returns notes on the files' own cells. Throws a `failure`.
std::vector<std::string> ask_in_cell(question& asked,
                                     const std::optional<std::vector<literal>>& wanted);

/// The way from the centre of the first object to that of the second one's nearest image. It is
/// exact if the question is not rounded and the way is below 2^53. Requires a cell.
std::array<double, 3> way_to_image(const question& asked, coordinate_type type,
                                   pairscope::id_pair pair);

}  // namespace find_pairs
