#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "find_pairs/picture/drawing.hpp"

namespace find_pairs {

/// Some pixels of a row, from `left` to `right` inclusive.
struct pixel_run {
  int row;
  int left;
  int right;

  friend std::strong_ordering operator<=>(const pixel_run&, const pixel_run&) = default;
};

/// In order, and no two share a pixel.
using pixel_runs = std::vector<pixel_run>;

/// The pixels of a box that a drawing covers, and at least those on its edges. It costs the rows
/// that each edge spans there, and adds them to `work`.
pixel_runs raster_of(const drawing& shape, const pixel_box& within, std::uint64_t& work);

pixel_runs common_pixels(const pixel_runs& a, const pixel_runs& b);

}  // namespace find_pairs
