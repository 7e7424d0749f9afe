#pragma once

// The first stage of the test on two capsules, in plain doubles with an error bound. It settles all
// but the close calls, which go on to `capsule_predicates.hpp`.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>

#include "pairscope/detail/exact/overlap_bounds.hpp"

namespace pairscope::detail {

/// Two capsules in plain doubles, with the start of the first as the origin. Each test returns the
/// answer, or nothing if the call is close, a reach is 0 or the numbers are extreme.
class capsule_trial {
 public:
  using point = point_of<double>;

  PAIRSCOPE_INLINE capsule_trial(const point* a, const point* b, double reach_a, double reach_b)
      : ends_{a, b},
        both_{{{{}, way_between(a[0], a[1]), reach_a},
               {way_between(a[0], b[0]), way_between(b[0], b[1]), reach_b}}} {
    const auto size = [](const point& way) { return std::abs(way[0]) + std::abs(way[1]); };
    extent_ =
        size(both_[0].along) + size(both_[1].start) + size(both_[1].along) + reach_a + reach_b;
    // Every length computed below has at most a few hundred rounding errors, each of at most
    // `extent_` * 2^-52. So `doubt_` bounds their sum.
    doubt_ = is_moderate(extent_) && std::min(reach_a, reach_b) > 0 ? extent_ * 0x1p-40 : infinity;
  }

  [[nodiscard]] PAIRSCOPE_INLINE std::optional<bool> meet() const {
    if (doubt_ == infinity) return std::nullopt;
    const auto& [a, b] = both_;
    const double least =
        std::min({squared_length(a.way_out_to(b.start)), squared_length(a.way_out_to(b.end())),
                  squared_length(b.way_out_to(a.start)), squared_length(b.way_out_to(a.end()))});
    const double gap = std::sqrt(least) - (a.reach + b.reach);
    if (gap < -doubt_ ||
        contact_of(ends_[0][0], ends_[0][1], ends_[1][0], ends_[1][1]) != contact::none)
      return true;
    return gap > doubt_ ? std::optional(false) : std::nullopt;
  }

  /// Whether the first capsule meets the box that has the second's ends as its low and high
  /// corners, grown by the second's reach. That reach may be 0.
  [[nodiscard]] PAIRSCOPE_INLINE std::optional<bool> meet_box() const {
    const auto& [own, diagonal] = both_;
    if (!is_moderate(extent_) || own.reach <= 0) return std::nullopt;
    const bounding_box box{diagonal.start, diagonal.end()};
    const auto square_to = [&](const point& p) PAIRSCOPE_INLINE_LAMBDA {
      return squared_length(for_axes<2>([&](std::size_t axis) PAIRSCOPE_INLINE_LAMBDA {
        return p[axis] - std::min(std::max(p[axis], box.lo[axis]), box.hi[axis]);
      }));
    };
    const double doubt = extent_ * 0x1p-40;
    const double reach = own.reach + diagonal.reach;
    const double from_ends = std::min(square_to(own.start), square_to(own.end()));
    if (reach > doubt && from_ends < (reach - doubt) * (reach - doubt)) return true;

    // Unless the skeleton crosses the box, they are nearest at an end, or at the corner that is
    // nearest to its line. The corners are looked up, since a branch could not be predicted.
    const point normal{-own.along[1], own.along[0]};
    const std::array sides{box.lo, box.hi};
    const auto corner = [&](bool is_highest) PAIRSCOPE_INLINE_LAMBDA {
      return point{sides[(normal[0] > 0) == is_highest ? 1 : 0][0],
                   sides[(normal[1] > 0) == is_highest ? 1 : 0][1]};
    };
    const bool is_above = along(normal, corner(false)) > 0;
    const bounding_box common = overlap(box, hull(point_box(own.start), point_box(own.end())));
    const bool crosses = std::min({-along(normal, corner(false)), along(normal, corner(true)),
                                   common.hi[0] - common.lo[0], common.hi[1] - common.lo[1]}) >= 0;
    const double least = std::min(from_ends, squared_length(own.way_out_to(corner(!is_above))));
    const double gap = std::sqrt(least) * static_cast<double>(!crosses) - reach;
    return std::abs(gap) > doubt ? std::optional(gap < 0) : std::nullopt;
  }

