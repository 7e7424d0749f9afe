#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/geometry/key_space.hpp"
#include "pairscope/geometry/shapes/real.hpp"
#include "pairscope/geometry/shapes/shape_set.hpp"
#include "pairscope/options.hpp"
#include "pairscope/report/cache/pair_cache.hpp"
#include "pairscope/report/cache/rough_scale.hpp"
#include "pairscope/report/pair_sink.hpp"
#include "pairscope/report/shapes/seed_join.hpp"
#include "pairscope/report/shapes/window_test.hpp"
#include "pairscope/seeds/objects.hpp"
#include "pairscope/seeds/shapes/shape_bounds.hpp"
#include "pairscope/support/arithmetic_mode.hpp"
#include "pairscope/support/buffer.hpp"
#include "pairscope/support/build_step.hpp"

namespace pairscope::detail {

/// The pair cache of `shape_index`. The shapes have the last word on every pair, so rough keys do
/// for all else, and bounds are sorted into exact ones only where rough ones are too coarse.
template <shape_set Shapes>
class shape_cache {
 public:
  /// Returns the ids of the dense core, in rising order.
  buffer<std::uint32_t> fill(const shape_rules<Shapes>& rules, const shape_bounds& all,
                             const options& settings, const build_step& step) {
    buffer<key_box<2>> keys;
    rough_ = rough_scale<2>::fit<double>(all.boxes, {}, 0, step.unmeasured());
    if (rough_) {
      keys = rough_->of_objects<double>(all.boxes, step.unmeasured());
    } else {
      keys.resize(all.boxes.size());
      space_ = key_space<double, 2>(all.boxes, 0, keys, step.part(0, 0.1));
    }
    const numbered_objects<2> objects = all.numbered(keys, step.part(0.1, 0.2));
    keys = {};

    const auto meet = [&](std::span<id_pair> numbers) {
      for (const id_pair pair : numbers) rules.shapes.prefetch(objects.ids[pair.second]);
      return keep_passing(numbers, [&](id_pair pair) {
        return rules.shapes.meet(objects.ids[pair.first], objects.ids[pair.second], rules.touching);
      });
    };
    const auto finish = [&](leaf_draft<2>& leaf) {
      for (id_pair& pair : leaf.pairs) {
        pair = rules.pair_of(objects.ids[pair.first], objects.ids[pair.second]);
      }
      if constexpr (measuring_set<Shapes>) {
        if (Shapes::measures_quickly || leaf.among_many) measure(rules, leaf);
      }
    };
    const pair_filter test(meet);
    const numbered_objects<2> core =
        pairs_.fill(objects, objects.boxes, &test, finish, settings, step.part(0.2, 1));

    buffer<std::uint32_t> ids;
    for (std::size_t colour = 0; colour < core.colour_count; ++colour) {
      core.for_each(colour, [&](std::uint32_t number) { ids.push_back(core.ids[number]); });
    }
    std::ranges::sort(ids);
    return ids;
  }

  /// Returns false if the sink stopped it.
  template <wide_coordinate T>
  PAIRSCOPE_INLINE bool report(const shape_rules<Shapes>& rules, const aabb<T, 2>& window,
                               pair_sink& sink) const {
    if (pairs_.empty()) return true;
    const auto in_window = [&](std::span<id_pair> pairs) {
      if (!has_finite_point(window)) return std::size_t{0};
      return in_standard_mode([&] {
        return keep_meeting_in(rules.shapes, real_box(window), rules.touching, pairs,
                               [&](id_pair pair) { return rules.places_of(pair); });
      });
    };
    return pairs_.report(
        keys_of(window), in_window, [](std::size_t /*rim*/) { return false; }, sink);
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(space_, pairs_); }

 private:
  template <wide_coordinate T>
  [[nodiscard]] PAIRSCOPE_INLINE key_box<2> keys_of(const aabb<T, 2>& box) const {
    return rough_ ? rough_->of_window(box) : space_.keys_of(box);
  }

  void measure(const shape_rules<Shapes>& rules, leaf_draft<2>& leaf) const {
    for (const id_pair pair : leaf.pairs) {
      rules.shapes.prefetch(pair.first);
      rules.shapes.prefetch(rules.places_of(pair).second);
    }
    for (std::size_t lane = 0; lane < leaf.pairs.size(); ++lane) {
      const id_pair places = rules.places_of(leaf.pairs[lane]);
      const auto bounds = rules.shapes.overlap_bounds(places.first, places.second);
      if (!bounds) continue;
      leaf.boxes[lane] = overlap(leaf.boxes[lane], keys_of(bounds->outer));
      leaf.inner[lane] = keys_of(bounds->inner);
      leaf.measured |= std::uint64_t{1} << lane;
    }
  }

  std::optional<rough_scale<2>> rough_;
  key_space<double, 2> space_;  // if there is no rough scale
  pair_cache<2, overlap_box::bounding> pairs_;
};

}  // namespace pairscope::detail
