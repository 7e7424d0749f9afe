#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <vector>

/// Writes WKB in hexadecimal, with the ordinates and the SRID that each type's number asks for.
struct wkb_writer {
  explicit wkb_writer(bool is_big_endian) : big_endian(is_big_endian) {}

  wkb_writer& begin(std::uint32_t type) {
    const std::uint32_t iso = (type & 0xffff) / 1000;
    extras = std::popcount(iso) + std::popcount(type >> 30);
    hex += big_endian ? "00" : "01";
    count(type);
    return (type & 0x20000000) != 0 ? count(4326) : *this;
  }

  wkb_writer& count(std::uint64_t value, int bytes = 4) {
    for (int at = 0; at < bytes; ++at) {
      const auto byte = value >> 8 * (big_endian ? bytes - 1 - at : at) & 255;
      hex += {"0123456789ABCDEF"[byte / 16], "0123456789ABCDEF"[byte % 16]};
    }
    return *this;
  }

  wkb_writer& vertices(const std::vector<double>& numbers) {
    for (std::size_t at = 0; at < numbers.size(); ++at) {
      count(std::bit_cast<std::uint64_t>(numbers[at]), 8);
      for (int extra = 0; at % 2 == 1 && extra < extras; ++extra) count(~std::uint64_t{0}, 8);
    }
    return *this;
  }

  wkb_writer& line(const std::vector<double>& numbers) {
    return count(numbers.size() / 2).vertices(numbers);
  }

  bool big_endian;
  int extras = 0;
  std::string hex;
};