  /// A cutting-plane search. It clips the window by tangents of the capsules, until the middle of
  /// the remaining polygon is in both capsules or nothing remains.
  [[nodiscard]] std::optional<bool> meet_in(const bounding_box& window) const {
    if (doubt_ == infinity) return std::nullopt;
    bounding_box box{way_between(ends_[0][0], window.lo), way_between(ends_[0][0], window.hi)};
    for (const rod& each : both_) {
      const bounding_box skeleton = hull(point_box(each.start), point_box(each.end()));
      const double reach = each.reach + doubt_;
      box = overlap(box, {{skeleton.lo[0] - reach, skeleton.lo[1] - reach},
                          {skeleton.hi[0] + reach, skeleton.hi[1] + reach}});
    }
    if (is_empty(box)) return false;
    const auto& [lo, hi] = box;
    std::array<polygon, 2> left;
    left[0].count = 0;
    for (const point& corner : {point{lo[0] - doubt_, lo[1] - doubt_},
                                {hi[0] + doubt_, lo[1] - doubt_},
                                {hi[0] + doubt_, hi[1] + doubt_},
                                {lo[0] - doubt_, hi[1] + doubt_}}) {
      left[0].add(corner);
    }
    for (std::size_t round = 0; round < most_rounds; ++round) {
      const point mean = left[round % 2].middle();
      const point middle{std::clamp(mean[0], lo[0], hi[0]), std::clamp(mean[1], lo[1], hi[1])};
      const std::array ways{both_[0].way_out_to(middle), both_[1].way_out_to(middle)};
      const std::array lengths{std::sqrt(squared_length(ways[0])),
                               std::sqrt(squared_length(ways[1]))};
      const std::size_t farther = lengths[0] - both_[0].reach < lengths[1] - both_[1].reach ? 1 : 0;
      const rod& own = both_[farther];
      const point& out = ways[farther];
      if (lengths[farther] - own.reach < -doubt_) return true;
      if (lengths[farther] <= doubt_) break;
      const double tangent = std::max(along(out, own.start), along(out, own.end())) +
                             (own.reach + doubt_) * lengths[farther];
      if (!left[round % 2].cut(out, tangent, left[1 - round % 2])) break;
      if (left[1 - round % 2].count == 0) return false;
    }
    return std::nullopt;
  }

 private:
  static constexpr std::size_t most_rounds = 10;

  /// A capsule whose skeleton runs from `start` to `start + along`.
  struct rod {
    point start;
    point along;
    double reach;

    [[nodiscard]] PAIRSCOPE_INLINE point end() const {
      return {start[0] + along[0], start[1] + along[1]};
    }

    /// The vector to `p` from the nearest point of the skeleton.
    [[nodiscard]] PAIRSCOPE_INLINE point way_out_to(const point& p) const {
      const point way = way_between(start, p);
      const double share = std::min(
          std::max(detail::along(way, along) / (squared_length(along) + estimate::underflow), 0.0),
          1.0);
      return {way[0] - share * along[0], way[1] - share * along[1]};
    }
  };

  struct polygon {
    std::array<point, 2 * most_rounds> corners;
    std::size_t count;

    PAIRSCOPE_INLINE void add(const point& corner) { corners[count++] = corner; }

    [[nodiscard]] PAIRSCOPE_INLINE point middle() const {
      point sum{};
      for (std::size_t at = 0; at < count; ++at)
        sum = {sum[0] + corners[at][0], sum[1] + corners[at][1]};
      return {sum[0] / static_cast<double>(count), sum[1] / static_cast<double>(count)};
    }

    /// Writes to `kept` the part where `along(normal, point) <= level`. Returns false if its
    /// corners might not fit.
    PAIRSCOPE_INLINE bool cut(const point& normal, double level, polygon& kept) const {
      if (2 * count > corners.size()) return false;
      kept.count = 0;
      point from = corners[count - 1];
      for (std::size_t at = 0; at < count; from = corners[at++]) {
        const point& to = corners[at];
        const double before = along(normal, from) - level;
        const double after = along(normal, to) - level;
        if ((before > 0) != (after > 0)) {
          const double share = before / (before - after);
          kept.add({from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])});
        }
        if (after <= 0) kept.add(to);
      }
      return true;
    }
  };

  std::array<const point*, 2> ends_;
  std::array<rod, 2> both_;
  double extent_;
  double doubt_;
};

/// The first stage for two grown edges, each given by a pointer to its two vertices. The window
/// must not be empty, and is ignored if `is_whole`.
PAIRSCOPE_INLINE std::optional<bool> capsules_plainly_meet(const point_of<double>* a,
                                                           const growth& reach_a,
                                                           const point_of<double>* b,
                                                           const growth& reach_b,
                                                           const real_box& window, bool is_whole) {
  const auto plain = [](const growth& reach) { return reach.radius.nearest + reach.clearance / 2; };
  // The tracks of a board mostly meet end to end.
  const auto span = [](const point_of<double>& p, const point_of<double>& q) {
    return std::abs(p[0] - q[0]) + std::abs(p[1] - q[1]);
  };
  if (is_whole &&
      std::min({span(a[0], b[0]), span(a[0], b[1]), span(a[1], b[0]), span(a[1], b[1])}) == 0 &&
      std::min(plain(reach_a), plain(reach_b)) > 0)
    return true;
  const capsule_trial trial(a, b, plain(reach_a), plain(reach_b));
  if (is_whole) return trial.meet();
  if (!window.in_doubles()) return std::nullopt;
  return trial.meet_in(window.rounded());
}

}  // namespace pairscope::detail
