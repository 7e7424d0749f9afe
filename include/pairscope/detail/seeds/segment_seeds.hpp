#pragma once

// The seed set for axis-aligned segments (the paper's section 2.1). It adds witnesses for collinear
// overlaps, which the paper leaves out.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>

#include "pairscope/detail/seeds/rectangle_seeds.hpp"

namespace pairscope::detail {

/// The vertical segments of each colour, and then the horizontal ones. A point counts as
/// horizontal.
using segments_by_axis = std::array<colours<2>, 2>;

/// The witness points: each segment's first and last intersection with a perpendicular segment.
inline owned_items<key_point<2>> crossing_witnesses(const segments_by_axis& segments,
                                                    const build_step& step) {
  const std::size_t colour_count = segments[0].size();
  buffer<owned_items<key_point<2>>> parts(colour_count);
  step.for_each(colour_count, [&](std::size_t colour) {
    const std::array sets{&segments[0][colour], &segments[1][opposite(colour, colour_count)]};
    const std::array sorted{sorted_rectangles(sets[0]->items), sorted_rectangles(sets[1]->items)};
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const auto add = [&](std::uint32_t subject, const key_box<2>& first, const key_box<2>& last) {
        parts[colour].add(first.lo, sets[axis]->owners[subject]);
        if (last.hi != first.lo) parts[colour].add(last.hi, sets[axis]->owners[subject]);
      };
      sweep_covered_edges(sorted[axis], sorted[1 - axis], axis, add);
    }
  });
  return owned_items<key_point<2>>::joined(std::move(parts));
}

/// The witnesses of collinear overlaps: the part of each segment that earlier segments on its line
/// cover. A point would not do, because the window may lie within the overlap.
inline owned_items<key_box<2>> collinear_witnesses(const segments_by_axis& segments) {
  struct on_line {
    key line, from, to;
    std::uint32_t colour, owner;
  };
  owned_items<key_box<2>> witnesses;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const colours<2>& sets = segments[axis];
    buffer<on_line> all;
    for (std::uint32_t colour = 0; colour < sets.size(); ++colour) {
      for (std::size_t at = 0; at < sets[colour].size(); ++at) {
        const key_box<2> box = facing(sets[colour].items[at], axis);
        all.push_back({box.lo[0], box.lo[1], box.hi[1], colour, sets[colour].owners[at]});
      }
    }
    std::ranges::sort(all, {},
                      [](const on_line& s) { return std::tuple(s.line, s.from, s.owner); });

    std::array<key, 2> reach{};
    for (std::size_t at = 0; at < all.size(); ++at) {
      const on_line& s = all[at];
      if (at == 0 || all[at - 1].line != s.line) reach.fill(-1);
      const key covered_to = std::min(s.to, reach[opposite(s.colour, sets.size())]);
      if (covered_to >= s.from) {
        witnesses.add(facing({{s.line, s.from}, {s.line, covered_to}}, axis), s.owner);
      }
      reach[s.colour] = std::max(reach[s.colour], s.to);
    }
  }
  return witnesses;
}

/// The seeds of a window are the owners of the witnesses that meet it, and the vertical segments
/// that cross it if a horizontal one does too. For k pairs there are at most 2k seeds.
///
/// If two perpendicular segments meet in the window and do not both cross it, one has an end in the
/// window. Its witness nearest to that end lies between the end and the intersection.
///
/// Segments grown by a clearance are rectangles, and are seeded as such.
template <search_policy Policy>
class segment_seeds : public aligned_finder<Policy, 2> {
 public:
  using core_type = searchable_objects<Policy, 2>;

  void index(const core_type& objects, const key_ruler& /*ruler*/, const options& settings,
             const build_step& step) {
    are_grown_ = settings.clearance > 0;
    if (are_grown_) return grown_.index(objects.as_colours(), step);
    const std::size_t colour_count = objects.colour_count;
    segments_by_axis segments{colours<2>(colour_count), colours<2>(colour_count)};
    for (std::size_t colour = 0; colour < colour_count; ++colour) {
      objects.for_each(colour, [&](std::uint32_t number) {
        const key_box<2>& box = objects.boxes[number];
        segments[box.lo[1] == box.hi[1] ? 1 : 0][colour].add(box, number);
      });
    }

    edges_ = crossing_edges<Policy>(colour_count);
    step.for_each(2 + 2 * colour_count, [&](std::size_t task) {
      if (task == 0) {
        crossings_ = decltype(crossings_)(crossing_witnesses(segments, {}));
      } else if (task == 1) {
        overlaps_ = decltype(overlaps_)(collinear_witnesses(segments));
      } else {
        const std::size_t colour = (task - 2) / 2;
        edges_.of(colour, task % 2) = {segments[task % 2][colour], task % 2};
      }
    });
  }

  bool find(const key_box<2>& window, const core_type& /*objects*/, seed_sink& seeds) const {
    if (are_grown_) return grown_.find(window, seeds);
    return crossings_.seed(window, seeds) && overlaps_.seed(window, seeds) &&
           edges_.seed_crossing(window, seeds);
  }

  void fields(field_visitor auto& visit) const {
    visit(crossings_, overlaps_, edges_, grown_, are_grown_);
  }

 private:
  owned_search<typename Policy::template range_search<2>> crossings_;
  owned_search<typename Policy::template intersection_search<2>> overlaps_;
  crossing_edges<Policy> edges_;
  rectangle_seeds<Policy> grown_;
  bool are_grown_ = false;
};

}  // namespace pairscope::detail
