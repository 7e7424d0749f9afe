// Checks a building's ducts against its beams, one storey at a time.

#include <cstdint>
#include <exception>
#include <iostream>
#include <string>
#include <vector>

#include <boost/geometry/core/cs.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>

#include <pairscope/box_index.hpp>

namespace bg = boost::geometry;
using box_3d = bg::model::box<bg::model::point<double, 3, bg::cs::cartesian>>;

struct element {
  std::string name;
  box_3d bounds;
};

int main() try {
  const std::vector<element> ducts{{"supply duct", {{0, 2, 2.5}, {20, 2.5, 3}}},
                                   {"return duct", {{0, 2.25, 2.25}, {20, 2.75, 2.625}}},
                                   {"riser", {{9, 5, 0}, {9.5, 5.5, 7}}}};
  const std::vector<element> beams{{"beam B1", {{4, 0, 2.875}, {4.25, 8, 3.25}}},
                                   {"beam B2", {{9.5, 0, 6}, {9.75, 8, 6.5}}}};

  // Ducts that meet each other are of no interest, and cost nothing. Beams need 50 mm of room.
  const pairscope::box_index clashes(ducts, beams, {.touching = false, .clearance = 0.05},
                                     &element::bounds);

  int found = 0;
  for (const double floor : {0.0, 3.5}) {
    const box_3d storey{{0, 0, floor}, {20, 8, floor + 3.5}};
    clashes.for_each_pair(storey, [&](std::uint32_t duct, std::uint32_t beam) {
      std::cout << "at " << floor << " m: " << ducts[duct].name << " clashes with "
                << beams[beam].name << '\n';
      ++found;
    });
  }
  return found == 2 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';  // names the object and the cause
  return 1;
}
