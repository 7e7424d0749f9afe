#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "pairscope/detail/seeds/planar/crossing_edges.hpp"
#include "pairscope/detail/seeds/planar/sweeps.hpp"
#include "pairscope/detail/seeds/searchable_objects.hpp"

namespace pairscope::detail {

/// Up to six witness segments for each rectangle: the first and last covered parts of its left and
/// bottom edges, and the first edges that cross it. Each lies in its owner and in a partner.
PAIRSCOPE_NOINLINE inline owned_items<key_box<2>> rectangle_witnesses(const colours<2>& sets,
                                                                      const build_step& step) {
  buffer<sorted_rectangles> sorted;
  sorted.reserve(sets.size());
  for (const auto& set : sets) sorted.emplace_back(set.items, step.unmeasured());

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

/// The seed set for rectangles (the paper's section 2.1): the owners of witnesses in the window,
/// the edges that cross it, and the rectangles on its lowest corner. For k pairs there are at most
/// 2k + 1 seeds, and 2k between two sets.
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
    reaches_.resize(sets.size() == 2 ? 4 : 0);
    owned_items<key_box<2>> witnesses = rectangle_witnesses(sets, step.part(0, 0.5));
    step.part(0.5, 1).for_each(2 + 2 * sets.size(), [&](std::size_t task) {
      if (task == 0) {
        witnesses_ = intersection_search(std::move(witnesses));
      } else if (task == 1) {
        for (const auto& set : sets) enclosing_.emplace_back(set);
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

  void index_edges(const colours<2>& sets, std::size_t colour, std::size_t axis) {
    edges_.of(colour, axis) = {sets[colour], axis};
    if (reaches_.empty()) return;
    owned_items<key_box<2>> turned = sets[colour];
    for (key_box<2>& box : turned.items) box = facing(box, 1 - axis);
    reaches_[2 * colour + axis] = intersection_search(std::move(turned));
  }

  /// With one set, the rectangles on the corner all meet there. With two they may all have one
  /// colour, so they are not listed: their partners are, along the window's two lower sides.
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

  /// How far into the window they extend, by bisection. Requires one on the corner.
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
  buffer<owned_search<typename Policy::template enclosure_search<2>>> enclosing_;
  buffer<intersection_search> reaches_;  // for two sets: each colour with each axis last
};

}  // namespace pairscope::detail
