#include "find_pairs/read/layout.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/decimal_mark.hpp"
#include "find_pairs/read/text.hpp"
#include "find_pairs/read/wkt.hpp"

namespace find_pairs {
namespace {

constexpr std::size_t lines_searched = 100;
constexpr std::array separators = {',', ';', '\t', '|', ' '};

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

/// A title, or a row split at the wrong separator, need not be well quoted.
bool try_next(row_reader& row) {
  try {
    return row.next();
  } catch (const bad_line&) {
    return false;
  }
}

layout layout_of(columns meaning, char separator, const row_reader& first_row,
                 std::optional<text_from_line> headless_body = std::nullopt) {
  dialect format{separator};
  if (meaning.kind == object_kind::polygons) format.bracketed_column = meaning.geometry[0].index;
  const auto cells = filled(first_row.cells());
  return {std::move(meaning),
          format,
          headless_body.value_or(first_row.rest()),
          !headless_body,
          first_row.cells().size(),
          cells.size(),
          first_row.line(),
          {cells.begin(), cells.end()}};
}

bool is_numeric(std::string_view cell) { return parse_cell(cell).fault == nullptr; }

bool holds_object(text_from_line start, const layout& table) {
  row_reader row(start, table.format);
  const auto is_geometry =
      table.meaning.kind == object_kind::polygons ? looks_like_wkt : is_numeric;
  return try_next(row) && std::ranges::all_of(table.meaning.geometry, [&](const column& wanted) {
           return wanted.index < row.cells().size() && is_geometry(row.cells()[wanted.index]);
         });
}

std::optional<layout> header_at(text_from_line start, std::optional<object_kind> wanted) {
  for (const char separator : separators) {
    row_reader row(start, {separator});
    if (!try_next(row)) continue;
    // NumPy writes "# x y r", where the sign heads no column.
    if (separator == ' ' && row.cells().front() == "#") {
      row = row_reader({start.text.substr(start.text.find('#') + 1), start.line}, {separator});
      if (!try_next(row)) continue;
    }
    if (auto meaning = read_header(row.cells(), row.line(), wanted)) {
      return layout_of(std::move(*meaning), separator, row);
    }
  }
  return std::nullopt;
}

/// A title such as "Geometry of the site" reads as a header too, so a later one may replace it.
bool could_be_title(const layout& table) {
  return table.meaning.kind == object_kind::polygons || table.format.separator == ' ';
}

std::optional<layout> find_header(std::span<const text_from_line> lines,
                                  std::optional<object_kind> wanted) {
  std::optional<layout> table;
  for (std::size_t at = 0; at < lines.size(); ++at) {
    if (table && (!could_be_title(*table) || holds_object(lines[at], *table))) break;
    std::optional<layout> candidate = header_at(lines[at], wanted);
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
  if (table.meaning.kind == object_kind::polygons || table.width == table.filled_width) return;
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
    if (!try_next(row)) continue;
    for (const object_kind kind : {rectangles, segments, boxes, disks, polygons}) {
      layout table = layout_of(usual_columns(kind), separator, row, start);
      if (wanted.value_or(kind) == kind && table.filled_width == table.meaning.geometry.size() &&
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
      const auto missing = try_next(row) ? missing_columns(row.cells(), wanted) : std::nullopt;
      if (missing) throw bad_line(row.line(), "the header lacks " + *missing);
    }
  }
  std::string headers;
  for (std::size_t index = 0; index < kind_names.size(); ++index) {
    const auto kind = static_cast<object_kind>(index);
    if (wanted.value_or(kind) != kind) continue;
    headers += (headers.empty() ? "" : " or ") + usual_header(kind);
  }
  const std::string_view text = lines.front().text;
  throw bad_line(lines.front().line, "no header was found, and " +
                                         excerpt(text.substr(0, text.find_first_of("\r\n"))) +
                                         " is not a bare object; name the columns " + headers);
}

}  // namespace

layout find_layout(std::string_view text, std::optional<object_kind> wanted) {
  const std::vector<text_from_line> lines = opening_lines(text);
  if (lines.empty()) throw bad_line(1, "the file is empty");
  if (auto table = find_header(lines, wanted)) return std::move(*table);
  if (auto table = headless_at(lines.front(), wanted)) return std::move(*table);
  reject(lines, wanted);
}

}  // namespace find_pairs
