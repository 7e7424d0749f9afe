#pragma once

// Arcs, which are lines and half circles on an integer grid, are what the boundary of every region
// is made of. Two arcs are compared only at *columns*, the whole values of x, and there exactly. So
// no sweep ever needs the point where two of them cross.

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <utility>

#include "pairscope/detail/exact/staged_sign.hpp"

namespace pairscope::detail {

/// A whole x on the grid.
using column = double;

/// Shapes lie between 0 and this on both axes.
inline constexpr double grid_side = 0x1p50;

/// A line or a half circle. Every member is a whole number. A half circle, and the run of a line
/// that is not level, stay within two grid sides of the grid, and a line is used only over that
/// run. So sums of members are exact.
struct arc {
  double x;     ///< A point of the line, or the centre.
  double y;     ///< The y of that point.
  double run;   ///< Positive for a line, and 0 for a half circle.
  double rise;  ///< The line's rise over that run, or the radius, negated for the lower half.

  static arc level(double height) { return {0, height, 1, 0}; }

  [[nodiscard]] bool curved() const { return run == 0; }

  /// The height at a column, with an error of at most 3/4.
  [[nodiscard]] double height(column at) const {
    const double dx = at - x;
    return y +
           (curved() ? std::copysign(std::sqrt((rise - dx) * (rise + dx)), rise) : dx * rise / run);
  }

  /// The approximate slope at a column. It is infinite at a half circle's ends.
  [[nodiscard]] double slope(column at) const {
    return curved() ? (x - at) / (height(at) - y) : rise / run;
  }

  /// Bounds on the height over a range of columns.
  [[nodiscard]] std::pair<double, double> heights(column first, column last) const {
    const double start = height(first);
    const double end = height(last);
    const double peak = curved() && first < x && x < last ? y + rise : start;
    return {std::min({start, end, peak}) - 1, std::max({start, end, peak}) + 1};
  }

  friend bool operator==(const arc&, const arc&) = default;

