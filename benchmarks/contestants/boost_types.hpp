#pragma once

#include <cstddef>

#include <boost/geometry/core/cs.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>

#include "../scene.hpp"

namespace bench {

template <std::size_t D>
using point = boost::geometry::model::point<double, D, boost::geometry::cs::cartesian>;

template <std::size_t D>
using box = boost::geometry::model::box<point<D>>;

template <std::size_t D>
box<D> to_box(const extent& from) {
  if constexpr (D == 2) {
    return {{from.lo[0], from.lo[1]}, {from.hi[0], from.hi[1]}};
  } else {
    return {{from.lo[0], from.lo[1], from.lo[2]}, {from.hi[0], from.hi[1], from.hi[2]}};
  }
}

}  // namespace bench
