// Finds where a triangle mesh passes through itself. Without `touching`, neighbours are no pair.

#include <array>
#include <cstddef>
#include <exception>
#include <iostream>
#include <vector>

#include <boost/geometry/geometries/point.hpp>
#include <pairscope/closest.hpp>
#include <pairscope/shape_index.hpp>

using vertex = boost::geometry::model::point<double, 3, boost::geometry::cs::cartesian>;
using face = std::array<std::size_t, 3>;

std::size_t report_crossings(const std::vector<vertex>& vertices, const std::vector<face>& faces) {
  const auto triangle_of = [&](const face& each) {
    return pairscope::triangle{vertices[each[0]], vertices[each[1]], vertices[each[2]]};
  };
  const auto crossings = pairscope::shape_index(faces, {.touching = false}, triangle_of).pairs();
  for (const auto [i, j] : crossings) {
    const auto [x, y, z] =
        pairscope::closest(triangle_of(faces[i]), triangle_of(faces[j])).on_first;
    std::cout << "faces " << i << " and " << j << " cross, and share (" << x << ", " << y << ", "
              << z << ")\n";
  }
  return crossings.size();
}

int main() try {
  // An octahedron: four vertices around its waist, then the top and the bottom.
  std::vector<vertex> vertices{{2, 0, 0}, {0, 2, 0}, {-2, 0, 0}, {0, -2, 0}, {0, 0, 2}, {0, 0, -2}};
  const std::vector<face> faces{{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4},
                                {1, 0, 5}, {2, 1, 5}, {3, 2, 5}, {0, 3, 5}};
  const std::size_t clean = report_crossings(vertices, faces);

  vertices[4] = {1, 1, -2};  // the top is pushed out through a lower face
  const std::size_t dented = report_crossings(vertices, faces);
  return clean == 0 && dented > 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
