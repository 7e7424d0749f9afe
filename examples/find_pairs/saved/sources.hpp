#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "find_pairs/command_line.hpp"
#include "find_pairs/search/question.hpp"

// The files that a saved index was made from. It holds their objects, their names and a
// fingerprint of each.

namespace find_pairs {

/// The length and the CRC-32 of a file's unpacked bytes, with its companions'. Never 0.
std::uint64_t fingerprint_of(std::string_view bytes, const std::string& path);

/// For --against beside a saved index. Throws a `failure` if that file is no longer what was saved,
/// and returns a note if that cannot be told.
std::optional<std::string> compare_with_saved(const std::string& path, const scene& saved,
                                              const std::string& index_path);

/// Throws a `failure` if --svg or --save names one of the files, by its name or by its contents.
void protect_sources(const command& given, const question& saved);

}  // namespace find_pairs
