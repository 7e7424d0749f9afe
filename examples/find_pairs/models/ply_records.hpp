#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "find_pairs/models/ply_header.hpp"
#include "find_pairs/read/literal.hpp"

namespace find_pairs {

/// The records after a PLY header, as text or in binary. Members throw `bad_line`.
class ply_records {
 public:
  /// A word of the text, or else a binary number.
  struct value {
    std::string_view word;
    double number = 0;

    [[nodiscard]] std::string text() const;
  };

  ply_records(word_lines lines, ply_encoding encoding);

  /// Reads the record at that position of an element.
  void read(const ply_element& element, std::size_t position);
  void require_end();

  /// The record's line or, in a binary file, its position.
  [[nodiscard]] std::size_t place() const { return is_text() ? lines_.line() : position_; }
  [[nodiscard]] bool is_text() const { return encoding_ == ply_encoding::text; }

  /// One value, or those of a list.
  [[nodiscard]] std::span<const value> values_of(std::size_t property) const {
    return std::span(values_).subspan(starts_[property], starts_[property + 1] - starts_[property]);
  }

  [[nodiscard]] literal coordinate(std::size_t property, std::string_view name) const;

 private:
  value next_value(ply_type type);

  word_lines lines_;
  ply_encoding encoding_;
  std::string_view bytes_;  // those that are left of a binary file
  std::size_t position_ = 0;
  std::size_t next_word_ = 0;
  std::vector<value> values_;
  std::vector<std::size_t> starts_;
};

}  // namespace find_pairs
