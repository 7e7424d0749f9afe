#pragma once

// Reads users' boxes and segments through Boost.Geometry's traits, and says at compile time why a
// type cannot be read.

#include <concepts>
#include <cstddef>
#include <utility>

#include <boost/geometry/core/access.hpp>
#include <boost/geometry/core/coordinate_dimension.hpp>
#include <boost/geometry/core/coordinate_system.hpp>
#include <boost/geometry/core/coordinate_type.hpp>
#include <boost/geometry/core/cs.hpp>
#include <boost/geometry/core/tag.hpp>
#include <boost/geometry/core/tags.hpp>

#include "pairscope/detail/support/number_bits.hpp"

namespace pairscope::detail {

template <class Geometry, class Tag>
concept tagged = std::same_as<typename boost::geometry::tag<Geometry>::type, Tag>;

template <class Geometry>
concept adapted = !tagged<Geometry, void>;

template <adapted Geometry>
using coordinate_of = typename boost::geometry::coordinate_type<Geometry>::type;

template <adapted Geometry>
using wide_coordinate_of = wide_type<coordinate_of<Geometry>>;

/// Why a type cannot be read, if it cannot.
enum class type_fault { none, not_adapted, wrong_kind, not_cartesian, wrong_dimension, inexact };

template <class Geometry, class Tag, std::size_t D>
constexpr type_fault fault_of() {
  namespace bg = boost::geometry;
  if constexpr (!adapted<Geometry>) {
    return type_fault::not_adapted;
  } else if constexpr (!tagged<Geometry, Tag>) {
    return type_fault::wrong_kind;
  } else if constexpr (!std::same_as<typename bg::cs_tag<Geometry>::type, bg::cartesian_tag>) {
    return type_fault::not_cartesian;
  } else if constexpr (bg::dimension<Geometry>::value != D) {
    return type_fault::wrong_dimension;
  } else {
    return coordinate<coordinate_of<Geometry>> ? type_fault::none : type_fault::inexact;
  }
}

/// A Cartesian geometry of kind `Tag` in `D` dimensions, with coordinates that we are exact on.
template <class Geometry, class Tag, std::size_t D>
concept readable = fault_of<Geometry, Tag, D>() == type_fault::none;

/// Returns true for a readable type. Any other type gets one compile error that gives the cause.
template <class Geometry, class Tag, std::size_t D>
constexpr bool require_readable() {
  constexpr type_fault fault = fault_of<Geometry, Tag, D>();
  static_assert(fault != type_fault::not_adapted,
                "pairscope: this type is not adapted to Boost.Geometry; register it, or pass a "
                "projection that returns its geometry");
  static_assert(fault != type_fault::wrong_kind,
                "pairscope: wrong kind of geometry; segment_index takes segments, and windows and "
                "the box engines take boxes");
  static_assert(fault != type_fault::not_cartesian,
                "pairscope: coordinates must be Cartesian; project geographic ones first");
  static_assert(
      fault != type_fault::wrong_dimension,
      "pairscope: wrong dimension; box_index, fat_box_index, balls and triangles are 3D, and "
      "the rest 2D; a window has the dimension of its index");
  static_assert(fault != type_fault::inexact,
                "pairscope: coordinates must be float, double or integers of up to 64 bits");
  return fault == type_fault::none;
}

/// A box's two corners or a segment's two ends, unchecked.
template <std::size_t D, adapted Geometry>
aabb<wide_coordinate_of<Geometry>, D> corners_of(const Geometry& geometry) {
  using wide = wide_coordinate_of<Geometry>;
  return [&]<std::size_t... Axis>(std::index_sequence<Axis...>) {
    return aabb<wide, D>{{widened(boost::geometry::get<0, Axis>(geometry))...},
                         {widened(boost::geometry::get<1, Axis>(geometry))...}};
  }(std::make_index_sequence<D>());
}

}  // namespace pairscope::detail
