// error: wrong dimension

#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <pairscope/box_index.hpp>

namespace bg = boost::geometry;
using point = bg::model::point<double, 2, bg::cs::cartesian>;

int main() {
  const std::vector<bg::model::box<point>> boxes;
  const pairscope::box_index index(boxes, {.touching = false});
  return index.pairs().empty() ? 0 : 1;
}
