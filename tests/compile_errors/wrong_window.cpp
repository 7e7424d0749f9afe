// error: wrong dimension

#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <pairscope/rectangle_index.hpp>

namespace bg = boost::geometry;
template <std::size_t D>
using box = bg::model::box<bg::model::point<double, D, bg::cs::cartesian>>;

int main() {
  const pairscope::rectangle_index<box<2>> index;
  return index.any(box<3>()) ? 1 : 0;
}