  void fields(field_visitor auto& visit) const { visit(x, y, run, rise); }
};

/// The height at a column, as a whole number plus a fraction. The fraction is within 2^-49 of the
/// true one, and is 0 only if the true one is. The residue after the whole number is small, so
/// arithmetic modulo 2^64 finds it exactly.
inline std::pair<double, double> fine_height(const arc& curve, column at) {
  const auto bits = [](double whole) {
    return static_cast<std::uint64_t>(static_cast<std::int64_t>(whole));
  };
  const auto number = [](std::uint64_t residue) {
    return static_cast<double>(static_cast<std::int64_t>(residue));
  };
  const double dx = at - curve.x;
  if (!curve.curved()) {
    const double climb = number(bits(dx * curve.rise / curve.run));
    const double residue = number(bits(dx) * bits(curve.rise) - bits(climb) * bits(curve.run));
    return {curve.y + climb, residue / curve.run};
  }
  const double root = std::sqrt((curve.rise - dx) * (curve.rise + dx));
  const double whole = number(bits(root));
  const double residue =
      number(bits(curve.rise - dx) * bits(curve.rise + dx) - bits(whole) * bits(whole));
  const double side = curve.rise < 0 ? -1 : 1;
  return {curve.y + side * whole, residue == 0 ? 0 : side * residue / (root + whole)};
}

/// The sign of `a + b sqrt(c)`.
inline int sign_with_root(const dyadic& a, const dyadic& b, const dyadic& c) {
  const int root_sign = b.sign() * c.sign();
  if (a.sign() == 0 || root_sign == 0 || a.sign() == root_sign) {
    return a.sign() != 0 ? a.sign() : root_sign;
  }
  return a.sign() * (a * a - b * b * c).sign();
}

/// The sign of the height of `a` minus that of `b`, in exact arithmetic.
PAIRSCOPE_COLD inline int exact_order(const arc& a, const arc& b, column at) {
  // A height is (whole + side sqrt(square)) / scale.
  struct terms {
    dyadic whole, side, square, scale;
  };
  const auto terms_of = [&](const arc& curve) {
    const dyadic dx(at - curve.x);
    const dyadic rise(curve.rise);
    if (curve.curved()) {
      return terms{dyadic(curve.y), dyadic(rise.sign()), (rise - dx) * (rise + dx), dyadic(1)};
    }
    const dyadic run(curve.run);
    return terms{dyadic(curve.y) * run + dx * rise, dyadic(0), dyadic(0), run};
  };
  const terms p = terms_of(a);
  const terms q = terms_of(b);
  const dyadic whole = p.whole * q.scale - q.whole * p.scale;
  const dyadic own = p.side * q.scale;
  const dyadic other = q.side * p.scale;
  const int left = sign_with_root(whole, own, p.square);
  const int right = other.sign() * q.square.sign();
  if (left != right || left == 0) return order_of(left, right);
  return left * sign_with_root(whole * whole + own * own * p.square - other * other * q.square,
                               dyadic(2) * whole * own, p.square);
}

/// The height of `a` minus that of `b`. Its size is approximate, and its sign is exact.
inline double height_gap(const arc& a, const arc& b, column at) {
  const double coarse = a.height(at) - b.height(at);
  if (std::abs(coarse) > 2) return coarse;
  if (a == b) return 0;
  const auto [a_whole, a_part] = fine_height(a, at);
  const auto [b_whole, b_part] = fine_height(b, at);
  const double fine = (a_whole - b_whole) + (a_part - b_part);
  if (std::abs(fine) > 0x1p-47 || (a_part == 0 && b_part == 0)) return fine;
  return 0x1p-48 * exact_order(a, b, at);
}

/// The x at which two arcs have the same slope, to within a column, or infinity. The gap between
/// their heights is monotone on each side of it.
inline double turning_point(const arc& a, const arc& b) {
  if (a.curved() && b.curved()) {
    return a.rise == b.rise ? infinity : a.x + (b.x - a.x) * a.rise / (a.rise - b.rise);
  }
  if (!a.curved() && !b.curved()) return infinity;
  const arc& circle = a.curved() ? a : b;
  const arc& line = a.curved() ? b : a;
  return circle.x - circle.rise * line.rise / std::hypot(line.run, line.rise);
}

/// One step of Newton's method towards the x where two arcs cross, from their gap at a column. The
/// result may be infinite or NaN.
inline double refine_crossing(const arc& a, const arc& b, column at, double gap) {
  return at - gap / (a.slope(at) - b.slope(at));
}

/// A first guess at the only crossing between columns `from` and `to`, given the gap at `to`.
inline double guess_crossing(const arc& a, const arc& b, column from, column to, double gap) {
  if (a.curved() && b.curved()) {
    const double dx = b.x - a.x;
    const double dy = b.y - a.y;
    const double square = dx * dx + dy * dy;
    const double along = 0.5 + (a.rise - b.rise) * (a.rise + b.rise) / (2 * square);
    const double across = std::sqrt(std::max(a.rise * a.rise / square - along * along, 0.0));
    for (const double side : {across, -across}) {
      const double x = a.x + along * dx + side * dy;
      const bool on_a = (along * dy - side * dx) * a.rise >= 0;
      if (on_a && from <= x && x <= to) return x;
    }
  }
  return refine_crossing(a, b, to, gap);
}

/// The first column in (from, last] where `holds(height_gap)` is false, or `last + 1`. The test
/// must be true at `from`, and must depend only on the sign of the gap.
template <std::predicate<double> Test>
column first_failure(const arc& a, const arc& b, column from, column last, const Test& holds) {
  const column turn = std::floor(turning_point(a, b) + 0.5);
  for (const column stop : {turn - 2, turn - 1, turn, turn + 1, turn + 2, last}) {
    if (stop <= from || stop > last) continue;
    const double gap_at_stop = height_gap(a, b, stop);
    if (holds(gap_at_stop)) {
      from = stop;
      continue;
    }
    // Guesses only choose which columns to test. Bisection takes over from a guess that is out of
    // range, and after too many guesses.
    constexpr int most_guesses = 12;
    column failing = stop;
    double guess = guess_crossing(a, b, from, failing, gap_at_stop);
    for (int tries = 0; failing - from > 1; ++tries) {
      const bool is_usable = tries < most_guesses && from - 1 <= guess && guess <= failing + 1;
      const column probe =
          std::clamp(std::floor(is_usable ? guess : (from + failing) / 2), from + 1, failing - 1);
      const double gap = height_gap(a, b, probe);
      (holds(gap) ? from : failing) = probe;
      if (failing - from > 1) guess = refine_crossing(a, b, probe, gap);
    }
    return failing;
  }
  return last + 1;
}

}  // namespace pairscope::detail
