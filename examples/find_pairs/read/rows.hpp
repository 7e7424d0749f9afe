#pragma once

#include <cstddef>
#include <forward_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace find_pairs {

/// A text from the start of one of its lines.
struct text_from_line {
  std::string_view text;
  std::size_t line = 1;
};

struct dialect {
  /// A space stands for any run of spaces and tabs.
  char separator = ',';
  /// The column in which the separators of unquoted WKT are text, or `every_column`.
  std::optional<std::size_t> geometry_column = std::nullopt;

  static constexpr std::size_t every_column = static_cast<std::size_t>(-1);
};

/// Splits text into rows of cells, with the quoting of RFC 4180. Cells come trimmed.
class row_reader {
 public:
  row_reader(text_from_line start, dialect format) : rest_(start), format_(format) {}

  /// Moves to the next row that has any text, if there is one. Bad quotes throw `bad_line` once the
  /// row is passed, or `bad_table` if they leave open where it ends.
  bool next();

  /// The same, but bad quotes give false. A title, or a row that is split at the wrong separator,
  /// need not be well quoted.
  bool try_next();

  /// As `next`, but it passes over no row.
  bool next_even_if_blank();

  /// Goes on from there, past rows that have been read in another way.
  void skip_to(text_from_line rest) { rest_ = rest; }

  /// Valid until the next row is read.
  [[nodiscard]] std::span<const std::string_view> cells() const { return cells_; }
  /// Whether a cell of the row was in quotes.
  [[nodiscard]] bool has_quotes() const { return !unescaped_.empty(); }
  /// Where the row begins.
  [[nodiscard]] std::size_t line() const { return line_; }
  /// What follows the row.
  [[nodiscard]] text_from_line rest() const { return rest_; }

 private:
  std::string_view read_plain_cell();
  std::string_view read_quoted_cell();
  void note_fault(const std::string& cause, std::size_t opened, bool spans_lines);
  void skip_padding();
  [[nodiscard]] bool is_padding(char byte) const;
  [[nodiscard]] bool is_separator(char byte) const;
  [[nodiscard]] bool at_row_end() const;

  text_from_line rest_;
  dialect format_;
  std::size_t line_ = 0;
  std::vector<std::string_view> cells_;
  std::forward_list<std::string> unescaped_;
  std::string fault_;
};

/// Less the spaces and tabs at both ends.
std::string_view trimmed(std::string_view text);

/// The cells less the empty ones at the end.
std::span<const std::string_view> filled(std::span<const std::string_view> cells);

}  // namespace find_pairs
