#pragma once

// Exact points of the plane that are not input vertices, such as the crossing of two edges, and the
// parts of edges between such points. The tests on capsules and figures use them to clip edges to a
// window with no rounding.

#include <array>
#include <cstddef>
#include <optional>
#include <utility>

#include "pairscope/detail/exact/polygon_view.hpp"
#include "pairscope/detail/exact/proximity.hpp"

namespace pairscope::detail {

using real_segment = std::array<real_point, 2>;

/// A rational point of the plane, held as the input that defines it. It is never rounded: tests on
/// it are polynomials in that input.
class site {
 public:
  explicit site(const real_point& vertex) : base_(vertex), at_(vertex), bounds_(around(vertex)) {}

  /// The point where an edge crosses a line. `side` is the `orientation` of the edge's start
  /// against the line, and the edge's end must be on the other side.
  static site crossing(const real_segment& edge, const real_segment& line, int side) {
    site made(edge[0], form::crossing, side > 0 ? line : real_segment{line[1], line[0]});
    made.end_ = edge[1];
    for (std::size_t axis = 0; axis < 2; ++axis) {
      if (line[0][axis] == line[1][axis]) made.at_[axis] = line[0][axis];
      made.is_plain_[axis] = line[0][axis] == line[1][axis] || edge[0][axis] == edge[1][axis];
    }
    made.find_bounds();
    return made;
  }

  /// The point that divides the way from `from` to the nearest point of a line in the ratio of two
  /// reaches, which must not both be 0. The line's two points may coincide.
  static site dividing(const real_point& from, const real_segment& line,
                       const std::array<growth, 2>& ratio) {
    if (ratio[0].is_zero() || from == line[0]) return site(from);
    site made(from, form::dividing, line);
    made.ratio_ = ratio;
    made.is_plain_ = {false, false};
    made.find_bounds();
    return made;
  }

  /// The terms x, y and w, with w positive, such that the site is at `base_ + (x, y) / w`.
  template <number_lift Lift>
  [[nodiscard]] auto terms(Lift lift) const -> std::array<decltype(lift(0.0)), 3> {
    if (form_ == form::vertex) return {lift(0.0), lift(0.0), lift(1.0)};
    const auto height = determinant(line_[0], line_[1], base_, lift);
    if (form_ == form::crossing) {
      const auto [x, y] = step(base_, end_, lift);
      return {x * height, y * height, height - determinant(line_[0], line_[1], end_, lift)};
    }
    const auto share = ratio_[0](lift);
    const auto whole = share + ratio_[1](lift);
    if (line_[0] == line_[1]) {
      const auto [x, y] = step(base_, line_[0], lift);
      return {x * share, y * share, whole};
    }
    const auto back = step(line_[1], line_[0], lift);
    return {(lift(0.0) - back[1]) * height * share, back[0] * height * share,
            squared(back) * whole};
  }

  /// The vector from `origin` to a site, multiplied by the site's denominator w.
  template <number_lift Lift>
  friend auto step(const real_point& origin, const site& to, Lift lift) {
    const auto own = to.terms(lift);
    return for_axes<2>([&](std::size_t axis) {
      return (lift(to.base_[axis]) - lift(origin[axis])) * own[2] + own[axis];
    });
  }

  template <stage_number Number, number_lift Lift>
  friend Number in_unit_of(const site& point, const Number& length, Lift lift) {
    return length * point.terms(lift)[2];
  }

  /// A box that contains the site. It is tiny unless the estimate of the site's position is poor or
  /// overflows.
  friend const bounding_box& around(const site& point) { return point.bounds_; }

  /// The sign of the site's coordinate on `axis` minus a finite level.
  friend int compare(const site& point, const real& level, std::size_t axis) {
    if (point.is_plain_[axis]) return order_of(point.at_[axis], level);
    return compare(point, site({level, level}), axis);
  }

