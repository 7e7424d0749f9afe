#pragma once

#include <optional>
#include <string>

#include "find_pairs/read/layout.hpp"

namespace find_pairs {

/// The layout of a table in which one column holds geometries, whatever it is named, and with or
/// without a header. The first must be within 10,000 rows. Throws `bad_line` if several columns
/// hold them. O(text).
std::optional<layout> find_geometry_column(text_from_line start);

/// Geometries in the column with that heading, if the row has it.
std::optional<columns> geometry_under(const std::string& heading, const row_reader& header);

}  // namespace find_pairs
