#pragma once

// A *rod* covers a shape, or one edge of a line, in plain doubles. It is a segment, widened to a
// trapezoid and grown by a radius. Unlike bounds, it fits a long or flat shape at any slant. Rods
// only steer `slant_join`, and are never too small.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/exact/disk_predicates.hpp"
#include "pairscope/detail/exact/figure_view.hpp"
#include "pairscope/detail/exact/solid_view.hpp"

namespace pairscope::detail {

template <std::size_t D>
struct rod {
  using point = point_of<double, D>;

  /// How far it extends along a direction of about unit length.
  [[nodiscard]] PAIRSCOPE_INLINE std::array<double, 2> shadow(const point& normal) const {
    const auto [start, end] = end_shadows(normal);
    return {std::min(start[0], end[0]), std::max(start[1], end[1])};
  }

  [[nodiscard]] PAIRSCOPE_INLINE std::array<std::array<double, 2>, 2> end_shadows(
      const point& normal) const {
    const double width = std::abs(along(half_width, normal));
    const auto around = [&](const point& end, double spread) PAIRSCOPE_INLINE_LAMBDA {
      const double girth = radius + spread * width;
      return std::array{along(end, normal) - girth, along(end, normal) + girth};
    };
    return {around(from, spreads[0]), around(to, spreads[1])};
  }

  /// The direction in which it is thinnest, or 0.
  [[nodiscard]] PAIRSCOPE_INLINE point face_normal() const
    requires(D == 3)
  {
    return unit(across(unit(way_between(from, to)), half_width));
  }

  /// The direction at right angles to it that points most nearly toward a place, or 0.
  [[nodiscard]] PAIRSCOPE_INLINE point normal_toward(const point& place) const {
    const point axis = way_between(from, to);
    if constexpr (D == 2) {
      return unit({-axis[1], axis[0]});
    } else {
      const point way = way_between(from, place);
      return unit(axis == point{} ? way : across(across(unit(axis), way), unit(axis)));
    }
  }

  [[nodiscard]] PAIRSCOPE_INLINE point at(double share) const {
    return for_axes<D>(
        [&](std::size_t axis) { return from[axis] + share * (to[axis] - from[axis]); });
  }

  /// Cuts off the part that cannot reach the side of a plane where heights are at most `level`.
  /// Some part must reach it.
  PAIRSCOPE_INLINE void keep_below(const point& normal, double level) {
    const auto shadows = end_shadows(normal);
    const double start = shadows[0][0] - level;
    const double end = shadows[1][0] - level;
    if ((start > 0) == (end > 0)) return;
    const double share = start / (start - end);
    (start > 0 ? from : to) = at(share);
    spreads[start > 0 ? 0 : 1] = spreads[0] + share * (spreads[1] - spreads[0]);
  }

  /// True only if the two have no point in common.
  [[nodiscard]] bool misses(const rod& other) const {
    const auto parts = [&](const point& normal) PAIRSCOPE_INLINE_LAMBDA {
      const auto own = shadow(normal);
      const auto others = other.shadow(normal);
      return own[1] < others[0] || others[1] < own[0];
    };
    if (parts(normal_toward(other.at(0.5))) || parts(other.normal_toward(at(0.5)))) return true;
    if constexpr (D == 3) {
      if (parts(face_normal()) || parts(other.face_normal()) ||
          parts(unit(across(way_between(from, to), way_between(other.from, other.to)))))
        return true;
    }
    return parts(unit(way_between(at(0.5), other.at(0.5))));
  }

  /// Gives 0, which parts nothing, for a vector whose square underflows or overflows.
  PAIRSCOPE_INLINE static point unit(const point& way) {
    const double square = squared_length(way);
    const double scale = square > 0x1p-1000 && square < infinity ? 1 / std::sqrt(square) : 0;
    return for_axes<D>([&](std::size_t axis) { return way[axis] * scale; });
  }

  point from;
  point to;
  point half_width;
  std::array<double, 2> spreads;  ///< The share of that width at each end.
  double radius;
  std::uint64_t layers;
  std::uint32_t owner;
  std::uint32_t marks;
};

/// Covers shapes by rods. Their places are taken from the first vertex that it sees, so integers
/// far from 0 keep every digit.
template <std::size_t D>
class rod_maker {
 public:
  /// The next rods belong to this owner, and are longer on all sides by half of `clearance`.
  void begin(std::uint32_t owner, std::uint32_t marks, std::uint64_t layers, double clearance) {
    blank_ = {{}, {}, {}, {1, 1}, clearance / 2, layers, owner, marks};
    has_reach_ |= clearance != 0;
  }

  template <stored_number S>
  void add(const figure_view<S>& figure) {
    const std::span<const point_of<S>> points = figure.chains.points;
    const auto add_edge = [&](const run_node& /*leaf*/, std::size_t at) {
      cover(points.subspan(at, 2), figure.reach.radius);
      return false;
    };
    if (figure.is_area()) return cover(points, figure.reach.radius);
    static_cast<void>(
        figure.any_edge(figure.root(), [](const run_node&) { return walk::open; }, add_edge));
  }

