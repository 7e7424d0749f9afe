// Builds, edits, saves and loads an index.

#include <iostream>
#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <pairscope/storage.hpp>

using point = boost::geometry::model::point<int, 2, boost::geometry::cs::cartesian>;
using box = boost::geometry::model::box<point>;
using board = pairscope::editable<pairscope::rectangle_index<box>>;

int main() try {
  board pads(std::vector<box>{{{0, 0}, {2, 2}}, {{1, 1}, {3, 3}}});
  pads.erase(0);
  pairscope::save(pads, "pads.pairscope");
  auto loaded = pairscope::load<board>("pads.pairscope");
  loaded.insert({{2, 2}, {5, 5}});
  for (const auto [first, second] : loaded.pairs()) std::cout << first << ',' << second << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
