#pragma once

#include <cstddef>

#include "find_pairs/models/model_group.hpp"

namespace find_pairs {

/// Two axes, in which corners are seen as points of the plane.
struct axis_pair {
  std::size_t x;
  std::size_t y;
};

/// 1 if the way from `a` through `b` to `c` turns left, -1 if it turns right, and else 0. It is
/// exact for the decimals as they are written.
int turn_of(const vertex& a, const vertex& b, const vertex& c, axis_pair seen);

}  // namespace find_pairs
