#include "find_pairs/read/text.hpp"

#include <algorithm>
#include <concepts>
#include <iterator>

#include <boost/locale/utf.hpp>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/code_page.hpp"

namespace find_pairs {
namespace {

namespace utf = boost::locale::utf;
using utf8 = utf::utf_traits<char>;
using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xef\xbb\xbf";

bool is_character(utf::code_point point) {
  return point != utf::illegal && point != utf::incomplete;
}

template <std::unsigned_integral Unit>
std::string transcoded(std::string_view bytes, bool big_endian) {
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  for (std::size_t at = 0; at < units.size() * sizeof(Unit); ++at) {
    const std::size_t place = big_endian ? sizeof(Unit) - 1 - at % sizeof(Unit) : at % sizeof(Unit);
    const unsigned byte = static_cast<unsigned char>(bytes[at]);
    units[at / sizeof(Unit)] |= static_cast<Unit>(byte << (8 * place));
  }
  std::string text;
  bool whole = true;
  for (auto at = units.cbegin(); whole && at != units.cend();) {
    const utf::code_point point = utf::utf_traits<Unit>::decode(at, units.cend());
    whole = is_character(point);
    if (whole) utf8::encode(point, std::back_inserter(text));
  }
  if (whole && bytes.size() % sizeof(Unit) == 0) return text;
  throw bad_line(count_line_ends(text) + 1,
                 "the UTF-" + std::to_string(8 * sizeof(Unit)) + " text is damaged or cut short");
}

// Without a mark, the zero bytes of a first character in ASCII show the encoding.
std::string in_utf8(std::string bytes) {
  if (bytes.size() < 2) return bytes;
  if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.compare(1, 3, "\0\0\0"sv) == 0) {
    return transcoded<char32_t>(bytes, false);
  }
  if (bytes.starts_with("\0\0"sv)) return transcoded<char32_t>(bytes, true);
  if (bytes.starts_with("\xff\xfe") || bytes[1] == '\0') return transcoded<char16_t>(bytes, false);
  if (bytes.starts_with("\xfe\xff") || bytes[0] == '\0') return transcoded<char16_t>(bytes, true);
  return bytes;
}

bool has_mark(std::string_view bytes) {
  return bytes.starts_with(utf8_mark) || bytes.starts_with("\xff\xfe") ||
         bytes.starts_with("\xfe\xff") || bytes.starts_with("\0\0\xfe\xff"sv);
}

std::string converted(std::string_view bytes, const std::string& encoding) {
  code_page::conversion result = code_page(encoding).to_utf8(bytes);
  if (result.complete) return std::move(result.text);
  throw bad_line(count_line_ends(result.text) + 1,
                 "the text is not " + excerpt(encoding) + ", as --encoding says it is");
}

utf::code_point visible(utf::code_point point) {
  constexpr utf::code_point replacement = 0xfffd;
  constexpr utf::code_point control_pictures = 0x2400;
  if (!is_character(point) || point == 0xfffe || point == 0xffff) return replacement;
  if (point >= 0x7f && point < 0xa0) return replacement;
  if (point >= ' ' || point == '\t' || point == '\n' || point == '\r') return point;
  return control_pictures + point;
}

}  // namespace

decoded_text decoded(std::string bytes, const std::optional<std::string>& encoding) {
  const bool marked = has_mark(bytes);
  std::string text = encoding && !marked ? converted(bytes, *encoding) : in_utf8(std::move(bytes));
  if (text.starts_with(utf8_mark)) text.erase(0, utf8_mark.size());
  return {std::move(text), marked || encoding};
}

bool is_utf8(std::string_view text) {
  for (auto at = text.begin(); at != text.end();) {
    if (!is_character(utf8::decode(at, text.end()))) return false;
  }
  return true;
}

std::string printable(std::string_view text) {
  std::string safe;
  for (auto at = text.begin(); at != text.end();) {
    const auto start = at;
    const utf::code_point point = utf8::decode(at, text.end());
    if (!is_character(point)) at = start + 1;
    utf8::encode(visible(point), std::back_inserter(safe));
  }
  return safe;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 48;
  const std::string_view start =
      text.substr(0, std::min(longest, text.substr(0, longest).find_first_of("\r\n")));
  return "'" + printable(start) + (start.size() < text.size() ? "...'" : "'");
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) letter = lower_case(letter);
  return lower;
}

std::size_t count_line_ends(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t at = text.find('\r'); at != std::string_view::npos; at = text.find('\r', at + 1))
    ++count;
  for (std::size_t at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1))
    count += at == 0 || text[at - 1] != '\r' ? 1U : 0U;
  return count;
}

}  // namespace find_pairs
