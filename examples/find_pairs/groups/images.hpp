#pragma once

#include <array>

#include "find_pairs/groups/geometries.hpp"
#include "find_pairs/search/periodic.hpp"

namespace find_pairs {

/// Two objects of a periodic cell as balls: the first at the origin, and the second's nearest
/// image.
inline std::array<solid_shape<double>, 2> nearest_images(const question& asked,
                                                         coordinate_type type, piece first,
                                                         piece second) {
  const auto radius_of = [](const scene& objects, piece part) {
    return facts_of(objects.kind).has_radius ? objects.numbers_of(part.id).back().nearest : 0;
  };
  const auto [x, y, z] = way_to_image(asked, type, {first.id, second.id});
  using ball = pairscope::ball<point<double, 3>>;
  return {ball{{0, 0, 0}, radius_of(asked.first, first)},
          ball{{x, y, z}, radius_of(asked.second(), second)}};
}

}  // namespace find_pairs
