#include <boost/geometry/geometries/segment.hpp>

#include "pairscope/rectangle_index.hpp"
#include "pairscope/segment_index.hpp"
#include "pairscope_adapter.hpp"

bench::pairscope_builder bench::planar_builder(engine kind, const scene& objects) {
  if (kind == engine::rectangles) {
    return builder_of<pairscope::rectangle_index, 2>(objects.boxes, objects.second_start,
                                                     to_box<2>);
  }
  const auto to_segment = [](const extent& ends) {
    return boost::geometry::model::segment<point<2>>({ends.lo[0], ends.lo[1]},
                                                     {ends.hi[0], ends.hi[1]});
  };
  return builder_of<pairscope::segment_index, 2>(objects.boxes, objects.second_start, to_segment);
}
