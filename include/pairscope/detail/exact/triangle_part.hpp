#pragma once

// Clips a triangle in space by half-spaces, in multiprecision arithmetic. This is the slow and
// general last stage of the tests on solids.

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "pairscope/detail/exact/link.hpp"
#include "pairscope/detail/exact/solid.hpp"
#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

/// What remains of a triangle or a segment after half-spaces have cut it. It is a convex polygon,
/// perhaps with no area, in homogeneous barycentric coordinates: each point is a weight for each of
/// the three corners. Every vertex is computed from the two cuts that meet there, so the numbers do
/// not get longer from cut to cut.
class triangle_part {
 public:
  /// Starts as the whole triangle or segment, or as its interior if `open`.
  PAIRSCOPE_COLD triangle_part(const solid<real>& flat, bool open) : corners_(flat.corners) {
    const auto unit = [](std::size_t one) {
      return for_axes<3>([&](std::size_t at) { return dyadic(at == one % 3 ? 1 : 0); });
    };
    for (std::size_t at = 0; at < 3; ++at) {
      vertices_.push_back({unit(at), unit(at + 2)});
      cuts_.push_back({unit(at), open});
    }
  }

  /// Keeps what lies in a finite box, or in its interior if `open`.
  PAIRSCOPE_COLD void keep_in(const real_bounds<3>& box, bool open) {
    for (std::size_t axis = 0; axis < 3; ++axis)
      keep_between(axis, box.lo[axis], box.hi[axis], open);
  }

  /// Keeps what lies in another solid, or in its interior if `open`. That solid must not be a ball.
  PAIRSCOPE_COLD void keep_in(const solid<real>& other, bool open) {
    if (!other.is_flat()) return keep_in(other.skeleton_box(), open);
    const std::array<real_place, 3>& corners = other.corners;
    const auto left_of = [&](std::size_t edge, std::size_t axis) {
      return heights([&](const real_place& p) {
        return determinant(projected(corners[edge], axis), projected(corners[(edge + 1) % 3], axis),
                           projected(p, axis), to_exact{});
      });
    };
    if (other.kind == solid_kind::segment) {
      for (std::size_t turn = 1; turn < 3; ++turn) keep_on(left_of(0, (other.axis + turn) % 3));
      return keep_between(other.axis, corners[0][other.axis], corners[1][other.axis], open);
    }
    keep_on(heights([&](const real_place& p) {
      return volume(corners[0], corners[1], corners[2], p, to_exact{});
    }));
    for (std::size_t edge = 0; edge < 3 && !vertices_.empty(); ++edge)
      keep({left_of(edge, other.axis), open});
  }

  /// Open cuts can be checked one at a time: if each has some vertex strictly inside it, the mean
  /// of the vertices is strictly inside them all.
  [[nodiscard]] PAIRSCOPE_COLD bool empty() const {
    return vertices_.empty() || std::ranges::any_of(cuts_, [&](const cut& each) {
             return each.is_open && std::ranges::none_of(vertices_, [&](const vertex& corner) {
                      return dot(each.heights, corner.at).sign() > 0;
                    });
           });
  }

  /// Whether the part's closure is that one point.
  [[nodiscard]] PAIRSCOPE_COLD bool is_just(const real_place& point) const {
    return std::ranges::all_of(vertices_, [&](const vertex& each) {
      return link<3>(point, place_of(each.at)).is_within(dyadic(0));
    });
  }

  /// The link from `point` to the nearest point of the part's closure.
  [[nodiscard]] PAIRSCOPE_COLD link<3> link_from(const real_place& point) const {
    PAIRSCOPE_ASSERT(!vertices_.empty());
    const auto normal = cross(step(corners_[0], corners_[1], to_exact{}),
                              step(corners_[0], corners_[2], to_exact{}));
    const weights foot = for_axes<3>([&](std::size_t at) {
      return dot(normal, cross(step(point, corners_[(at + 1) % 3], to_exact{}),
                               step(point, corners_[(at + 2) % 3], to_exact{})));
    });
    if (sum_of(foot).sign() > 0 && std::ranges::all_of(cuts_, [&](const cut& each) {
          return dot(each.heights, foot).sign() >= 0;
        })) {
      return {point, place_of(foot)};
    }
    link<3> shortest(point, place_of(vertices_[0].at));
    for (std::size_t at = 0; at < vertices_.size(); ++at) {
      const auto next = link<3>::to_edge(point, place_of(vertices_[at].at),
                                         place_of(vertices_[(at + 1) % vertices_.size()].at));
      if (next.is_shorter_than(shortest)) shortest = next;
    }
    return shortest;
  }

 private:
  using weights = exact_vector<3>;

  /// A half-space, given by the values of a linear function at the three corners. It keeps the
  /// points where the function is at least 0, or above 0 if the cut is open.
  struct cut {
    weights heights;
    bool is_open;
  };

  struct vertex {
    weights at;
    weights next_edge;
  };

  static dyadic sum_of(const weights& each) { return each[0] + each[1] + each[2]; }
  static weights negated(const weights& each) {
    return for_axes<3>([&](std::size_t at) { return dyadic(0) - each[at]; });
  }

  template <std::invocable<const real_place&> Height>
  [[nodiscard]] weights heights(const Height& height) const {
    return for_axes<3>([&](std::size_t at) { return height(corners_[at]); });
  }

  [[nodiscard]] rational_point<3> place_of(const weights& each) const {
    return {for_axes<3>([&](std::size_t axis) {
              return dot(each, heights([&](const real_place& p) { return to_exact{}(p[axis]); }));
            }),
            sum_of(each)};
  }

  void keep_between(std::size_t axis, const real& low, const real& high, bool open) {
    const auto [least, most] =
        std::minmax({corners_[0][axis], corners_[1][axis], corners_[2][axis]});
    const auto above = [&](const real& level) {
      return heights([&](const real_place& p) { return to_exact{}(p[axis]) - to_exact{}(level); });
    };
    if (least < low || (open && least == low)) keep({above(low), open});
    if (most > high || (open && most == high)) keep({negated(above(high)), open});
  }

  void keep_on(const weights& plane) {
    keep({plane, false});
    keep({negated(plane), false});
  }

  PAIRSCOPE_COLD void keep(const cut& next) {
    cuts_.push_back(next);
    buffer<int> sides;
    for (const vertex& each : vertices_) sides.push_back(dot(next.heights, each.at).sign());
    if (std::ranges::count(sides, -1) == 0) return;
    buffer<vertex> kept;
    for (std::size_t at = 0; at < vertices_.size(); ++at) {
      const vertex& own = vertices_[at];
      const int after = sides[(at + 1) % sides.size()];
      if (sides[at] >= 0)
        kept.push_back({own.at, sides[at] == 0 && after < 0 ? next.heights : own.next_edge});
      if (sides[at] * after >= 0) continue;
      const weights meeting = cross(own.next_edge, next.heights);
      kept.push_back({sum_of(meeting).sign() > 0 ? meeting : negated(meeting),
                      after < 0 ? next.heights : own.next_edge});
    }
    vertices_ = std::move(kept);
  }

  std::array<real_place, 3> corners_;
  buffer<vertex> vertices_;
  buffer<cut> cuts_;
};

}  // namespace pairscope::detail
