#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

#include "pairscope/geometry/key_space.hpp"
#include "pairscope/geometry/shapes/real.hpp"
#include "pairscope/geometry/shapes/shape_set.hpp"
#include "pairscope/options.hpp"
#include "pairscope/policy.hpp"
#include "pairscope/report/pair_sink.hpp"
#include "pairscope/report/shapes/seed_join.hpp"
#include "pairscope/report/shapes/shape_cache.hpp"
#include "pairscope/seeds/shapes/packed_seeds.hpp"
#include "pairscope/seeds/shapes/shape_bounds.hpp"
#include "pairscope/seeds/shapes/shape_classes.hpp"
#include "pairscope/seeds/shapes/union_seeds.hpp"
#include "pairscope/support/arithmetic_mode.hpp"
#include "pairscope/support/buffer.hpp"
#include "pairscope/support/build_step.hpp"
#include "pairscope/support/groups.hpp"

namespace pairscope::detail {

/// The inside of `shape_index`: the pair cache, and the seed set over what that leaves.
template <shape_set Shapes, search_policy Policy>
class shape_search {
 public:
  static constexpr std::size_t dimension = 2;
  using list = Shapes;

  shape_search(buffer<Shapes> lists, const options& settings, const build_step& step)
      : rules_{std::move(lists.front()), settings.touching} {
    buffer<std::size_t> sizes{size()};
    if (lists.size() == 2) {
      sizes.push_back(lists.back().size());
      rules_.second_base = static_cast<std::uint32_t>(size());
      rules_.shapes.append(lists.back());
      lists.back() = Shapes();
    }
    rules_.shapes.finish(settings.clearance);

    shape_bounds rest(rules_.shapes, first_numbers(size()), sizes, step.unmeasured());
    double used = 0;
    if constexpr (Policy::caches_pairs) {
      if (settings.cache_bytes_per_object > 0) {
        used = 0.5;
        rest = {rules_.shapes, cache_.fill(rules_, rest, settings, step.part(0, used)), sizes,
                step.unmeasured()};
      }
    }
    if (!rest.ids.empty()) index_core(std::move(rest), step.part(used, 1));
  }

  template <wide_coordinate T>
  PAIRSCOPE_INLINE void search(const aabb<T, 2>& window, pair_sink& sink) const {
    if constexpr (Policy::caches_pairs) {
      if (!cache_.report(rules_, window, sink)) return;
    }
    if (classes_.size() == 0 || !has_finite_point(window)) return;
    search_core({real_box(window), space_.keys_of(window), space_}, sink);
  }

  [[nodiscard]] std::size_t size() const { return rules_.shapes.size(); }

  [[nodiscard]] std::size_t memory_usage() const {
    return heap_bytes(rules_.shapes, space_, cache_, classes_, seeds_);
  }

 private:
  using seed_finder =
      std::conditional_t<Policy::caches_pairs, packed_seeds<Policy>, union_seeds<Policy>>;

  void index_core(shape_bounds core, const build_step& step) {
    buffer<key_box<2>> keys(core.boxes.size());
    space_ = key_space<double, 2>(core.boxes, 0, keys, step.part(0, 0.06));
    core.boxes = {};
    classes_ = shape_classes::among<typename Policy::template intersection_search<2>>(
        core.numbered(keys, step.part(0.06, 0.1)), rules_.shapes, rules_.touching,
        step.part(0.1, 0.2));
    keys = {};
    if (classes_.size() == 0) return;
    with_outlines(rules_.shapes, classes_, first_numbers(classes_.size()), classes_.split(), true,
                  [&](const outline_source& source) {
                    seeds_ = seed_finder(source, classes_, step.part(0.2, 1));
                  });
  }

  PAIRSCOPE_NOINLINE void search_core(const shape_window& window, pair_sink& sink) const {
    const join_limits limits{Policy::caches_pairs ? join_limits::most_few : lane_count};
    seed_join<Shapes>(rules_, classes_, window, sink, limits).report(in_standard_mode([&] {
      return seeds_.find(window, classes_, sink.work.nodes_visited);
    }));
  }

  shape_rules<Shapes> rules_;
  shape_cache<Shapes> cache_;
  key_space<double, 2> space_;  // of the core
  shape_classes classes_;
  seed_finder seeds_;
};

}  // namespace pairscope::detail
