#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <array>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <span>

#include "pairscope/detail/support/buffer.hpp"
#include "pairscope/geometry/aabb.hpp"

namespace pairscope {

/// Specialise this to index your own copyable type with `shape_index`:
///
///     static aabb<double, 2> bounds(const Shape&);
///     static bool meet(const Shape&, const Shape&, const aabb<double, 2>& window, bool touching);
///     static void boundary(const Shape&, shape_boundary&);  // optional
///
/// `bounds` is a finite box that holds the shape. `meet` says whether the two shapes (their
/// interiors, without `touching`) share a point of a closed window, which is finite and lies within
/// both bounds. It gives the verdict on every pair, and is called from many threads at once.
/// A shape in space has `aabb<double, 3>` in both, and no `boundary`.
template <class Shape>
struct shape_traits;

/// The circles and polygons whose arcs bound a shape, or a little more than it. The shape lies in
/// the union of the parts, and a part is what satisfies all of its conditions.
class shape_boundary {
 public:
  using point = std::array<double, 2>;

  shape_boundary& inside_circle(const point& center, double radius) {
    return add(kind::inside_circle, {&center, 1}, radius);
  }

  /// The circle itself stays in the part.
  shape_boundary& outside_circle(const point& center, double radius) {
    return add(kind::outside_circle, {&center, 1}, radius);
  }

  /// One ring, open or closed, in either orientation.
  shape_boundary& inside_polygon(std::span<const point> ring) {
    return add(kind::inside_polygon, ring, 0);
  }
  shape_boundary& inside_polygon(std::initializer_list<point> ring) {
    return inside_polygon(std::span(ring.begin(), ring.size()));
  }

  /// Ends one part and starts another.
  shape_boundary& next_part() { return add(kind::next_part, {}, 0); }

 protected:
  enum class kind { inside_circle, outside_circle, inside_polygon, next_part };

  struct condition {
    kind what;
    double radius;
    std::size_t first_point;
    std::size_t points;
  };

  shape_boundary() = default;

  detail::buffer<condition> conditions;
  detail::buffer<point> points;

 private:
  shape_boundary& add(kind what, std::span<const point> more, double radius) {
    conditions.push_back({what, radius, points.size(), more.size()});
    points.append(more);
    return *this;
  }
};

namespace detail {

template <class Shape, std::size_t D>
concept custom_shape_in =
    std::copy_constructible<Shape> && requires(const Shape& shape, const aabb<double, D>& window) {
      { shape_traits<Shape>::bounds(shape) } -> std::convertible_to<aabb<double, D>>;
      { shape_traits<Shape>::meet(shape, shape, window, true) } -> std::convertible_to<bool>;
    };

}  // namespace detail

/// A type with a `shape_traits` specialisation.
template <class Shape>
concept custom_shape = detail::custom_shape_in<Shape, 2> || detail::custom_shape_in<Shape, 3>;

/// A custom shape in the plane that also gives its boundary, so that the index can search by where
/// shapes overlap, and not only by their bounds.
template <class Shape>
concept outlined_shape = custom_shape<Shape> && detail::custom_shape_in<Shape, 2> &&
                         requires(const Shape& shape, shape_boundary& boundary) {
                           shape_traits<Shape>::boundary(shape, boundary);
                         };

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
