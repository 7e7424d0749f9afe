#pragma once

// The `draft_file` of Windows, whose contract is in `draft_file.hpp`. It writes a temporary file in
// the target's folder, flushes it, and renames it over the target.

#if defined(_WIN32)

#include <fcntl.h>
#include <io.h>
#include <process.h>
#include <share.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "pairscope/detail/storage/plain_file.hpp"

// Declared here, so that users are spared the macros of <windows.h>.
extern "C" {
__declspec(dllimport) int __stdcall GetFileSecurityW(const wchar_t*, unsigned long, void*,
                                                     unsigned long, unsigned long*);
__declspec(dllimport) int __stdcall SetFileSecurityW(const wchar_t*, unsigned long, void*);
}

namespace pairscope::detail {

class draft_file {
 public:
  explicit draft_file(const std::filesystem::path& path) : draft_file(path, end_of_links(path)) {
    const bool replaces = is_plain_file(name_, "write");
    if (replaces) {
      if (!open(name_, 0)) reject();
      ::_close(std::exchange(file_, -1));
    }
    for (std::uint64_t turn = 0; draft_.empty(); ++turn) {
      std::filesystem::path name =
          target_.parent_path() /
          (".pairscope-" + std::to_string(::_getpid()) + "-" + std::to_string(turn));
      if (open(name, _O_CREAT | _O_EXCL)) {
        draft_ = std::move(name);
      } else if (errno != EEXIST) {
        reject();
      }
    }
    if (replaces) copy_access_list();
  }

  draft_file(const draft_file&) = delete;
  draft_file& operator=(const draft_file&) = delete;

  ~draft_file() {
    if (file_ >= 0) ::_close(file_);
    if (!draft_.empty()) ::_wunlink(draft_.c_str());
  }

  void write(std::uint64_t offset, std::span<const std::byte> bytes) {
    if (::_lseeki64(file_, static_cast<std::int64_t>(offset), SEEK_SET) < 0) reject();
    while (!bytes.empty()) {
      const auto size = static_cast<unsigned>(std::min<std::size_t>(bytes.size(), 1 << 30));
      const int written = ::_write(file_, bytes.data(), size);
      if (written < 0) reject();
      bytes = bytes.subspan(static_cast<std::size_t>(written));
    }
  }

  void commit() {
    if (::_commit(file_) != 0 || ::_close(std::exchange(file_, -1)) != 0) reject();
    std::error_code fault;
    std::filesystem::rename(draft_, target_, fault);
    if (fault) reject_access(fault, "write", name_);
    draft_.clear();
  }

 private:
  /// The public constructor delegates to this one, so that the destructor cleans up if its body
  /// throws.
  draft_file(std::filesystem::path name, std::filesystem::path target)
      : name_(std::move(name)), target_(std::move(target)) {}

  bool open(const std::filesystem::path& path, int flags) {
    file_ = ::_wsopen(path.c_str(), flags | _O_WRONLY | _O_BINARY | _O_NOINHERIT, _SH_DENYNO,
                      _S_IREAD | _S_IWRITE);
    return file_ >= 0;
  }

  /// A file system with no access lists gives a size of 0.
  void copy_access_list() {
    constexpr unsigned long access_list = 4;  // DACL_SECURITY_INFORMATION
    unsigned long size = 0;
    ::GetFileSecurityW(target_.c_str(), access_list, nullptr, 0, &size);
    std::vector<std::byte> list(size);
    if (size == 0) return;
    if (::GetFileSecurityW(target_.c_str(), access_list, list.data(), size, &size) == 0 ||
        ::SetFileSecurityW(draft_.c_str(), access_list, list.data()) == 0) {
      reject_access(EACCES, "write", name_);
    }
  }

  [[noreturn]] void reject() const { reject_access(errno, "write", name_); }

  std::filesystem::path name_;    // as the user gave it
  std::filesystem::path target_;  // where its links end
  std::filesystem::path draft_;
  int file_ = -1;
};

}  // namespace pairscope::detail

#endif
