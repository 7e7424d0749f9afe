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

constexpr std::size_t lines_searched = 100;

/// The first lines that have any text.
std::vector<text_from_line> opening_lines(std::string_view text) {
  std::vector<text_from_line> lines;
  for (std::size_t line = 1; !text.empty() && lines.size() < lines_searched; ++line) {
    const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
    if (text.substr(0, end).find_first_not_of(",;\t| ") != std::string_view::npos) {
      lines.push_back({text, line});
    }
    text.remove_prefix(end);
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, text.size()));
  }
  return lines;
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
    row_reader row(start, {separator});
    if (!row.try_next()) continue;
    // NumPy writes "# x y r", where the sign heads no column.
    if (separator == ' ' && row.cells().front() == "#") {
      row = row_reader({start.text.substr(start.text.find('#') + 1), start.line}, {separator});
      if (!row.try_next()) continue;
    }
    std::optional<columns> meaning = read(row);
    if (meaning && (meaning->kind != object_kind::geometries || !has_geometry(start))) {
      return layout(std::move(*meaning), separator, row);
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
    for (const object_kind kind :
         {rectangles, segments, boxes, disks, geometries, triangles, points, capsules, balls}) {
      // Bare numbers are these only on request: a rectangle has as many, or a row cut short.
      const bool is_guess = kind != points && kind != capsules && kind != balls;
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
      row_reader row(start, {separator});
      const auto missing = row.try_next() ? missing_columns(row.cells(), wanted) : std::nullopt;
      if (missing) throw bad_line(row.line(), "the header lacks " + *missing);
    }
  }
  std::string headers;
  for (std::size_t index = 0; index < named_kinds; ++index) {
    const auto kind = static_cast<object_kind>(index);
    if (wanted ? kind != *wanted : kind == object_kind::capsules) continue;
    headers += (headers.empty() ? "" : " or ") + usual_header(kind);
  }
  const std::string_view text = lines.front().text;
  throw bad_line(lines.front().line, "no header was found, and " +
                                         excerpt(text.substr(0, text.find_first_of("\r\n"))) +
                                         " is not a bare object; name the columns " + headers);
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

layout find_layout(std::string_view text, std::optional<object_kind> wanted,
                   const std::optional<std::string>& geometry_heading) {
  const std::vector<text_from_line> lines = opening_lines(text);
  if (lines.empty()) throw bad_line(1, "the file is empty");
  const auto with_geometry_in = [&](const std::string& heading) {
    return find_header(lines, [&](const row_reader& row) { return geometry_under(heading, row); });
  };
  if (geometry_heading) {
    if (auto table = with_geometry_in(*geometry_heading)) return std::move(*table);
    throw bad_line(lines.front().line, "--geometry names the column " + excerpt(*geometry_heading) +
                                           ", but no header has it");
  }
  std::optional<layout> table = find_header(
      lines, [&](const row_reader& row) { return read_header(row.cells(), row.line(), wanted); });
  if (!table) table = headless_at(lines.front(), wanted);
  if (wanted.value_or(object_kind::geometries) == object_kind::geometries) {
    if (!table) table = find_geometry_column(lines.front());
    // An export with no features has only its header to go by.
    if (!table) table = with_geometry_in("the_geom");
    if (!table) table = with_geometry_in("wkb_geometry");
  }
  if (!table && !wanted) {
    table = find_header(
        lines, [](const row_reader& row) { return read_points_header(row.cells(), row.line()); });
  }
  if (!table) reject(lines, wanted);
  return std::move(*table);
}

}  // namespace find_pairs
