#pragma once

// Computes the bounds of the overlap of two small polygons, as `overlap_bounds.hpp` does for disks.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "pairscope/detail/exact/overlap_bounds.hpp"
#include "pairscope/detail/exact/polygon_view.hpp"
#include "pairscope/detail/simd/dispatch.hpp"

namespace pairscope::detail {

/// Takes two polygons that each have one small ring. The overlap's extreme points are crossings of
/// edges, or vertices of one ring inside the other.
class ring_overlap {
 public:
  static std::optional<bracketed_box> bounds(const std::array<polygon_view<double>, 2>& polygons,
                                             const std::array<bounding_box, 2>& boxes) {
    const bounding_box both = hull(boxes[0], boxes[1]);
    const double width = both.hi[0] - both.lo[0];
    const double height = both.hi[1] - both.lo[1];
    if (!is_moderate(width) || !is_moderate(height)) return std::nullopt;
    for (const polygon_view<double>& polygon : polygons) {
      if (polygon.rings() != 1 || polygon.points.size() > most_vertices) return std::nullopt;
    }
    // A determinant's error is at most width * height / 2^49. Smaller areas than the one passed
    // here are not trusted, so a crossing is off by at most 2^-24 of its edge's length.
    ring_overlap overlap(width * height * 0x1p-25);
    if (!overlap.add_crossings(polygons[0].points, polygons[1].points, both)) return std::nullopt;
    overlap.add_inner_vertices(0, polygons[0].points, polygons[1], boxes[1]);
    overlap.add_inner_vertices(1, polygons[1].points, polygons[0], boxes[0]);
    if (is_empty(overlap.found_)) return std::nullopt;
    return bracketed_box::around(overlap.found_, (width + height) * 0x1p-22);
  }

 private:
  using point = point_of<double>;
  using ring = std::span<const point>;
  static constexpr std::size_t most_vertices = 32;
  static constexpr std::size_t batch = 8;

  /// Eight edges in floats, moved and scaled so that both rings fill the unit square.
  struct rough_edges {
    PAIRSCOPE_INLINE rough_edges(ring points, const point& origin, const point& scale) {
      std::array<std::array<float, 2>, batch + 1> ends;
      PAIRSCOPE_UNROLL
      for (std::size_t at = 0; at <= batch; ++at) {
        const point& own = points[std::min(at, points.size() - 1)];
        ends[at] = {static_cast<float>((own[0] - origin[0]) * scale[0]),
                    static_cast<float>((own[1] - origin[1]) * scale[1])};
      }
      PAIRSCOPE_UNROLL
      for (std::size_t at = 0; at < batch; ++at) {
        x[at] = ends[at][0];
        y[at] = ends[at][1];
        run[at] = ends[at + 1][0] - x[at];
        rise[at] = ends[at + 1][1] - y[at];
      }
    }

    std::array<float, batch> x, y, run, rise;
  };

  explicit ring_overlap(double least_area) : least_area_(least_area) {}

  /// The smaller absolute value of two signed areas, negated if their signs differ. It is positive
  /// if an edge has both ends on one side of a line.
  static double on_one_side(double a, double b) {
    const double both_below = -std::max(a, b);
    return std::max(std::min(a, b), both_below);
  }

