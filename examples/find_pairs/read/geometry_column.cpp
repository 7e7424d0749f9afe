#include "find_pairs/read/geometry_column.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/geometry_cell.hpp"

namespace find_pairs {
namespace {

/// Stricter than `looks_like_geometry`, so that a row split at the wrong separator has none.
/// WKB with a vertex has at least 42 digits. Any that is shorter is more likely an id.
bool is_whole_geometry(std::string_view cell, search_depth depth = search_depth::usual) {
  if (looks_like_hex_wkb(cell)) {
    return (cell.size() >= 42 || depth == search_depth::last_resort) &&
           cell.find_first_of(",;\t| ") == std::string_view::npos;
  }
  return looks_like_wkt(cell) && (cell.ends_with(')') || lower_case(cell).ends_with("empty"));
}

/// Whether a cell above the first geometry is a heading, and not a null or a damaged geometry.
bool is_heading(std::string_view cell) {
  const std::size_t digit = cell.find_first_of("0123456789");
  const bool has_coordinates =
      digit != std::string_view::npos && (digit == 0 || cell.find_first_of("(\\") < digit);
  return !is_null(cell) && !looks_like_geometry(cell) && !has_coordinates;
}

struct sighting {
  char separator;
  std::size_t line;
  std::size_t column;
  std::size_t width;
};

/// Where the first geometry is, with the separator that gives its row the most cells.
std::optional<sighting> first_geometry(text_from_line start, search_depth depth) {
  const std::size_t rows_searched = depth == search_depth::usual ? 10'000 : SIZE_MAX;
  if (depth == search_depth::last_resort) start.text = start.text.substr(0, std::size_t{64} << 20);
  std::optional<sighting> best;
  for (const char separator : separators) {
    if (separator == ' ') continue;
    row_reader row(start, {separator, dialect::every_column});
    for (std::size_t count = 0; count < rows_searched && row.try_next(); ++count) {
      if (best && row.line() > best->line) break;
      const auto cells = row.cells();
      const auto found = std::ranges::find_if(
          cells, [&](std::string_view cell) { return is_whole_geometry(cell, depth); });
      if (found == cells.end()) continue;
      if (!best || row.line() < best->line || cells.size() > best->width) {
        best = {separator, row.line(), static_cast<std::size_t>(found - cells.begin()),
                cells.size()};
      }
      break;
    }
  }
  return best;
}

void require_no_other(const layout& table) {
  const std::size_t own = table.meaning.geometry[0].index;
  const auto name = [&](std::size_t at) {
    return at < table.headings.size() ? excerpt(table.headings[at]) : std::to_string(at + 1);
  };
  for (row_reader row(table.body, {table.format.separator, dialect::every_column});
       row.try_next();) {
    for (std::size_t at = 0; at < row.cells().size() && row.cells().size() == table.width; ++at) {
      if (at == own || !is_whole_geometry(row.cells()[at])) continue;
      throw bad_line(row.line(), "the columns " + name(own) + " and " + name(at) +
                                     " both hold geometry; choose with --geometry");
    }
  }
}

columns geometries_in(std::size_t index) { return {object_kind::geometries, {{index, "wkt"}}}; }

}  // namespace

std::optional<layout> find_geometry_column(text_from_line start, search_depth depth) {
  const std::optional<sighting> seen = first_geometry(start, depth);
  if (!seen) return std::nullopt;
  // The first heading is the header's: a later one would pass over rows, and so shift ids.
  row_reader row(start, {seen->separator, dialect::every_column});
  while (row.next() && row.line() < seen->line) {
    if (row.cells().size() == seen->width && is_heading(row.cells()[seen->column])) break;
  }
  layout table(geometries_in(seen->column), seen->separator, row,
               row.line() < seen->line ? std::nullopt : std::optional(start));
  require_no_other(table);
  return table;
}

std::optional<columns> geometry_under(const std::string& heading, const row_reader& header) {
  const auto cells = header.cells();
  auto found = std::ranges::find(cells, heading);
  if (found == cells.end()) {
    const std::string word = lower_case(heading);
    found = std::ranges::find_if(cells, [&](std::string_view cell) { return is_word(cell, word); });
  }
  if (found == cells.end()) return std::nullopt;
  return geometries_in(static_cast<std::size_t>(found - cells.begin()));
}

}  // namespace find_pairs
