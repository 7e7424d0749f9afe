#pragma once

#include <array>
#include <cstddef>
#include <random>
#include <vector>

// Near-miss scenes for shapes. Half of the shapes are small and stand apart in a row. The others
// are huge, in two piles that overlap the row from above and from below, so the pairs are
// quadratically many. A thin window runs along the row between the piles, and holds only a few
// planted pairs.

namespace shape_scenes {

using disk = std::array<double, 3>;                     // x, y and the radius
using triangle = std::array<std::array<double, 2>, 3>;  // counter-clockwise

template <class Shape>
struct scene {
  std::vector<Shape> shapes;
  std::array<double, 4> window;  // the low corner, then the high one
  std::size_t pairs_in_window;
};

/// `small(x)` makes a shape of the row, and `huge(length, side, uniform)` one of a pile, where
/// `side` is 1 or -1 and `uniform()` is in [0, 1).
template <class Shape, class Small, class Huge>
scene<Shape> near_miss(std::size_t count, std::size_t planted, Small small, Huge huge) {
  std::mt19937_64 random(count);
  const auto uniform = [&] { return static_cast<double>(random() >> 11) * 0x1p-53; };
  const auto place = [](std::size_t index) { return 3 * static_cast<double>(index); };
  const std::size_t row = count / 2;
  scene<Shape> made{{}, {-1, -0.25, place(row), 0.25}, planted};
  for (std::size_t at = 0; at < row; ++at) made.shapes.push_back(small(place(at)));
  for (std::size_t at = 0; at < planted; ++at) {
    made.shapes.push_back(small(place(row / planted * at) + 0.5));
  }
  while (made.shapes.size() < count) {
    made.shapes.push_back(huge(place(row), made.shapes.size() % 2 == 0 ? 1.0 : -1.0, uniform));
  }
  return made;
}

/// Requires `count >= 4 * planted`.
inline scene<disk> near_miss_disks(std::size_t count, std::size_t planted = 4) {
  const auto huge = [](double length, double side, const auto& uniform) {
    const double radius = length * length * (1 + uniform() / 4);
    return disk{length * uniform(), side * (radius + 0.5 + uniform() / 8), radius};
  };
  return near_miss<disk>(count, planted, [](double x) { return disk{x, 0, 1}; }, huge);
}

/// Requires `count >= 4 * planted`. No angle is below 40 degrees.
inline scene<triangle> near_miss_triangles(std::size_t count, std::size_t planted = 4) {
  const auto small = [](double x) { return triangle{{{x - 1, -1}, {x + 1, -1}, {x, 1}}}; };
  const auto huge = [](double length, double side, const auto& uniform) {
    const auto corner = [&](double along) {
      return std::array{length * (0.5 + side * along), side * (0.5 + uniform() / 8)};
    };
    return triangle{{corner(-1 - uniform() / 4),
                     corner(1 + uniform() / 4),
                     {length * (0.4 + uniform() / 5), side * length * (1.75 + uniform() / 2)}}};
  };
  return near_miss<triangle>(count, planted, small, huge);
}

}  // namespace shape_scenes
