#include "find_pairs/read/object_rows.hpp"

#include <cstddef>

#include "find_pairs/failure.hpp"

namespace find_pairs {

bool object_rows::next() {
  std::size_t doubtful_line = 0;
  for (;;) {
    if (!row_.next_even_if_blank()) return false;
    if (!filled(row_.cells()).empty() || is_empty_geometry()) break;
    if (doubtful_line == 0 && might_be_counted()) doubtful_line = row_.line();
  }
  if (doubtful_line != 0) {
    objects_.note_once("blank", doubtful_line,
                       std::string("blank rows are not counted as objects") +
                           (is_wkt() ? "; write \"\" for a feature with no geometry" : ""));
  }
  return true;
}

// Writers of CSV tell a record with no text from a blank line by quotes or, in a table of one
// column, by a spare separator.
bool object_rows::is_empty_geometry() const {
  const std::size_t cells = row_.cells().size();
  if (!is_wkt() || cells < table_.filled_width) return false;
  return row_.has_quotes() || (table_.filled_width == 1 && cells > 1);
}

bool object_rows::might_be_counted() const {
  return row_.has_quotes() || row_.cells().size() > 1 || (is_wkt() && table_.filled_width == 1);
}

}  // namespace find_pairs
