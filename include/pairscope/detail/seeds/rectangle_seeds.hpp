#pragma once

// The seed set for rectangles (the paper's section 2.1). The build finds each rectangle's witnesses
// with the sweeps of `planar/sweeps.hpp`, and a query finds its seeds by the three rules of
// `rectangle_seeds`. The slabs of `box_seeds`, and segments with a clearance, use this seed set
// too.

#include <cstddef>
#include <cstdint>
#include <utility>

#include "pairscope/detail/seeds/planar/crossing_edges.hpp"
#include "pairscope/detail/seeds/planar/sweeps.hpp"
#include "pairscope/detail/seeds/searchable_objects.hpp"

namespace pairscope::detail {

/// Finds up to six witnesses for each rectangle. Each is a segment or a point that lies in its
/// owner and in a partner. Three are vertical:
/// - *first*: the longest part of the left edge that one partner covers from the edge's low end, or
///   else the lowest covered point;
/// - *last*: its mirror image, from the edge's high end;
/// - *crossing*: the leftmost left edge of a partner that crosses the owner, clipped to the owner.
///
/// The other three are their horizontal twins, made from bottom edges.
PAIRSCOPE_NOINLINE inline owned_items<key_box<2>> rectangle_witnesses(const colours<2>& sets,
                                                                      const build_step& step) {
  buffer<sorted_rectangles> sorted(sets.size());
  for (std::size_t colour = 0; colour < sets.size(); ++colour)
    sorted[colour].sort(sets[colour].items, step.unmeasured());

  buffer<owned_items<key_box<2>>> parts(4 * sets.size());
  step.for_each(parts.size(), [&](std::size_t task) {
    const std::size_t colour = task / 4;
    const std::size_t axis = task % 2;
    const sorted_rectangles& obstacles = sorted[opposite(colour, sets.size())];
    const auto add = [&](std::uint32_t subject, const key_box<2>& witness) {
      parts[task].add(witness, sets[colour].owners[subject]);
    };
    if (task % 4 >= 2) {
      sweep_crossing_edges(sorted[colour], obstacles, axis, add);
      return;
    }
    sweep_covered_edges(
        sorted[colour], obstacles, axis,
        [&](std::uint32_t subject, const key_box<2>& first, const key_box<2>& last) {
          const bool joined = meets(first, last);
          add(subject, joined ? hull(first, last) : first);
          if (!joined) add(subject, last);
        });
  });
  sorted.clear();
  return owned_items<key_box<2>>::joined(std::move(parts));
}

/// The seeds of a window are the owners of the witnesses that meet it, the rectangles whose left
/// edge crosses it (if some bottom edge does too), and the rectangles that contain its lowest
/// corner. For k pairs there are at most 2k + 1 seeds, and 2k between two sets.
///
/// No pair is missed. Take the lowest corner p of a pair's overlap within the window. Unless both
/// rectangles contain the window's corner, p lies on a left or a bottom edge. Say that it lies on
/// the left edge e of rectangle A, and call the other rectangle B; a bottom edge is symmetric. If p
/// lies on both left edges, A is the later one in the sweep.
/// - If e has an end in the window, A's first or last witness has a point between that end and p.
/// - If B covers an end of e, A's first or last witness runs from that end at least as far as p.
/// - Otherwise e crosses both the window and B, so B has a crossing witness, on e or left of it.
///   That witness meets the window, unless B starts left of the window.
/// - In that last case B contains the window's corner, or B's bottom edge passes through p. If that
///   edge ends in the window, B's last witness has a point between p and that end. If not, it
///   crosses the window as e does, so A is a seed.
template <search_policy Policy>
class rectangle_seeds : public aligned_finder<Policy, 2> {
 public:
  using core_type = searchable_objects<Policy, 2>;

  void index(const core_type& objects, const key_ruler& /*ruler*/, const options& /*settings*/,
             const build_step& step) {
    index(objects.as_colours(), step);
  }

