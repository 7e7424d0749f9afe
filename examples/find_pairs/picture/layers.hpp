#pragma once

#include <cstdint>
#include <string>

#include "find_pairs/picture/view.hpp"
#include "find_pairs/search/pair_search.hpp"

// A layer is drawn as outlines if they are few, and else as an image. Either is at most about 1 MB.

namespace find_pairs {

std::string object_layer(const scene& objects, std::uint32_t colour, const view& seen);

struct drawn_overlaps {
  std::string layer;
  std::uint64_t pairs;  ///< Fewer than all, if there are too many to draw in seconds.
};

/// The overlaps inside the window. `pairs` is `search.count()`.
drawn_overlaps overlap_layer(const question& asked, const pair_search& search, std::uint64_t pairs,
                             std::uint32_t colour, const view& seen);

}  // namespace find_pairs
