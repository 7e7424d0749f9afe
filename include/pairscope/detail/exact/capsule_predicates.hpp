#pragma once

// The exact test of whether two capsules meet in a box. Every edge of a figure is a capsule,
// perhaps with no reach, so the tests on tracks, lines, points and grown outlines all reduce to
// this one. `capsule_shortcuts.hpp` has its first stage.

#include <array>
#include <cstddef>
#include <optional>
#include <utility>

#include "pairscope/detail/exact/root_sums.hpp"
#include "pairscope/detail/exact/site.hpp"

namespace pairscope::detail {

/// A capsule: the points within `reach` of a segment. An open capsule leaves out the points at
/// exactly that distance, and its reach must be above 0.
struct grown_edge {
  real_segment ends;
  growth reach;
  bool is_open;

  template <located Point>
  [[nodiscard]] bool holds(const Point& point) const {
    return part_within(point, ends[0], ends[1], reach, is_open) != segment_part::none;
  }
};

/// A point that a capsule shares with a finite box, if there is one.
inline std::optional<site> shared_point(const grown_edge& capsule, const real_box& box) {
  if (const std::optional<stretch> part = clipped(capsule.ends, box)) return part->from;
  for (std::size_t at = 0; at < 6 && !capsule.reach.is_zero(); ++at) {
    const real_point nearest = at < 2 ? box.nearest_to(capsule.ends[at]) : box.corner(at - 2);
    if (capsule.holds(nearest)) return site(nearest);
  }
  return std::nullopt;
}

/// A point that two capsules share, if there is one. It is either where their segments cross, or on
/// the way from an end of one segment to the other segment, dividing that way in the ratio of the
/// reaches.
inline std::optional<site> shared_point(const grown_edge& a, const grown_edge& b) {
  const bool are_thin = a.reach.is_zero() && b.reach.is_zero();
  const auto both = [&](auto lift) { return a.reach(lift) + b.reach(lift); };
  for (std::size_t end = 0; end < 4; ++end) {
    const grown_edge& own = end < 2 ? a : b;
    const grown_edge& other = end < 2 ? b : a;
    const real_point& point = own.ends[end % 2];
    const auto& [from, to] = other.ends;
    if (are_thin) {
      if (spans_meet(point, point, from, to) && orientation(from, to, point) == 0)
        return site(point);
      continue;
    }
    if (point == from || point == to) return site(point);
    const segment_part part = part_within(point, from, to, both, a.is_open || b.is_open);
    if (part == segment_part::none) continue;
    const real_segment target{part == segment_part::end ? to : from,
                              part == segment_part::start ? from : to};
    return site::dividing(point, target, {own.reach, other.reach});
  }
  if (contact_of(a.ends[0], a.ends[1], b.ends[0], b.ends[1]) != contact::cross) return std::nullopt;
  return site::crossing(a.ends, b.ends, orientation(b.ends[0], b.ends[1], a.ends[0]));
}

/// The interval that a capsule cuts out of a horizontal line. Each end of the interval is on a
/// *cap*, one of the capsule's round ends, or on a *flank*, one of its straight sides.
class chord {
 public:
  /// The line is at `level` on the axis `across`. For a vertical line, x and y are swapped.
  chord(const grown_edge& capsule, std::size_t across, const real& level)
      : low_{capsule.ends[0][1 - across], capsule.ends[0][across]},
        high_{capsule.ends[1][1 - across], capsule.ends[1][across]},
        reach_(capsule.reach),
        level_(level),
        is_open_(capsule.is_open) {
    if (high_[1] < low_[1] || (high_[1] == low_[1] && high_[0] < low_[0])) std::swap(low_, high_);
    const auto reaches = [&](const real& lower, const real& upper) {
      return upper <= lower ||
             (!reach_.is_zero() && sign_of([&](auto lift) {
                                     return lift(upper) - lift(lower) - reach_(lift);
                                   }) < (is_open_ ? 0 : 1));
    };
    exists_ = reaches(level_, low_[1]) && reaches(high_[1], level_);
    if (exists_) caps_ = {cap_at(0), cap_at(1)};
  }

  [[nodiscard]] bool exists() const { return exists_; }

