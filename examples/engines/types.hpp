#pragma once

#include <cstddef>
#include <cstdint>

#include <boost/geometry/core/cs.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/geometries/segment.hpp>
#include <pairscope/geometry/aabb.hpp>

// The headers beside this one declare engines that are compiled once, for all the programs that
// include them. Index types share an engine whenever their coordinates widen to the same type, so
// these few geometries stand for all.

namespace compiled {

template <pairscope::coordinate T, std::size_t D = 2>
using point_of = boost::geometry::model::point<T, D, boost::geometry::cs::cartesian>;

template <pairscope::coordinate T>
using segment_of = boost::geometry::model::segment<point_of<T>>;
template <pairscope::coordinate T>
using rectangle_of = boost::geometry::model::box<point_of<T>>;
template <pairscope::coordinate T>
using box_of = boost::geometry::model::box<point_of<T, 3>>;

}  // namespace compiled

// Each of these calls `DO` with some index types under one policy.

#define COMPILED_SIGNED(DO, engine, geometry, rules)                           \
  DO(pairscope::engine<compiled::geometry<double>, pairscope::policy::rules>); \
  DO(pairscope::engine<compiled::geometry<std::int64_t>, pairscope::policy::rules>)

#define COMPILED_WIDE(DO, engine, geometry, rules) \
  COMPILED_SIGNED(DO, engine, geometry, rules);    \
  DO(pairscope::engine<compiled::geometry<std::uint64_t>, pairscope::policy::rules>)

// And each of these with `one_pass` on some geometry.
#define COMPILED_PASSES(DO, geometry)                  \
  DO(pairscope::one_pass<compiled::geometry<double>>); \
  DO(pairscope::one_pass<compiled::geometry<std::int64_t>>)

#define COMPILED_BOX_PASSES(DO, geometry) \
  COMPILED_PASSES(DO, geometry);          \
  DO(pairscope::one_pass<compiled::geometry<std::uint64_t>>)
