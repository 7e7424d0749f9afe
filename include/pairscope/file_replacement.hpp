#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>

#include "pairscope/detail/storage/draft_file.hpp"

namespace pairscope {

/// Replaces a file of your own as `save` replaces an index: whole or not at all. Until `commit` the
/// old file is as it was, and destroying this leaves nothing behind. Failures throw
/// `std::system_error`.
class file_replacement {
 public:
  explicit file_replacement(const std::filesystem::path& path) : draft_(path) {}

  /// Appends to the new contents.
  void write(std::span<const std::byte> bytes) {
    draft_.write(size_, bytes);
    size_ += bytes.size();
  }

  /// Puts the new file in place. Call it once, and last.
  void commit() { draft_.commit(); }

 private:
  detail::draft_file draft_;
  std::uint64_t size_ = 0;
};

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
