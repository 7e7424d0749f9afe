#include "find_pairs/picture/png.hpp"

#include <zlib.h>

#include <new>
#include <string_view>

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

namespace find_pairs {
namespace {

const Bytef* bytes_of(std::string_view text) { return reinterpret_cast<const Bytef*>(text.data()); }

std::string big_endian(std::uint64_t value) {
  std::string bytes;
  for (int shift = 24; shift >= 0; shift -= 8) bytes += static_cast<char>(value >> shift);
  return bytes;
}

std::string chunk(const std::string& type, const std::string& data) {
  const std::string checked = type + data;
  return big_endian(data.size()) + checked +
         big_endian(crc32_z(0, bytes_of(checked), checked.size()));
}

std::string deflated(const std::string& bytes) {
  uLongf size = compressBound(bytes.size());
  std::string packed(size, '\0');
  if (compress(reinterpret_cast<Bytef*>(packed.data()), &size, bytes_of(bytes), bytes.size()) !=
      Z_OK) {
    throw std::bad_alloc();
  }
  packed.resize(size);
  return packed;
}

std::string base64(const std::string& bytes) {
  namespace iterators = boost::archive::iterators;
  using digit = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
  std::string text(digit(bytes.data()), digit(bytes.data() + bytes.size()));
  return text.append((3 - bytes.size() % 3) % 3, '=');
}

}  // namespace

std::string png_url(std::span<const std::uint8_t> pixels, std::size_t width, std::uint32_t colour,
                    std::span<const std::uint8_t> opacities) {
  constexpr char no_filter = 0;
  const std::string eight_bit_palette = {8, 3, 0, 0, 0};
  const std::size_t height = pixels.size() / width;

  std::string rows;
  for (; !pixels.empty(); pixels = pixels.subspan(width)) {
    rows += no_filter;
    rows.append(reinterpret_cast<const char*>(pixels.data()), width);
  }
  std::string palette;
  while (palette.size() < 3 * opacities.size()) palette += big_endian(colour).substr(1);

  return "data:image/png;base64," +
         base64("\x89PNG\r\n\x1a\n" +
                chunk("IHDR", big_endian(width) + big_endian(height) + eight_bit_palette) +
                chunk("PLTE", palette) + chunk("tRNS", {opacities.begin(), opacities.end()}) +
                chunk("IDAT", deflated(rows)) + chunk("IEND", ""));
}

}  // namespace find_pairs
