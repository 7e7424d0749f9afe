#include "find_pairs/search/gaps.hpp"

#include <algorithm>
#include <numeric>

#include <pairscope/closest.hpp>

#include "find_pairs/search/coordinate_type.hpp"
#include "find_pairs/search/geometries.hpp"

namespace find_pairs {
namespace {

template <object_kind Kind, number_type T>
gap measure(const question& asked, pairscope::id_pair pair) {
  const auto [from, to, distance] =
      pairscope::closest(make_object<Kind, T>(asked.first, pair.first),
                         make_object<Kind, T>(asked.second(), pair.second));
  gap found{distance, {}};
  std::ranges::transform(from, to, found.middle.begin(),
                         [](double a, double b) { return std::midpoint(a, b); });
  return found;
}

}  // namespace

std::function<gap(pairscope::id_pair)> gap_finder(const question& asked) {
  const auto measure_kind = with_exact_type(asked, [&]<number_type T>(T /*zero*/) {
    using enum object_kind;
    constexpr std::array by_kind{measure<segments, T>, measure<rectangles, T>, measure<boxes, T>,
                                 measure<disks, T>, measure<polygons, T>};
    return by_kind[static_cast<std::size_t>(asked.first.kind)];
  });
  return [&asked, measure_kind](pairscope::id_pair pair) { return measure_kind(asked, pair); };
}

}  // namespace find_pairs
