#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "find_pairs/read/header.hpp"
#include "find_pairs/read/rows.hpp"

namespace find_pairs {

/// Where a text's table is, and how it is written.
struct layout {
  columns meaning;
  dialect format;
  text_from_line body;
  bool has_header;
  std::size_t width;                  ///< Cells in the header, or else in the first row.
  std::size_t filled_width;           ///< The same, less empty ones at the end.
  std::size_t first_line;             ///< Of the header, or else of the first row.
  std::vector<std::string> headings;  ///< That row's cells, up to `filled_width`.
};

/// Looks for a header in the first lines, and without one goes by the first row, where it takes
/// four numbers for a rectangle. No row that could be an object is ever passed over as a title.
/// Throws `bad_line`.
layout find_layout(std::string_view text, std::optional<object_kind> wanted);

}  // namespace find_pairs
