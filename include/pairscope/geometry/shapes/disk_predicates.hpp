#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "pairscope/geometry/shapes/real.hpp"
#include "pairscope/geometry/shapes/staged_sign.hpp"

// Two disks meet in a window exactly when the least, over the window, of the larger of their two
// power distances is at most 0 (below 0 for interiors). That least lies at a rational point, so no
// test takes a square root.

namespace pairscope::detail {

template <stored_number S>
struct stored_disk {
  point_of<S> center;
  S radius;

  friend bool operator==(const stored_disk&, const stored_disk&) = default;
};

/// The exact tests on two disks, each grown by half of a clearance.
template <stored_number S>
class disk_pair {
 public:
  disk_pair(const stored_disk<S>& a, const stored_disk<S>& b, double clearance, bool touching)
      : a_(a), b_(b), clearance_(clearance), touching_(touching) {}

  [[nodiscard]] bool meet() const {
    if (!touching_ && clearance_ == 0 && (a_.radius == 0.0 || b_.radius == 0.0)) return false;
    return admits(sign_of([&](auto lift) {
      const auto reach = radius(a_, lift) + radius(b_, lift);
      return squared_distance(a_.center, b_.center, lift) - reach * reach;
    }));
  }

  /// Requires a window that holds a finite point.
  [[nodiscard]] bool meet_in(const real_box& window) const {
    const real_point near_a = nearest_point(window, a_);
    const real_point near_b = nearest_point(window, b_);
    if (!holds(a_, near_a)) return false;
    if (holds(b_, near_a)) return true;
    if (!holds(b_, near_b)) return false;
    if (holds(a_, near_b)) return true;
    // Neither disk is within the other, and the least lies on their radical line.
    if (!meet()) return false;
    if (chord_middle_between(window, 0) && chord_middle_between(window, 1)) return true;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      if (chord_crosses(window, axis, window.lo[axis])) return true;
      if (chord_crosses(window, axis, window.hi[axis])) return true;
    }
    return false;
  }

 private:
  [[nodiscard]] bool admits(int power) const { return power < 0 || (touching_ && power == 0); }

  template <number_lift Lift>
  [[nodiscard]] auto radius(const stored_disk<S>& disk, Lift lift) const {
    if (clearance_ == 0) return lift(disk.radius);
    return lift(disk.radius) + lift(clearance_) * lift(0.5);
  }

  template <stored_number Other, number_lift Lift>
  static auto squared_distance(const point_of<S>& from, const point_of<Other>& to, Lift lift) {
    const auto dx = lift(to[0]) - lift(from[0]);
    const auto dy = lift(to[1]) - lift(from[1]);
    return dx * dx + dy * dy;
  }

  static real_point nearest_point(const real_box& window, const stored_disk<S>& disk) {
    return {std::clamp(real(disk.center[0]), window.lo[0], window.hi[0]),
            std::clamp(real(disk.center[1]), window.lo[1], window.hi[1])};
  }

  [[nodiscard]] bool holds(const stored_disk<S>& disk, const real_point& point) const {
    return admits(sign_of([&](auto lift) {
      const auto reach = radius(disk, lift);
      return squared_distance(disk.center, point, lift) - reach * reach;
    }));
  }

  /// From the first centre, the second is at `step` and the radical line is `2 step . p = offset`.
  template <number_lift Lift>
  [[nodiscard]] auto step(std::size_t axis, Lift lift) const {
    return lift(b_.center[axis]) - lift(a_.center[axis]);
  }

  template <number_lift Lift>
  [[nodiscard]] auto offset(Lift lift) const {
    return squared_distance(a_.center, b_.center, lift) +
           (lift(a_.radius) - lift(b_.radius)) * (radius(a_, lift) + radius(b_, lift));
  }

  /// Whether a number is within the window on one axis, given the sign of it less any finite bound.
  template <std::invocable<const real&> Side>
  static bool between(const real_box& window, std::size_t axis, const Side& side) {
    return (std::isinf(window.lo[axis].nearest) || side(window.lo[axis]) >= 0) &&
           (std::isinf(window.hi[axis].nearest) || side(window.hi[axis]) <= 0);
  }

  /// The middle of the common chord is where the radical line crosses the line of centres.
  [[nodiscard]] bool chord_middle_between(const real_box& window, std::size_t axis) const {
    return between(window, axis, [&](const real& bound) {
      return sign_of([&](auto lift) {
        return offset(lift) * step(axis, lift) - lift(2.0) * (lift(bound) - lift(a_.center[axis])) *
                                                     squared_distance(a_.center, b_.center, lift);
      });
    });
  }

  /// Whether the common chord crosses the window's side at `level` on `axis`.
  [[nodiscard]] bool chord_crosses(const real_box& window, std::size_t axis,
                                   const real& level) const {
    const std::size_t along = 1 - axis;
    const int direction = order_of(b_.center[along], a_.center[along]);
    if (std::isinf(level.nearest) || direction == 0) return false;
    // From the first centre, the crossing is at `across` on `axis` and `top / bottom` along it.
    const auto across = [&](auto lift) { return lift(level) - lift(a_.center[axis]); };
    const auto top = [&](auto lift) {
      return offset(lift) - lift(2.0) * step(axis, lift) * across(lift);
    };
    const auto bottom = [&](auto lift) { return lift(2.0) * step(along, lift); };
    const auto side = [&](const real& bound) {
      return direction * sign_of([&](auto lift) {
               return top(lift) - (lift(bound) - lift(a_.center[along])) * bottom(lift);
             });
    };
    return between(window, along, side) && admits(sign_of([&](auto lift) {
             const auto square = [](const auto& number) { return number * number; };
             return (square(across(lift)) - square(radius(a_, lift))) * square(bottom(lift)) +
                    square(top(lift));
           }));
  }

  const stored_disk<S>& a_;
  const stored_disk<S>& b_;
  double clearance_;
  bool touching_;
};

}  // namespace pairscope::detail
