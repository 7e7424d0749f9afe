#pragma once

// A line with exact tests of which side a point or a disk is on. `seeds/touching_shapes.hpp` uses
// it to dismiss many pairs at once, since shapes on opposite sides have disjoint interiors.

#include <array>
#include <type_traits>

#include "pairscope/detail/exact/proximity.hpp"
#include "pairscope/detail/exact/staged_sign.hpp"

namespace pairscope::detail {

/// Either the line through two points, or the radical axis of two circles centred on them. The
/// radical axis is the line of equal power, and is the common tangent if the circles touch.
class dividing_line {
 public:
  dividing_line(const real_point& from, const real_point& to) : from_(from), to_(to) {}
  dividing_line(const real_point& from, const growth& own, const real_point& to,
                const growth& other)
      : from_(from), to_(to), radii_{own, other}, is_between_(true) {}

  [[nodiscard]] bool exists() const { return from_ != to_; }

  /// 1 or -1 for a point on one side or the other, and 0 for a point on the line.
  [[nodiscard]] int side_of(const real_point& point) const {
    return sign_of([&](auto lift) { return height(lift, point); });
  }

  /// Whether a circle lies on one side of the line. It may touch the line.
  [[nodiscard]] bool clears(const real_point& centre, const growth& radius) const {
    return sign_of([&](auto lift) {
             const auto [a, b] = normal(lift);
             const auto above = height(lift, centre);
             return above * above - radius(lift) * radius(lift) * (a * a + b * b);
           }) >= 0;
  }

 private:
  template <number_lift Lift>
  std::array<std::invoke_result_t<Lift, real>, 2> normal(Lift lift) const {
    const auto dx = lift(to_[0]) - lift(from_[0]);
    const auto dy = lift(to_[1]) - lift(from_[1]);
    return is_between_ ? std::array{dx, dy} : std::array{lift(0.0) - dy, dx};
  }

  template <number_lift Lift>
  std::invoke_result_t<Lift, real> height(Lift lift, const real_point& point) const {
    const auto [a, b] = normal(lift);
    const auto along =
        a * (lift(point[0]) - lift(from_[0])) + b * (lift(point[1]) - lift(from_[1]));
    if (!is_between_) return along;
    const auto own = radii_[0](lift);
    const auto other = radii_[1](lift);
    return along - lift(0.5) * (a * a + b * b + own * own - other * other);
  }

  real_point from_;
  real_point to_;
  std::array<growth, 2> radii_{};
  bool is_between_ = false;
};

}  // namespace pairscope::detail
