#pragma once

#include <algorithm>
#include <numeric>

#include <pairscope/closest.hpp>

#include "find_pairs/groups/geometries.hpp"
#include "find_pairs/search/engine_group.hpp"

namespace find_pairs {

template <shape_maker Maker>
gap measure(const question& asked, coordinate_type type, piece first, piece second) {
  const auto [from, to, distance] = with_type(type, [&]<number_type T>(T /*zero*/) {
    return pairscope::closest(Maker::template make<T>(asked.first, first),
                              Maker::template make<T>(asked.second(), second));
  });
  gap found{distance, {}};
  std::ranges::transform(from, to, found.middle.begin(),
                         [](double a, double b) { return std::midpoint(a, b); });
  return found;
}

}  // namespace find_pairs
