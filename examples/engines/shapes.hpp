#pragma once

#include <boost/geometry/geometries/ring.hpp>
#include <pairscope/shape_index.hpp>

#include "engines/aligned.hpp"

// The same for shapes, where signed and unsigned integers share an engine too. That of rings serves
// every shape of the plane but disks, and that of triangles every one in space but balls.

namespace compiled {

template <pairscope::coordinate T>
using disk_of = pairscope::disk<point_of<T>>;
template <pairscope::coordinate T>
using ring_of = boost::geometry::model::ring<point_of<T>, false, false>;

template <pairscope::coordinate T>
using ball_of = pairscope::ball<point_of<T, 3>>;
template <pairscope::coordinate T>
using triangle_of = pairscope::triangle<point_of<T, 3>>;

}  // namespace compiled

#define COMPILED_SHAPES(DO, rules)                  \
  COMPILED_SIGNED(DO, shape_index, disk_of, rules); \
  COMPILED_SIGNED(DO, shape_index, ring_of, rules)

#define COMPILED_SOLIDS(DO, rules)                  \
  COMPILED_SIGNED(DO, shape_index, ball_of, rules); \
  COMPILED_SIGNED(DO, shape_index, triangle_of, rules)

COMPILED_SOLIDS(PAIRSCOPE_EXTERN_INDEX, packed);
COMPILED_SOLIDS(PAIRSCOPE_EXTERN_INDEX, worst_case);
COMPILED_SHAPES(PAIRSCOPE_EXTERN_INDEX, packed);
COMPILED_SHAPES(PAIRSCOPE_EXTERN_INDEX, worst_case);
COMPILED_PASSES(PAIRSCOPE_EXTERN_ONE_PASS, disk_of);
COMPILED_PASSES(PAIRSCOPE_EXTERN_ONE_PASS, ring_of);
COMPILED_PASSES(PAIRSCOPE_EXTERN_ONE_PASS, ball_of);
COMPILED_PASSES(PAIRSCOPE_EXTERN_ONE_PASS, triangle_of);
