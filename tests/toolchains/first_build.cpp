// Prints why the first build is refused, if it is.

#include <cstdio>
#include <exception>
#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>

#include <pairscope/rectangle_index.hpp>

int main() try {
  namespace bg = boost::geometry;
  using box = bg::model::box<bg::model::point<int, 2, bg::cs::cartesian>>;
  const pairscope::rectangle_index<box, pairscope::policy::worst_case> none(std::vector<box>{});
} catch (const std::exception& error) {
  std::puts(error.what());
}
