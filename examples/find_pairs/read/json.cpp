#include "find_pairs/read/json.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <iterator>

#include <boost/locale/utf.hpp>

#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

constexpr std::size_t deepest_json = 1024;

constexpr auto is_in_bare_word = [] {
  std::array<bool, 256> table{};
  for (const char byte : std::string_view("+-.0123456789"))
    table[static_cast<unsigned char>(byte)] = true;
  for (std::size_t letter = 0; letter < 26; ++letter)
    table['a' + letter] = table['A' + letter] = true;
  return table;
}();

/// The length of the number or the word that the text begins with, or 0 if JSON has no such word.
std::size_t bare_length(std::string_view text) {
  std::size_t size = 0;
  while (size < text.size() && is_in_bare_word[static_cast<unsigned char>(text[size])]) ++size;
  if (size == 0 || text[0] <= '9') return size;
  for (const std::string_view word : {"null", "true", "false", "nan", "infinity"}) {
    if (is_word(text.substr(0, size), word)) return size;
  }
  return 0;
}

/// The length of the string that the text begins with, or 0 if it is never closed.
std::size_t quoted_length(std::string_view text) {
  for (std::size_t at = 1; at < text.size(); at += text[at] == '\\' ? 2U : 1U) {
    if (text[at] == text[0]) return at + 1;
  }
  return 0;
}

/// Takes "\u00e9" or its like off the text, if it begins so.
bool take_code_unit(std::string_view& text, std::uint32_t& unit) {
  if (!text.starts_with("\\u") || text.size() < 6) return false;
  if (std::from_chars(&text[2], text.data() + 6, unit, 16).ptr != text.data() + 6) return false;
  text.remove_prefix(6);
  return true;
}

/// Takes an escape off the text. One that stands for no character stays as it is written.
void take_escape(std::string_view& text, std::string& into) {
  namespace utf = boost::locale::utf;
  std::string_view rest = text;
  if (std::uint32_t point = 0; take_code_unit(rest, point)) {
    if (std::uint32_t low = 0;
        point >> 10 == 0x36 && take_code_unit(rest, low) && low >> 10 == 0x37) {
      point = 0x10000 + ((point & 0x3ff) << 10 | (low & 0x3ff));
    }
    if (utf::is_valid_codepoint(point)) {
      utf::utf_traits<char>::encode(point, std::back_inserter(into));
      text = rest;
      return;
    }
  }
  const std::size_t known = std::string_view("\"'\\/bfnrt").find(text[1]);
  into += known == std::string_view::npos ? '\\' : "\"'\\/\b\f\n\r\t"[known];
  text.remove_prefix(known == std::string_view::npos ? 1 : 2);
}

}  // namespace

json_type json_value::type() const {
  if (text.empty() || is_word(text, "null")) return json_type::null;
  if (text[0] == '[') return json_type::array;
  if (text[0] == '{') return json_type::object;
  if (text[0] == '"' || text[0] == '\'') return json_type::string;
  return is_word(text, "true") || is_word(text, "false") ? json_type::boolean : json_type::number;
}

std::string json_value::unquoted() const {
  if (type() != json_type::string) return std::string(text);
  std::string plain;
  for (std::string_view rest = text.substr(1, text.size() - 2); !rest.empty();) {
    const std::size_t escape = std::min(rest.find('\\'), rest.size());
    plain += rest.substr(0, escape);
    rest.remove_prefix(escape);
    if (!rest.empty()) take_escape(rest, plain);
  }
  return plain;
}

bool skip_json_spaces(std::string_view& text) {
  while (!text.empty()) {
    const char byte = text[0];
    std::size_t size =
        byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t' || byte == '\x1e' ? 1 : 0;
    if (byte == '/' && text.starts_with("//"))
      size = std::min(text.find_first_of("\r\n"), text.size());
    if (byte == '/' && text.starts_with("/*") && text.find("*/", 2) != std::string_view::npos) {
      size = text.find("*/", 2) + 2;
    }
    if (size == 0) return true;
    text.remove_prefix(size);
  }
  return false;
}

json_value take_json(std::string_view& text) {
  json_cursor whole(text, 0);
  whole.rest_ = text;
  const json_value first = whole.take_value();
  text = whole.rest_;
  return first;
}

json_cursor::json_cursor(json_value container) : json_cursor(container.text, 0) {}

json_cursor::json_cursor(std::string_view text, std::size_t depth) : rest_(text), depth_(depth) {
  if (!text.starts_with('[') && !text.starts_with('{')) return;
  closer_ = text[0] == '[' ? ']' : '}';
  rest_.remove_prefix(1);
}

bool json_cursor::next() {
  const auto accept = [&](char mark) {
    const bool is_there = skip_json_spaces(rest_) && rest_[0] == mark;
    if (is_there) rest_.remove_prefix(1);
    return is_there;
  };
  if (closer_ == 0) return false;
  const bool may_go_on = value_.text.empty() || accept(',');
  if (accept(closer_)) {
    closer_ = 0;
    return false;
  }
  if (!may_go_on) reject(std::string("',' or '") + closer_ + "'");
  if (closer_ == '}') {
    if (!rest_.starts_with('"') && !rest_.starts_with('\'')) reject("a name in quotes");
    key_ = take_value();
    if (!accept(':')) reject("':'");
  }
  value_ = take_value();
  return true;
}

json_value json_cursor::take_value() {
  if (!skip_json_spaces(rest_)) reject("a value");
  std::size_t size = 0;
  if (rest_[0] == '[' || rest_[0] == '{') {
    if (depth_ == deepest_json) {
      throw bad_json("the JSON is nested more than " + std::to_string(depth_) + " deep",
                     rest_.size());
    }
    json_cursor inner(rest_, depth_ + 1);
    while (inner.next()) continue;
    size = rest_.size() - inner.rest_.size();
  } else {
    size = rest_[0] == '"' || rest_[0] == '\'' ? quoted_length(rest_) : bare_length(rest_);
    if (size == 0) reject("a whole value");
  }
  const json_value taken{rest_.substr(0, size)};
  rest_.remove_prefix(size);
  return taken;
}

void json_cursor::reject(const std::string& expected) const {
  throw bad_json("expected " + expected + " in the JSON, but found " +
                     (rest_.empty() ? "its end; the file may be cut short" : excerpt(rest_)),
                 rest_.size());
}

}  // namespace find_pairs
