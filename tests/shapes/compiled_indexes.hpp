#pragma once

#include <cstdint>

#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/geometries/ring.hpp>

#include "pairscope/shape_index.hpp"

// The indexes of disks and polygons are compiled once, for every test that needs them.

namespace compiled {

using point = boost::geometry::model::point<double, 2, boost::geometry::cs::cartesian>;
using disk = pairscope::disk<point>;
using ring = boost::geometry::model::ring<point, false, false>;

// Signed and unsigned 64-bit integers share an engine.
using long_point = boost::geometry::model::point<std::int64_t, 2, boost::geometry::cs::cartesian>;
using long_disk = pairscope::disk<long_point>;
using long_ring = boost::geometry::model::ring<long_point, false, false>;

}  // namespace compiled

PAIRSCOPE_EXTERN_INDEX(pairscope::shape_index<compiled::disk>);
PAIRSCOPE_EXTERN_INDEX(pairscope::shape_index<compiled::ring>);
PAIRSCOPE_EXTERN_INDEX(pairscope::shape_index<compiled::disk, pairscope::policy::worst_case>);
PAIRSCOPE_EXTERN_INDEX(pairscope::shape_index<compiled::ring, pairscope::policy::worst_case>);
PAIRSCOPE_EXTERN_INDEX(pairscope::shape_index<compiled::long_disk>);
PAIRSCOPE_EXTERN_INDEX(pairscope::shape_index<compiled::long_ring>);
PAIRSCOPE_EXTERN_INDEX(pairscope::shape_index<compiled::long_disk, pairscope::policy::worst_case>);
PAIRSCOPE_EXTERN_INDEX(pairscope::shape_index<compiled::long_ring, pairscope::policy::worst_case>);
