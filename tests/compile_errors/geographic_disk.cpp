// error: project geographic ones first

#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <pairscope/shape_index.hpp>

namespace bg = boost::geometry;
using point = bg::model::point<double, 2, bg::cs::geographic<bg::degree>>;

int main() {
  const std::vector<pairscope::disk<point>> disks;
  const pairscope::shape_index index(disks);
  return index.any() ? 1 : 0;
}
