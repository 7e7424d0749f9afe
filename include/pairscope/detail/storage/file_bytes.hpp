#pragma once

// Brings a file into memory, by mapping it or by reading it. `mapped_file` then checks and
// interprets the bytes.

#include <array>
#include <cerrno>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <system_error>

#include <boost/interprocess/file_mapping.hpp>
#include <boost/interprocess/mapped_region.hpp>
#include <boost/version.hpp>

#include "pairscope/detail/storage/file_layout.hpp"
#include "pairscope/detail/storage/plain_file.hpp"
#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

/// A file's bytes, at an address that is a multiple of `file_alignment`. The constructor throws
/// `std::system_error`. A copy counts against the current memory limit, and a mapping does not.
class file_bytes {
 public:
  file_bytes(const std::filesystem::path& path, bool is_copied) {
    if (!is_plain_file(path, "read")) reject_access(ENOENT, "read", path);
    if (is_copied) {
      copy(path);
    } else if (!std::filesystem::is_empty(path)) {
      map(path);
    }
  }

  [[nodiscard]] byte_span all() const { return bytes_; }

 private:
  struct alignas(file_alignment) block {
    std::array<char, file_alignment> bytes;
  };

  void map(const std::filesystem::path& path) {
    namespace ipc = boost::interprocess;
#if BOOST_VERSION >= 107700
    const auto& name = path.native();
#else
    const std::string name = path.string();  // it takes no wide names on Windows
#endif
    try {
      region_ = ipc::mapped_region(ipc::file_mapping(name.c_str(), ipc::read_only), ipc::read_only);
    } catch (const ipc::interprocess_exception& error) {
      const auto cause = static_cast<int>(error.get_native_error());
      if (cause == 0) reject_access(EIO, "read", path);
      reject_access(std::error_code(cause, std::system_category()), "read", path);
    }
    bytes_ = {static_cast<const std::byte*>(region_.get_address()), region_.get_size()};
  }

  void copy(const std::filesystem::path& path) {
    errno = 0;
    std::ifstream file(path, std::ios::binary | std::ios::ate);
    const std::streamoff length = file.tellg();
    const auto size = static_cast<std::size_t>(file ? length : 0);
    copy_.resize((size + file_alignment - 1) / file_alignment);
    if (!file.seekg(0).read(reinterpret_cast<char*>(copy_.data()), length))
      reject_access(errno != 0 ? errno : EIO, "read", path);
    bytes_ = {reinterpret_cast<const std::byte*>(copy_.data()), size};
  }

  boost::interprocess::mapped_region region_;
  buffer<block> copy_;
  byte_span bytes_;
};

}  // namespace pairscope::detail