  /// Bit 8 j + i is clear if edge i of `first` surely misses edge j of `second`, or if there are no
  /// such edges. No area is much above 1, or off by 2^-19, so a product above 2^-18 proves that two
  /// have one sign.
  static std::uint64_t close_edges(ring first, ring second, const point& origin,
                                   const point& scale) {
    std::array<std::uint8_t, batch> rows{};
    with_wide_vectors([&]() PAIRSCOPE_INLINE_LAMBDA {
      const rough_edges a(first, origin, scale);
      const rough_edges b(second, origin, scale);
      std::array<std::uint32_t, batch> close{};
      for (std::size_t i = std::min(batch, first.size() - 1); i-- > 0;) {
        for (std::size_t j = 0; j < batch; ++j) {
          const float dx = b.x[j] - a.x[i];
          const float dy = b.y[j] - a.y[i];
          const float turn = a.run[i] * b.rise[j] - a.rise[i] * b.run[j];
          const float beside_a = a.run[i] * dy - a.rise[i] * dx;
          const float beside_b = b.run[j] * dy - b.rise[j] * dx;
          const float one = beside_a * (beside_a + turn);
          const float other = beside_b * (beside_b + turn);
          close[j] =
              2 * close[j] + static_cast<std::uint32_t>((one > other ? one : other) <= 0x1p-18F);
        }
      }
      for (std::size_t j = 0; j < batch; ++j) rows[j] = static_cast<std::uint8_t>(close[j]);
    });
    std::uint64_t all = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t j = 0; j < batch; ++j) all |= std::uint64_t{rows[j]} << batch * j;
    return all & ~std::uint64_t{0} >> batch * (batch - std::min(batch, second.size() - 1));
  }

  /// Adds the points where the rings' edges cross. Gives up and returns false if a vertex is too
  /// close to the line of a nearby edge.
  bool add_crossings(ring first, ring second, const bounding_box& both) {
    const point scale{1 / (both.hi[0] - both.lo[0]), 1 / (both.hi[1] - both.lo[1])};
    for (std::size_t own = 0; own + 1 < first.size(); own += batch) {
      for (std::size_t other = 0; other + 1 < second.size(); other += batch) {
        std::uint64_t close =
            close_edges(first.subspan(own), second.subspan(other), both.lo, scale);
        while (close != 0) {
          const std::size_t bit = pop_lane(close);
          if (!add_crossing(first, own + bit % batch, second, other + bit / batch)) return false;
        }
      }
    }
    return true;
  }

  PAIRSCOPE_INLINE bool add_crossing(ring first, std::size_t own, ring second, std::size_t other) {
    const point& a = first[own];
    const point& b = first[own + 1];
    const point& c = second[other];
    const point& d = second[other + 1];
    const std::array areas{turn_of(c, d, a).value, turn_of(c, d, b).value, turn_of(a, b, c).value,
                           turn_of(a, b, d).value};
    const double apart = std::max(on_one_side(areas[0], areas[1]), on_one_side(areas[2], areas[3]));
    if (apart >= -least_area_) return apart > least_area_ || !spans_meet(a, b, c, d);
    const double share = areas[0] / (areas[0] - areas[1]);
    add({a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])});
    // Each crossing turns all later vertices from inside to outside, or back.
    unlike_first_[0] ^= ~1U << own;
    unlike_first_[1] ^= ~1U << other;
    return true;
  }

  /// Adds the vertices of one ring that are inside the other polygon. The crossings tell that for
  /// all of them once it is known for one, and mostly one lies outside the other's bounds.
  void add_inner_vertices(std::size_t which, ring points, const polygon_view<double>& other,
                          const bounding_box& others_bounds) {
    std::uint32_t outside = 0;
    for (std::size_t at = 0; at + 1 < points.size(); ++at)
      outside |= static_cast<std::uint32_t>(!meets(point_box(points[at]), others_bounds)) << at;
    const bool first_is_inside =
        outside != 0 ? (outside & unlike_first_[which]) != 0 : other.surrounds(points[0]);
    std::uint32_t inside =
        (unlike_first_[which] ^ (first_is_inside ? ~0U : 0U)) & ((1U << (points.size() - 1)) - 1);
    while (inside != 0) add(points[pop_lane(inside)]);
  }

  PAIRSCOPE_INLINE void add(const point& reached) { found_ = hull(found_, point_box(reached)); }

  double least_area_;
  bounding_box found_ = no_bounds;
  std::array<std::uint32_t, 2> unlike_first_{};
};

}  // namespace pairscope::detail
