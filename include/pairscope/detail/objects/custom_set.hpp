#pragma once

// The `shape_set` for a user's own type of shape. It keeps a copy of each shape with its bounds,
// and leaves every test to the user's `shape_traits`.

#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <stdexcept>
#include <type_traits>

#include "pairscope/detail/objects/shape_set.hpp"
#include "pairscope/detail/support/arithmetic_mode.hpp"
#include "pairscope/detail/support/validate.hpp"
#include "pairscope/geometry/shape_traits.hpp"

namespace pairscope::detail {

/// What one call of `shape_traits::boundary` wrote.
class recorded_boundary : public shape_boundary {
 public:
  using shape_boundary::condition;
  using shape_boundary::conditions;
  using shape_boundary::kind;

  template <custom_shape Shape>
  explicit recorded_boundary([[maybe_unused]] const Shape& shape) {
    if constexpr (outlined_shape<Shape>) {
      in_users_mode([&] { shape_traits<Shape>::boundary(shape, *this); });
    }
  }

  [[nodiscard]] std::span<const point> points_of(const condition& each) const {
    return std::span(points).subspan(each.first_point, each.points);
  }

  void require_valid(const object_position& where) const {
    for (const point& p : points) require_finite(point_box(p), where);
    for (const condition& each : conditions) {
      require_finite(each.radius, where);
      if (ordinal(each.radius) < 0) where.reject("has a negative radius in its boundary");
      if (each.what == kind::inside_polygon && each.points == 0) {
        where.reject("has a polygon with no vertices in its boundary");
      }
    }
  }
};

/// A user's shape with its bounds.
template <custom_shape Shape, std::size_t D = (custom_shape_in<Shape, 2> ? 2 : 3)>
struct bounded_shape {
  static constexpr std::size_t dimension = D;

  Shape shape;
  bounds_in<D> bounds;
};

template <custom_shape Shape, std::size_t D>
bounds_in<D> grown_bounds(const bounded_shape<Shape, D>& own, double /*no_clearance*/) {
  return own.bounds;
}

template <custom_shape Shape, std::size_t D>
bool shapes_meet_in(const bounded_shape<Shape, D>& a, const bounded_shape<Shape, D>& b,
                    double /*no_clearance*/, const real_bounds<D>& window, bool touching) {
  const real_bounds<D> part = window.clipped(overlap(a.bounds, b.bounds));
  if (part.empty()) return false;
  if (!part.in_doubles()) {
    fail(std::invalid_argument(
        "pairscope: shape_traits::meet takes a window of doubles, and no double equals a bound "
        "of this window"));
  }
  const bounds_in<D> range = part.rounded();
  return in_users_mode(
      [&]() -> bool { return shape_traits<Shape>::meet(a.shape, b.shape, range, touching); });
}

template <custom_shape Shape, std::size_t D>
bool shapes_meet(const bounded_shape<Shape, D>& a, const bounded_shape<Shape, D>& b,
                 double no_clearance, bool touching) {
  return shapes_meet_in(a, b, no_clearance, real_bounds(whole_space<D>), touching);
}

/// Each shape is held in a `std::optional`, so that it need not be assignable, and so that a freed
/// slot destroys it.
template <custom_shape Shape>
class custom_set {
 public:
  using item = bounded_shape<Shape>;
  static constexpr std::size_t dimension = item::dimension;
  static constexpr bool has_outlines = outlined_shape<Shape>;
  static constexpr const char* why_fixed =
      "has a clearance, and a shape with shape_traits cannot grow by one; grow it yourself";
  using box = bounds_in<dimension>;

  custom_set() = default;
  explicit custom_set(const options& settings) {
    if (ordinal(settings.clearance) == 0) return;
    fail(std::invalid_argument(
        "pairscope: a shape with shape_traits cannot grow by a clearance; grow it yourself"));
  }

  void reserve(std::size_t count) { items_.reserve(count); }

  void add(const Shape& shape, const object_position& where) {
    const box own = shape_traits<Shape>::bounds(shape);
    require_valid(own, where);
    recorded_boundary(shape).require_valid(where);
    items_.push_back(item{shape, own});
  }

  void put(std::size_t slot, const custom_set& from, std::size_t at) {
    if (slot == size()) return items_.push_back(from.items_[at]);
    items_[slot].emplace(from.item_at(at));
  }

  void release(std::size_t slot) noexcept { items_[slot].reset(); }

  static void finish() {}

  [[nodiscard]] std::size_t size() const { return items_.size(); }
  [[nodiscard]] const Shape& operator[](std::size_t slot) const { return item_at(slot).shape; }
  [[nodiscard]] const box& bounds(std::size_t slot) const { return item_at(slot).bounds; }
  static std::optional<box> open_bounds(std::size_t /*slot*/) { return std::nullopt; }

  [[nodiscard]] bool meet(std::size_t a, std::size_t b, bool touching) const {
    return shapes_meet(item_at(a), item_at(b), 0, touching);
  }

  [[nodiscard]] bool meet_in(std::size_t a, std::size_t b, const real_bounds<dimension>& window,
                             bool touching) const {
    return shapes_meet_in(item_at(a), item_at(b), 0, window, touching);
  }

  PAIRSCOPE_INLINE void prefetch(std::size_t slot) const { detail::prefetch(&items_[slot]); }

  static bool precedes(std::size_t /*a*/, std::size_t /*b*/) { return false; }

  [[nodiscard]] bool same([[maybe_unused]] std::size_t a, [[maybe_unused]] std::size_t b) const {
    if constexpr (std::equality_comparable<Shape>) {
      return (*this)[a] == (*this)[b];
    } else {
      return false;
    }
  }

  [[nodiscard]] std::size_t memory_usage() const {
    return items_.capacity() * sizeof(std::optional<item>);
  }

  [[nodiscard]] const item& item_at(std::size_t slot) const {
    return *items_[slot];  // NOLINT(bugprone-unchecked-optional-access): a free slot is not read
  }

 private:
  buffer<std::optional<item>> items_;
};

}  // namespace pairscope::detail
