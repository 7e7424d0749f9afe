#pragma once

#include <boost/geometry/geometries/ring.hpp>
#include <pairscope/shape_index.hpp>

#include "engines/aligned.hpp"

// The same for disks and polygons, where signed and unsigned integers share an engine too.

namespace compiled {

template <pairscope::coordinate T>
using disk_of = pairscope::disk<point_of<T>>;
template <pairscope::coordinate T>
using ring_of = boost::geometry::model::ring<point_of<T>, false, false>;

}  // namespace compiled

#define COMPILED_SHAPES(DO, rules)                  \
  COMPILED_SIGNED(DO, shape_index, disk_of, rules); \
  COMPILED_SIGNED(DO, shape_index, ring_of, rules)

COMPILED_SHAPES(PAIRSCOPE_EXTERN_INDEX, packed);
COMPILED_SHAPES(PAIRSCOPE_EXTERN_INDEX, worst_case);
