#pragma once

#include <array>
#include <concepts>
#include <type_traits>
#include <vector>

#include <boost/geometry/geometries/ring.hpp>
#include <boost/geometry/geometries/segment.hpp>

#include "boost_types.hpp"
#include "pairscope/geometry/ball.hpp"
#include "pairscope/geometry/capsule.hpp"
#include "pairscope/geometry/disk.hpp"
#include "pairscope/geometry/triangle.hpp"

// A scene's objects in the types that a user would give to pairscope.

namespace bench {

inline boost::geometry::model::segment<point<2>> to_segment(const extent& ends) {
  return {{ends.lo[0], ends.lo[1]}, {ends.hi[0], ends.hi[1]}};
}

inline pairscope::disk<point<2>> to_disk(const std::array<double, 3>& n) {
  return {{n[0], n[1]}, n[2]};
}

inline pairscope::capsule<point<2>> to_capsule(const std::vector<double>& n) {
  return {{n[0], n[1]}, {n[2], n[3]}, n[4]};
}

inline boost::geometry::model::ring<point<2>, false, false> to_ring(const outline& vertices) {
  boost::geometry::model::ring<point<2>, false, false> ring;
  for (const auto& [x, y] : vertices) ring.emplace_back(x, y);
  return ring;
}

inline pairscope::ball<point<3>> to_ball(const std::vector<double>& n) {
  return {{n[0], n[1], n[2]}, n[3]};
}

inline pairscope::triangle<point<3>> to_triangle(const std::vector<double>& n) {
  return {{n[0], n[1], n[2]}, {n[3], n[4], n[5]}, {n[6], n[7], n[8]}};
}

template <std::copyable Source, std::invocable<const Source&> Convert>
std::vector<std::invoke_result_t<Convert, const Source&>> converted(
    const std::vector<Source>& sources, const Convert& convert) {
  std::vector<std::invoke_result_t<Convert, const Source&>> all;
  all.reserve(sources.size());
  for (const Source& source : sources) all.push_back(convert(source));
  return all;
}

}  // namespace bench
