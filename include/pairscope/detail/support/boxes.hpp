#pragma once

// Basic operations on closed axis-aligned boxes, for coordinates and keys alike. They only compare
// and copy numbers, so nothing is rounded.

#include <algorithm>
#include <array>
#include <cstddef>

#include "pairscope/detail/support/fields.hpp"
#include "pairscope/geometry/aabb.hpp"

namespace pairscope::detail {

template <std::size_t D>
using key_point = std::array<key, D>;

template <std::size_t D>
using key_box = aabb<key, D>;

/// What it proves that two boxes of keys meet. Objects whose keys do not meet are never a pair.
enum class key_meaning {
  exact,     ///< The objects are a pair.
  ordered,   ///< They are a pair, unless one starts at the key where the other ends.
  round,     ///< The objects are the balls within the boxes, up to the `ball_margin`.
  bounding,  ///< Nothing.
};

/// The keys of an object that can meet nothing.
template <std::size_t D>
inline constexpr key_box<D> no_keys{{1}, {0}};

/// Whether `a.lo <= b.hi` and `b.lo <= a.hi` on every axis.
template <coordinate T, std::size_t D>
PAIRSCOPE_INLINE constexpr bool meets(const aabb<T, D>& a, const aabb<T, D>& b) {
  bool all = true;
  PAIRSCOPE_UNROLL
  for (std::size_t axis = 0; axis < D; ++axis) {
    all &= a.lo[axis] <= b.hi[axis];
    all &= b.lo[axis] <= a.hi[axis];
  }
  return all;
}

/// Whether `outer.lo <= inner.lo` and `inner.hi <= outer.hi` on every axis.
template <coordinate T, std::size_t D>
constexpr bool contains(const aabb<T, D>& outer, const aabb<T, D>& inner) {
  return meets({inner.hi, inner.lo}, outer);
}

template <coordinate T, std::size_t D>
constexpr aabb<T, D> point_box(const std::array<T, D>& point) {
  return {point, point};
}

/// The bounds of an item of a search structure, which is a point or a box.
template <coordinate T, std::size_t D>
constexpr aabb<T, D> box_of(const std::array<T, D>& point) {
  return point_box(point);
}

template <coordinate T, std::size_t D>
constexpr aabb<T, D> box_of(const aabb<T, D>& box) {
  return box;
}

/// The box's lower side perpendicular to `axis`: an edge in 2D, a face in 3D.
template <coordinate T, std::size_t D>
constexpr aabb<T, D> lower_side(aabb<T, D> box, std::size_t axis) {
  box.hi[axis] = box.lo[axis];
  return box;
}

/// The common part of two boxes that meet.
template <coordinate T, std::size_t D>
PAIRSCOPE_INLINE constexpr aabb<T, D> overlap(aabb<T, D> a, const aabb<T, D>& b) {
  PAIRSCOPE_UNROLL
  for (std::size_t axis = 0; axis < D; ++axis) {
    a.lo[axis] = std::max(a.lo[axis], b.lo[axis]);
    a.hi[axis] = std::min(a.hi[axis], b.hi[axis]);
  }
  return a;
}

/// The smallest box that contains both boxes.
template <coordinate T, std::size_t D>
PAIRSCOPE_INLINE constexpr aabb<T, D> hull(aabb<T, D> a, const aabb<T, D>& b) {
  PAIRSCOPE_UNROLL
  for (std::size_t axis = 0; axis < D; ++axis) {
    a.lo[axis] = std::min(a.lo[axis], b.lo[axis]);
    a.hi[axis] = std::max(a.hi[axis], b.hi[axis]);
  }
  return a;
}

/// The box mirrored in the line x = y.
template <coordinate T>
constexpr aabb<T, 2> transposed(const aabb<T, 2>& box) {
  return {{box.lo[1], box.lo[0]}, {box.hi[1], box.hi[0]}};
}

/// The box projected along `axis`. The other two axes follow in cyclic order.
template <coordinate T>
constexpr aabb<T, 2> projected(const aabb<T, 3>& box, std::size_t axis) {
  const std::size_t u = (axis + 1) % 3;
  const std::size_t v = (axis + 2) % 3;
  return {{box.lo[u], box.lo[v]}, {box.hi[u], box.hi[v]}};
}

/// A window as a tree of rounded bounds sees it, in which a tie proves nothing.
template <std::size_t D>
struct rough_window {
  aabb<double, D> outer;   ///< An item whose bounds miss this box is not in the window.
  aabb<double, D> inner;   ///< An item whose bounds lie strictly within this box is in the window.
  bool meeting_is_enough;  ///< Whether that holds too for bounds that strictly meet `inner`.
};

}  // namespace pairscope::detail
