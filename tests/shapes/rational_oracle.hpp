#pragma once

#include <array>
#include <limits>
#include <vector>

// The definitions, evaluated in fractions of long integers. It shares no code with the library.

namespace rational_oracle {

/// Holds every double and every 64-bit integer.
using number = long double;
static_assert(std::numeric_limits<number>::digits >= 64);

using point = std::array<number, 2>;

/// Closed and finite.
struct window {
  point lo;
  point hi;
};

struct disk {
  point center;
  number radius;
};

/// Open rings, filled by the even-odd rule.
using polygon = std::vector<std::vector<point>>;

struct verdict {
  bool touching = false;  // the closed shapes share a point of the window
  bool interiors = false;
};

verdict meet(const disk& a, const disk& b, const window& range, number clearance = 0);
verdict meet(const polygon& a, const polygon& b, const window& range);

/// Whether rings, each a hole or not, cover no area twice or less than never, and no two edges
/// share more than a point.
bool is_valid(const polygon& rings, const std::vector<bool>& is_hole);

}  // namespace rational_oracle
