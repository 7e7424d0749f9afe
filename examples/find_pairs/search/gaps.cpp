#include "find_pairs/search/gaps.hpp"

#include <algorithm>
#include <numeric>

#include <pairscope/closest.hpp>

#include "find_pairs/search/coordinate_type.hpp"
#include "find_pairs/search/geometries.hpp"

namespace find_pairs {
namespace {

template <shape_maker Maker, number_type T>
gap measure(const question& asked, pairscope::id_pair pair) {
  const auto [from, to, distance] =
      pairscope::closest(Maker::template make<T>(asked.first, {pair.first}),
                         Maker::template make<T>(asked.second(), {pair.second}));
  gap found{distance, {}};
  std::ranges::transform(from, to, found.middle.begin(),
                         [](double a, double b) { return std::midpoint(a, b); });
  return found;
}

}  // namespace

std::function<gap(pairscope::id_pair)> gap_finder(const question& asked) {
  const auto measure_kind = with_type(exact_type(asked), [&]<number_type T>(T /*zero*/) {
    return asked.dimension() == 2 ? &measure<as_plane_shapes, T> : &measure<as_solids, T>;
  });
  return [&asked, measure_kind](pairscope::id_pair pair) { return measure_kind(asked, pair); };
}

}  // namespace find_pairs
