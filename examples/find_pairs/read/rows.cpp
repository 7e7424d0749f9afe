#include "find_pairs/read/rows.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/text.hpp"
#include "find_pairs/read/wkt.hpp"

namespace find_pairs {
namespace {

constexpr std::size_t most_cells = 1 << 16;  // four times as many as a spreadsheet has

/// The bytes that may end a cell, and the brackets of WKT.
constexpr std::array<bool, 256> is_structural = [] {
  std::array<bool, 256> marks{};
  for (const char byte : std::string_view(",;\t| \r\n()"))
    marks[static_cast<unsigned char>(byte)] = true;
  return marks;
}();

bool is_blank(char byte) { return byte == ' ' || byte == '\t'; }
bool is_line_end(char byte) { return byte == '\n' || byte == '\r'; }

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::span<const std::string_view> filled(std::span<const std::string_view> cells) {
  while (!cells.empty() && cells.back().empty()) cells = cells.first(cells.size() - 1);
  return cells;
}

bool row_reader::next() {
  while (next_even_if_blank()) {
    if (!filled(cells_).empty()) return true;
  }
  return false;
}

bool row_reader::try_next() {
  try {
    return next();
  } catch (const bad_line&) {
    return false;
  }
}

bool row_reader::next_even_if_blank() {
  if (rest_.text.empty()) return false;
  std::string_view& text = rest_.text;
  cells_.clear();
  unescaped_.clear();
  line_ = rest_.line;
  for (;;) {
    if (cells_.size() == most_cells)
      throw past_limit(line_, "the row has more cells than the limit of 65,536");
    skip_padding();
    cells_.push_back(trimmed(text.starts_with('"') ? read_quoted_cell() : read_plain_cell()));
    if (format_.separator == ' ') skip_padding();
    if (at_row_end()) break;
    if (format_.separator != ' ') text.remove_prefix(1);
  }
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, text.size()));
  ++rest_.line;
  if (!fault_.empty()) throw bad_line(line_, std::exchange(fault_, {}));
  return true;
}

std::string_view row_reader::read_plain_cell() {
  const std::string_view text = rest_.text;
  const bool bracketed =
      format_.geometry_column == cells_.size() || format_.geometry_column == dialect::every_column;
  std::ptrdiff_t depth = 0;
  std::size_t size = bracketed ? srid_prefix_length(text) : 0;
  for (; size < text.size(); ++size) {
    if (!is_structural[static_cast<unsigned char>(text[size])]) continue;
    if (is_line_end(text[size]) || (depth <= 0 && is_separator(text[size]))) break;
    if (bracketed) depth += (text[size] == '(') - (text[size] == ')');
  }
  rest_.text.remove_prefix(size);
  return text.substr(0, size);
}

std::string_view row_reader::read_quoted_cell() {
  std::string_view& text = rest_.text;
  const std::size_t opened = rest_.line;
  std::string& cell = unescaped_.emplace_front();
  for (;;) {
    const std::size_t quote = text.find('"', 1);
    if (quote == std::string_view::npos) {
      const std::size_t line_end = text.find_first_of("\r\n");
      note_fault("a quote is never closed", opened,
                 text.find_first_not_of("\r\n", line_end) != std::string_view::npos ||
                     count_line_ends(cell) > 0);
      text.remove_prefix(text.size());
      return cell;
    }
    cell += text.substr(1, quote - 1);
    text.remove_prefix(quote + 1);
    if (!text.starts_with('"')) break;
    cell += '"';
  }
  rest_.line += count_line_ends(cell);
  if (format_.separator != ' ') skip_padding();
  if (!at_row_end() && !is_separator(text.front())) {
    note_fault("the quoted text " + excerpt(cell) + " is followed by " + excerpt(text) +
                   "; a quote inside quotes is written twice",
               opened, rest_.line != opened);
    read_plain_cell();
  }
  return cell;
}

void row_reader::note_fault(const std::string& cause, std::size_t opened, bool spans_lines) {
  if (spans_lines) throw bad_table(opened, cause);
  if (fault_.empty()) fault_ = cause;
}

void row_reader::skip_padding() {
  while (!rest_.text.empty() && is_padding(rest_.text.front())) rest_.text.remove_prefix(1);
}

bool row_reader::is_padding(char byte) const {
  return byte == ' ' || (byte == '\t' && format_.separator != '\t');
}

bool row_reader::is_separator(char byte) const {
  return format_.separator == ' ' ? is_blank(byte) : byte == format_.separator;
}

bool row_reader::at_row_end() const {
  return rest_.text.empty() || is_line_end(rest_.text.front());
}

}  // namespace find_pairs
