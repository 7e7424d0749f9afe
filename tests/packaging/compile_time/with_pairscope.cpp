#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <pairscope/rectangle_index.hpp>

namespace bg = boost::geometry;
using box = bg::model::box<bg::model::point<double, 2, bg::cs::cartesian>>;

#if defined(ENGINE_ALONE)
PAIRSCOPE_INSTANTIATE_INDEX(pairscope::rectangle_index<box>);
#else

#if defined(ENGINE_ELSEWHERE)
PAIRSCOPE_EXTERN_INDEX(pairscope::rectangle_index<box>);
#endif

int main() try {
  const std::vector<box> boxes = {{{0, 0}, {2, 2}}, {{1, 1}, {3, 3}}, {{7, 7}, {8, 8}}};
  const box window({0, 0}, {5, 5});
  const pairscope::rectangle_index index(boxes);
  return index.pairs(window).size() == 1 ? 0 : 1;
} catch (...) {
  return 1;
}

#endif
