#include "find_pairs/read/read_table.hpp"

#include <algorithm>
#include <cmath>
#include <compare>
#include <optional>
#include <string_view>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/geometry_cell.hpp"
#include "find_pairs/read/layout.hpp"
#include "find_pairs/read/lines.hpp"
#include "find_pairs/read/object_rows.hpp"
#include "find_pairs/read/odd_rows.hpp"
#include "find_pairs/read/plain_rows.hpp"
#include "find_pairs/read/scene_builder.hpp"
#include "find_pairs/read/text.hpp"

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
    const bool is_diameter = table.meaning.has_diameter && at + 1 == table.meaning.geometry.size();
    if (objects.decimals.empty() && !table.meaning.has_sizes && !is_diameter) {
      if (const std::optional<double> whole = parse_small_integer(cell)) {
        objects.numbers.push_back({*whole});
        continue;
      }
    }
    if (cell.empty()) throw bad_line(row.line(), wanted.name + " is empty");
    const parsed_literal parsed = parse_cell(cell);
    if (parsed.fault != nullptr) {
      throw bad_line(row.line(), wanted.name + " " + excerpt(cell) + " " + parsed.fault);
    }
    marks.see(cell, row.line());
    if (table.meaning.has_sizes && at >= 2) {
      objects.append(far_end(parsed, wanted, row, objects));
    } else {
      objects.append(is_diameter ? half_of(parsed) : static_cast<const literal&>(parsed));
    }
  }
}

/// Whether a row has the numbers of an object in order, and nothing else.
bool has_numbers_alone(const layout& table, const scene& objects, const read_settings& settings) {
  const auto& columns = table.meaning.geometry;
  for (std::size_t at = 0; at < columns.size(); ++at) {
    if (columns[at].index != at) return false;
  }
  return columns.size() == table.filled_width && columns.size() == facts_of(objects.kind).numbers &&
         !table.meaning.has_sizes && !table.meaning.has_diameter && objects.label_column.empty() &&
         settings.tags == nullptr && !settings.clearance_heading;
}

/// Of rows of four numbers, those whose two points differ on both axes.
struct slanted_rows {
  std::size_t count = 0;
  std::size_t first_line = 0;

  explicit slanted_rows(const scene& objects) {
    for (std::size_t id = 0; id < objects.size(); ++id) {
      const auto is_flat = [&, first = objects.first_number_of(id)](std::size_t axis) {
        return std::is_eq(
            compare(objects.literal_at(first + axis), objects.literal_at(first + 2 + axis)));
      };
      if (objects.numbers_of(id).empty() || is_flat(0) || is_flat(1)) continue;
      if (count++ == 0) first_line = objects.objects[id].line;
    }
  }
};

/// Four bare numbers are a segment or a rectangle, and only the whole file can tell which.
object_kind kind_of_four_numbers(const scene& objects) {
  const slanted_rows with_area(objects);
  if (with_area.count == 0) return object_kind::segments;
  if (2 * with_area.count > objects.size() - objects.skipped.ids.size()) {
    return object_kind::rectangles;
  }
  throw bad_line(with_area.first_line,
                 "with no header, this may be a rectangle among flat ones or a slanted segment; "
                 "choose with --kind");
}

/// What the header leaves open.
void settle_kind(scene& objects, const layout& table, const read_settings& settings) {
  objects.kind_is_guessed =
      !table.has_header && !settings.kind && objects.kind != object_kind::geometries;
  if (objects.kind_is_guessed && objects.kind == object_kind::rectangles) {
    objects.kind = kind_of_four_numbers(objects);
  } else if (objects.kind == object_kind::segments) {
    const slanted_rows slanted(objects);
    if (slanted.count == 0) return;
    objects.kind = object_kind::slanted_segments;
    if (settings.kind || !table.meaning.advice.empty()) return;
    objects.note(slanted.first_line,
                 "this is read as a slanted segment; if the rows are the corners of "
                 "rectangles, pass --kind rectangles");
  }
}

void pass_over_units(layout& table, scene& objects) {
  row_reader row(table.body, table.format);
  if (!table.has_header || !row.try_next() ||
      !is_row_of_units(row.cells(), row.line(), table.meaning))
    return;
  objects.note(row.line(), "this row is taken for the columns' units, and is not counted");
  table.body = row.rest();
}

scene empty_scene(const layout& table, const line_survey& lines, const std::string& source) {
  scene objects;
  objects.source.name = source;
  objects.kind = table.meaning.kind;
  objects.is_binary = objects.kind == object_kind::geometries;
  objects.system.is_geographic = table.meaning.is_in_degrees;
  const text_from_line first = lines.opening.front();
  if (first.line < table.first_line) {
    objects.note(first.line, excerpt(first.text.substr(0, first.text.find_first_of("\r\n"))) +
                                 " and all else above the header on line " +
                                 std::to_string(table.first_line) + " is ignored");
  }
  if (table.meaning.is_last_resort) {
    objects.note(table.first_line,
                 "no column is known to give a size, so the objects are read as points");
  }
  const std::size_t columns = table.meaning.geometry.size();
  const std::size_t most_rows = std::min(lines.filled, first.text.size() / (2 * columns) + 1);
  objects.objects.reserve(most_rows);
  objects.numbers.reserve(most_rows * columns);
  return objects;
}

}  // namespace

scene read_table(const decoded_text& input, const std::string& source,
                 const read_settings& settings) {
  constexpr std::size_t rows_between_reports = 1 << 12;
  const std::string_view text = input.text;
  const line_survey lines = survey_lines(text);
  layout table = find_layout(lines.opening, settings.kind, settings.geometry_heading);
  scene objects = empty_scene(table, lines, source);
  // With --skip-invalid, such a row is a bad one like any other, and keeps its position.
  if (!settings.skip_invalid) pass_over_units(table, objects);
  decimal_mark_check marks(settings.decimal, table.format.separator);
  scene_builder builder(objects, settings, {table.headings, table.first_line},
                        input.encoding_is_known, &marks);
  builder.note_unused_columns(objects.source.at(table.first_line), table.filled_width,
                              table.meaning.geometry, table.meaning.advice);
  geometry_builder geometry(objects);
  object_rows rows(table, objects);
  const row_reader& row = rows.row();
  odd_rows oddities(table, objects);
  const bool is_plain = has_numbers_alone(table, objects, settings);
  const auto report = [&](const char* reached) {
    if (settings.progress)
      settings.progress(static_cast<double>(reached - text.data()) /
                        static_cast<double>(text.size()));
  };
  plain_rows plain(input.text, lines.chunks, table.format.separator, marks, objects, report);
  for (;;) {
    if ((objects.size() + 1) % rows_between_reports == 0) report(row.rest().text.data());
    if (const auto rest = is_plain ? plain.read(row.rest()) : std::nullopt) {
      rows.skip_to(*rest);
      continue;
    }
    try {
      if (!rows.next()) break;
      require_width(row, table);
      if (objects.kind == object_kind::geometries) {
        geometry.begin_object(row.line());
        if (read_geometry(row.cells()[table.meaning.geometry[0].index], geometry)) {
          objects.is_binary = false;
        }
      } else {
        append_numbers(row, table, marks, objects);
      }
      builder.end_object({row.cells(), row.line()});
      oddities.see(row);
    } catch (const bad_line& fault) {
      builder.skip_or_rethrow(fault, row.line());
    }
  }
  marks.finish();
  oddities.finish(objects.size() == 0 ? 0 : objects.objects.back().line);
  settle_kind(objects, table, settings);
  return objects;
}

}  // namespace find_pairs
