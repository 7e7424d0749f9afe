#include "find_pairs/write/pair_list.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <string>
#include <utility>

#include "find_pairs/read/nearest_double.hpp"
#include "find_pairs/search/gaps.hpp"

namespace find_pairs {
namespace {

void append_position(std::string& text, std::uint32_t position) {
  std::array<char, 10> digits{};
  const char* const end = std::to_chars(digits.data(), digits.data() + digits.size(), position).ptr;
  text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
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

void append_label(std::string& text, const scene& objects, std::uint32_t id,
                  const list_format& format, bool& has_marked) {
  if (objects.label_column.empty()) return;
  const std::string_view label = objects.label_of(id);
  text += ",\"";
  if (format.on_first_formula && label.substr(0, 1).find_first_of("=+-@\t\r\n") == 0) {
    if (!std::exchange(has_marked, true)) format.on_first_formula(label);
    text += '\'';
  }
  for (const char byte : label) text.append(byte == '"' ? 2 : 1, byte);
  text += '"';
}

std::string label_heading(const std::string& role, const scene& objects) {
  return objects.label_column.empty() ? "" : "," + role + "_" + objects.label_column;
}

}  // namespace

void list_pairs(const question& asked, const pair_search& search, const list_format& format,
                const std::function<void(std::string_view, std::uint64_t)>& write) {
  constexpr std::size_t block_size = 1 << 16;
  const bool with_gaps = format.with_gaps;
  std::string block = "first,second" + label_heading("first", asked.first) +
                      label_heading("second", asked.second());
  const std::size_t dimension = asked.dimension();
  if (with_gaps) block += dimension == 2 ? ",distance,x,y" : ",distance,x,y,z";
  block += '\n';
  const auto gap_of = with_gaps ? gap_finder(asked) : nullptr;
  std::uint64_t listed = 0;
  bool has_marked = false;
  search.for_each_pair([&](pairscope::id_pair pair) {
    append_position(block, pair.first);
    block += ',';
    append_position(block, pair.second);
    append_label(block, asked.first, pair.first, format, has_marked);
    append_label(block, asked.second(), pair.second, format, has_marked);
    if (with_gaps) {
      const auto [distance, middle] = gap_of(pair);
      append_number(block, distance, asked.unit);
      for (std::size_t axis = 0; axis < dimension; ++axis)
        append_number(block, middle[axis], asked.unit);
    }
    block += '\n';
    ++listed;
    if (block.size() >= block_size) {
      write(block, listed);
      block.clear();
    }
    return true;
  });
  write(block, listed);
}

}  // namespace find_pairs
