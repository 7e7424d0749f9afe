#pragma once

// The rule of `fat_box_seeds` for the boxes that meet a window and *span* it, that is, stick out on
// both sides of it on some axis. Their witnesses may all lie outside the window.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <utility>

#include "pairscope/detail/seeds/searchable_objects.hpp"
#include "pairscope/detail/seeds/spatial/cube_cover.hpp"

namespace pairscope::detail {

/// A fat box that spans a fat window is large compared with the window. So it contains a corner of
/// the window's `cube_cover`, and stabbing the corners finds it. Boxes on the same corner meet each
/// other there, so with one set at most one for each corner has no pair. Thin boxes would make the
/// cubes tiny; they are kept apart, and a query lists those that meet the window.
template <search_policy<3> Policy>
class spanning_boxes {
 public:
  void index(const searchable_objects<Policy, 3>& objects, const key_ruler& ruler,
             const build_step& step) {
    refer_to(ruler);
    const buffer<measured> boxes = measure(objects);
    const double fat_aspect = best_aspect(boxes);
    owned_items<key_box<3>> fat;
    owned_items<key_box<3>> thin;
    for (const measured& each : boxes) {
      const key_box<3>& box = objects.boxes[each.number];
      if (each.aspect() > fat_aspect) {
        thin.add(box, each.number);
        longest_thin_ = std::max(longest_thin_, each.longest);
      } else {
        fat.add(box, each.number);
        sizes_.push_back(each);
      }
    }
    keep_least_shortest();
    step.for_each(2, [&](std::size_t task) {
      if (task == 0) fat_ = decltype(fat_)(std::move(fat));
      if (task == 1) thin_ = decltype(thin_)(std::move(thin));
    });
  }

  void refer_to(const key_ruler& ruler) { ruler_ = ruler; }

  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): `index` sets it
  [[nodiscard]] const key_ruler& ruler() const { return *ruler_; }
  [[nodiscard]] std::size_t thin_count() const { return thin_.size(); }

  /// How the boxes that span one window can be found.
  struct plan {
    std::optional<cube_cover> cover;  ///< None if no fat box is large enough.
    std::size_t corners = 0;
    bool thin_may_span = false;
  };

  [[nodiscard]] plan plan_for(const key_box<3>& window, const key_box<3>& bounds) const {
    return in_standard_mode([&] {
      const double least_span = least_spanning_length(window, bounds);
      plan made{std::nullopt, 0, longest_thin_ >= least_span};
      const std::size_t too_small =
          count_before(sizes_, [&](const measured& size) { return size.longest < least_span; });
      if (too_small < sizes_.size()) {
        made.cover.emplace(window, sizes_[too_small].shortest, *ruler_);
        made.corners = static_cast<std::size_t>(std::min(made.cover->corner_count(), 0x1p30));
      }
      return made;
    });
  }

  /// Seeds every fat box that meets and spans the window, and perhaps other boxes that meet it.
  bool seed_fat(const plan& way, const key_box<3>& window,
                const searchable_objects<Policy, 3>& objects, seed_sink& seeds) const {
    if (!way.cover) return true;
    // Where there are fewer boxes than corners, list the boxes.
    buffer<std::uint32_t> all;
    bool few = true;
    for (std::size_t colour = 0; few && colour < objects.colour_count; ++colour) {
      few = objects.list_at_most(way.corners, colour, window, all, seeds);
    }
    if (few) return seeds.add_all(all);
    return way.cover->for_each_corner(
        [&](const key_point<3>& corner) { return fat_.seed_around(corner, seeds); });
  }

  /// Seeds every thin box that meets and spans the window, and perhaps other boxes that meet it.
  bool seed_thin(const plan& way, const key_box<3>& window, seed_sink& seeds) const {
    return !way.thin_may_span || thin_.seed(window, seeds);
  }

  static bool spans(const key_box<3>& box, const key_box<3>& window) {
    bool some = false;
    for (std::size_t axis = 0; axis < 3; ++axis) some |= spans(box, window, axis);
    return some;
  }

  void fields(field_visitor auto& visit) const { visit(sizes_, fat_, thin_, longest_thin_); }

 private:
  static constexpr double infinity = std::numeric_limits<double>::infinity();

  struct measured {
    double longest;
    double shortest;
    std::uint32_t number;

    void fields(field_visitor auto& visit) const { visit(longest, shortest, number); }

    [[nodiscard]] double aspect() const { return shortest > 0 ? longest / shortest : infinity; }
  };

  static bool spans(const key_box<3>& box, const key_box<3>& window, std::size_t axis) {
    return box.lo[axis] < window.lo[axis] && box.hi[axis] > window.hi[axis];
  }

  /// Measures every box that is not a point. A point spans nothing.
  [[nodiscard]] buffer<measured> measure(const numbered_objects<3>& objects) const {
    buffer<measured> boxes;
    boxes.reserve(objects.size());
    objects.for_each([&](std::uint32_t number) {
      const key_box<3>& box = objects.boxes[number];
      if (box.lo == box.hi) return;
      const auto side = [&](std::size_t on) { return ruler_->length(on, box.lo[on], box.hi[on]); };
      const auto [shortest, longest] = std::minmax({side(0), side(1), side(2)});
      boxes.push_back({longest, shortest, number});
    });
    return boxes;
  }

  /// The aspect ratio that divides fat boxes from thin ones: the power of two that minimises the
  /// number of corners to stab plus the number of thin boxes.
  static double best_aspect(std::span<const measured> boxes) {
    double best = 1;
    double least_cost = infinity;
    for (int doublings = 0;; ++doublings) {
      const auto aspect = static_cast<double>(1 << doublings);
      const double corners = (aspect + 1) * (aspect + 1) * (aspect + 1);
      if (corners >= least_cost) return best;
      const auto thin =
          std::ranges::count_if(boxes, [&](const measured& box) { return box.aspect() > aspect; });
      if (corners + static_cast<double>(thin) >= least_cost) continue;
      least_cost = corners + static_cast<double>(thin);
      best = aspect;
    }
  }

  /// Sorts `sizes_` by longest side, and keeps an entry only if its shortest side is less than that
  /// of every later one. A binary search then finds the least side among the boxes that are long
  /// enough to span a window.
  void keep_least_shortest() {
    const auto order = sorted_by(sizes_.size(), [&](std::size_t at) { return sizes_[at].longest; });
    buffer<measured> kept;
    for (std::size_t at = order.size(); at-- > 0;) {
      const measured& size = sizes_[order[at].index];
      if (kept.empty() || size.shortest < kept.back().shortest) kept.push_back(size);
    }
    sizes_ = kept;
    std::ranges::reverse(sizes_);
  }

  [[nodiscard]] double least_spanning_length(const key_box<3>& window,
                                             const key_box<3>& bounds) const {
    double least = infinity;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (!spans(bounds, window, axis)) continue;
      least = std::min(least, ruler().length(axis, window.lo[axis] - 1, window.hi[axis] + 1));
    }
    return least;
  }

  std::optional<key_ruler> ruler_;
  buffer<measured> sizes_;
  double longest_thin_ = -1;
  owned_search<typename Policy::template enclosure_search<3>> fat_;
  owned_search<typename Policy::template intersection_search<3>> thin_;
};

}  // namespace pairscope::detail
