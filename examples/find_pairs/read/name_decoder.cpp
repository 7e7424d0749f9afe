#include "find_pairs/read/name_decoder.hpp"

#include <string>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {

std::string name_decoder::read(const row_cells& row, const column& source) {
  const std::string_view cell = row.cells[source.index];
  if (is_utf8(cell)) return std::string(cell);
  const std::size_t line = row.line;
  const auto label = [&](std::string_view text) {
    return "the " + source.name + " " + excerpt(text);
  };
  if (encoding_is_known_) {
    throw bad_line(line, label(cell) + " is not UTF-8, as the file says it is");
  }
  const bool is_first = !western_;
  if (is_first) western_.emplace("WINDOWS-1252");
  const auto [text, complete] = western_->to_utf8(cell);
  if (!complete) {
    throw bad_line(line, label(cell) +
                             " is neither UTF-8 nor Windows-1252; name its code page with "
                             "--encoding");
  }
  if (is_first) {
    objects_.note(line, label(text) +
                            " is not UTF-8, so it and its like are read as Windows-1252; "
                            "--encoding names another code page");
  }
  return text;
}

}  // namespace find_pairs
