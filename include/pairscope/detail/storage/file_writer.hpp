#pragma once

// Writes the container of a saved index: its sections one after another, then their table, and last
// the header with the checksums. All of it goes to a `draft_file`, so the old file stays as it is
// until `finish`.

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <optional>
#include <ranges>
#include <span>
#include <string_view>

#include "pairscope/detail/storage/draft_file.hpp"
#include "pairscope/detail/storage/file_layout.hpp"
#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

class file_writer {
 public:
  explicit file_writer(const std::filesystem::path& path) : draft_(path), chunk_(chunk_size) {}

  /// Ends the current section and starts another, whose name must not be in use.
  PAIRSCOPE_NOINLINE void begin(std::string_view name) {
    PAIRSCOPE_ASSERT(name.size() < sizeof(section_entry::name));
    align(file_alignment);
    table_.push_back({{}, position(), 0});
    name.copy(table_.back().name.data(), name.size());
  }

  void write(byte_span bytes) {
    append(bytes);
    table_.back().size = position() - table_.back().start;
  }

  /// Writes an array as a whole section, or nothing if the array is empty. Its elements must have
  /// no padding.
  template <std::ranges::contiguous_range Array>
  void add(std::string_view name, const Array& elements) {
    if (std::ranges::empty(elements)) return;
    begin(name);
    write(std::as_bytes(std::span(elements)));
  }

  /// Like `add`, but `place_of` will find the array, so that search structures that hold it need
  /// not write it again. The array must stay alive while sections are written.
  template <std::ranges::contiguous_range Array>
  void share(std::string_view name, const Array& elements) {
    add(name, elements);
    if (!std::ranges::empty(elements))
      shared_.push_back({std::as_bytes(std::span(elements)), table_.back().start});
  }

  /// The offset in the file of an array that was written by `share`, if it was.
  [[nodiscard]] std::optional<std::uint64_t> place_of(byte_span bytes) const {
    for (const auto& [own, start] : shared_) {
      if (own.data() == bytes.data() && own.size() == bytes.size()) return start;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::uint64_t position() const { return chunk_start_ + filled_; }

  void align(std::size_t alignment) {
    PAIRSCOPE_ASSERT(std::has_single_bit(alignment) && alignment <= file_alignment);
    constexpr std::array<std::byte, file_alignment> zeros{};
    append(byte_span(zeros).first((alignment - filled_ % alignment) % alignment));
  }

  PAIRSCOPE_NOINLINE void finish() {
    align(file_alignment);
    if (filled_ > 0) flush();
    const byte_span table = std::as_bytes(std::span(table_));
    draft_.write(position(), table);
    file_header header{file_signature,
                       version,
                       position() + table.size(),
                       position(),
                       sum_,
                       checksum(table),
                       0,
                       0};
    header.header_sum = checksum(header);
    draft_.write(0, std::as_bytes(std::span(&header, 1)));
    draft_.commit();
  }

  std::uint64_t version = 1;  ///< The format that the header will name.

 private:
  struct shared_array {
    byte_span bytes;
    std::uint64_t start;
  };

  PAIRSCOPE_NOINLINE void append(byte_span bytes) {
    while (!bytes.empty()) {
      const std::size_t size = std::min(bytes.size(), chunk_size - filled_);
      std::memcpy(chunk_.data() + filled_, bytes.data(), size);
      bytes = bytes.subspan(size);
      filled_ += size;
      if (filled_ == chunk_size) flush();
    }
  }

  void flush() {
    const byte_span bytes(chunk_.data(), filled_);
    sum_ = mixed_in(sum_, checksum(bytes));
    draft_.write(chunk_start_, bytes);
    chunk_start_ += filled_;
    filled_ = 0;
  }

  draft_file draft_;
  buffer<std::byte> chunk_;
  std::size_t filled_ = 0;
  std::uint64_t chunk_start_ = sizeof(file_header);
  std::uint64_t sum_ = 0;
  buffer<section_entry> table_;
  buffer<shared_array> shared_;
};

}  // namespace pairscope::detail
