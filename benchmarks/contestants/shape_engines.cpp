#include <boost/geometry/geometries/ring.hpp>

#include "pairscope/shape_index.hpp"
#include "pairscope_adapter.hpp"
#include "scenes/wkt_shapes.hpp"

bench::pairscope_builder bench::shape_builder(engine kind, const scene& objects) {
  if (kind == engine::disks) {
    const auto to_disk = [](const std::array<double, 3>& disk) {
      return pairscope::disk<point<2>>{{disk[0], disk[1]}, disk[2]};
    };
    return builder_of<pairscope::shape_index, 2>(objects.disks, objects.second_start, to_disk);
  }
  if (kind == engine::capsules) {
    const auto to_capsule = [](const std::vector<double>& n) {
      return pairscope::capsule<point<2>>{{n[0], n[1]}, {n[2], n[3]}, n[4]};
    };
    return builder_of<pairscope::shape_index, 2>(objects.numbers, 0, to_capsule);
  }
  if (kind == engine::lines)
    return builder_of<pairscope::shape_index, 2>(objects.wkt, 0, &real_data::lines_of);
  if (kind == engine::outlines)
    return builder_of<pairscope::shape_index, 2>(objects.wkt, 0, &real_data::polygons_of);
  const auto to_ring = [](const outline& vertices) {
    boost::geometry::model::ring<point<2>, false, false> ring;
    for (const auto& [x, y] : vertices) ring.emplace_back(x, y);
    return ring;
  };
  return builder_of<pairscope::shape_index, 2>(objects.polygons, objects.second_start, to_ring);
}
