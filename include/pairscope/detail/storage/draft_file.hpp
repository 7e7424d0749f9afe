#pragma once

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <system_error>
#include <utility>

#include "pairscope/detail/support/function_ref.hpp"

namespace pairscope::detail {

/// `verb` is "read" or "write".
[[noreturn]] inline void reject_access(int cause, const char* verb,
                                       const std::filesystem::path& path) {
  throw std::system_error(cause, std::generic_category(),
                          std::string("pairscope: cannot ") + verb + " " + path.string());
}

/// Why a file that exists can be neither mapped nor replaced, or 0.
inline int fault_in_kind(const struct stat& status) {
  if (S_ISREG(status.st_mode)) return 0;
  return S_ISDIR(status.st_mode) ? EISDIR : ENOTSUP;
}

/// A new file, which takes the place of its target at once and whole, or leaves no trace. Members
/// throw `std::system_error`.
class draft_file {
 public:
  /// A link is followed. The draft gets the target's permissions, and if it may, its owner.
  explicit draft_file(const std::filesystem::path& target) : draft_file(target, followed(target)) {
    struct stat old{};
    const bool replaces = ::stat(target_.c_str(), &old) == 0;
    if (!replaces && errno != ENOENT) reject();
    if (replaces && fault_in_kind(old) != 0) reject_access(fault_in_kind(old), "write", name_);
    create(replaces ? 0600 : 0666);
    if (!replaces) return;
    if (::fchown(file_, old.st_uid, old.st_gid) != 0) {
      [[maybe_unused]] const int ignored = ::fchown(file_, static_cast<uid_t>(-1), old.st_gid);
    }
    if (::fchmod(file_, old.st_mode & 07777) != 0) reject();
  }

  draft_file(const draft_file&) = delete;
  draft_file& operator=(const draft_file&) = delete;

  ~draft_file() {
    if (file_ >= 0) ::close(file_);
    if (!draft_.empty()) ::unlink(draft_.c_str());
  }

  void write(std::uint64_t offset, std::span<const std::byte> bytes) {
    while (!bytes.empty()) {
      const ssize_t written =
          ::pwrite(file_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
      if (written < 0 && errno == EINTR) continue;
      if (written < 0) reject();
      offset += static_cast<std::uint64_t>(written);
      bytes = bytes.subspan(static_cast<std::size_t>(written));
    }
  }

  void commit() {
    if (::fsync(file_) != 0) reject();
    if (draft_.empty()) {
      const std::string own = open_files + std::to_string(file_);
      take_name([&](const char* name) {
        return ::linkat(AT_FDCWD, own.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
      });
    }
    if (::close(std::exchange(file_, -1)) != 0) reject();
    if (::rename(draft_.c_str(), target_.c_str()) != 0) reject();
    draft_.clear();
    // The new file is in place, so a folder that cannot be synced is no failure.
    if (const int folder = ::open(this->folder().c_str(), O_RDONLY | O_CLOEXEC); folder >= 0) {
      ::fsync(folder);
      ::close(folder);
    }
  }

 private:
  static constexpr const char* open_files = "/proc/self/fd/";

  /// Once this has run, an exception runs the destructor.
  draft_file(std::filesystem::path name, std::filesystem::path target)
      : name_(std::move(name)), target_(std::move(target)) {}

  /// A loop of links is left to `stat`.
  static std::filesystem::path followed(std::filesystem::path path) {
    std::error_code is_no_link;
    for (int links = 0; links < 64; ++links) {
      const std::filesystem::path next = std::filesystem::read_symlink(path, is_no_link);
      if (is_no_link) break;
      path = path.parent_path() / next;
    }
    return path;
  }

  [[noreturn]] void reject() const { reject_access(errno, "write", name_); }

  [[nodiscard]] std::filesystem::path folder() const { return target_.parent_path() / "."; }

  /// Where it can, it makes a file with no name, of which even a kill leaves nothing.
  void create(mode_t mode) {
#if defined(O_TMPFILE)
    if (::access(open_files, X_OK) == 0)
      file_ = ::open(folder().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
    if (file_ >= 0) return;
#endif
    take_name([&](const char* name) {
      file_ = ::open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
      return file_ >= 0;
    });
  }

  void take_name(function_ref<bool(const char*)> claim) {
    for (std::uint64_t turn = 0; draft_.empty(); ++turn) {
      std::filesystem::path name =
          folder() / (".pairscope-" + std::to_string(::getpid()) + "-" + std::to_string(turn));
      if (claim(name.c_str())) {
        draft_ = std::move(name);
      } else if (errno != EEXIST) {
        reject();
      }
    }
  }

  std::filesystem::path name_;  // as the user gave it
  std::filesystem::path target_;
  std::filesystem::path draft_;  // empty while it has no name
  int file_ = -1;
};

}  // namespace pairscope::detail
