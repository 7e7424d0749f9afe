#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <random>
#include <vector>

#include "shapes/rational_oracle.hpp"

// Shapes and windows on a small grid, where tangencies, shared edges and repeats are the rule.

namespace random_shapes {

namespace exact = rational_oracle;
using exact::number;

/// Places the grid in a coordinate type. A step that is not a power of two rounds each number on
/// its own, and turns every tie into a miss or a hit by one ulp.
template <class T>
struct placement {
  number origin = 0;
  number step = 1;

  number length(number steps) const { return static_cast<T>(steps * step); }
  exact::point operator()(const exact::point& p) const {
    return {static_cast<number>(static_cast<T>(origin + p[0] * step)),
            static_cast<number>(static_cast<T>(origin + p[1] * step))};
  }
};

/// Coordinates run from 0 to this, at most.
inline constexpr int extent = 32;

/// From one end of an integer type to the other, and in unit steps at each end.
template <class T>
std::vector<placement<T>> integer_extremes() {
  const number low = std::numeric_limits<T>::min();
  const number high = std::numeric_limits<T>::max();
  return {{low, 1}, {high - extent, 1}, {low, std::floor((high - low) / extent)}};
}

inline std::vector<placement<double>> double_extremes() {
  return {{0, 0.1L},       {-16e-150L, 1e-150L}, {-16e150L, 1e150L}, {-0x1p1023L, 0x1p1019L},
          {0, 0x1p-1074L}, {0x1p52L, 1},         {1e6L, 1e-3L}};
}

struct outline {
  exact::polygon rings;
  std::vector<bool> is_hole;
};

class generator {
 public:
  /// Shapes start within `side` steps of the origin.
  generator(std::uint32_t seed, int side) : random_(seed), side_(side) {}

  int below(int bound) { return static_cast<int>(random_() % static_cast<unsigned>(bound)); }
  number step(int bound) { return below(bound); }

  exact::disk disk() { return {{step(side_ + 1), step(side_ + 1)}, step(below(3) == 0 ? 6 : 3)}; }

  /// Points and lines come as often as boxes.
  exact::window window() {
    exact::window box{};
    for (std::size_t axis = 0; axis < 2; ++axis) {
      box.lo[axis] = step(side_ + 4);
      box.hi[axis] = std::min<number>(box.lo[axis] + (below(3) == 0 ? 0 : step(side_)), extent);
    }
    return box;
  }

  /// Random rings, valid or not.
  outline scribble() {
    const exact::point corner{step(side_), step(side_)};
    const int size = 2 + below(5);
    outline made;
    const int rings = below(4) == 0 ? 2 + below(2) : 1;
    for (int ring = 0; ring < rings; ++ring) {
      std::vector<exact::point> points(static_cast<std::size_t>(3 + below(ring == 0 ? 4 : 2)));
      for (exact::point& p : points) p = {step(size + 1), step(size + 1)};
      if (below(3) == 0) {
        const exact::point low = ring == 0 ? exact::point{0, 0} : points[0];
        const exact::point high =
            ring == 0 && rings > 1 ? exact::point{1.0L * size, 1.0L * size} : points[1];
        points = {low, {high[0], low[1]}, high, {low[0], high[1]}};
      }
      for (exact::point& p : points) p = {p[0] + corner[0], p[1] + corner[1]};
      made.rings.push_back(points);
      made.is_hole.push_back(ring > 0 && below(3) != 0);
    }
    return made;
  }

  /// A polygon that is still valid once placed. Those with several rings are rare, and get more
  /// tries.
  template <class T>
  outline polygon(const placement<T>& place) {
    const bool several = below(5) == 0;
    for (;;) {
      outline made = scribble();
      if (several != (made.rings.size() > 1)) continue;
      for (auto& ring : made.rings) std::ranges::transform(ring, ring.begin(), place);
      if (exact::is_valid(made.rings, made.is_hole)) return made;
    }
  }

 private:
  std::mt19937 random_;
  int side_;
};

}  // namespace random_shapes
