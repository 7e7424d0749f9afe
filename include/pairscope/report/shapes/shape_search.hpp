#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

#include "pairscope/geometry/key_space.hpp"
#include "pairscope/geometry/rough_scale.hpp"
#include "pairscope/geometry/shapes/real.hpp"
#include "pairscope/geometry/shapes/shape_set.hpp"
#include "pairscope/options.hpp"
#include "pairscope/policy.hpp"
#include "pairscope/report/pair_cache.hpp"
#include "pairscope/report/pair_sink.hpp"
#include "pairscope/report/peeling.hpp"
#include "pairscope/report/shapes/seed_join.hpp"
#include "pairscope/seeds/shapes/packed_seeds.hpp"
#include "pairscope/seeds/shapes/shape_classes.hpp"
#include "pairscope/seeds/shapes/union_seeds.hpp"
#include "pairscope/support/buffer.hpp"
#include "pairscope/support/build_step.hpp"
#include "pairscope/support/groups.hpp"

namespace pairscope::detail {

/// The inside of `shape_index`: the pair cache, and the seed set over what that leaves.
template <shape_set Shapes, search_policy Policy>
class shape_search {
 public:
  static constexpr std::size_t dimension = 2;

  shape_search(buffer<Shapes> lists, const options& settings, const build_step& step)
      : rules_{std::move(lists.front()), settings.touching} {
    const std::size_t first_size = size();
    if (lists.size() == 2) {
      rules_.second_base = static_cast<std::uint32_t>(first_size);
      rules_.shapes.append(lists.back());
      lists.back() = Shapes();
    }
    rules_.shapes.finish(settings.clearance);

    const bool caches = Policy::caches_pairs && settings.cache_bytes_per_object > 0;
    numbered_objects<2> objects = numbered(lists.size(), first_size, caches, step.part(0, 0.1));
    double used = 0.1;
    if constexpr (Policy::caches_pairs) {
      if (caches) {
        used = 0.5;
        objects = fill_cache(objects, settings, step.part(0.1, used));
      }
    }
    classes_ = shape_classes::among<typename Policy::template intersection_search<2>>(
        std::exchange(objects, {}), rules_.shapes, rules_.touching, step.part(used, used + 0.1));
    if (classes_.size() == 0) return;
    with_outlines(rules_.shapes, classes_, first_numbers(classes_.size()), classes_.split(), true,
                  [&](const outline_source& source) {
                    seeds_ = seed_finder(source, classes_, step.part(used + 0.1, 1));
                  });
  }

  template <wide_coordinate T>
  void search(const aabb<T, 2>& window, pair_sink& sink) const {
    if constexpr (Policy::caches_pairs) {
      std::optional<real_box> exact;
      const auto in_window = [&](const id_pair* pairs, std::uint64_t lanes) {
        return meeting_in(exact ? *exact : exact.emplace(window), pairs, lanes);
      };
      if (!has_finite_point(window) ||
          !cache_.report(rough_ ? rough_->of_window(window) : space_.keys_of(window), in_window,
                         sink)) {
        return;
      }
    }
    if (classes_.size() == 0 || !has_finite_point(window)) return;
    search_core({real_box(window), space_.keys_of(window), space_}, sink);
  }

  [[nodiscard]] std::size_t size() const { return rules_.shapes.size(); }

  [[nodiscard]] std::size_t memory_usage() const {
    return heap_bytes(rules_.shapes, space_, cache_, classes_, seeds_);
  }

 private:
  using cache = pair_cache<2, overlap_box::bounding>;
  using seed_finder =
      std::conditional_t<Policy::caches_pairs, packed_seeds<Policy>, union_seeds<Policy>>;

  template <wide_coordinate T>
  static bool has_finite_point(const aabb<T, 2>& window) {
    using limits = std::numeric_limits<T>;
    return meets(window, {{limits::lowest(), limits::lowest()}, {limits::max(), limits::max()}});
  }

