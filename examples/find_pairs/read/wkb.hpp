#pragma once

#include <string_view>

#include "find_pairs/read/geometry_builder.hpp"

namespace find_pairs {

/// Reads WKB in either byte order, with Z and M as ISO marks them or as EWKB does. No count in it
/// is believed beyond the bytes that are left.
void read_wkb(std::string_view bytes, geometry_builder& into);

/// Whether the text begins as WKB does in hexadecimal, perhaps after "\x" or "0x".
bool looks_like_hex_wkb(std::string_view text);

/// Requires `looks_like_hex_wkb(text)`.
void read_hex_wkb(std::string_view text, geometry_builder& into);

}  // namespace find_pairs
