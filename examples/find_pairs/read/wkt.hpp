#pragma once

#include <cstddef>
#include <string_view>

#include "find_pairs/read/geometry_builder.hpp"

namespace find_pairs {

/// The length of the "SRID=4326;" that a text begins with, or 0.
std::size_t srid_prefix_length(std::string_view text);

/// Whether the text begins as a geometry does: a type, and then "(" or EMPTY.
bool looks_like_wkt(std::string_view text);

/// Reads WKT or EWKT. Boost's reader is no use here: it takes a missing coordinate for 0, and needs
/// the type of the geometry and of its coordinates before it has seen them.
void read_wkt(std::string_view text, geometry_builder& into);

}  // namespace find_pairs
