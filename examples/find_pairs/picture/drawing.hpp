#pragma once

#include <vector>

#include "find_pairs/picture/view.hpp"

namespace find_pairs {

/// Any figure in pixels, seen along z: the union of its polygons, and of all that is within a
/// radius of their edges or of its lines.
struct drawing {
  using path = std::vector<pixel_point>;
  using polygon = std::vector<path>;  ///< Rings, filled by the even-odd rule.

  drawing(const figure& shape, const view& seen);

  std::vector<polygon> polygons;
  std::vector<path> lines;  ///< A point has one vertex.
  double radius;
};

}  // namespace find_pairs
