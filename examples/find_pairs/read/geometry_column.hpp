#pragma once

#include <optional>
#include <string>

#include "find_pairs/read/layout.hpp"

namespace find_pairs {

/// How far the first geometry is looked for: in 10,000 rows, or, if the table can be read in no
/// other way, in 64 MiB.
enum class search_depth { usual, last_resort };

/// The layout of a table in which one column holds geometries, whatever it is named, and with or
/// without a header. Throws `bad_line` if several columns
/// hold them. O(text).
std::optional<layout> find_geometry_column(text_from_line start, search_depth depth);

/// Geometries in the column with that heading, if the row has it.
std::optional<columns> geometry_under(const std::string& heading, const row_reader& header);

}  // namespace find_pairs
