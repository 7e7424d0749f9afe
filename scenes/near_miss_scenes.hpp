#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <random>
#include <vector>

// Scenes whose window holds half the objects and no pair, while overlaps lie just outside it. The
// tests count work on them and the benchmark times them.

namespace near_miss {

template <std::size_t D>
struct extent {
  std::array<double, D> lo;
  std::array<double, D> hi;
};

template <std::size_t D>
struct scene {
  std::vector<extent<D>> objects;
  extent<D> window;
};

enum class overlaps { few, quadratic };
enum class sides { one, both };

/// A number in [0, 1) that is the same on every standard library.
inline double fraction(std::mt19937_64& random) {
  return static_cast<double>(random() >> 11) * 0x1p-53;
}

/// Upright bars pass through the window. Beyond it lie level bars, which cross all of them or one
/// each. A `thickness` of 0 gives segments; it must be below 1.
inline scene<2> bars(std::size_t count, double thickness, overlaps amount, sides where) {
  std::mt19937_64 random(count);
  const std::size_t half = count / 2;
  const auto width = static_cast<double>(half);
  scene<2> made{{}, {{-1, 0}, {width + 1, width}}};
  for (std::size_t index = 0; index < half; ++index) {
    const double x = static_cast<double>(index) + (1 - thickness) * fraction(random) / 2;
    made.objects.push_back(
        {{x, -width - 2 - fraction(random)}, {x + thickness, 2 * width + 2 + fraction(random)}});
    const double gap = 1 + (amount == overlaps::few ? 0 : x);
    const double y = where == sides::both && index % 2 == 1 ? -gap - thickness : width + gap;
    const double left = amount == overlaps::few ? x - 0.01 : -1 - fraction(random);
    const double right = amount == overlaps::few ? x + 0.01 : width + 1 + fraction(random);
    made.objects.push_back({{left, y}, {right, y + thickness}});
  }
  std::shuffle(made.objects.begin(), made.objects.end(), random);
  return made;
}

/// Rods pass through the window, between two stacks of plates that each meet every rod.
inline scene<3> rods_and_plates(std::size_t count) {
  std::mt19937_64 random(count);
  const std::size_t half = count / 2;
  const auto row = static_cast<std::size_t>(std::ceil(std::sqrt(static_cast<double>(half))));
  const auto side = static_cast<double>(row);
  const double pitch = side / static_cast<double>(half);
  scene<3> made{{}, {{0, 0, 0}, {side, side, side}}};
  for (std::size_t index = 0; index < half; ++index) {
    const std::size_t rank = index / row;
    const double x = static_cast<double>(index % row) + fraction(random) / 2;
    const double y = static_cast<double>(rank) + fraction(random) / 2;
    made.objects.push_back({{x, y, -side - 1 - fraction(random)},
                            {x + 0.4, y + 0.4, 2 * side + 1 + fraction(random)}});
    const double gap = static_cast<double>(index + 2) * pitch;
    const double z = index % 2 == 1 ? -gap : side + gap;
    made.objects.push_back(
        {{-1 - fraction(random), -1 - fraction(random), z},
         {side + 1 + fraction(random), side + 1 + fraction(random), z + pitch / 2}});
  }
  std::shuffle(made.objects.begin(), made.objects.end(), random);
  return made;
}

/// A layer of small cubes pokes out of the top of a cubic window, into a pile of large cubes.
inline scene<3> layer_under_pile(std::size_t count) {
  std::mt19937_64 random(count);
  const std::size_t half = count / 2;
  const auto row = static_cast<std::size_t>(std::ceil(std::sqrt(static_cast<double>(half))));
  const auto side = static_cast<double>(row);
  scene<3> made{{}, {{0, 0, 0.2 - side}, {side, side, 0.2}}};
  for (std::size_t index = 0; index < half; ++index) {
    const std::size_t rank = index / row;
    const std::array small{static_cast<double>(index % row) + fraction(random) / 4,
                           static_cast<double>(rank) + fraction(random) / 4, fraction(random) / 10};
    made.objects.push_back({small, {small[0] + 0.7, small[1] + 0.7, small[2] + 0.7}});
    const std::array large{-1 - fraction(random), -1 - fraction(random),
                           0.3 + fraction(random) / 4};
    const double size = side + 3 + fraction(random);
    made.objects.push_back({large, {large[0] + size, large[1] + size, large[2] + size}});
  }
  std::shuffle(made.objects.begin(), made.objects.end(), random);
  return made;
}

}  // namespace near_miss
