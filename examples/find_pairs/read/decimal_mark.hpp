#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "find_pairs/read/literal.hpp"

namespace find_pairs {

enum class decimal_mark { point, comma };

/// `parse_finite_number`, with either decimal mark.
parsed_literal parse_cell(std::string_view cell);

/// Sees that the numbers of one table have one decimal mark, and that it cannot be a thousands
/// separator, as the comma of 1,234 could. Throws `bad_table`.
class decimal_mark_check {
 public:
  decimal_mark_check(std::optional<decimal_mark> stated, char separator)
      : stated_(stated), point_is_usual_(separator != ';' && separator != '\t') {}

  /// Takes a cell that `parse_cell` accepts.
  void see(std::string_view cell, std::size_t line);

  /// The mark of which `see` has nothing more to learn, if there is one yet.
  [[nodiscard]] std::optional<char> settled() const {
    if (!first_ || !certain_) return std::nullopt;
    return first_->mark == decimal_mark::point ? '.' : ',';
  }

  /// To be called after the last cell.
  void finish() const;

 private:
  struct sighting {
    decimal_mark mark;
    std::string cell;
    std::size_t line;
  };

  std::optional<decimal_mark> stated_;
  bool point_is_usual_;
  std::optional<sighting> first_;
  bool certain_ = false;
};

}  // namespace find_pairs
