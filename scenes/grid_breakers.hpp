#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <random>
#include <string_view>
#include <vector>

#include "scenes/near_miss_scenes.hpp"

// Scenes of boxes on which a uniform grid or a plain sweep is quadratic, though each box has only a
// few pairs. All numbers are multiples of 1/64, so that adding a small clearance is exact.

namespace grid_breakers {

enum class family {
  even,
  clusters,
  far_clusters,
  scales,
  outlier,
  one_over_all,
  buses,
  frames,
  diagonal
};

inline constexpr std::array<std::string_view, 9> names{
    "even",  "clusters",      "far clusters", "twenty scales", "an outlier", "one box over all",
    "buses", "nested frames", "a diagonal"};

/// Axes from `dimension` on are 0.
inline std::vector<near_miss::extent<3>> make(family which, std::size_t dimension,
                                              std::size_t count) {
  std::mt19937_64 random(count);
  const auto size = static_cast<double>(count);
  const double side = std::pow(size, 1 / static_cast<double>(dimension));
  std::vector<near_miss::extent<3>> boxes(count);
  for (std::size_t number = 0; number < count; ++number) {
    const auto position = static_cast<double>(number);
    const std::size_t own_axis = number % dimension;
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      const auto set = [&](double low, double high) {
        boxes[number].lo[axis] = low;
        boxes[number].hi[axis] = high;
      };
      const double spot = std::floor(near_miss::fraction(random) * side * 16) / 16;
      set(spot, spot + 0.75);
      if (which == family::clusters || which == family::far_clusters) {
        const double origin = static_cast<double>(number % 20 * (7 + 3 * axis) % 23) *
                              (which == family::clusters ? 1e4 : 1e12);
        set(origin + spot / 4, origin + spot / 4 + 0.5);
      } else if (which == family::scales) {
        const double scale = std::ldexp(1.0, static_cast<int>(number % 20 * 2));
        set((std::floor(side) + spot / 4) * scale, (std::floor(side) + spot / 4 + 0.5) * scale);
      } else if (which == family::outlier && number == count / 2) {
        set(0x1p55, 0x1p55 + 8);
      } else if (which == family::one_over_all && number == count / 2) {
        set(-1e9, 1e9);
      } else if (which == family::buses) {
        const double origin = 2 * size * static_cast<double>(own_axis);
        axis == own_axis ? set(origin, origin + size)
                         : set(origin + position, origin + position + 0.5);
      } else if (which == family::frames) {
        const double reach = std::floor(position / static_cast<double>(2 * dimension)) + 1;
        const double wall = number / dimension % 2 == 0 ? reach : -reach;
        axis == own_axis ? set(wall - 0.125, wall + 0.125) : set(-reach, reach);
      } else if (which == family::diagonal) {
        set(position, position + 1);
      }
    }
  }
  return boxes;
}

}  // namespace grid_breakers