  template <stored_number S>
  void add(const solid_view<S>& shape) {
    for (const solid<S>& piece : shape.pieces()) {
      std::array<point_of<S, 3>, 8> corners;
      const std::size_t count = piece.kind == solid_kind::box ? 8 : (piece.is_flat() ? 3 : 1);
      for (std::size_t at = 0; at < count; ++at) {
        corners[at] = for_axes<3>([&](std::size_t axis) {
          return piece.corners[count == 8 ? at >> axis & 1 : at][axis];
        });
      }
      cover(std::span<const point_of<S, 3>>(corners.data(), count), shape.radius);
    }
  }

  /// Cuts the rods down to a window, unless there is a clearance, or a radius in space. Two shapes
  /// may then be a pair in a window that their overlap misses.
  void keep_in(const real_bounds<D>& window) {
    for (std::size_t side = 0; side < 2 * D && !has_reach_; ++side) {
      const std::size_t axis = side / 2;
      point normal{};
      normal[axis] = side % 2 == 0 ? -1 : 1;
      const double level =
          normal[axis] *
          difference_of((side % 2 == 0 ? window.lo : window.hi)[axis], origin_[axis]);
      rods.erase_if([&](const rod<D>& each) { return each.shadow(normal)[0] > level; });
      for (rod<D>& each : rods) each.keep_below(normal, level);
    }
  }

  buffer<rod<D>> rods;

 private:
  using point = point_of<double, D>;

  /// Makes a rod a triangle, from its sharpest corner to the middle of the opposite edge.
  static void taper(rod<D>& made, std::array<point, 3> corners) {
    const auto edge = [&](std::size_t at) {
      return way_between(corners[at], corners[(at + 1) % 3]);
    };
    for (int turn = 0; turn < 2 && squared_length(edge(0)) >
                                       std::min(squared_length(edge(1)), squared_length(edge(2)));
         ++turn)
      std::rotate(corners.begin(), corners.begin() + 1, corners.end());
    made.half_width = for_axes<D>([&](std::size_t axis) { return edge(0)[axis] / 2; });
    made.from = corners[2];
    made.to =
        for_axes<D>([&](std::size_t axis) { return corners[0][axis] + made.half_width[axis]; });
    made.spreads = {0, 1};
  }

  /// Any other rod runs between two of the points that are far apart, and is widest toward the one
  /// that is farthest from that line. Its radius has a margin for all the rounding here and in a
  /// hundred cuts.
  template <stored_number S>
  void cover(std::span<const point_of<S, D>> points, const real& radius) {
    if (rods.empty()) origin_ = as_real(points[0]);
    has_reach_ |= D == 3 && radius != 0.0;
    const auto place = [&](const point_of<S, D>& vertex) {
      return for_axes<D>(
          [&](std::size_t axis) { return difference_of(real(vertex[axis]), origin_[axis]); });
    };
    const auto farthest = [&](const auto& square_of) {
      std::pair best{0.0, place(points[0])};
      for (const point_of<S, D>& vertex : points) {
        if (const double square = square_of(place(vertex)); !(square <= best.first))
          best = {square, place(vertex)};
      }
      return best;
    };
    const auto square_from = [](const point& start) {
      return [start](const point& p) { return squared_length(way_between(start, p)); };
    };
    rod<D> made = blank_;
    made.from =
        points.size() == 2 ? place(points[0]) : farthest(square_from(place(points[0]))).second;
    made.to = points.size() == 2 ? place(points[1]) : farthest(square_from(made.from)).second;
    made.radius += radius.nearest;
    if (D == 2 ? points.size() == 4 && points[0] == points[3] : points.size() == 3) {
      taper(made, for_axes<3>([&](std::size_t at) { return place(points[at]); }));
    } else if (points.size() > 2) {
      const point axis = way_between(made.from, made.to);
      const double square = squared_length(axis);
      const auto off_axis = [&](const point& p) {
        const double share =
            square > 0x1p-800 ? along(way_between(made.from, p), axis) / square : 0;
        return way_between(made.at(std::clamp(share, 0.0, 1.0)), p);
      };
      const point side = rod<D>::unit(
          off_axis(farthest([&](const point& p) { return squared_length(off_axis(p)); }).second));
      double low = 0;
      double high = 0;
      const auto square_off_plane = [&](const point& p) {
        const point way = off_axis(p);
        const double aside = along(way, side);
        low = std::min(low, aside);
        high = std::max(high, aside);
        return squared_length(
            for_axes<D>([&](std::size_t each) { return way[each] - aside * side[each]; }));
      };
      made.radius += std::sqrt(farthest(square_off_plane).first);
      for (std::size_t each = 0; each < D; ++each) {
        made.from[each] += (low + high) / 2 * side[each];
        made.to[each] += (low + high) / 2 * side[each];
        made.half_width[each] = (high - low) / 2 * side[each];
      }
    }
    const double size =
        made.radius + std::sqrt(squared_length(made.from) + squared_length(made.to) +
                                squared_length(made.half_width));
    made.radius += size * 0x1p-42 + 0x1p-500;
    if (!(size < 0x1p400)) made = {{}, {}, {}, {}, infinity, made.layers, made.owner, made.marks};
    rods.push_back(made);
  }

  rod<D> blank_{};
  point_of<real, D> origin_{};
  bool has_reach_ = false;
};

}  // namespace pairscope::detail
