#include "find_pairs/read/odd_rows.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {

void odd_rows::see(const row_reader& row) {
  constexpr std::array<std::string_view, 5> totals = {"total", "totals", "total:", "grand total",
                                                      "sum"};
  const std::string_view first = row.cells().front();
  const bool is_comment = first.starts_with('#') || first.starts_with("//");
  if (is_comment && first_comment_ == 0) first_comment_ = row.line();
  has_plain_rows_ = has_plain_rows_ || !is_comment;
  if (table_.meaning.kind == object_kind::geometries) return;
  for (const std::string_view cell : row.cells()) {
    if (cell.empty() || cell.front() <= '9') continue;
    const bool is_total =
        std::ranges::any_of(totals, [&](std::string_view word) { return is_word(cell, word); });
    if (is_total) {
      last_total_ = row.line();
      total_word_ = cell;
    }
    if (is_total || is_word(cell, "subtotal")) {
      objects_.note_once("sums", row.line(),
                         "the row says " + excerpt(cell) + ", but is an object like any other");
    }
  }
}

void odd_rows::finish(std::size_t last_line) {
  if (last_total_ != 0 && last_total_ == last_line) {
    throw bad_line(last_line, "the last row says " + excerpt(total_word_) +
                                  "; delete it if it holds sums, or else rename it");
  }
  if (first_comment_ != 0 && has_plain_rows_) {
    objects_.note(first_comment_, "the row begins like a comment, but is an object like any other");
  }
}

}  // namespace find_pairs