  /// Whether this chord starts before the other ends. If both are closed, it may also start exactly
  /// there.
  [[nodiscard]] bool starts_before_end_of(const chord& other) const {
    return sign_of_roots([&](auto lift) {
             const auto start = terms(0, low_[0], lift);
             const auto end = other.terms(1, low_[0], lift);
             return root_sum<decltype(lift(0.0))>{
                 start[0] * end[3] - end[0] * start[3],
                 {start[1] * end[3], lift(0.0) - end[1] * start[3]},
                 {start[2], end[2]}};
           }) < (is_open_ || other.is_open_ ? 0 : 1);
  }

 private:
  enum class cap { low, none, high };

  static double heading(std::size_t end) { return end == 0 ? -1 : 1; }

  /// The cap that holds the chord's left (0) or right (1) end, or `none` if that end is on a flank.
  [[nodiscard]] cap cap_at(std::size_t end) const {
    if (low_[1] == high_[1]) return end == 0 ? cap::low : cap::high;
    if (reach_.is_zero()) return cap::none;
    const auto above_flank_at = [&](const real_point& centre) {
      return sign_of_roots([&](auto lift) {
        const auto along = step(low_, high_, lift);
        return root_sum<decltype(lift(0.0))>{lift(heading(end)) * reach_(lift) * along[0],
                                             {lift(level_) - lift(centre[1]), lift(0.0)},
                                             {squared(along), lift(1.0)}};
      });
    };
    if (above_flank_at(low_) < 0) return cap::low;
    return above_flank_at(high_) > 0 ? cap::high : cap::none;
  }

  /// The terms p, m, q and d, with d positive, such that an end of the chord is at `origin + (p + m
  /// sqrt(q)) / d`.
  template <number_lift Lift>
  [[nodiscard]] auto terms(std::size_t end, const real& origin, Lift lift) const
      -> std::array<decltype(lift(0.0)), 4> {
    const auto radius = reach_(lift);
    const auto [x, rise] =
        step(real_point{origin, level_}, caps_[end] == cap::high ? high_ : low_, lift);
    if (caps_[end] != cap::none) {
      if (reach_.is_zero()) return {x, lift(0.0), lift(1.0), lift(1.0)};
      return {x, lift(heading(end)), radius * radius - rise * rise, lift(1.0)};
    }
    const auto along = step(low_, high_, lift);
    return {x * along[1] - rise * along[0], lift(heading(end)) * radius, squared(along), along[1]};
  }

  real_point low_;
  real_point high_;
  growth reach_;
  real level_;
  bool is_open_;
  bool exists_;
  std::array<cap, 2> caps_{};
};

/// Whether two capsules share a point of a finite box's side at `level` on `axis`.
inline bool meet_on_side(const grown_edge& a, const grown_edge& b, const real_box& box,
                         std::size_t axis, const real& level) {
  real_segment side{box.lo, box.hi};
  side[0][axis] = side[1][axis] = level;
  const std::array chords{chord(a, axis, level), chord(b, axis, level),
                          chord({side, {}, false}, axis, level)};
  if (!chords[0].exists() || !chords[1].exists()) return false;
  for (std::size_t at = 0; at < chords.size(); ++at) {
    const chord& next = chords[(at + 1) % chords.size()];
    if (!chords[at].starts_before_end_of(next) || !next.starts_before_end_of(chords[at]))
      return false;
  }
  return true;
}

/// Whether two capsules meet in a finite box. It finds one point of their overlap. If that point is
/// outside the box, the overlap, being convex, can enter only through a side that the point lies
/// beyond.
inline bool meet_in(const grown_edge& a, const grown_edge& b, const real_box& box) {
  const std::optional<site> shared = shared_point(a, b);
  if (!shared) return false;
  bool is_inside = true;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const bool is_below = compare(*shared, box.lo[axis], axis) < 0;
    if (!is_below && compare(*shared, box.hi[axis], axis) <= 0) continue;
    if (meet_on_side(a, b, box, axis, (is_below ? box.lo : box.hi)[axis])) return true;
    is_inside = false;
  }
  return is_inside;
}

}  // namespace pairscope::detail
