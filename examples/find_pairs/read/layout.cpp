#include "find_pairs/read/layout.hpp"

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/decimal_mark.hpp"
#include "find_pairs/read/geometry_cell.hpp"
#include "find_pairs/read/geometry_column.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

constexpr std::size_t longest_header = 1 << 20;

/// The row that begins there, unless it is malformed or too long for a header.
std::optional<row_reader> possible_header(text_from_line start, dialect format) {
  row_reader probe({start.text.substr(0, longest_header), start.line}, format);
  if (!probe.try_next() || (probe.rest().text.empty() && start.text.size() > longest_header))
    return std::nullopt;
  std::optional<row_reader> row(std::in_place, start, format);
  row->next();
  return row;
}

bool is_numeric(std::string_view cell) { return parse_cell(cell).fault == nullptr; }

bool holds_object(text_from_line start, const layout& table) {
  row_reader row(start, table.format);
  const auto is_geometry =
      table.meaning.kind == object_kind::geometries ? looks_like_geometry : is_numeric;
  return row.try_next() && std::ranges::all_of(table.meaning.geometry, [&](const column& wanted) {
           return wanted.index < row.cells().size() && is_geometry(row.cells()[wanted.index]);
         });
}

using header_reader = std::function<std::optional<columns>(const row_reader&)>;

/// A feature may well have an attribute that says "geometry".
bool has_geometry(text_from_line start) {
  return std::ranges::any_of(separators, [&](char separator) {
    row_reader row(start, {separator, dialect::every_column});
    return row.try_next() && std::ranges::any_of(row.cells(), looks_like_geometry);
  });
}

std::optional<layout> header_at(text_from_line start, const header_reader& read) {
  for (const char separator : separators) {
    std::optional<row_reader> row = possible_header(start, {separator});
    // NumPy writes "# x y r", where the sign heads no column.
    if (row && separator == ' ' && row->cells().front() == "#") {
      row = possible_header({start.text.substr(start.text.find('#') + 1), start.line}, {separator});
    }
    if (!row) continue;
    std::optional<columns> meaning = read(*row);
    if (meaning && (meaning->kind != object_kind::geometries || !has_geometry(start))) {
      return layout(std::move(*meaning), separator, *row);
    }
  }
  return std::nullopt;
}

/// A title such as "Geometry of the site" reads as a header too, so a later one may replace it.
bool could_be_title(const layout& table) {
  return table.meaning.kind == object_kind::geometries || table.format.separator == ' ';
}

std::optional<layout> find_header(std::span<const text_from_line> lines,
                                  const header_reader& read) {
  std::optional<layout> table;
  for (std::size_t at = 0; at < lines.size(); ++at) {
    if (table && (!could_be_title(*table) || holds_object(lines[at], *table))) break;
    std::optional<layout> candidate = header_at(lines[at], read);
    if (!candidate) continue;
    for (const text_from_line above : lines.first(at)) {
      if (holds_object(above, *candidate)) {
        throw bad_line(above.line,
                       "this looks like an object, but the header comes later, on line " +
                           std::to_string(lines[at].line));
      }
    }
    table = std::move(candidate);
  }
  return table;
}

std::optional<layout> with_geometry_in(std::span<const text_from_line> lines,
                                       const std::string& heading) {
  return find_header(lines, [&](const row_reader& row) { return geometry_under(heading, row); });
}

/// Three numbers and an empty cell are a disk and a stray separator, or a rectangle that lacks one.
void require_one_reading(const layout& table) {
  if (table.meaning.kind == object_kind::geometries || table.width == table.filled_width) return;
  for (const object_kind kind : {object_kind::rectangles, object_kind::boxes}) {
    if (table.width != usual_columns(kind).geometry.size()) continue;
    throw bad_line(table.body.line,
                   "with no header, the empty last cell may be a missing number of " +
                       name_of(kind) + "; fill it in, or choose with --kind");
  }
}

std::optional<layout> headless_at(text_from_line start, std::optional<object_kind> wanted) {
  using enum object_kind;
  for (const char separator : separators) {
    row_reader row(start, {separator, 0});
    if (!row.try_next()) continue;
    for (const object_kind kind : {rectangles, segments, boxes, disks, geometries, triangles,
                                   points, capsules, balls, points3d, capsules3d}) {
      // Bare numbers are these only on request: a rectangle has as many, or a row cut short.
      const bool is_guess = kind <= geometries || kind == triangles;
      if (wanted ? kind != *wanted : !is_guess) continue;
      layout table(usual_columns(kind), separator, row, start);
      if (filled(row.cells()).size() == table.meaning.geometry.size() &&
          holds_object(start, table)) {
        if (!wanted) require_one_reading(table);
        return table;
      }
    }
  }
  return std::nullopt;
}

