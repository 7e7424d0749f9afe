#pragma once

#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>

namespace find_pairs {

/// Writes and flushes, or throws a `failure`. `name` is what the message calls the stream.
void write_all(std::FILE* stream, std::string_view bytes, const std::string& name);

/// The file that `save` would write: through links, and past folders that ".." cancels. Throws a
/// `failure`.
std::filesystem::path destination(const std::string& path);

/// Replaces a file in one step, so that it is never seen half written, or throws a `failure`.
/// A device or a pipe is written as it is.
void save(const std::string& path, std::string_view bytes);

}  // namespace find_pairs
