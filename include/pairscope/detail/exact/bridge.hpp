#pragma once

// The shortest way between two simplices, in the plane or in space. A *bridge* holds only their
// corners. It is compared with others, and rounded, in the cheapest arithmetic that is sure of the
// answer, and becomes an exact `link` only for close calls. All here requires the standard mode.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <utility>

#include "pairscope/detail/exact/link.hpp"
#include "pairscope/detail/exact/twofold.hpp"

namespace pairscope::detail {

/// A point, an edge or a triangle.
template <stored_number S, std::size_t D>
struct simplex {
  std::array<point_of<S, D>, D> corners;
  std::size_t rank = 0;  ///< One less than the number of corners.
};

/// The common perpendicular of the points, lines or planes that two simplices span. Their ranks add
/// up to `D` at most, and then it is their crossing.
template <stored_number S, std::size_t D>
class bridge {
 public:
  using point = point_of<S, D>;
  using side = simplex<S, D>;

  PAIRSCOPE_INLINE bridge(const side& from, const side& to) : sides_{from, to} {}

  /// The bridge from a point to the nearest point of the edge ab.
  PAIRSCOPE_INLINE static bridge to_edge(const point& from, const point& a, const point& b) {
    std::size_t slanted = 0;
    for (std::size_t axis = 0; axis < D; ++axis) slanted += a[axis] != b[axis] ? 1U : 0U;
    if (slanted < 2) return to_box(from, a, b);
    const auto is_past = [&](const point& end, const point& other) PAIRSCOPE_INLINE_LAMBDA {
      return from == end || settled_sign([&](auto lift) {
                              return dot(step(end, from, lift), step(end, other, lift));
                            }) <= 0;
    };
    if (is_past(a, b)) return {{{from}}, {{a}}};
    return {{{from}}, is_past(b, a) ? side{{b}} : side{{a, b}, 1}};
  }

  /// The bridge from a point to the nearest point of the box with the opposite corners a and b.
  PAIRSCOPE_INLINE static bridge to_box(const point& from, const point& a, const point& b) {
    return {{{from}}, {{for_axes<D>([&](std::size_t axis) {
              return std::clamp(from[axis], std::min(a[axis], b[axis]), std::max(a[axis], b[axis]));
            })}}};
  }

  [[nodiscard]] PAIRSCOPE_INLINE bridge reversed() const { return {sides_[1], sides_[0]}; }

  [[nodiscard]] const side& target() const { return sides_[1]; }

  /// Whether it is unique and ends inside both simplices. A crossing may also be on their borders.
  [[nodiscard]] bool lands() const {
    return settled([&](auto lift) -> std::optional<bool> {
      const auto [tops, bottom] = shares(lift);
      bool is_sure = true;
      const auto is_below = [&](const auto& number, int least) {
        const std::optional<int> sign = number.sign();
        is_sure &= sign.has_value();
        return sign && *sign < least;
      };
      if (is_below(bottom, 1)) return false;
      const int least = rank() == D ? 0 : 1;
      std::size_t at = 0;
      for (const side& each : sides_) {
        auto left = bottom;
        for (const std::size_t past = at + each.rank; at < past; ++at) {
          if (is_below(tops[at], least)) return false;
          left = left - tops[at];
        }
        if (is_below(left, least)) return false;
      }
      return is_sure ? std::optional(true) : std::nullopt;
    });
  }

  /// The squared length, in the first stage.
  [[nodiscard]] PAIRSCOPE_INLINE estimate rough_square() const {
    const auto [top, bottom] = square(to_estimate{});
    return rank() == 0 ? top : top / bottom;
  }

  [[nodiscard]] bool has_length() const {
    if (rank() == 0) return sides_[0].corners[0] != sides_[1].corners[0];
    return rank() < D && settled_sign([&](auto lift) { return square(lift)[0]; }) > 0;
  }

  /// Whether it is at most as long as `reach` or, if `strictly`, shorter.
  template <polynomial Reach>
  [[nodiscard]] bool is_within(const Reach& reach, bool strictly) const {
    return settled_sign([&](auto lift) {
             const auto [top, bottom] = square(lift);
             return top - reach(lift) * reach(lift) * bottom;
           }) < (strictly ? 0 : 1);
  }

  /// Meant for two bridges that `rough_square` cannot tell apart.
  [[nodiscard]] bool is_shorter_than(const bridge& other) const {
    if (rank() < other.rank() ? other.plainly_ties(*this) : plainly_ties(other)) return false;
    return settled_late([&](auto lift) {
             const auto own = square(lift);
             const auto others = other.square(lift);
             return std::optional<int>((own[0] * others[1] - others[0] * own[1]).sign());
           }) < 0;
  }

