#pragma once

// The paper's seed set for one group of shapes in the plane (section 3), which `policy::worst_case`
// uses. The paper's o* is the part of a shape o that some partner covers, and the seeds are the
// shapes whose o* meets the window. The structures are in `unions/`.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "pairscope/detail/seeds/unions/representatives.hpp"
#include "pairscope/detail/seeds/unions/searchable_shapes.hpp"
#include "pairscope/detail/seeds/unions/side_tree.hpp"

namespace pairscope::detail {

/// A region that meets the window either has a representative point in the window or meets one of
/// its sides. A range search finds the first kind, and two `side_tree`s find the second: one for
/// vertical sides, and one with x and y swapped for horizontal sides. Both kinds of search find
/// leaves of the tree of unions, and each leaf stands for up to eight shapes.
template <search_policy Policy>
class union_seeds {
 public:
  /// Returns false if the unions are tangled. `find` must not be called then.
  PAIRSCOPE_NOINLINE bool index(const outline_source& shapes, member_span members,
                                const build_step& step) {
    frame_ = shapes.frame;
    buffer<buffer<bounding_box>> by_leaf(shapes.count / tree_layout::fan_out + 2);
    const auto represent = [&](std::size_t leaf, const region& edges) {
      by_leaf[leaf] = representatives_of(edges);
    };
    upright_ = side_tree(shapes, false, represent, step.part(0, 0.5));
    if (upright_.tangled()) return false;
    swapped_ = side_tree(shapes, true, [](std::size_t, const region&) {}, step.part(0.5, 0.95));
    if (swapped_.tangled()) return false;
    index_representatives(by_leaf, step.part(0.95, 1));
    members_.append(members);
    return true;
  }

  [[nodiscard]] bool empty() const { return members_.empty(); }

  PAIRSCOPE_NOINLINE bool find(const shape_window<2>& window,
                               const searchable_shapes<Policy>& classes, seed_sink& seeds) const {
    // Regions are slightly too large, so they may reach a window that their shapes only touch. Each
    // time the leaves that gave no seed double in number, the search tries to list all the bounds
    // in the window instead.
    std::size_t in_vain = 0;
    buffer<std::uint32_t> listed;
    bool is_listed = false;
    const auto seed_leaf = [&](std::uint32_t leaf) {
      const auto [first, past] = upright_.layout().children(0, leaf);
      bool seeded = false;
      for (const std::uint32_t index : member_span(members_).subspan(first, past - first)) {
        if (!meets(classes.keys()[index], window.keys)) continue;
        if (!seeds.add(index)) return false;
        seeded = true;
      }
      in_vain += seeded ? 0 : 1;
      if (seeded || !std::has_single_bit(in_vain) || in_vain < 8) return true;
      listed.clear();
      is_listed = classes.list_bounds(window.keys, 8 * in_vain, listed, seeds);
      return !is_listed;
    };
    return visit_leaves(window.exact, seed_leaf, seeds) || (is_listed && seeds.add_all(listed));
  }

  void fields(field_visitor auto& visit) const {
    visit(members_, frame_, upright_, swapped_, space_, points_, boxes_);
  }

 private:
  /// A representative box up to this size is stored as its low corner.
  static constexpr double point_size = 8;

  void index_representatives(const buffer<buffer<bounding_box>>& by_leaf, const build_step& step) {
    buffer<bounding_box> all;
    buffer<std::uint32_t> leaves;
    for (std::uint32_t leaf = 0; leaf < by_leaf.size(); ++leaf) {
      for (const bounding_box& box : by_leaf[leaf]) {
        const bool is_small = std::max(box.hi[0] - box.lo[0], box.hi[1] - box.lo[1]) <= point_size;
        all.push_back(is_small ? point_box(box.lo) : box);
        leaves.push_back(leaf);
      }
    }
    buffer<key_box<2>> keys(all.size());
    space_.fit(all, 0, keys, step);
    owned_items<key_point<2>> points;
    owned_items<key_box<2>> boxes;
    for (std::size_t at = 0; at < keys.size(); ++at) {
      if (keys[at].lo == keys[at].hi) {
        points.add(keys[at].lo, leaves[at]);
      } else {
        boxes.add(keys[at], leaves[at]);
      }
    }
    points_ = decltype(points_)(std::move(points));
    boxes_ = decltype(boxes_)(std::move(boxes));
  }

  /// Visits the leaves whose region meets the window. From any point of a region, a path that never
  /// heads right leads to a representative, so the window's right side needs no search.
  bool visit_leaves(const real_box& exact, const seed_sink::trial& visit, seed_sink& seeds) const {
    key_box<2> keys{};
    const bool finished = in_standard_mode([&] {
      const auto outside = [&](std::uint32_t leaf) {
        return in_users_mode([&] { return visit(leaf); });
      };
      const auto [lo, hi] = frame_.cover(exact);
      keys = space_.keys_of(real_box(bounding_box{{lo[0] - point_size, lo[1] - point_size}, hi}));
      return upright_.cross(lo[0], lo[1], hi[1], outside, seeds.nodes_visited()) &&
             swapped_.cross(lo[1], lo[0], hi[0], outside, seeds.nodes_visited()) &&
             swapped_.cross(hi[1], lo[0], hi[0], outside, seeds.nodes_visited());
    });
    seed_sink leaves = seeds.redirected(visit);
    return finished && points_.seed(keys, leaves) && boxes_.seed(keys, leaves);
  }

  buffer<std::uint32_t> members_;
  grid frame_;
  side_tree upright_;
  side_tree swapped_;
  key_space<double, 2> space_;
  owned_search<typename Policy::template range_search<2>> points_;
  owned_search<typename Policy::template intersection_search<2>> boxes_;  // the large ones
};

}  // namespace pairscope::detail
