#pragma once

// The checks on a path that reading and writing share, and the error for a path that cannot be
// used.

#include <cerrno>
#include <filesystem>
#include <string>
#include <system_error>

namespace pairscope::detail {

/// `verb` is "read" or "write".
[[noreturn]] inline void reject_access(std::error_code cause, const char* verb,
                                       const std::filesystem::path& path) {
  throw std::system_error(cause, std::string("pairscope: cannot ") + verb + " " + path.string());
}

[[noreturn]] inline void reject_access(int cause, const char* verb,
                                       const std::filesystem::path& path) {
  reject_access(std::error_code(cause, std::generic_category()), verb, path);
}

/// Whether the path leads to a regular file, and false if it leads nowhere. It throws for a folder,
/// a pipe or a device, which can be neither mapped nor replaced, and which may never finish
/// opening.
inline bool is_plain_file(const std::filesystem::path& path, const char* verb) {
  using std::filesystem::file_type;
  std::error_code fault;
  const file_type type = std::filesystem::status(path, fault).type();
  if (type == file_type::regular) return true;
  if (fault == std::errc::no_such_file_or_directory) return false;
  if (fault) reject_access(fault, verb, path);
  reject_access(type == file_type::directory ? EISDIR : ENOTSUP, verb, path);
}

/// The name that a chain of symbolic links ends at, which need not exist.
inline std::filesystem::path end_of_links(std::filesystem::path path) {
  std::error_code is_no_link;
  for (int links = 0; links < 64; ++links) {
    const std::filesystem::path next = std::filesystem::read_symlink(path, is_no_link);
    if (is_no_link) break;
    path = path.parent_path() / next;
  }
  return path;
}

}  // namespace pairscope::detail
