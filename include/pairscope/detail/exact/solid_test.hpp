#pragma once

// The tests on any two built-in shapes of space, at one clearance.
//
// A segment, line, triangle or box with a reach is *swept*. Whether a swept shape and another meet
// inside a window would need the roots of quartics, so such a pair counts in a window if each of
// the two meets it. All other pairs have the usual meaning, and go to `solid_predicates.hpp`.

#include <algorithm>
#include <cstddef>
#include <span>

#include "pairscope/detail/exact/solid_gap.hpp"
#include "pairscope/detail/exact/solid_predicates.hpp"
#include "pairscope/detail/exact/solid_view.hpp"

namespace pairscope::detail {

/// Neither shape may be empty.
template <stored_number S>
class solid_test {
 public:
  PAIRSCOPE_INLINE solid_test(const solid_view<S>& a, const solid_view<S>& b, double clearance,
                              bool touching)
      : a_(a), b_(b), clearance_(clearance), touching_(touching) {}

  [[nodiscard]] PAIRSCOPE_INLINE bool meet() const {
    if (a_.chain == nullptr && b_.chain == nullptr && a_.lone->is_flat() && b_.lone->is_flat()) {
      if (touching_ && share_a_corner(*a_.lone, *b_.lone)) return true;
      if (is_plain(a_) && is_plain(b_) && a_.lone->kind == solid_kind::triangle &&
          b_.lone->kind == solid_kind::triangle)
        return triangle_pair<S>(*a_.lone, *b_.lone).meet(touching_);
    }
    return is_swept(a_) || is_swept(b_) ? come_within_reach()
                                        : meet_exactly_in(real_bounds(whole_space<3>));
  }

  [[nodiscard]] bool meet_in(const real_bounds<3>& window) const {
    if (!is_swept(a_) && !is_swept(b_)) return meet_exactly_in(window);
    return reaches(a_, window) && reaches(b_, window) && come_within_reach();
  }

 private:
  [[nodiscard]] growth reach_of(const solid_view<S>& shape) const {
    return {shape.radius, clearance_};
  }
  [[nodiscard]] bool is_plain(const solid_view<S>& shape) const {
    return reach_of(shape).is_zero();
  }

  [[nodiscard]] bool is_swept(const solid_view<S>& shape) const {
    return !is_plain(shape) && shape.pieces()[0].kind != solid_kind::ball;
  }

  /// Whether a piece has any of the points that count: without `touching`, those of an interior.
  [[nodiscard]] bool counts(const solid<S>& piece, const solid_view<S>& shape) const {
    return touching_ || !is_plain(shape) || piece.is_flat() ||
           piece.skeleton_box().flat_axes() == 0;
  }

  /// Whether `test` holds for two pieces, of which it may skip those that are further apart than
  /// `reach`.
  template <stored_number Other, std::predicate<const solid<S>&, const solid<Other>&> Test>
  static bool any_within(const solid_view<S>& own, const solid_view<Other>& other, double reach,
                         const Test& test) {
    if (own.chain == nullptr && other.chain == nullptr) return test(*own.lone, *other.lone);
    const auto is_near = [&](const bounds_in<3>& a, const bounds_in<3>& b) {
      return least_quarter(a, b) <= reach / 4;
    };
    return any_piece_pair(own, other, is_near, test);
  }

  /// At least one shape has a reach. Its interior is open, and so meets the other's if it meets a
  /// piece that has any.
  [[nodiscard]] PAIRSCOPE_NOINLINE bool come_within_reach() const {
    const joint_reach reach{reach_of(a_), reach_of(b_)};
    return any_within(a_, b_, reach.first.upper() + reach.second.upper(),
                      [&](const solid<S>& a, const solid<S>& b) {
                        return counts(a, a_) && counts(b, b_) &&
                               skeletons_within(a, b, reach, !touching_);
                      });
  }