  [[nodiscard]] PAIRSCOPE_COLD link<D> exactly() const {
    const auto weights = shares(to_exact{});
    const auto end_on = [&](std::size_t which) {
      const rational_point<D> start(as_real(sides_[which].corners[0]));
      return rational_point<D>(
          moved(start.top_times(weights.bottom), which, weights.tops, to_exact{}), weights.bottom);
    };
    return {end_on(0), end_on(1)};
  }

  /// The closest points of two disks, or balls, that are centred on its ends.
  [[nodiscard]] closest_points<D> between_disks(const real& first, const real& second) const {
    if (const auto found = plainly_between_disks(first, second)) return *found;
    return exactly().between_disks(to_exact{}(first), to_exact{}(second));
  }

 private:
  /// How far the ends are along each `direction`, as fractions with one denominator. That is
  /// positive if the directions are independent, and else 0.
  template <stage_number Number>
  struct fractions {
    std::array<Number, D> tops;
    Number bottom;
  };

  [[nodiscard]] std::size_t rank() const { return sides_[0].rank + sides_[1].rank; }

  /// The vector from the second simplex's first corner to the first's.
  template <number_lift Lift>
  [[nodiscard]] PAIRSCOPE_INLINE auto offset(Lift lift) const {
    return step(sides_[1].corners[0], sides_[0].corners[0], lift);
  }

  /// The edges at the two first corners: those of the first simplex point toward theirs, and those
  /// of the second away. The ends are then given by the sum of these that is nearest to `offset`.
  template <number_lift Lift>
  [[nodiscard]] PAIRSCOPE_INLINE auto direction(std::size_t at, Lift lift) const {
    const auto& [from, to] = sides_;
    const bool is_first = at < from.rank;
    return step(is_first ? from.corners[at + 1] : to.corners[0],
                is_first ? from.corners[0] : to.corners[at - from.rank + 1], lift);
  }

  template <number_lift Lift>
  [[nodiscard]] PAIRSCOPE_INLINE auto shares(Lift lift) const {
    fractions<decltype(lift(0.0))> made{for_axes<D>([&](std::size_t) { return lift(0.0); }),
                                        lift(1.0)};
    if (rank() == 0) return made;
    const auto aim = offset(lift);
    const auto u = direction(0, lift);
    if (rank() == 1) {
      made.tops[0] = dot(aim, u);
      made.bottom = squared(u);
      return made;
    }
    const auto v = direction(1, lift);
    const auto normal = cross(u, v);
    if constexpr (D == 3) {
      if (rank() == 3) {
        const auto w = direction(2, lift);
        const auto whole = dot(normal, w);
        made.tops = {dot(cross(v, w), aim) * whole, dot(cross(w, u), aim) * whole,
                     dot(normal, aim) * whole};
        made.bottom = whole * whole;
        return made;
      }
    }
    made.tops[0] = dot(cross(aim, v), normal);
    made.tops[1] = dot(cross(u, aim), normal);
    made.bottom = squared(normal);
    return made;
  }

  /// The squared length, as a numerator and a denominator.
  template <number_lift Lift>
  [[nodiscard]] PAIRSCOPE_INLINE auto square(Lift lift) const {
    const auto aim = offset(lift);
    if (rank() == 0) return std::array{squared(aim), lift(1.0)};
    const auto u = direction(0, lift);
    if (rank() == 1) return std::array{squared(cross(aim, u)), squared(u)};
    if constexpr (D == 3) {
      if (rank() == 2) {
        const auto normal = cross(u, direction(1, lift));
        const auto height = dot(aim, normal);
        return std::array{height * height, squared(normal)};
      }
    }
    return std::array{lift(0.0), lift(1.0)};
  }

  /// Adds to `place` the weighted edges of one simplex.
  template <stage_number Number, number_lift Lift>
  [[nodiscard]] PAIRSCOPE_INLINE std::array<Number, D> moved(std::array<Number, D> place,
                                                             std::size_t which,
                                                             const std::array<Number, D>& weights,
                                                             Lift lift) const {
    const side& own = sides_[which];
    for (std::size_t at = 0; at < own.rank; ++at) {
      const auto edge = step(own.corners[0], own.corners[at + 1], lift);
      const Number& weight = weights[which * sides_[0].rank + at];
      place = for_axes<D>([&](std::size_t axis) PAIRSCOPE_INLINE_LAMBDA {
        return place[axis] + edge[axis] * weight;
      });
    }
    return place;
  }

  /// True only if a bridge of no greater rank is as long as this one. It knows mirror images along
  /// the axes and bridges between parallel edges, by products of only two differences.
  [[nodiscard]] bool plainly_ties(const bridge& other) const {
    constexpr to_twofold lift;
    const auto own = offset(lift);
    const auto others = other.offset(lift);
    const auto vanishes = [](const auto& vector) {
      return std::ranges::all_of(vector, &twofold::is_zero);
    };
    const auto shift = for_axes<D>([&](std::size_t axis) {
      const bool mirrors = rank() == 0 && (own[axis].high < 0) != (others[axis].high < 0);
      return mirrors ? own[axis] + others[axis] : own[axis] - others[axis];
    });
    if (rank() != 1) return rank() == 0 && vanishes(shift);
    const auto u = direction(0, lift);
    return vanishes(cross(u, shift)) &&
           (other.rank() == 0 ? dot(u, others).is_zero()
                              : vanishes(cross(u, other.direction(0, lift))));
  }

