#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace find_pairs {

struct decoded_text {
  std::string text;
  bool encoding_is_known;  ///< From a byte-order mark, or as stated.
};

/// The text in UTF-8, less any byte-order mark. A mark overrules `encoding`, a name for iconv. With
/// neither, UTF-16 and UTF-32 are recognised and other bytes pass unchecked, since a code page does
/// no harm in a column that is not read. Throws `bad_line`.
decoded_text decoded(std::string bytes, const std::optional<std::string>& encoding = std::nullopt);

bool is_utf8(std::string_view text);

/// Valid UTF-8 that is safe in a terminal and in XML: control characters other than tabs and line
/// ends become their Unicode pictures, and what is no character becomes U+FFFD.
std::string printable(std::string_view text);

/// The start of a value, in quotes and on one line, for a message.
std::string excerpt(std::string_view text);

constexpr bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

/// ASCII letters in lower case.
constexpr char lower_case(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}
std::string lower_case(std::string_view text);

/// Whether the text is that word, which is in lower case, in any case.
inline bool is_word(std::string_view text, std::string_view word) {
  return std::ranges::equal(text, word, {}, [](char letter) { return lower_case(letter); });
}

/// LF, CRLF and a lone CR each count once.
std::size_t count_line_ends(std::string_view text);

}  // namespace find_pairs
