#pragma once

// The staged tests on two disks or balls. A point's *power* for a disk is its squared distance from
// the centre less the squared radius, and so is at most 0 in the disk. Two disks meet in a window
// exactly when the minimum over the window of the larger power is at most 0, or below 0 for
// interiors. That minimum is at a rational point, so no test takes a square root.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>

#include "pairscope/detail/exact/proximity.hpp"

namespace pairscope::detail {

template <stored_number S, std::size_t D = 2>
struct stored_disk {
  point_of<S, D> center;
  S radius;

  friend bool operator==(const stored_disk&, const stored_disk&) = default;

  void fields(field_visitor auto& visit) const { visit(center, radius); }
};

template <std::size_t D>
PAIRSCOPE_INLINE point_of<double, D> way_between(const point_of<double, D>& from,
                                                 const point_of<double, D>& to) {
  return for_axes<D>([&](std::size_t axis)
                         PAIRSCOPE_INLINE_LAMBDA { return to[axis] - from[axis]; });
}

/// The dot product.
template <std::size_t D>
PAIRSCOPE_INLINE double along(const point_of<double, D>& a, const point_of<double, D>& b) {
  const double flat = a[0] * b[0] + a[1] * b[1];
  return D == 2 ? flat : flat + a[D - 1] * b[D - 1];
}

/// The cross product.
PAIRSCOPE_INLINE point_of<double, 3> across(const point_of<double, 3>& a,
                                            const point_of<double, 3>& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

template <std::size_t D>
PAIRSCOPE_INLINE double squared_length(const point_of<double, D>& way) {
  return along(way, way);
}

/// The first stage of whether two disks meet anywhere, in plain doubles. Returns nothing if the
/// call is close.
template <std::size_t D>
PAIRSCOPE_INLINE std::optional<bool> disks_plainly_meet(const stored_disk<double, D>& a,
                                                        const stored_disk<double, D>& b,
                                                        double clearance) {
  const double reach = a.radius + b.radius + clearance;
  const double span = squared_length(way_between(a.center, b.center));
  const double doubt = (span + reach * reach) * 0x1p-49 + estimate::underflow;
  const bool clear = std::abs(span - reach * reach) > doubt;
  if (clear && std::min(a.radius, b.radius) + clearance > 0) return span < reach * reach;
  return std::nullopt;
}

/// The first stage of whether two disks meet in a window, with the first centre as the origin.
///
/// A weighted mean of the two powers is least at the window's point nearest to the same mean of the
/// centres. If the mean is positive there, the disks do not meet in the window, and if both powers
/// are negative there, they do. Newton's method looks for a weight that shows one or the other. A
/// round has no branch, so that a loop over many pairs can be vectorised.
template <std::size_t D>
class window_trial {
 public:
  PAIRSCOPE_INLINE window_trial(const stored_disk<double, D>& a, const stored_disk<double, D>& b,
                                double clearance, const bounds_in<D>& window)
      : way_(way_between(a.center, b.center)),
        ra_(a.radius + clearance / 2),
        rb_(b.radius + clearance / 2),
        low_(way_between(a.center, window.lo)),
        high_(way_between(a.center, window.hi)),
        span_(squared_length(way_)),
        weight_(0.5 + (ra_ - rb_) * (ra_ + rb_) / (2 * span_)) {}

  /// Takes one step of Newton's method. `zero` and `one` are 0 and 1, passed as arguments because
  /// the compiler would turn a clamp to constants into branches.
  PAIRSCOPE_INLINE void next_round(double zero, double one) {
    const double weight = held(weight_, zero, one);
    const auto nearest = for_axes<D>([&](std::size_t axis) PAIRSCOPE_INLINE_LAMBDA {
      return held(weight * way_[axis], low_[axis], high_[axis]);
    });
    const double in_a = squared_length(nearest) - ra_ * ra_;
    const double in_b = squared_length(way_between(way_, nearest)) - rb_ * rb_;
    // There are some 45 rounding errors, each at most 2^-52 times this sum of squares. After any
    // overflow the bound is infinite.
    const double doubt = 4 * (squared_length(nearest) + span_ + ra_ * ra_ + rb_ * rb_) * 0x1p-47 +
                         estimate::underflow;
    // An axis adds to the slope unless `nearest` was clamped to the window on that axis.
    const auto slope_on = [&](std::size_t axis) PAIRSCOPE_INLINE_LAMBDA {
      return held(way_[axis] * way_[axis] - std::abs(nearest[axis] - weight * way_[axis]) * 0x1p600,
                  zero, span_);
    };
    const double slope =
        D == 2 ? slope_on(0) + slope_on(1) : slope_on(0) + slope_on(1) + slope_on(D - 1);
    weight_ = weight + (in_b - in_a) / (2 * slope + span_ / 64);
    meeting = -doubt - (in_a > in_b ? in_a : in_b);
    missing = in_a + weight * (in_b - in_a) - doubt;
  }

  double meeting = 0;  ///< Positive if the last round proved that the disks meet in the window.
  double missing = 0;  ///< Positive if the last round proved that they do not.

 private:
  /// Clamps the value, and gives `low` for a NaN.
  PAIRSCOPE_INLINE static double held(double value, double low, double high) {
    const double raised = value > low ? value : low;
    return raised < high ? raised : high;
  }

  point_of<double, D> way_;
  double ra_, rb_;
  point_of<double, D> low_, high_;
  double span_;
  double weight_;
};

template <std::size_t D>
std::optional<bool> disks_plainly_meet(const stored_disk<double, D>& a,
                                       const stored_disk<double, D>& b, double clearance,
                                       const bounds_in<D>& window) {
  window_trial<D> trial(a, b, clearance, window);
  for (int round = 0; round < 5; ++round) {
    trial.next_round(0, 1);
    if (trial.meeting > 0 || trial.missing > 0) return trial.meeting > 0;
  }
  return std::nullopt;
}

/// The exact tests on two disks, each grown by half of a clearance.
template <std::size_t D>
class disk_pair {
 public:
  template <stored_number S>
  disk_pair(const stored_disk<S, D>& a, const stored_disk<S, D>& b, double clearance, bool touching)
      : a_(as_real(a.center)),
        b_(as_real(b.center)),
        ra_{a.radius, clearance},
        rb_{b.radius, clearance},
        open_(!touching) {}

  [[nodiscard]] PAIRSCOPE_COLD bool meet() const {
    if (open_ && (ra_.is_zero() || rb_.is_zero())) return false;
    return is_within(a_, b_, [&](auto lift) { return ra_(lift) + rb_(lift); }, open_);
  }

  [[nodiscard]] PAIRSCOPE_COLD bool meet_in(const real_bounds<D>& window) const {
    PAIRSCOPE_ASSERT(window.has_finite_point());
    const point near_a = window.nearest_to(a_);
    const point near_b = window.nearest_to(b_);
    if (!is_within(near_a, a_, ra_, open_)) return false;
    if (is_within(near_a, b_, rb_, open_)) return true;
    if (!is_within(near_b, b_, rb_, open_)) return false;
    if (is_within(near_b, a_, ra_, open_)) return true;
    // Neither disk contains the other, so the minimum lies where their powers are equal.
    if (!meet()) return false;
    for (std::size_t code = 0; code < (D == 2 ? 9U : 27U); ++code) {
      face levels{};
      for (std::size_t axis = 0, rest = code; axis < D; ++axis, rest /= 3) {
        if (rest % 3 != 0) levels[axis] = &(rest % 3 == 1 ? window.lo : window.hi)[axis];
      }
      if (meet_on(levels, window)) return true;
    }
    return false;
  }

 private:
  using point = point_of<real, D>;
  /// A face of the window: its inside, a side, an edge or a corner. On each axis it points to the
  /// bound that fixes that coordinate, or is null if the coordinate is free.
  using face = std::array<const real*, D>;

  /// Projects both centres onto the face, and finds the point of equal powers on the line through
  /// the projections. Returns whether that point is in the window and in the disks.
  [[nodiscard]] bool meet_on(const face& levels, const real_bounds<D>& window) const {
    point from = a_;
    point to = b_;
    for (std::size_t axis = 0; axis < D; ++axis) {
      if (levels[axis] == nullptr) continue;
      if (std::isinf(levels[axis]->nearest)) return false;
      from[axis] = to[axis] = *levels[axis];
    }
    if (from == to) return false;

    // The point is `top / bottom` of the way from one projection to the other.
    const auto power = [&](const point& centre, const growth& radius, auto lift) {
      return squared(step(centre, from, lift)) - radius(lift) * radius(lift);
    };
    const auto top = [&](auto lift) { return power(b_, rb_, lift) - power(a_, ra_, lift); };
    const auto bottom = [&](auto lift) { return lift(2.0) * squared(step(from, to, lift)); };
    for (std::size_t axis = 0; axis < D; ++axis) {
      const auto side_of = [&](const real& bound) {
        if (from[axis] == to[axis] || std::isinf(bound.nearest)) return order_of(from[axis], bound);
        return sign_of([&](auto lift) {
          return top(lift) * (lift(to[axis]) - lift(from[axis])) -
                 (lift(bound) - lift(from[axis])) * bottom(lift);
        });
      };
      if (side_of(window.lo[axis]) < 0 || side_of(window.hi[axis]) > 0) return false;
    }
    return sign_of([&](auto lift) {
             return lift(2.0) * power(a_, ra_, lift) * bottom(lift) + top(lift) * top(lift);
           }) < (open_ ? 0 : 1);
  }

  point a_;
  point b_;
  growth ra_;
  growth rb_;
  bool open_;
};

/// Whether two disks meet in a window, by both stages.
template <stored_number S, std::size_t D>
bool disks_meet_in(const stored_disk<S, D>& a, const stored_disk<S, D>& b, double clearance,
                   const real_bounds<D>& window, bool touching) {
  PAIRSCOPE_ASSERT(window.has_finite_point());
  if constexpr (std::same_as<S, double>) {
    if (window.in_doubles()) {
      if (const auto answer = disks_plainly_meet(a, b, clearance, window.rounded())) return *answer;
    }
  }
  return disk_pair<D>(a, b, clearance, touching).meet_in(window);
}

}  // namespace pairscope::detail
