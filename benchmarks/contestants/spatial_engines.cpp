#include "pairscope/box_index.hpp"
#include "pairscope/fat_box_index.hpp"
#include "pairscope_adapter.hpp"

bench::pairscope_builder bench::spatial_builder(engine kind, const scene& objects) {
  if (kind == engine::boxes) {
    return builder_of<pairscope::box_index, 3>(objects.boxes, objects.second_start, to_box<3>);
  }
  return builder_of<pairscope::fat_box_index, 3>(objects.boxes, objects.second_start, to_box<3>);
}
