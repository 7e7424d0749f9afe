// Indexes a curved shape of your own: the dome of sky that a radar on the ground can see.

#include <algorithm>
#include <cmath>
#include <exception>
#include <iostream>
#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>

#include <pairscope/shape_index.hpp>

struct dome {
  double x;
  double range;

  /// Half of its width at a height.
  double reach(double y) const { return std::sqrt((range - y) * (range + y)); }
};

template <>
struct pairscope::shape_traits<dome> {
  static aabb<double, 2> bounds(const dome& d) {
    return {{d.x - d.range, 0}, {d.x + d.range, d.range}};
  }

  // The window lies within both bounds. Domes narrow upward, so its lowest row decides.
  static bool meet(const dome& a, const dome& b, const aabb<double, 2>& window, bool touching) {
    const double y = window.lo[1];
    const double left = std::max(a.x - a.reach(y), b.x - b.reach(y));
    const double right = std::min(a.x + a.reach(y), b.x + b.reach(y));
    if (touching) return std::max(left, window.lo[0]) <= std::min(right, window.hi[0]);
    return window.hi[1] > 0 && left < right && left < window.hi[0] && window.lo[0] < right;
  }

  // Optional. With it, the index searches by where domes overlap and not by their bounds.
  static void boundary(const dome& d, shape_boundary& arcs) {
    arcs.inside_circle({d.x, 0}, d.range);
  }
};

int main() try {
  namespace bg = boost::geometry;
  using box = bg::model::box<bg::model::point<double, 2, bg::cs::cartesian>>;

  const std::vector<dome> radars{{0, 50}, {60, 50}, {150, 45}, {170, 55}};
  const pairscope::shape_index index(radars);

  const box airway{{-100, 30}, {300, 35}};
  for (const auto [first, second] : index.pairs(airway)) {
    std::cout << "radars " << first << " and " << second << " both see part of the airway\n";
  }
  return index.count(airway) == 2 && index.count() == 3 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