  [[nodiscard]] PAIRSCOPE_NOINLINE bool reaches(const solid_view<S>& shape,
                                                const real_bounds<3>& window) const {
    if (is_plain(shape)) return solid_test(shape, shape, 0, touching_).meet_exactly_in(window);
    const growth reach = reach_of(shape);
    if (contains(window.inner(), shape.skeleton_bounds())) return true;
    const real_bounds<3> part = window.clipped(reach.around(shape.skeleton_bounds()));
    const solid<real> box = solid<real>::box(part.lo, part.hi);
    return !part.empty() && any_within(shape, solid_view<real>{&box, nullptr, 0.0}, reach.upper(),
                                       [&](const solid<S>& piece, const solid<real>& /*box*/) {
                                         return skeletons_within(piece, box, {reach}, !touching_);
                                       });
  }

  /// The usual meaning, for two shapes that are not swept.
  [[nodiscard]] PAIRSCOPE_NOINLINE bool meet_exactly_in(const real_bounds<3>& window) const {
    if (a_.chain == nullptr && b_.chain == nullptr)
      return pieces_meet_in(*a_.lone, *b_.lone, window, touching_);
    const auto is_near = [&, outer = window.outer()](const bounds_in<3>& a, const bounds_in<3>& b) {
      return !is_empty(overlap(outer, overlap(reach_of(a_).around(a), reach_of(b_).around(b))));
    };
    return any_piece_pair(a_, b_, is_near, [&](const solid<S>& a, const solid<S>& b) {
      const bool is_edge = a_.chain != nullptr && a.is_flat();
      if (touching_ || (!is_edge && !(b_.chain != nullptr && b.is_flat())))
        return pieces_meet_in(a, b, window, touching_);
      return counts(a, a_) && counts(b, b_) && pieces_meet_in(a, b, window, true) &&
             (is_edge ? meets_inside_line(a, b, b_, window) : meets_inside_line(b, a, a_, window));
    });
  }

  [[nodiscard]] bool pieces_meet_in(const solid<S>& a, const solid<S>& b,
                                    const real_bounds<3>& window, bool touching) const {
    if (a.kind == solid_kind::ball && b.kind == solid_kind::ball)
      return disks_meet_in<S, 3>({a.corners[0], a.radius()}, {b.corners[0], b.radius()}, clearance_,
                                 window, touching);
    if (a.kind == solid_kind::segment || b.kind == solid_kind::segment) {
      // This is far quicker than clipping a segment.
      if (!skeletons_within(a, b, {reach_of(a_), reach_of(b_)}, false)) return false;
      if (touching && contains(window.inner(), overlap(a.bounds(), b.bounds()))) return true;
    }
    return solids_meet(a, b, window, touching);
  }

  /// Whether an edge of a line meets the interior of a piece of the other shape, in the window and
  /// not just at an end of a line. Their closures must meet there.
  [[nodiscard]] PAIRSCOPE_COLD bool meets_inside_line(const solid<S>& edge, const solid<S>& piece,
                                                      const solid_view<S>& other,
                                                      const real_bounds<3>& window) const {
    const bounds_in<3> common = overlap(edge.bounds(), piece.bounds());
    triangle_part part(edge.exactly(), false);
    if (piece.kind != solid_kind::ball) part.keep_in(piece.exactly(), other.chain == nullptr);
    part.keep_in(window.clipped(common), false);
    if (part.empty()) return false;
    if (piece.kind == solid_kind::ball &&
        !part.link_from(as_real(piece.corners[0])).is_within(to_exact{}(piece.radius()), true))
      return false;
    const auto is_just_an_end_of = [&](const solid_view<S>& line) {
      if (line.chain == nullptr) return false;
      const auto* end =
          std::partition_point(line.chain->ends.begin(), line.chain->ends.end(),
                               [&](const point_of<S, 3>& each) { return each[0] < common.lo[0]; });
      for (; end != line.chain->ends.end() && (*end)[0] <= common.hi[0]; ++end) {
        if (meets(around(*end), common) && part.is_just(as_real(*end))) return true;
      }
      return false;
    };
    return !is_just_an_end_of(a_) && !is_just_an_end_of(b_);
  }

  const solid_view<S>& a_;
  const solid_view<S>& b_;
  double clearance_;
  bool touching_;
};

}  // namespace pairscope::detail
