#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

namespace find_pairs {

/// A `data:` URL of a PNG in one colour, 0xRRGGBB. Each pixel, row by row, is an index into
/// `opacities`.
std::string png_url(std::span<const std::uint8_t> pixels, std::size_t width, std::uint32_t colour,
                    std::span<const std::uint8_t> opacities);

}  // namespace find_pairs
