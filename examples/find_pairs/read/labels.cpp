#include "find_pairs/read/labels.hpp"

#include <string>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {

void label_reader::append(std::string_view cell, std::size_t line) {
  if (is_utf8(cell)) {
    objects_.labels.push_back(printable(cell));
    return;
  }
  const auto label = [&](std::string_view text) {
    return "the " + objects_.label_column + " " + excerpt(text);
  };
  if (encoding_is_known_) {
    throw bad_line(line, label(cell) + " is not UTF-8, as the file's byte-order mark says it is");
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
    objects_.notes.push_back(at_line(objects_.source, line) + ": " + label(text) +
                             " is not UTF-8, so it and its like are read as Windows-1252; "
                             "--encoding names another code page");
  }
  objects_.labels.push_back(printable(text));
}

}  // namespace find_pairs
