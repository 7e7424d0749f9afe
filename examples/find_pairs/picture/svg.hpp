#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "find_pairs/picture/drawing.hpp"

// Small pieces of SVG.

namespace find_pairs::svg {

/// Any bytes as the text of an element.
std::string escaped(std::string_view text);

/// 0xRRGGBB as "#rrggbb".
std::string colour(std::uint32_t rgb);

/// The `d` of a path round a box. With round caps, a flat box shows as a line or a dot.
std::string outline(const pixel_box& box);

/// Paths that together show a figure's true shape, with the group's fill and round strokes. Those
/// of lines and of grown edges are `boldness` wider than they should be.
std::string paths(const figure& shape, const view& seen, double boldness);

/// The attributes x, y, width and height of a box with a margin.
std::string region(const pixel_box& box, double margin);

std::string circle(pixel_point center, double radius);

}  // namespace find_pairs::svg
