#pragma once

#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/geometries/ring.hpp>

#include "pairscope/shape_index.hpp"

// The indexes of disks and polygons in doubles are compiled once, for every test that needs them.

namespace compiled {

using point = boost::geometry::model::point<double, 2, boost::geometry::cs::cartesian>;
using disk = pairscope::disk<point>;
using ring = boost::geometry::model::ring<point, false, false>;

}  // namespace compiled

PAIRSCOPE_EXTERN_INDEX(pairscope::shape_index<compiled::disk>);
PAIRSCOPE_EXTERN_INDEX(pairscope::shape_index<compiled::ring>);
PAIRSCOPE_EXTERN_INDEX(pairscope::shape_index<compiled::disk, pairscope::policy::worst_case>);
PAIRSCOPE_EXTERN_INDEX(pairscope::shape_index<compiled::ring, pairscope::policy::worst_case>);
