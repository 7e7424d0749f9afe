#pragma once

// Compile-time facts about the types that `shape_index` accepts: which types are shapes, their
// dimension, and how their coordinates are stored. Any other type gets one readable compile error.

#include <concepts>
#include <cstddef>
#include <type_traits>
#include <variant>

#include <boost/geometry/core/point_type.hpp>

#include "pairscope/detail/exact/real.hpp"
#include "pairscope/geometry/ball.hpp"
#include "pairscope/geometry/capsule.hpp"
#include "pairscope/geometry/disk.hpp"
#include "pairscope/geometry/rounded.hpp"
#include "pairscope/geometry/shape_traits.hpp"
#include "pairscope/geometry/triangle.hpp"

namespace pairscope::detail {

template <class Geometry, template <class...> class Family>
inline constexpr bool is_instance = false;
template <template <class...> class Family, class... Arguments>
inline constexpr bool is_instance<Family<Arguments...>, Family> = true;

template <class Geometry>
concept round_shape = is_instance<Geometry, disk> || is_instance<Geometry, ball>;

template <class Geometry, class... Tags>
concept tagged_as_one_of = (tagged<Geometry, Tags> || ...);

template <class Geometry>
concept areal = tagged_as_one_of<Geometry, boost::geometry::ring_tag, boost::geometry::polygon_tag,
                                 boost::geometry::multi_polygon_tag>;

template <class Geometry>
concept linear =
    tagged_as_one_of<Geometry, boost::geometry::point_tag, boost::geometry::multi_point_tag,
                     boost::geometry::segment_tag, boost::geometry::linestring_tag,
                     boost::geometry::multi_linestring_tag>;

/// Describes a shape whose points have the type `Point` and must have `D` coordinates. It is *wide*
/// if those are 64-bit integers, which a double may not hold.
template <class Point, std::size_t D>
struct made_of {
  using number = coordinate_of<Point>;
  static constexpr std::size_t dimension = D;
  static constexpr bool is_readable() {
    return require_readable<Point, boost::geometry::point_tag, D>();
  }
  static constexpr bool is_wide() {
    return std::integral<coordinate_of<Point>> && sizeof(coordinate_of<Point>) == 8;
  }
};

/// The dimension of a shape that may be in the plane or in space. Any other is refused as a
/// wrong 2.
template <adapted Geometry>
inline constexpr std::size_t dimension_for =
    boost::geometry::dimension<Geometry>::value == 3 ? 3 : 2;

/// Has the members of `made_of` for the built-in shapes, and none for any other type.
template <class Geometry>
struct shape_kind {};

template <class Geometry>
concept built_in_shape = requires { shape_kind<Geometry>::dimension; };

template <adapted Point>
struct shape_kind<disk<Point>> : made_of<Point, 2> {};
template <adapted Point>
struct shape_kind<capsule<Point>> : made_of<Point, dimension_for<Point>> {};
template <adapted Point>
struct shape_kind<ball<Point>> : made_of<Point, 3> {};
template <adapted Point>
struct shape_kind<triangle<Point>> : made_of<Point, 3> {};

template <class Geometry>
  requires areal<Geometry> || linear<Geometry> || tagged<Geometry, boost::geometry::box_tag>
struct shape_kind<Geometry> : made_of<typename boost::geometry::point_type<Geometry>::type,
                                      areal<Geometry> ? 2 : dimension_for<Geometry>> {};

template <roundable Shape>
  requires built_in_shape<Shape>
struct shape_kind<rounded<Shape>> : shape_kind<Shape> {};

template <built_in_shape First, built_in_shape... Others>
struct shape_kind<std::variant<First, Others...>> {
  static constexpr std::size_t dimension = shape_kind<First>::dimension;
  static constexpr bool is_readable() {
    constexpr bool agree = ((shape_kind<Others>::dimension == dimension) && ...);
    static_assert(agree, "pairscope: the shapes of a variant must all have one dimension");
    return (shape_kind<First>::is_readable() && ... && shape_kind<Others>::is_readable()) && agree;
  }
  static constexpr bool is_wide() {
    return (shape_kind<First>::is_wide() || ... || shape_kind<Others>::is_wide());
  }
};

template <built_in_shape Geometry>
inline constexpr std::size_t dimension_of = shape_kind<Geometry>::dimension;

/// The type in which a shape's numbers are stored exactly: `real` for 64-bit integers, and else
/// `double`.
template <built_in_shape Geometry>
using stored_for = std::conditional_t<shape_kind<Geometry>::is_wide(), real, double>;

template <class Geometry>
concept has_shape_traits = requires { sizeof(shape_traits<Geometry>); };

/// Whether a shape is a centre and a radius: a point, a disk, a ball, or a variant of those.
template <class Geometry>
inline constexpr bool is_centred =
    round_shape<Geometry> || tagged<Geometry, boost::geometry::point_tag>;
template <roundable Shape>
inline constexpr bool is_centred<rounded<Shape>> = is_centred<Shape>;
template <class... Shapes>
inline constexpr bool is_centred<std::variant<Shapes...>> = (is_centred<Shapes> && ...);

template <class Geometry>
concept centred_shape =
    built_in_shape<Geometry> && !has_shape_traits<Geometry> && is_centred<Geometry>;

/// The centre of a shape that is no variant.
template <built_in_shape Geometry>
  requires is_centred<Geometry>
PAIRSCOPE_INLINE const auto& centre_of(const Geometry& shape) {
  if constexpr (round_shape<Geometry>) {
    return shape.center;
  } else if constexpr (adapted<Geometry>) {
    return shape;
  } else {
    return shape.shape;
  }
}

/// The radius of any shape but a variant, which is 0 if it has none.
template <built_in_shape Geometry>
PAIRSCOPE_INLINE auto radius_of([[maybe_unused]] const Geometry& shape) {
  if constexpr (!adapted<Geometry> && !is_instance<Geometry, triangle>) {
    return shape.radius;
  } else {
    return typename shape_kind<Geometry>::number{};
  }
}

/// Whether an object is copied in a few steps, whatever its value.
template <class Geometry>
inline constexpr bool has_fixed_size =
    !has_shape_traits<Geometry> &&
    (!adapted<Geometry> ||
     tagged_as_one_of<Geometry, boost::geometry::point_tag, boost::geometry::segment_tag,
                      boost::geometry::box_tag>);
template <roundable Shape>
inline constexpr bool has_fixed_size<rounded<Shape>> =
    !has_shape_traits<rounded<Shape>> && has_fixed_size<Shape>;
template <class... Shapes>
inline constexpr bool has_fixed_size<std::variant<Shapes...>> =
    !has_shape_traits<std::variant<Shapes...>> && (has_fixed_size<Shapes> && ...);

/// True for a shape that can be read; for any other type, one compile error that gives the cause.
template <class Geometry>
constexpr bool require_shape() {
  if constexpr (has_shape_traits<Geometry>) {
    static_assert(custom_shape<Geometry>,
                  "pairscope: a custom shape must be copyable, and its shape_traits need "
                  "bounds(shape) and meet(a, b, window, touching)");
    return custom_shape<Geometry>;
  } else if constexpr (built_in_shape<Geometry>) {
    return shape_kind<Geometry>::is_readable();
  } else {
    static_assert(
        built_in_shape<Geometry>,
        "pairscope: shape_index takes disks, capsules, balls, triangles, Boost.Geometry's "
        "geometries, rounded ones, and a std::variant of those; for another type, specialise "
        "shape_traits or pass a projection");
    return false;
  }
}

}  // namespace pairscope::detail
