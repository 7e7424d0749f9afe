#include "pairscope/shape_index.hpp"
#include "pairscope_adapter.hpp"
#include "scenes/wkt_shapes.hpp"

bench::pairscope_builder bench::shape_builder(engine kind, const scene& objects) {
  if (kind == engine::disks) {
    return builder_of<pairscope::shape_index, 2>(objects.disks, objects.second_start, to_disk);
  }
  if (kind == engine::capsules) {
    return builder_of<pairscope::shape_index, 2>(objects.numbers, 0, to_capsule);
  }
  if (kind == engine::lines)
    return builder_of<pairscope::shape_index, 2>(objects.wkt, 0, &real_data::lines_of);
  if (kind == engine::outlines)
    return builder_of<pairscope::shape_index, 2>(objects.wkt, 0, &real_data::polygons_of);
  return builder_of<pairscope::shape_index, 2>(objects.polygons, objects.second_start, to_ring);
}
