#include "find_pairs/read/decimal_mark.hpp"

#include <algorithm>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

bool is_mark(char byte) { return byte == '.' || byte == ','; }

std::string name_of(decimal_mark mark) { return mark == decimal_mark::point ? "point" : "comma"; }

/// Whether the number reads as well with its mark taken for a thousands separator.
bool could_be_thousands(std::string_view cell) {
  const std::string_view digits(std::ranges::find_if(cell, is_digit), cell.end());
  return digits.size() >= 5 && digits.size() <= 7 && digits.front() != '0' &&
         is_mark(digits[digits.size() - 4]) &&
         std::ranges::count_if(digits, is_digit) + 1 == std::ssize(digits);
}

}  // namespace

parsed_literal parse_cell(std::string_view cell) {
  const parsed_literal with_point = parse_finite_number(cell);
  if (with_point.fault == nullptr) return with_point;
  if (std::ranges::count_if(cell, is_mark) > 1) {
    return {{}, "is not a number; thousands separators are not read"};
  }
  std::string respelled(cell);
  std::ranges::replace(respelled, ',', '.');
  return parse_finite_number(respelled);
}

void decimal_mark_check::see(std::string_view cell, std::size_t line) {
  const auto found = std::ranges::find_if(cell, is_mark);
  if (found == cell.end()) return;
  const decimal_mark mark = *found == '.' ? decimal_mark::point : decimal_mark::comma;
  if (stated_ && mark != *stated_) {
    throw bad_table(line, excerpt(cell) + " has a " + name_of(mark) + ", but --decimal says " +
                              name_of(*stated_) + "; thousands separators are not read");
  }
  if (!first_) first_ = {mark, std::string(cell), line};
  if (mark != first_->mark) {
    throw bad_table(line, excerpt(cell) + " has a " + name_of(mark) + ", but " +
                              excerpt(first_->cell) + " on line " + std::to_string(first_->line) +
                              " has a " + name_of(first_->mark) +
                              "; use one decimal mark and no thousands separators");
  }
  certain_ = certain_ || stated_ || (mark == decimal_mark::point && point_is_usual_) ||
             !could_be_thousands(cell);
}

void decimal_mark_check::finish() const {
  if (!first_ || certain_) return;
  const std::string mark = name_of(first_->mark);
  throw bad_table(first_->line, "the " + mark + " in " + excerpt(first_->cell) +
                                    " may mark decimals or thousands; pass --decimal " + mark +
                                    ", or remove the thousands separators");
}

}  // namespace find_pairs
