#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace find_pairs {

/// UTF-16 and UTF-32 turned into UTF-8, less any byte-order mark. Other bytes pass unchecked, since
/// a code page does no harm in a column that is not read. Throws `bad_line`.
std::string decoded(std::string bytes);

bool is_utf8(std::string_view text);

/// Valid UTF-8 that is safe in a terminal and in XML: control characters other than tabs and line
/// ends become their Unicode pictures, and what is no character becomes U+FFFD.
std::string printable(std::string_view text);

/// The start of a value, in quotes and on one line, for a message.
std::string excerpt(std::string_view text);

/// ASCII letters in lower case.
std::string lower_case(std::string_view text);

/// LF, CRLF and a lone CR each count once.
std::size_t count_line_ends(std::string_view text);

}  // namespace find_pairs
