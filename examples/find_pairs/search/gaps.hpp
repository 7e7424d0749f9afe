#pragma once

#include <array>
#include <functional>

#include <pairscope/results.hpp>

#include "find_pairs/search/question.hpp"

namespace find_pairs {

/// A pair's distance, and the point halfway across it, in the question's unit.
struct gap {
  double distance;
  std::array<double, 3> middle;
};

/// Measures pairs of the question's objects, to which it refers.
std::function<gap(pairscope::id_pair)> gap_finder(const question& asked);

}  // namespace find_pairs
