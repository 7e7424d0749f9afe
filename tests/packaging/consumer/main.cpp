#include <iostream>
#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <pairscope/pairscope.hpp>

using point = boost::geometry::model::point<int, 2, boost::geometry::cs::cartesian>;
using box = boost::geometry::model::box<point>;

const char* version();

int main() try {
  const std::vector<box> boxes = {{{0, 0}, {2, 2}}, {{7, 7}, {8, 8}}, {{1, 1}, {3, 3}}};
  const pairscope::rectangle_index index(boxes, {.threads = 2});
  for (const auto [first, second] : index.pairs()) std::cout << first << ',' << second << ' ';
  std::cout << version() << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
