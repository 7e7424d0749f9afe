// Indexes a user's own rectangle type, and asks which pads overlap in a viewport.

#include <cstdint>
#include <exception>
#include <iostream>
#include <vector>

#include <boost/geometry/geometries/register/box.hpp>
#include <boost/geometry/geometries/register/point.hpp>

#include <pairscope/rectangle_index.hpp>

struct nanometres {
  std::int32_t x, y;
};

struct pad {
  nanometres low, high;
};

BOOST_GEOMETRY_REGISTER_POINT_2D(nanometres, std::int32_t, boost::geometry::cs::cartesian, x, y)
BOOST_GEOMETRY_REGISTER_BOX(pad, nanometres, low, high)

int main() try {
  const std::vector<pad> pads{{{0, 0}, {400, 400}},
                              {{300, 100}, {700, 300}},
                              {{700, 0}, {900, 400}},
                              {{1000, 0}, {1200, 400}}};
  const pad viewport{{0, 0}, {800, 800}};

  const pairscope::rectangle_index shorts(pads, {.touching = false});
  for (const auto [i, j] : shorts.pairs(viewport)) {
    std::cout << "pads " << i << " and " << j << " overlap\n";
  }

  // A spacing rule: a gap of exactly 140 nm is allowed, and anything less is not.
  const pairscope::rectangle_index spacing(pads, {.touching = false, .clearance = 140});
  std::cout << spacing.count() << " pairs are closer than 140 nm\n";
  return shorts.count(viewport) == 1 && spacing.count() == 3 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';  // names the object and the cause
  return 1;
}