[[noreturn]] void reject(std::span<const text_from_line> lines, std::optional<object_kind> wanted) {
  for (const text_from_line start : lines) {
    for (const char separator : separators) {
      const std::optional<row_reader> row = possible_header(start, {separator});
      const auto missing = row ? missing_columns(row->cells(), wanted) : std::nullopt;
      if (missing) throw bad_line(start.line, "the header lacks " + *missing);
    }
  }
  std::string headers;
  for (const object_kind kind : named_kinds) {
    if (wanted ? kind != *wanted : kind == object_kind::capsules) continue;
    headers += (headers.empty() ? "" : " or ") + usual_header(kind);
  }
  const std::string_view text = lines.front().text.substr(0, longest_header + 1);
  if (text.size() > longest_header && text.find_first_of("\r\n") == std::string_view::npos) {
    throw past_limit(lines.front().line,
                     "the line is no object, and is longer than a header's limit of 1 MiB");
  }
  throw bad_line(lines.front().line, "no header was found, and " +
                                         excerpt(text.substr(0, text.find_first_of("\r\n"))) +
                                         " is not a bare object; name the columns " + headers +
                                         ", or name a column of geometries with --geometry");
}

std::optional<layout> layout_of(std::span<const text_from_line> lines,
                                std::optional<object_kind> wanted) {
  std::optional<layout> table = find_header(
      lines, [&](const row_reader& row) { return read_header(row.cells(), row.line(), wanted); });
  if (!table) table = headless_at(lines.front(), wanted);
  if (wanted.value_or(object_kind::geometries) != object_kind::geometries) return table;
  if (!table) table = find_geometry_column(lines.front(), search_depth::usual);
  // An export with no features has only its header to go by.
  if (!table) table = with_geometry_in(lines, "the_geom");
  if (!table) table = with_geometry_in(lines, "wkb_geometry");
  if (!table && !wanted) {
    table = find_header(
        lines, [](const row_reader& row) { return read_points_header(row.cells(), row.line()); });
  }
  if (!table) table = find_geometry_column(lines.front(), search_depth::last_resort);
  return table;
}

/// A table that would be read but for --kind is not at fault.
void require_no_other_kind(std::span<const text_from_line> lines, object_kind wanted) {
  std::optional<layout> unasked;
  try {
    unasked = layout_of(lines, std::nullopt);
  } catch (const bad_line&) {
    return;
  }
  if (!unasked || unasked->meaning.is_last_resort) return;
  throw bad_line(unasked->first_line, "--kind says " + name_of(wanted) + ", which need " +
                                          usual_header(wanted) + ", but the columns are those of " +
                                          name_of(unasked->meaning.kind) + "; leave out --kind");
}

}  // namespace

layout::layout(columns held, char separator, const row_reader& first_row,
               std::optional<text_from_line> headless_body)
    : meaning(std::move(held)),
      format{separator},
      body(headless_body.value_or(first_row.rest())),
      has_header(!headless_body),
      width(first_row.cells().size()),
      filled_width(filled(first_row.cells()).size()),
      first_line(first_row.line()) {
  if (has_header) headings.assign(first_row.cells().begin(), filled(first_row.cells()).end());
  if (meaning.kind != object_kind::geometries) return;
  format.geometry_column = meaning.geometry[0].index;
  // With no header, an empty cell at the end of the first row is an attribute like any other.
  if (!has_header && (filled_width > 1 || meaning.geometry[0].index > 0)) filled_width = width;
}

layout find_layout(std::span<const text_from_line> lines, std::optional<object_kind> wanted,
                   const std::optional<std::string>& geometry_heading) {
  if (lines.empty()) throw bad_line(1, "the file is empty");
  std::optional<layout> table =
      geometry_heading ? with_geometry_in(lines, *geometry_heading) : layout_of(lines, wanted);
  if (table) return std::move(*table);
  if (geometry_heading) {
    throw bad_line(lines.front().line, "--geometry names the column " + excerpt(*geometry_heading) +
                                           ", but no header has it");
  }
  if (wanted) require_no_other_kind(lines, *wanted);
  reject(lines, wanted);
}

}  // namespace find_pairs
