#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "find_pairs/read/header.hpp"
#include "find_pairs/read/rows.hpp"

namespace find_pairs {

inline constexpr std::array separators = {',', ';', '\t', '|', ' '};

/// Where a text's table is, and how it is written.
struct layout {
  /// From its header or, if `headless_body` is given, from its first row.
  layout(columns held, char separator, const row_reader& first_row,
         std::optional<text_from_line> headless_body = std::nullopt);

  columns meaning;
  dialect format;
  text_from_line body;
  bool has_header;
  std::size_t width;                  ///< Cells in the header, or else in the first row.
  std::size_t filled_width;           ///< The same, less empty ones at the end that mean nothing.
  std::size_t first_line;             ///< Of the header, or else of the first row.
  std::vector<std::string> headings;  ///< None if there is no header.
};

/// Looks for a header in the opening lines, and without one goes by the first row, where it takes
/// four numbers for a rectangle. Then it looks for a column of geometries under any name, and last
/// for points. No row that could be an object is ever passed over as a title. Throws `bad_line`.
layout find_layout(std::span<const text_from_line> lines, std::optional<object_kind> wanted,
                   const std::optional<std::string>& geometry_heading = std::nullopt);

}  // namespace find_pairs