  friend int compare(const site& a, const site& b, std::size_t axis) {
    if (a.is_plain_[axis] && b.is_plain_[axis]) return order_of(a.at_[axis], b.at_[axis]);
    if (a.bounds_.hi[axis] < b.bounds_.lo[axis]) return -1;
    if (b.bounds_.hi[axis] < a.bounds_.lo[axis]) return 1;
    return exact_sign([&](auto lift) {
      const auto own = b.terms(lift);
      return step(b.base_, a, lift)[axis] * own[2] - in_unit_of(a, own[axis], lift);
    });
  }

  template <stored_number S>
  friend int orientation(const point_of<S>& a, const point_of<S>& b, const site& c) {
    if (c.is_plain_[0] && c.is_plain_[1]) return orientation(as_real(a), as_real(b), c.at_);
    return sign_of(
        [&](auto lift) { return cross(step(a, b, lift), step(as_real(a), c, lift))[0]; });
  }

  [[nodiscard]] bool is_in(const real_box& box) const {
    const auto is_between = [&](std::size_t axis) {
      return compare(*this, box.lo[axis], axis) >= 0 && compare(*this, box.hi[axis], axis) <= 0;
    };
    return is_between(0) && is_between(1);
  }

 private:
  enum class form { vertex, crossing, dividing };

  site(const real_point& base, form how, const real_segment& line)
      : form_(how), base_(base), line_(line), at_(base) {}

  void find_bounds() {
    const std::array<estimate, 3> own = terms(to_estimate{});
    bounds_ = around(at_);
    for (std::size_t axis = 0; axis < 2; ++axis) {
      if (is_plain_[axis]) continue;
      const auto [low, high] = (to_estimate{}(base_[axis]) + own[axis] / own[2]).range();
      bounds_.lo[axis] = low;
      bounds_.hi[axis] = high;
    }
  }

  form form_ = form::vertex;
  std::array<bool, 2> is_plain_{true, true};  // whether that coordinate is the one in `at_`
  real_point base_;
  real_point end_{};
  real_segment line_{};
  std::array<growth, 2> ratio_{};
  real_point at_;
  bounding_box bounds_{};
};

template <stored_number S>
PAIRSCOPE_INLINE int compare(const point_of<S>& point, const S& level, std::size_t axis) {
  return order_of(point[axis], level);
}

/// The part of an edge between two sites on it. It may be a single point.
struct stretch {
  explicit stretch(const real_segment& whole)
      : edge(whole), from(whole[0]), to(whole[1]), is_point(whole[0] == whole[1]) {}
  stretch(const real_segment& whole, const site& point)
      : edge(whole), from(point), to(point), is_point(true) {}

  /// 1 if `a` comes after `b` in the edge's direction, -1 if before, and 0 if they coincide. Both
  /// must lie on the edge's line, and the edge must have length.
  [[nodiscard]] int order(const site& a, const site& b) const {
    const std::size_t axis = edge[0][0] != edge[1][0] ? 0 : 1;
    return compare(a, b, axis) * order_of(edge[1][axis], edge[0][axis]);
  }

  real_segment edge;
  site from;
  site to;
  bool is_point;
};

/// The part of an edge that is in a finite box, if any is.
inline std::optional<stretch> clipped(const real_segment& edge, const real_box& box) {
  if (!spans_meet(edge[0], edge[1], box.lo, box.hi)) return std::nullopt;
  stretch part(edge);
  for (std::size_t side = 0; side < 4; ++side) {
    const std::size_t axis = side / 2;
    const real& level = (side % 2 == 0 ? box.lo : box.hi)[axis];
    const int inward = side % 2 == 0 ? 1 : -1;
    const int from_side = inward * compare(part.from, level, axis);
    const int to_side = inward * compare(part.to, level, axis);
    if (from_side >= 0 && to_side >= 0) continue;
    if (from_side < 0 && to_side < 0) return std::nullopt;
    site& outside = from_side < 0 ? part.from : part.to;
    if (from_side == 0 || to_side == 0) {
      outside = from_side < 0 ? part.to : part.from;
      part.is_point = true;
      continue;
    }
    real_segment line{};
    line[0][axis] = line[1][axis] = level;
    line[1][1 - axis] = 1.0;
    outside = site::crossing(edge, line, order_of(edge[0][axis], level) * (axis == 0 ? -1 : 1));
  }
  return part;
}

}  // namespace pairscope::detail
