#pragma once

#include <string>

#include "find_pairs/search/pair_search.hpp"

namespace find_pairs {

/// An SVG document of the objects, the window and the overlaps found. A few MB at most.
std::string draw_picture(const question& asked, const pair_search& search);

}  // namespace find_pairs
