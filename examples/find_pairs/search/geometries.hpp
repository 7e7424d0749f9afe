#pragma once

#include <cstddef>
#include <span>

#include <boost/geometry/core/cs.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/multi_polygon.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/geometries/polygon.hpp>
#include <boost/geometry/geometries/segment.hpp>
#include <pairscope/geometry/disk.hpp>

#include "find_pairs/read/scene.hpp"

// A scene's objects, in types that the library reads.

namespace find_pairs {

template <number_type T, std::size_t D>
using point = boost::geometry::model::point<T, D, boost::geometry::cs::cartesian>;
template <number_type T, std::size_t D>
using box = boost::geometry::model::box<point<T, D>>;
template <number_type T>
using multi_polygon =
    boost::geometry::model::multi_polygon<boost::geometry::model::polygon<point<T, 2>>>;

/// The point that the numbers begin with.
template <number_type T, std::size_t D>
point<T, D> make_point(std::span<const number> numbers) {
  if constexpr (D == 2) {
    return {as<T>(numbers[0]), as<T>(numbers[1])};
  } else {
    return {as<T>(numbers[0]), as<T>(numbers[1]), as<T>(numbers[2])};
  }
}

template <number_type T, std::size_t D>
box<T, D> make_box(std::span<const number> numbers) {
  return {make_point<T, D>(numbers), make_point<T, D>(numbers.subspan(D))};
}

template <number_type T>
multi_polygon<T> make_polygon(const scene& objects, std::size_t id) {
  multi_polygon<T> parts;
  for (const ring& outline : objects.rings_of(id)) {
    auto& vertices =
        outline.is_hole ? parts.back().inners().emplace_back() : parts.emplace_back().outer();
    for (auto rest = objects.numbers_of(outline); !rest.empty(); rest = rest.subspan(2)) {
      vertices.push_back(make_point<T, 2>(rest));
    }
  }
  return parts;
}

template <object_kind Kind, number_type T>
auto make_object(const scene& objects, std::size_t id) {
  const auto numbers = objects.numbers_of(id);
  if constexpr (Kind == object_kind::segments) {
    return boost::geometry::model::segment(make_point<T, 2>(numbers),
                                           make_point<T, 2>(numbers.subspan(2)));
  } else if constexpr (Kind == object_kind::disks) {
    return pairscope::disk<point<T, 2>>{make_point<T, 2>(numbers), as<T>(numbers[2])};
  } else if constexpr (Kind == object_kind::polygons) {
    return make_polygon<T>(objects, id);
  } else {
    return make_box<T, dimension_of(Kind)>(numbers);
  }
}

template <object_kind Kind, number_type T>
using object_of = decltype(make_object<Kind, T>(scene(), 0));

}  // namespace find_pairs
