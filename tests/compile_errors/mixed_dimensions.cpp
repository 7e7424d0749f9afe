// error: must all have one dimension
#include <variant>
#include <vector>

#include <boost/geometry/geometries/point.hpp>
#include <pairscope/shape_index.hpp>

namespace bg = boost::geometry;
using disk = pairscope::disk<bg::model::point<double, 2, bg::cs::cartesian>>;
using ball = pairscope::ball<bg::model::point<double, 3, bg::cs::cartesian>>;

int main() {
  const std::vector<std::variant<disk, ball>> shapes;
  const pairscope::shape_index index(shapes);
  return index.any() ? 1 : 0;
}