  /// The ends and the difference of the squares are found in `twofold` numbers. If their errors are
  /// negligible, the rest takes at most seven roundings of 2^-53, where `closest` allows eight.
  [[nodiscard]] PAIRSCOPE_INLINE std::optional<closest_points<D>> plainly_between_disks(
      const real& first, const real& second) const {
    constexpr to_twofold lift;
    const twofold reach = lift(first) + lift(second);
    const auto start_of = [&](const side& own) PAIRSCOPE_INLINE_LAMBDA {
      return for_axes<D>([&](std::size_t axis) { return lift(own.corners[0][axis]); });
    };
    const auto shared_at = [](const std::array<twofold, D>& end) {
      const auto shared = for_axes<D>([&](std::size_t axis) { return end[axis].high; });
      return closest_points<D>{shared, shared, 0};
    };
    std::array ends{start_of(sides_[0]), start_of(sides_[1])};
    const bool is_long = has_length();
    if (!is_long && sides_[0].rank * sides_[1].rank == 0)
      return shared_at(ends[sides_[0].rank == 0 ? 0 : 1]);
    bool is_sharp = true;
    if (rank() > 0) {
      auto [weights, bottom] = shares(lift);
      for (std::size_t which = 0, at = 0; which < 2; ++which) {
        for (const std::size_t past = at + sides_[which].rank; at < past; ++at)
          weights[at] = weights[at] / bottom;
        ends[which] = moved(ends[which], which, weights, lift);
        bool is_end_sharp = true;
        for (const twofold& each : ends[which])
          is_end_sharp &= each.is_sharp_beside(std::abs(each.high) + reach.high);
        if (!is_long && is_end_sharp) return shared_at(ends[which]);
        is_sharp &= is_end_sharp;
      }
    }
    const auto way = for_axes<D>(
        [&](std::size_t axis) PAIRSCOPE_INLINE_LAMBDA { return ends[1][axis] - ends[0][axis]; });
    const twofold whole = squared(way);
    const twofold excess = whole - reach * reach;
    const std::optional<int> sign = excess.sign();
    if (!is_sharp || !sign) return std::nullopt;
    if (*sign <= 0) {
      const auto shared = for_axes<D>([&](std::size_t axis) {
        return ends[0][axis].high + way[axis].high * first.nearest / reach.high;
      });
      return closest_points<D>{shared, shared, 0};
    }
    const double length = std::sqrt(whole.high);
    closest_points<D> found{{}, {}, excess.value() / (length + reach.high)};
    for (std::size_t axis = 0; axis < D; ++axis) {
      is_sharp &= way[axis].is_sharp_beside(length);
      const double unit = way[axis].high / length;
      found.on_first[axis] = ends[0][axis].high + unit * first.nearest;
      found.on_second[axis] = ends[1][axis].high - unit * second.nearest;
    }
    if (is_sharp && excess.is_sharp_beside(excess.high) &&
        found.distance >= std::numeric_limits<double>::min())
      return found;
    return std::nullopt;
  }

  std::array<side, 2> sides_;
};

/// The shortest of the bridges offered so far. Of several, it keeps the first.
template <stored_number S, std::size_t D>
class shortest_bridge {
 public:
  PAIRSCOPE_INLINE void offer(const bridge<S, D>& next) {
    if (!is_long_) return;
    const estimate square = next.rough_square();
    if (has_one_) {
      const std::optional<int> order = (square - square_).sign();
      if (order ? *order > 0 : !next.is_shorter_than(best_)) return;
    }
    best_ = next;
    has_one_ = true;
    square_ = square;
    is_long_ = square.sign().has_value() || next.has_length();
  }

  [[nodiscard]] bool has_length() const { return is_long_; }

  /// About a quarter of the length, and never less than that by more than a few last places. Unlike
  /// the length, it always fits a double.
  [[nodiscard]] double quarter() const {
    if (!has_one_ || !is_long_) return has_one_ ? 0 : infinity;
    const double most = square_.range()[1];
    return most > 0x1p-900 && most < infinity ? std::sqrt(most) / 4 : best_.exactly().quarter();
  }

  [[nodiscard]] const bridge<S, D>& best() const {
    PAIRSCOPE_ASSERT(has_one_);
    return best_;
  }

 private:
  bridge<S, D> best_{{}, {}};
  estimate square_{};
  bool has_one_ = false;
  bool is_long_ = true;
};

}  // namespace pairscope::detail
