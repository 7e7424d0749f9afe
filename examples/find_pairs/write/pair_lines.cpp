#include "find_pairs/write/pair_lines.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cstring>
#include <utility>

#include "find_pairs/read/nearest_double.hpp"

namespace find_pairs {
namespace {

constexpr std::size_t longest_id = 10;

/// The four digits of each number, with the first in the lowest byte.
constexpr auto four_digits = [] {
  std::array<std::uint32_t, 10'000> all{};
  for (std::uint32_t at = 1; at < all.size(); ++at) all[at] = all[at / 10] >> 8 | at % 10 << 24;
  return all;
}();

/// Returns the end of the digits, but may overwrite `longest_id` bytes. It has no loop, and is
/// several times as fast as `to_chars`.
inline char* put_id(char* at, std::uint32_t id) {
  if (std::endian::native != std::endian::little || id >= 100'000'000)
    return std::to_chars(at, at + longest_id, id).ptr;
  const std::uint64_t digits = four_digits[id / 10'000] | std::uint64_t{four_digits[id % 10'000]}
                                                              << 32;
  const auto leading_zeros =
      static_cast<unsigned>(std::countr_zero(digits | std::uint64_t{1} << 56)) / 8;
  const std::uint64_t text = (digits | 0x30303030'30303030) >> 8 * leading_zeros;
  std::memcpy(at, &text, sizeof text);
  return at + (8 - leading_zeros);
}

/// With a comma between them and a line end after.
constexpr std::size_t longest_ids = 2 * (longest_id + 1);

inline char* put_ids(char* at, pairscope::id_pair pair) {
  at = put_id(at, pair.first);
  *at = ',';
  return put_id(at + 1, pair.second);
}

/// Writes `value * 10^unit` by moving the point, which rounds nothing and cannot overflow.
void append_number(std::string& text, double value, std::int32_t unit) {
  text += value < 0 ? ",-" : ",";
  const decimal read = shortest_decimal(value);
  std::string digits = std::to_string(read.digits);
  const std::int64_t exponent = read.digits == 0 ? 0 : std::int64_t{read.exponent} + unit;
  const std::int64_t whole = std::ssize(digits) + exponent;  // digits before the point
  if (whole < -9 || whole > 21) {
    if (digits.size() > 1) digits.insert(1, 1, '.');
    digits += "e" + std::to_string(whole - 1);
  } else if (exponent >= 0) {
    digits.append(static_cast<std::size_t>(exponent), '0');
  } else {
    if (whole < 1) digits.insert(0, static_cast<std::size_t>(1 - whole), '0');
    digits.insert(static_cast<std::size_t>(std::max<std::int64_t>(whole, 1)), 1, '.');
  }
  text += digits;
}

std::string label_heading(const std::string& role, const scene& objects) {
  return objects.label_column.empty() ? "" : "," + role + "_" + objects.label_column;
}

}  // namespace

bool is_formula(std::string_view name) {
  return name.substr(0, 1).find_first_of("=+-@\t\r\n") == 0;
}

void append_name(std::string& text, std::string_view name, bool marks_formulas) {
  text += marks_formulas && is_formula(name) ? "\"'" : "\"";
  for (const char byte : name) {
    if (byte == '"') text += byte;
    text += byte;
  }
  text += '"';
}

pair_lines::pair_lines(const question& asked, std::function<gap(pairscope::id_pair)> gap_of,
                       bool marks_formulas)
    : asked_(asked),
      has_labels_(asked.asks_for_hits || !asked.first.label_column.empty() ||
                  !asked.second().label_column.empty()),
      marks_formulas_(marks_formulas),
      gap_of_(std::move(gap_of)) {}

std::string pair_lines::header() const {
  std::string text = asked_.asks_for_hits ? "id,name"
                                          : "first,second" + label_heading("first", asked_.first) +
                                                label_heading("second", asked_.second());
  if (gap_of_) text += asked_.dimension() == 2 ? ",distance,x,y" : ",distance,x,y,z";
  if (gap_of_ && asked_.min_depth) text += ",depth";
  return text + '\n';
}

void pair_lines::write(std::span<const pairscope::id_pair> pairs, std::string& text) const {
  if (!has_labels_ && !gap_of_) {
    text.resize(pairs.size() * longest_ids);
    char* at = text.data();
    for (const pairscope::id_pair pair : pairs) {
      at = put_ids(at, pair);
      *at++ = '\n';
    }
    return text.resize(static_cast<std::size_t>(at - text.data()));
  }
  text.clear();
  for (const pairscope::id_pair pair : pairs) {
    std::array<char, longest_ids> ids{};
    const char* const end =
        asked_.asks_for_hits ? put_id(ids.data(), pair.first) : put_ids(ids.data(), pair);
    text.append(ids.data(), static_cast<std::size_t>(end - ids.data()));
    if (asked_.asks_for_hits && asked_.first.label_column.empty()) text += ',';
    append_label(text, asked_.first, pair.first);
    append_label(text, asked_.second(), pair.second);
    if (gap_of_) append_gap(text, pair);
    text += '\n';
  }
}

void pair_lines::append_label(std::string& text, const scene& objects, std::uint32_t id) const {
  if (objects.label_column.empty()) return;
  text += ',';
  append_name(text, objects.label_of(id), marks_formulas_);
}

void pair_lines::append_gap(std::string& text, pairscope::id_pair pair) const {
  const auto [distance, middle, depth] = gap_of_(pair);
  append_number(text, distance, asked_.unit);
  for (std::size_t axis = 0; axis < asked_.dimension(); ++axis)
    append_number(text, middle[axis], asked_.unit);
  if (asked_.min_depth) append_number(text, depth, asked_.unit);
}

}  // namespace find_pairs
