#include "find_pairs/read/read_scene.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <compare>
#include <string_view>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/bytes.hpp"
#include "find_pairs/read/layout.hpp"
#include "find_pairs/read/name_decoder.hpp"
#include "find_pairs/read/object_rows.hpp"
#include "find_pairs/read/text.hpp"
#include "find_pairs/read/wkt.hpp"

namespace find_pairs {
namespace {

/// A stray or missing separator would move numbers into the wrong columns.
void require_width(const row_reader& row, const layout& table) {
  const auto cells = row.cells();
  // Empty cells at the end are harmless only after a column that cannot be empty.
  const bool ends_with_geometry =
      std::ranges::count(table.meaning.geometry, table.filled_width - 1, &column::index) != 0;
  if (cells.size() >= table.filled_width && filled(cells).size() <= table.filled_width &&
      (cells.size() <= table.width || ends_with_geometry)) {
    return;
  }
  const bool too_many = cells.size() > table.filled_width;
  throw bad_line(row.line(),
                 "the row has " + std::to_string(cells.size()) +
                     (cells.size() == 1 ? " cell, but the " : " cells, but the ") +
                     (table.has_header ? "header names " : "first row has ") +
                     std::to_string(table.filled_width) +
                     (too_many ? "; a cell that holds the separator needs quotes" : ""));
}

/// The high end of the side that starts at the object's second last number so far.
literal far_end(const literal& length, const column& source, const row_reader& row,
                const scene& objects) {
  const literal end = end_of(objects.literal_at(objects.numbers.size() - 2), length);
  if (!length.written.negative && !std::isinf(end.value.nearest)) return end;
  throw bad_line(row.line(), source.name + " " + excerpt(row.cells()[source.index]) +
                                 (length.written.negative ? " is negative"
                                                          : " ends beyond the range of a double"));
}

void append_numbers(const row_reader& row, const layout& table, decimal_mark_check& marks,
                    scene& objects) {
  for (std::size_t at = 0; at < table.meaning.geometry.size(); ++at) {
    const column& wanted = table.meaning.geometry[at];
    const std::string_view cell = row.cells()[wanted.index];
    if (cell.empty()) throw bad_line(row.line(), wanted.name + " is empty");
    const parsed_literal parsed = parse_cell(cell);
    if (parsed.fault != nullptr) {
      throw bad_line(row.line(), wanted.name + " " + excerpt(cell) + " " + parsed.fault);
    }
    marks.see(cell, row.line());
    if (table.meaning.has_sizes && at >= 2) {
      objects.append(far_end(parsed, wanted, row, objects));
    } else {
      objects.append(parsed);
    }
  }
}

/// A spreadsheet's sums would make one more object, and a large one.
void reject_totals(text_from_line last_row, const layout& table) {
  constexpr std::array<std::string_view, 5> words = {"total", "totals", "total:", "grand total",
                                                     "sum"};
  row_reader row(last_row, table.format);
  if (!row.next()) return;
  for (const std::string_view cell : row.cells()) {
    if (std::ranges::count(words, lower_case(cell)) != 0) {
      throw bad_line(row.line(), "the last row says " + excerpt(cell) +
                                     "; delete it if it holds sums, or else rename it");
    }
  }
}

/// Four bare numbers are a segment or a rectangle, and only the whole file can tell which.
object_kind kind_of_four_numbers(const scene& objects) {
  std::size_t with_area = 0;
  std::size_t line = 0;
  for (std::size_t id = 0; id < objects.size(); ++id) {
    const auto is_flat = [&](std::size_t axis) {
      return std::is_eq(
          compare(objects.literal_at(4 * id + axis), objects.literal_at(4 * id + 2 + axis)));
    };
    if (is_flat(0) || is_flat(1)) continue;
    if (with_area++ == 0) line = objects.objects[id].line;
  }
  if (with_area == 0) return object_kind::segments;
  if (2 * with_area > objects.size()) return object_kind::rectangles;
  throw bad_line(line,
                 "with no header, this may be a rectangle among flat ones or a slanted segment; "
                 "choose with --kind");
}

scene read_table(const decoded_text& input, const std::string& source,
                 const read_settings& settings, const std::function<void(double)>& progress) {
  constexpr std::size_t rows_between_reports = 1 << 12;
  const std::string_view text = input.text;
  const layout table = find_layout(text, settings.kind);
  scene objects;
  objects.source = source;
  objects.kind = table.meaning.kind;
  if (table.meaning.label) objects.label_column = table.meaning.label->name;
  const std::size_t columns = table.meaning.geometry.size();
  const std::size_t most_rows =
      std::min(count_line_ends(text) + 1, text.size() / (2 * columns) + 1);
  objects.objects.reserve(most_rows);
  objects.numbers.reserve(most_rows * columns);

  decimal_mark_check marks(settings.decimal, table.format.separator);
  name_decoder names(objects, input.encoding_is_known);
  if (settings.tags != nullptr) settings.tags->begin(table);
  object_rows rows(table, objects);
  const row_reader& row = rows.row();
  text_from_line last_row = table.body;
  for (text_from_line start = table.body; rows.next(); start = row.rest()) {
    last_row = start;
    require_width(row, table);
    if (objects.kind == object_kind::polygons) {
      append_wkt(row.cells()[table.meaning.geometry[0].index], row.line(), objects);
    } else {
      append_numbers(row, table, marks, objects);
    }
    if (table.meaning.label)
      objects.labels.push_back(printable(names.read(row, *table.meaning.label)));
    if (settings.tags != nullptr) objects.tags.push_back(settings.tags->read(row, names));
    objects.objects.push_back({row.line(), objects.numbers.size(), objects.rings.size()});
    if (progress && objects.size() % rows_between_reports == 0) {
      progress(1 - static_cast<double>(start.text.size()) / static_cast<double>(text.size()));
    }
  }
  marks.finish();
  reject_totals(last_row, table);

  objects.kind_is_guessed =
      !table.has_header && !settings.kind && objects.kind != object_kind::polygons;
  if (objects.kind_is_guessed && objects.kind == object_kind::rectangles) {
    objects.kind = kind_of_four_numbers(objects);
  }
  return objects;
}

}  // namespace

scene read_scene(std::string bytes, const std::string& source, const read_settings& settings,
                 const std::function<void(double)>& progress) {
  try {
    return read_table(decoded(unpacked(std::move(bytes), source), settings.encoding), source,
                      settings, progress);
  } catch (const bad_line& fault) {
    throw fault.in(source);
  }
}

}  // namespace find_pairs
