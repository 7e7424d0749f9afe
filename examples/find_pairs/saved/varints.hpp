#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "find_pairs/failure.hpp"

// Numbers in 7 bits a byte, low bits first. See docs/file-format.md.

namespace find_pairs {

class varint_writer {
 public:
  void put(std::uint64_t value) {
    for (; value >= 0x80; value >>= 7) bytes += static_cast<char>(value | 0x80);
    bytes += static_cast<char>(value);
  }

  /// The sign is the lowest bit.
  void put_signed(std::int64_t value) {
    const std::uint64_t doubled = static_cast<std::uint64_t>(value) << 1;
    put(value < 0 ? ~doubled : doubled);
  }

  void put_text(std::string_view text) {
    put(text.size());
    bytes += text;
  }

  std::string bytes;
};

/// Members throw a `failure` that names the file.
class varint_reader {
 public:
  varint_reader(std::string_view bytes, std::string file) : rest_(bytes), file_(std::move(file)) {}

  std::uint64_t next() {
    std::uint64_t value = 0;
    for (int shift = 0;; shift += 7) {
      require(!rest_.empty() && shift < 64);
      const auto byte = static_cast<unsigned char>(rest_.front());
      rest_.remove_prefix(1);
      value |= std::uint64_t{byte & 0x7fU} << shift;
      if (byte < 0x80) return value;
    }
  }

  std::int64_t next_signed() {
    const std::uint64_t value = next();
    return static_cast<std::int64_t>(value % 2 == 0 ? value / 2 : ~(value / 2));
  }

  std::size_t next_up_to(std::size_t most) {
    const std::uint64_t value = next();
    require(value <= most);
    return static_cast<std::size_t>(value);
  }

  bool next_flag() { return next_up_to(1) == 1; }

  /// A number of things that follow, each of at least a byte.
  std::size_t next_count() {
    const std::uint64_t count = next();
    require(count <= rest_.size());
    return static_cast<std::size_t>(count);
  }

  std::string next_text() {
    const std::size_t size = next_count();
    return std::string(std::exchange(rest_, rest_.substr(size)).substr(0, size));
  }

  void require(bool holds) const {
    if (!holds) reject();
  }

  [[noreturn]] void reject() const {
    throw failure(exit_code::bad_input,
                  file_ + " is damaged: what find_pairs saved beside its index makes no sense");
  }

 private:
  std::string_view rest_;
  std::string file_;
};

}  // namespace find_pairs
