#pragma once

// How deeply two convex shapes overlap. If their skeletons are apart, that is their radii less the
// distance. Otherwise it is their radii plus the skeletons' least overlap along any direction, and
// that is least across two of their edges. Shapes of the plane are taken as solids where z is 0.

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <optional>

#include "pairscope/detail/exact/figure_view.hpp"
#include "pairscope/detail/exact/solid_gap.hpp"
#include "pairscope/detail/exact/solid_view.hpp"

namespace pairscope::detail {

/// Its members need the standard mode.
class convex_pair {
 public:
  convex_pair(const solid_view<real>& a, const solid_view<real>& b)
      : both_{*a.lone, *b.lone}, radii_{{a.radius}, {b.radius}}, dimension_(3) {}

  /// Each figure is a point, a segment or a box.
  convex_pair(const figure_view<real>& a, const figure_view<real>& b)
      : both_{in_space(a), in_space(b)},
        radii_{{a.reach.radius}, {b.reach.radius}},
        dimension_(2) {}

  /// `limit` must be finite, and not negative.
  [[nodiscard]] bool is_deeper_than(double limit) const {
    const joint_reach spare{radii_.first, radii_.second, limit};
    if (settled_sign(spare) > 0) return skeletons_within(both_[0], both_[1], spare, true);

    // Most shapes of a building only touch, and the axes show that at once.
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      const std::array ranges{range_of(both_[0], axis), range_of(both_[1], axis)};
      for (std::size_t own = 0; own < 2; ++own) {
        if (settled_sign([&](auto lift) {
              return lift(ranges[own][1]) - lift(ranges[1 - own][0]) + spare(lift);
            }) <= 0)
          return false;
      }
    }
    const auto excess_of = [&](const auto& found, auto lift) {
      return found.overlap * found.overlap - spare(lift) * spare(lift) * found.square;
    };
    std::array<bool, most_directions> is_in_doubt{};
    bool has_direction = false;
    const bool may_be = all_directions([&](const edge& u, const edge& v, std::size_t number) {
      const auto found = measured(u, v, to_estimate{});
      const std::array signs{found.overlap.sign(), excess_of(found, to_estimate{}).sign()};
      is_in_doubt[number] = !signs[0] || !signs[1];
      has_direction |= !is_in_doubt[number];
      return signs[0] != -1 && signs[1] != -1;
    });
    return may_be && all_directions([&](const edge& u, const edge& v, std::size_t number) {
             if (!is_in_doubt[number] || are_parallel(u, v)) return true;
             const auto found = measured(u, v, to_exact{});
             return has_direction =
                        found.overlap.sign() > 0 && excess_of(found, to_exact{}).sign() > 0;
           }) &&
           has_direction;
  }

  [[nodiscard]] PAIRSCOPE_COLD double depth() const {
    const dyadic radii = radii_(to_exact{});
    double least = infinity;
    const bool skeletons_overlap =
        all_directions([&](const edge& u, const edge& v, std::size_t /*number*/) {
          if (are_parallel(u, v)) return true;
          const auto [overlap, square] = measured(u, v, to_exact{});
          const dyadic length = square_root(square);
          least = std::min(least, quotient(overlap + radii * length, length));
          return overlap.sign() > 0;
        });
    if (skeletons_overlap && least < infinity)
      return std::max(least, std::numeric_limits<double>::denorm_min());
    return radii.sign() == 0 ? 0 : shortest_between(both_[0], both_[1]).exactly().shortfall(radii);
  }

 private:
  using edge = std::array<real_place, 2>;
  static constexpr std::size_t most_directions = 15;

  /// The overlap of the skeletons along a vector, times its length, and the square of that length.
  template <stage_number Number>
  struct measure {
    Number overlap;
    Number square;
  };

  static solid<real> in_space(const figure_view<real>& figure) {
    const auto raised = [&](std::size_t at) {
      return real_place{figure.vertex(at)[0], figure.vertex(at)[1], 0.0};
    };
    return figure.is_area() ? solid<real>::box(raised(0), raised(2))
                            : solid<real>::triangle(raised(0), raised(1), raised(1));
  }

  static std::array<real, 2> range_of(const solid<real>& shape, std::size_t axis) {
    const auto& all = shape.corners;
    if (shape.kind == solid_kind::ball) return {all[0][axis], all[0][axis]};
    const auto [low, high] = std::minmax({all[0][axis], all[1][axis], all[2][axis]});
    return {low, high};
  }

  static edge along_axis(std::size_t axis) {
    edge unit{};
    unit[1][axis] = 1.0;
    return unit;
  }

  /// Whether `test(u, v, number)` holds for each two edges across which the overlap may be least.
  /// In the plane, the second is the z axis.
  template <std::predicate<const edge&, const edge&, std::size_t> Test>
  [[nodiscard]] bool all_directions(const Test& test) const {
    std::array<edge, 7> edges;
    std::size_t count = 0;
    for (const solid<real>& own : both_) {
      const std::size_t sides =
          own.kind == solid_kind::triangle ? 3 : static_cast<std::size_t>(own.is_flat());
      for (std::size_t at = 0; at < sides; ++at)
        edges[count++] = {own.corners[at], own.corners[(at + 1) % 3]};
    }
    const bool has_box = both_[0].kind == solid_kind::box || both_[1].kind == solid_kind::box;
    for (std::size_t axis = 0; axis < dimension_ && has_box; ++axis)
      edges[count++] = along_axis(axis);
    for (std::size_t at = 0, number = 0; at < count; ++at) {
      for (std::size_t other = 0; other < (dimension_ == 2 ? 1 : at); ++other) {
        if (!test(edges[at], dimension_ == 2 ? along_axis(2) : edges[other], number++))
          return false;
      }
    }
    return true;
  }

  static bool are_parallel(const edge& u, const edge& v) {
    return settled_sign([&](auto lift) {
             return squared(cross(step(u[0], u[1], lift), step(v[0], v[1], lift)));
           }) == 0;
  }

  static estimate greater(estimate a, estimate b) {
    // An overflow leaves a NaN, which must not be lost.
    return {std::max(a.value, b.value), a.error + b.error};
  }
  static dyadic greater(const dyadic& a, const dyadic& b) { return (a - b).sign() < 0 ? b : a; }

  template <number_lift Lift>
  [[nodiscard]] auto measured(const edge& u, const edge& v, Lift lift) const
      -> measure<decltype(lift(0.0))> {
    const auto normal = cross(step(u[0], u[1], lift), step(v[0], v[1], lift));
    const auto zero = lift(0.0);
    // For each skeleton, how far it extends along the normal and against it.
    const auto extents = for_axes<2>([&](std::size_t which) {
      std::array most{zero, zero};
      bool is_first = true;
      for_each_simplex(both_[which], 0, [&](const simplex<real, 3>& corner) {
        const auto height = dot(normal, step(both_[0].corners[0], corner.corners[0], lift));
        most = {is_first ? height : greater(most[0], height),
                is_first ? zero - height : greater(most[1], zero - height)};
        is_first = false;
      });
      return most;
    });
    return {
        zero - greater(zero - extents[0][0] - extents[1][1], zero - extents[1][0] - extents[0][1]),
        squared(normal)};
  }

  std::array<solid<real>, 2> both_;
  joint_reach radii_;
  std::size_t dimension_;
};

}  // namespace pairscope::detail
