#include "pairscope/rectangle_index.hpp"
#include "pairscope/segment_index.hpp"
#include "pairscope_adapter.hpp"

bench::pairscope_builder bench::planar_builder(engine kind, const scene& objects) {
  if (kind == engine::rectangles) {
    return builder_of<pairscope::rectangle_index, 2>(objects.boxes, objects.second_start,
                                                     to_box<2>);
  }
  return builder_of<pairscope::segment_index, 2>(objects.boxes, objects.second_start, to_segment);
}
