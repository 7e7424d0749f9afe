#pragma once

// The constants, headers and checksum of the file format, which the writer and the reader share. A
// file is a header, named sections, and a table of those sections. See docs/file-format.md.

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "pairscope/detail/support/compiler.hpp"

namespace pairscope::detail {

static_assert(std::endian::native == std::endian::little,
              "pairscope: files are little-endian, and can be used only on such machines");

using byte_span = std::span<const std::byte>;

inline constexpr std::array<char, 8> file_signature{'\x89', 'P', 'A', 'I', 'R', 'S', '\r', '\n'};

/// The newest format. A file is written in format 1 unless it has what a reader of that would miss.
inline constexpr std::uint64_t format_version = 2;

/// The version of the sections "search" and "arrays". If a file has another version, its index is
/// built again from the objects. Raise this whenever a list of `fields`, a type in one, or the
/// meaning of their values changes.
inline constexpr std::uint64_t search_version = 5;

/// Every section starts at a multiple of this.
inline constexpr std::size_t file_alignment = 64;

/// The bytes between the header and the table are summed in chunks, on any number of threads.
inline constexpr std::size_t chunk_size = std::size_t{1} << 20;

struct file_header {
  std::array<char, 8> signature;
  std::uint64_t version;
  std::uint64_t file_size;
  std::uint64_t table_start;
  std::uint64_t body_sum;
  std::uint64_t table_sum;
  std::uint64_t reserved;
  std::uint64_t header_sum;  ///< The header's checksum, computed with this field set to 0.
};

struct section_entry {
  std::array<char, 48> name;  ///< Padded with zeros.
  std::uint64_t start;
  std::uint64_t size;
};

/// Adds a word to a checksum. Changing either argument alone always changes the result, so damage
/// within one word always changes the checksum.
constexpr std::uint64_t mixed_in(std::uint64_t sum, std::uint64_t word) {
  const std::uint64_t product = (sum ^ word) * 0x9e3779b97f4a7c15;
  return product ^ product >> 32;
}

/// It keeps eight independent sums, so that it runs as fast as memory can be read.
inline std::uint64_t checksum(byte_span bytes) {
  PAIRSCOPE_ASSERT(bytes.size() % 64 == 0);
  std::array<std::uint64_t, 8> sums{1, 2, 3, 4, 5, 6, 7, 8};
  for (std::size_t at = 0; at < bytes.size(); at += sizeof sums) {
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < sums.size(); ++lane) {
      std::uint64_t word = 0;
      std::memcpy(&word, bytes.data() + at + lane * sizeof word, sizeof word);
      sums[lane] = mixed_in(sums[lane], word);
    }
  }
  std::uint64_t all = 0;
  for (const std::uint64_t sum : sums) all = mixed_in(all, sum);
  return all;
}

inline std::uint64_t checksum(file_header header) {
  header.header_sum = 0;
  return checksum(std::as_bytes(std::span(&header, 1)));
}

}  // namespace pairscope::detail
