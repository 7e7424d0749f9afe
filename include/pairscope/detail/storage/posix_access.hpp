#pragma once

// Gives a new file the owner, the permissions and the access list of the file that it replaces.
// `posix_draft.hpp` uses this, so that saving over a file does not open it to more users.

#include <sys/stat.h>
#include <unistd.h>

#if defined(__linux__)
#include <sys/xattr.h>
#endif

#include <cerrno>
#include <cstddef>
#include <string>
#include <string_view>

namespace pairscope::detail {

#if defined(__linux__)
/// Limits the entry for the file's own group in an access list to the permissions in `others`. The
/// list has a 4-byte version and 8-byte entries, each of which begins with its kind and its
/// permissions.
inline void limit_own_group(std::string& list, mode_t others) {
  constexpr char own_group = 0x04;
  for (std::size_t at = 4; at + 8 <= list.size(); at += 8) {
    if (list[at] == own_group)
      list[at + 2] = static_cast<char>(static_cast<unsigned char>(list[at + 2]) & others);
  }
}

/// Copies the extended attributes, of which the access list is one. Only a failure to copy the
/// access list is an error, since some other attributes take privileges to set.
inline bool copy_attributes(int from, int to, bool has_same_group, mode_t mode) {
  constexpr std::size_t longest = 1 << 16;  // of a value, and of the list of names
  const std::string access_list = "system.posix_acl_access";
  ::fremovexattr(to, access_list.c_str());  // a new file inherits one from its folder
  std::string names(longest, '\0');
  const ssize_t length = ::flistxattr(from, names.data(), names.size());
  if (length < 0) return errno == ENOTSUP;
  for (const char* name = names.data(); name < names.data() + length;
       name += std::string_view(name).size() + 1) {
    std::string value(longest, '\0');
    const ssize_t size = ::fgetxattr(from, name, value.data(), value.size());
    if (size >= 0) value.resize(static_cast<std::size_t>(size));
    if (name == access_list && !has_same_group) limit_own_group(value, mode & S_IRWXO);
    const bool is_copied = size >= 0 && ::fsetxattr(to, name, value.data(), value.size(), 0) == 0;
    if (!is_copied && name == access_list) return false;
  }
  return true;
}
#endif

/// Returns false, and sets `errno`, if it fails. If the user may not give the file its old group,
/// its new group gets no more permissions than other users have.
inline bool copy_access(int from, int to) {
  struct stat old{};
  if (::fstat(from, &old) != 0) return false;
  const bool has_same_group = ::fchown(to, old.st_uid, old.st_gid) == 0 ||
                              ::fchown(to, static_cast<uid_t>(-1), old.st_gid) == 0;
  mode_t mode = old.st_mode & 07777;
  if (!has_same_group) mode &= ~mode_t{S_IRWXG} | (mode & S_IRWXO) << 3;
  if (::fchmod(to, mode) != 0) return false;
#if defined(__linux__)
  return copy_attributes(from, to, has_same_group, mode);
#else
  return true;
#endif
}

}  // namespace pairscope::detail
