#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>

#include "pairscope/detail/exact/staged_sign.hpp"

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

/// The first stage, in plain doubles: the answer, or nothing if it is close.
PAIRSCOPE_INLINE std::optional<bool> disks_plainly_meet(const stored_disk<double>& a,
                                                        const stored_disk<double>& b,
                                                        double clearance) {
  const double dx = b.center[0] - a.center[0];
  const double dy = b.center[1] - a.center[1];
  const double reach = a.radius + b.radius + clearance;
  const double span = dx * dx + dy * dy;
  const double doubt = (span + reach * reach) * 0x1p-49 + estimate::underflow;
  const bool clear = std::abs(span - reach * reach) > doubt;
  if (clear && std::min(a.radius, b.radius) + clearance > 0) return span < reach * reach;
  return std::nullopt;
}

/// The same within a window, for a pair seen from its first centre.
///
/// A weighted mean of the two powers is least at the window's point nearest to the same mean of the
/// centres. If it is positive there the disks do not meet in the window, and if both powers are
/// negative they do. Newton's method looks for a weight that shows one or the other. A round has no
/// branch, so that a loop over many pairs is vectorised.
class window_trial {
 public:
  PAIRSCOPE_INLINE window_trial(const stored_disk<double>& a, const stored_disk<double>& b,
                                double clearance, const bounding_box& window)
      : dx_(b.center[0] - a.center[0]),
        dy_(b.center[1] - a.center[1]),
        ra_(a.radius + clearance / 2),
        rb_(b.radius + clearance / 2),
        left_(window.lo[0] - a.center[0]),
        right_(window.hi[0] - a.center[0]),
        bottom_(window.lo[1] - a.center[1]),
        top_(window.hi[1] - a.center[1]),
        span_(dx_ * dx_ + dy_ * dy_),
        weight_(0.5 + (ra_ - rb_) * (ra_ + rb_) / (2 * span_)) {}

  /// As constants, `zero` and `one` would become branches.
  PAIRSCOPE_INLINE void next_round(double zero, double one) {
    const double weight = held(weight_, zero, one);
    const double free_x = weight * dx_;
    const double free_y = weight * dy_;
    const double x = held(free_x, left_, right_);
    const double y = held(free_y, bottom_, top_);
    const double in_a = x * x + y * y - ra_ * ra_;
    const double in_b = (x - dx_) * (x - dx_) + (y - dy_) * (y - dy_) - rb_ * rb_;
    // Some 30 roundings, each within 2^-52 of this sum; it is infinite after any overflow.
    const double doubt =
        4 * (x * x + y * y + span_ + ra_ * ra_ + rb_ * rb_) * 0x1p-47 + estimate::underflow;
    // An axis adds to the slope unless the window holds the point back on it.
    const double slope = held(dx_ * dx_ - std::abs(x - free_x) * 0x1p600, zero, span_) +
                         held(dy_ * dy_ - std::abs(y - free_y) * 0x1p600, zero, span_);
    weight_ = weight + (in_b - in_a) / (2 * slope + span_ / 64);
    meeting = -doubt - (in_a > in_b ? in_a : in_b);
    missing = in_a + weight * (in_b - in_a) - doubt;
  }

  double meeting = 0;  ///< Positive if the last round showed that they meet in the window.
  double missing = 0;  ///< Positive if it showed that they do not.

 private:
  /// Gives `low` for a NaN.
  PAIRSCOPE_INLINE static double held(double value, double low, double high) {
    const double raised = value > low ? value : low;
    return raised < high ? raised : high;
  }

  double dx_, dy_, ra_, rb_;
  double left_, right_, bottom_, top_;
  double span_;
  double weight_;
};

inline std::optional<bool> disks_plainly_meet(const stored_disk<double>& a,
                                              const stored_disk<double>& b, double clearance,
                                              const bounding_box& window) {
  window_trial trial(a, b, clearance, window);
  for (int round = 0; round < 5; ++round) {
    trial.next_round(0, 1);
    if (trial.meeting > 0 || trial.missing > 0) return trial.meeting > 0;
  }
  return std::nullopt;
}

/// The exact tests on two disks, each grown by half of a clearance.
template <stored_number S>
class disk_pair {
 public:
  disk_pair(const stored_disk<S>& a, const stored_disk<S>& b, double clearance, bool touching)
      : a_(a), b_(b), clearance_(clearance), touching_(touching) {}

  [[nodiscard]] PAIRSCOPE_COLD bool meet() const {
    if (!touching_ && clearance_ == 0 && (a_.radius == 0.0 || b_.radius == 0.0)) return false;
    return admits(sign_of([&](auto lift) {
      const auto reach = radius(a_, lift) + radius(b_, lift);
      return squared_distance(a_.center, b_.center, lift) - reach * reach;
    }));
  }

  /// Requires a window that holds a finite point.
  [[nodiscard]] PAIRSCOPE_COLD bool meet_in(const real_box& window) const {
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
