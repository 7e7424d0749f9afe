#pragma once

#include <cstddef>
#include <string_view>

#include "find_pairs/read/scene.hpp"

namespace find_pairs {

/// Whether the text begins as a geometry of any type does: a word, then "(" or EMPTY.
bool looks_like_wkt(std::string_view text);

/// Appends the numbers and rings of a 2D POLYGON or MULTIPOLYGON; no text is an empty one.
/// Throws `bad_line`.
/// Boost's reader is no use here: it takes a missing coordinate for 0, and needs the coordinate
/// type before it has seen the numbers.
void append_wkt(std::string_view text, std::size_t line, scene& objects);

}  // namespace find_pairs
