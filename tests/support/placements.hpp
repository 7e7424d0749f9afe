#pragma once

#include <array>
#include <cmath>
#include <cstddef>

#include "support/engines.hpp"

// Ways to move a scene of whole numbers, and to scale it, that round nothing.

namespace placements {

using engines::number;
using engines::type;

struct placement {
  type coordinates = type::int64;
  type windows = type::int64;
  number origin = 0;
  number unit = 1;
  /// The objects' numbers must be multiples of this many units. Those of windows need not be.
  int step = 1;

  number operator()(number units) const { return origin + units * unit; }
};

/// For scenes of up to 2^22 units.
inline placement random(std::size_t dice) {
  const auto roll = [&](std::size_t sides) {
    const std::size_t side = dice % sides;
    dice /= sides;
    return static_cast<int>(side);
  };
  const number sign = roll(2) == 0 ? 1 : -1;
  const int power = 52 + roll(11);
  const number far = std::ldexp(1.0L, power) + roll(2) * roll(1000);
  switch (roll(8)) {
    case 0:
      return {type::uint64, type::uint64, roll(2) == 0 ? far : 0x1p64L - 0x1p23L};
    case 1:  // a few doubles wide, with windows between them
    case 2:
      return {type::float64, type::int64, sign * std::ldexp(1.0L, power), 1, 1 << (power - 52)};
    case 3: {
      const number unit = std::ldexp(1.0L, std::array{-1074, -1074, -1040, -700, 0, 971}[roll(6)]);
      return {type::float64, type::float64, sign * roll(2) * 0x1p52L * unit, unit};
    }
    case 4:
      return {type::int64, type::int64, -0x1p62L, std::ldexp(1.0L, 20 + roll(22))};
    default:
      return {type::int64, type::int64, sign * far};
  }
}

}  // namespace placements