  PAIRSCOPE_NOINLINE void index(const colours<2>& sets, const build_step& step) {
    edges_ = crossing_edges<Policy>(sets.size());
    enclosing_ = buffer<enclosure_search>(sets.size());
    reaches_ = buffer<intersection_search>(sets.size() == 2 ? 4 : 0);
    owned_items<key_box<2>> witnesses = rectangle_witnesses(sets, step.part(0, 0.5));
    step.part(0.5, 1).for_each(2 + 2 * sets.size(), [&](std::size_t task) {
      if (task == 0) {
        witnesses_ = intersection_search(std::move(witnesses));
      } else if (task == 1) {
        for (std::size_t colour = 0; colour < sets.size(); ++colour)
          enclosing_[colour] = enclosure_search(sets[colour]);
      } else {
        index_edges(sets, (task - 2) / 2, task % 2);
      }
    });
  }

  bool find(const key_box<2>& window, const core_type& /*objects*/, seed_sink& seeds) const {
    return find(window, seeds);
  }

  bool find(const key_box<2>& window, seed_sink& seeds) const {
    return witnesses_.seed(window, seeds) && edges_.seed_crossing(window, seeds) &&
           stab_corner(window, seeds);
  }

  void fields(field_visitor auto& visit) const { visit(witnesses_, edges_, enclosing_, reaches_); }

 private:
  using intersection_search = owned_search<typename Policy::template intersection_search<2>>;
  using enclosure_search = owned_search<typename Policy::template enclosure_search<2>>;

  void index_edges(const colours<2>& sets, std::size_t colour, std::size_t axis) {
    edges_.of(colour, axis) = {sets[colour], axis};
    if (reaches_.empty()) return;
    owned_items<key_box<2>> turned = sets[colour];
    for (key_box<2>& box : turned.items) box = facing(box, 1 - axis);
    reaches_[2 * colour + axis] = intersection_search(std::move(turned));
  }

  /// Seeds the pairs in which a rectangle contains the window's lowest corner. With one set, all
  /// such rectangles meet each other there, so all are seeds. With two sets they may all have one
  /// colour and no pair, so their partners are seeded instead: the other colour's rectangles on the
  /// corner, and those along the window's bottom and left sides as far as the first colour extends.
  bool stab_corner(const key_box<2>& window, seed_sink& seeds) const {
    if (enclosing_.size() == 1) return enclosing_[0].seed_around(window.lo, seeds);
    for (std::size_t colour = 0; colour < enclosing_.size(); ++colour) {
      if (!reaches(colour, window.lo, 0, window.lo[0], seeds)) continue;
      const std::size_t other = opposite(colour, 2);
      if (!enclosing_[other].seed_around(window.lo, seeds)) return false;
      for (std::size_t axis = 0; axis < 2; ++axis) {
        key_box<2> side = point_box(window.lo);
        side.hi[axis] = farthest_reach(colour, window, axis, seeds);
        if (!edges_.of(other, axis).seed_meeting(side, seeds)) return false;
      }
    }
    return true;
  }

  /// Whether one rectangle of the colour contains the corner and extends to `end` on `axis`.
  bool reaches(std::size_t colour, const key_point<2>& corner, std::size_t axis, key end,
               seed_sink& seeds) const {
    const key line = corner[1 - axis];
    return reaches_[2 * colour + axis].any(key_box<2>{{line, end}, {line, corner[axis]}}, seeds);
  }

  /// How far along `axis` the colour's rectangles on the window's corner extend into the window. It
  /// bisects, in O(log n) searches. Requires that one of them contains the corner.
  key farthest_reach(std::size_t colour, const key_box<2>& window, std::size_t axis,
                     seed_sink& seeds) const {
    key reached = window.lo[axis];
    key bound = window.hi[axis];
    for (key trial = bound; reached < bound; trial = bound - (bound - reached) / 2) {
      if (reaches(colour, window.lo, axis, trial, seeds)) {
        reached = trial;
      } else {
        bound = trial - 1;
      }
    }
    return reached;
  }

  intersection_search witnesses_;
  crossing_edges<Policy> edges_;
  buffer<enclosure_search> enclosing_;
  // Only for two sets: entry `2 * colour + axis` holds that colour, turned so that `axis` is last.
  // A probe may be inverted only on its last axis, and `reaches` needs that.
  buffer<intersection_search> reaches_;
};

}  // namespace pairscope::detail
