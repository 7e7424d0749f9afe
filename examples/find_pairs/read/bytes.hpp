#pragma once

#include <string>
#include <string_view>

namespace find_pairs {

inline constexpr std::string_view saved_index_signature = "\x89PAIRS\r\n";

/// What messages call the file at `path`.
std::string source_name(const std::string& path);

/// The whole file, or standard input for "-".
std::string load(const std::string& path);

/// The bytes unpacked if they are gzipped, and else as they are.
std::string unpacked(std::string bytes, const std::string& source);

}  // namespace find_pairs