  /// The chosen lanes whose pair meets in the window.
  std::uint64_t meeting_in(const real_box& window, const id_pair* pairs,
                           std::uint64_t lanes) const {
    for (std::uint64_t ahead = lanes; ahead != 0;) {
      const id_pair pair = pairs[pop_lane(ahead)];
      rules_.shapes.prefetch(pair.first);
      rules_.shapes.prefetch(pair.second + rules_.second_base);
    }
    std::uint64_t passed = 0;
    while (lanes != 0) {
      const std::size_t lane = pop_lane(lanes);
      const bool meet = rules_.shapes.meet_in(
          pairs[lane].first, pairs[lane].second + rules_.second_base, window, rules_.touching);
      passed |= static_cast<std::uint64_t>(meet) << lane;
    }
    return passed;
  }

  void search_core(const shape_window& window, pair_sink& sink) const {
    const join_limits limits{Policy::caches_pairs ? join_limits::most_few : lane_count};
    seed_join<Shapes>(rules_, classes_, window, sink, limits)
        .report(seeds_.find(window, classes_, sink.work.nodes_visited));
  }

  /// The shapes that are not empty, with their ids over both sets.
  numbered_objects<2> numbered(std::size_t sets, std::size_t first_size, bool caches,
                               const build_step& step) {
    buffer<bounding_box> bounds;
    buffer<std::uint32_t> ids;
    bounds.reserve(size());
    ids.reserve(size());
    for (std::uint32_t id = 0; id < size(); ++id) {
      const bounding_box box = rules_.shapes.bounds(id);
      if (is_empty(box)) continue;
      bounds.push_back(box);
      ids.push_back(id);
    }
    buffer<key_box<2>> keys(bounds.size());
    space_ = key_space<double, 2>(bounds, 0, keys, step.part(0, 0.6));
    if (caches) rough_ = rough_scale<2>::fit<double>(bounds, keys, 0, step.unmeasured());

    const std::size_t split = count_before(ids, [&](std::uint32_t id) { return id < first_size; });
    numbered_objects<2> objects;
    for (std::size_t set = 0; set < sets; ++set) {
      const build_step share = step.part(0.6, 1).share(set, sets);
      const std::size_t first = set * split;
      const auto order = spatial_order<2>(
          set == 0 ? split : ids.size() - split, lane_count,
          [&](std::size_t at) { return keys[first + at]; }, share);
      const std::size_t start = objects.add_colour(order.size());
      share.unmeasured().for_each_item(order.size(), [&](std::size_t at) {
        objects.boxes[start + at] = keys[first + order[at]];
        objects.ids[start + at] = ids[first + order[at]];
      });
    }
    return objects;
  }

  /// Returns the dense core.
  numbered_objects<2> fill_cache(const numbered_objects<2>& objects, const options& settings,
                                 const build_step& step) {
    const auto meet = [&](id_pair numbers) {
      return rules_.shapes.meet(objects.ids[numbers.first], objects.ids[numbers.second],
                                rules_.touching);
    };
    const peeling<2>::pair_test test(meet);
    peeling<2> peeled(objects, cache::budget(size(), settings, step), step.part(0, 0.7), &test);
    buffer<key_box<2>> steering(rough_ ? objects.boxes.size() : 0);
    for (std::size_t colour = 0; rough_ && colour < objects.colour_count; ++colour) {
      step.unmeasured().for_each_item(objects.sizes[colour], [&](std::size_t at) {
        const std::size_t number = objects.first(colour) + at;
        steering[number] = rough_->of_window(rules_.shapes.bounds(objects.ids[number]));
      });
    }
    const auto rename = [&](std::span<id_pair> run) {
      for (id_pair& pair : run)
        pair = rules_.pair_of(objects.ids[pair.first], objects.ids[pair.second]);
    };
    cache_ = cache(peeled.take_pairs(step.part(0.7, 0.75)), rough_ ? steering : objects.boxes,
                   rename, settings, step.part(0.75, 1));
    return peeled.core();
  }

  shape_rules<Shapes> rules_;
  key_space<double, 2> space_;
  std::optional<rough_scale<2>> rough_;
  cache cache_;
  shape_classes classes_;
  seed_finder seeds_;
};

}  // namespace pairscope::detail
