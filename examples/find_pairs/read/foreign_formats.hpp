#pragma once

#include <string>
#include <string_view>

// Formats that the tool does not read. Each `refuse` function throws a `failure` that names the
// format and the way on, if it knows the bytes for one of them.

namespace find_pairs {

/// For any file, before it is read. It goes by signatures that no table begins with.
void refuse_binary_format(std::string_view bytes, const std::string& source);

/// Whether the start of a file has bytes that no text in UTF-8, UTF-16, UTF-32 or a code page has.
bool is_binary(std::string_view bytes);

/// For a text that could not be read. A table's title may look like one of these, so a text that
/// does read is never asked about.
void refuse_text_format(std::string_view text, const std::string& source);

}  // namespace find_pairs
