#include "find_pairs/models/ply_records.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "find_pairs/models/fields.hpp"
#include "find_pairs/read/bytes.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {

std::string ply_records::value::text() const {
  if (!word.empty()) return std::string(word);
  if (std::abs(number) < 0x1p53 && std::trunc(number) == number)
    return std::to_string(static_cast<std::int64_t>(number));
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr};
}

ply_records::ply_records(word_lines lines, ply_encoding encoding)
    : lines_(std::move(lines)), encoding_(encoding), bytes_(lines_.rest()) {}

void ply_records::read(const ply_element& element, std::size_t position) {
  position_ = position;
  next_word_ = 0;
  values_.clear();
  starts_.assign(1, 0);
  if (is_text()) next_of(lines_, position, element.count, element.name + " records");
  for (const ply_property& property : element.properties) {
    std::size_t length = property.length_type ? count_in(next_value(*property.length_type).text(),
                                                         "the length of a list", place())
                                              : 1;
    for (; length > 0; --length) values_.push_back(next_value(property.type));
    starts_.push_back(values_.size());
  }
  if (is_text() && next_word_ < lines_.words().size())
    throw bad_line(place(), "the " + element.name + " has more values than the header names");
}

void ply_records::require_end() {
  if (is_text()) return find_pairs::require_end(lines_);
  // Some programs end the file with a line end.
  if (bytes_.size() > 2 || bytes_.find_first_not_of("\r\n") != std::string_view::npos)
    throw bad_line(place(), "the file goes on after this last record, for " +
                                counted(bytes_.size(), "byte", "bytes"));
}

literal ply_records::coordinate(std::size_t property, std::string_view name) const {
  const value& own = values_of(property).front();
  return is_text() || !std::isfinite(own.number) ? number_in(own.text(), name, place())
                                                 : literal_of(own.number);
}

ply_records::value ply_records::next_value(ply_type type) {
  if (is_text()) {
    if (next_word_ == lines_.words().size())
      throw bad_line(place(), "the line has fewer values than the header names");
    return {lines_.words()[next_word_++]};
  }
  if (bytes_.size() < type.size) throw bad_line(place(), "the file is cut short here");
  const std::uint64_t bits = (encoding_ == ply_encoding::big_endian ? big_endian : little_endian)(
      bytes_.substr(0, type.size));
  bytes_.remove_prefix(type.size);
  if (type.form == 'f') return {{}, float_from(bits, type.size)};
  const double range = std::ldexp(1.0, 8 * static_cast<int>(type.size));
  const auto plain = static_cast<double>(bits);
  return {{}, type.form == 'i' && 2 * plain >= range ? plain - range : plain};
}

}  // namespace find_pairs
