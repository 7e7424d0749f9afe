#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace find_pairs {

inline constexpr std::string_view saved_index_signature = "\x89PAIRS\r\n";

/// What messages call the file at `path`.
std::string source_name(const std::string& path);

/// The file, or standard input for "-": all of it, or up to a number of bytes.
std::string load(const std::string& path, std::size_t most = SIZE_MAX);

/// The bytes unpacked if they are gzipped, and else as they are.
std::string unpacked(std::string bytes, const std::string& source);

/// The unsigned integer in up to eight bytes.
inline std::uint64_t big_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (const char byte : bytes) value = value << 8 | static_cast<unsigned char>(byte);
  return value;
}

inline std::uint64_t little_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (std::size_t at = bytes.size(); at-- > 0;)
    value = value << 8 | static_cast<unsigned char>(bytes[at]);
  return value;
}

}  // namespace find_pairs
