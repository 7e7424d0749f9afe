#pragma once

#include <array>
#include <cstddef>

#include <boost/geometry/core/access.hpp>
#include <boost/geometry/core/coordinate_dimension.hpp>
#include <boost/geometry/core/coordinate_system.hpp>
#include <boost/geometry/core/coordinate_type.hpp>
#include <boost/geometry/core/cs.hpp>
#include <boost/geometry/core/point_type.hpp>
#include <boost/geometry/core/tags.hpp>
#include <boost/mpl/int.hpp>

// Types adapted as a user would, with read-only traits: the library can neither make nor change
// one.

namespace user {

template <class T, std::size_t D>
struct point;

template <class T, std::size_t D, class Tag>
struct two_points {
  std::array<T, D> lo;
  std::array<T, D> hi;
};

template <class T, std::size_t D = 2>
using box = two_points<T, D, boost::geometry::box_tag>;

template <class T>
using segment = two_points<T, 2, boost::geometry::segment_tag>;

}  // namespace user

namespace boost::geometry::traits {

template <class T, std::size_t D>
struct tag<user::point<T, D>> {
  using type = point_tag;
};

template <class T, std::size_t D>
struct coordinate_type<user::point<T, D>> {
  using type = T;
};

template <class T, std::size_t D>
struct coordinate_system<user::point<T, D>> {
  using type = cs::cartesian;
};

template <class T, std::size_t D>
struct dimension<user::point<T, D>> : boost::mpl::int_<static_cast<int>(D)> {};

template <class T, std::size_t D, class Tag>
struct tag<user::two_points<T, D, Tag>> {
  using type = Tag;
};

template <class T, std::size_t D, class Tag>
struct point_type<user::two_points<T, D, Tag>> {
  using type = user::point<T, D>;
};

template <class T, std::size_t D, class Tag, std::size_t End, std::size_t Axis>
struct indexed_access<user::two_points<T, D, Tag>, End, Axis> {
  static T get(const user::two_points<T, D, Tag>& both) {
    return End == 0 ? both.lo[Axis] : both.hi[Axis];
  }
};

}  // namespace boost::geometry::traits
