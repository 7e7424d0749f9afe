#pragma once

// The `draft_file` of POSIX systems, whose contract is in `draft_file.hpp`. It writes a temporary
// file in the target's folder, syncs it, and renames it over the target.

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <utility>

#include "pairscope/detail/storage/plain_file.hpp"
#include "pairscope/detail/storage/posix_access.hpp"
#include "pairscope/detail/support/function_ref.hpp"

namespace pairscope::detail {

class draft_file {
 public:
  explicit draft_file(const std::filesystem::path& path) : draft_file(path, end_of_links(path)) {
    const bool replaces = is_plain_file(name_, "write");
    if (replaces || target_ != name_) open_target();
    if (!replaces && old_ >= 0) ::unlink(target_.c_str());  // made just now, at the end of a link
    create(replaces ? 0600 : 0666);
    if (replaces && !copy_access(old_, file_)) reject();
    if (old_ >= 0) ::close(std::exchange(old_, -1));
  }

  draft_file(const draft_file&) = delete;
  draft_file& operator=(const draft_file&) = delete;

  ~draft_file() {
    if (old_ >= 0) ::close(old_);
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

  /// The public constructor delegates to this one, so that the destructor cleans up if its body
  /// throws.
  draft_file(std::filesystem::path name, std::filesystem::path target)
      : name_(std::move(name)), target_(std::move(target)) {}

  /// Renaming asks only for the right to change the folder. So the target is first opened as `cp`
  /// would open it, which lets the kernel judge its permissions and each link on the way. The name
  /// that will be replaced must be that of the very file that the kernel reached.
  void open_target() {
    old_ = ::open(name_.c_str(), O_WRONLY | O_CREAT | O_NONBLOCK | O_CLOEXEC, 0600);
    struct stat opened{};
    struct stat named{};
    if (old_ < 0 || ::fstat(old_, &opened) != 0 || ::lstat(target_.c_str(), &named) != 0) reject();
    if (opened.st_dev != named.st_dev || opened.st_ino != named.st_ino) {
      // Another save may have replaced the file meanwhile, which matters only beyond a link.
      if (target_ != name_) reject_access(EAGAIN, "write", name_);
    }
  }

  [[noreturn]] void reject() const { reject_access(errno, "write", name_); }

  [[nodiscard]] std::filesystem::path folder() const { return target_.parent_path() / "."; }

  /// Creates the draft. Where the system allows, the draft has no name, so that even a killed
  /// process leaves nothing behind.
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

  std::filesystem::path name_;    // as the user gave it
  std::filesystem::path target_;  // where its links end
  std::filesystem::path draft_;   // empty while the draft has no name
  int old_ = -1;
  int file_ = -1;
};

}  // namespace pairscope::detail
