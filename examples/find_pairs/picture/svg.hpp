#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "find_pairs/picture/view.hpp"

// Small pieces of SVG.

namespace find_pairs::svg {

/// Any bytes as the text of an element.
std::string escaped(std::string_view text);

/// 0xRRGGBB as "#rrggbb".
std::string colour(std::uint32_t rgb);

/// The `d` of a path round a box. With round caps, a flat box shows as a line or a dot.
std::string outline(const pixel_box& box);

/// The `d` of a path round a figure's true shape, to be filled by the even-odd rule.
std::string outline(const figure& shape, const view& seen);

}  // namespace find_pairs::svg
