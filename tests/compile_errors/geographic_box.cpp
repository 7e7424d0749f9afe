// error: project geographic ones first

#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <pairscope/rectangle_index.hpp>

namespace bg = boost::geometry;
using point = bg::model::point<double, 2, bg::cs::geographic<bg::degree>>;

int main() {
  const std::vector<bg::model::box<point>> boxes;
  const pairscope::rectangle_index index(boxes);
  return index.any() ? 1 : 0;
}
