#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/geometry/key_space.hpp"
#include "pairscope/options.hpp"
#include "pairscope/report/cache/crowd.hpp"
#include "pairscope/report/cache/pair_cache.hpp"
#include "pairscope/report/pair_sink.hpp"
#include "pairscope/report/seed_search.hpp"
#include "pairscope/seeds/objects.hpp"
#include "pairscope/support/buffer.hpp"
#include "pairscope/support/build_step.hpp"

namespace pairscope::detail {

/// An axis-aligned engine in key space: the pair cache, and the seed set for the pairs not in it.
template <seed_finder Finder>
class key_search {
  static constexpr std::size_t dimension = Finder::dimension;
  using box = key_box<dimension>;

 public:
  using position_of = typename seed_search<Finder>::position_of;

  key_search() = default;

  /// `boxes` holds one set or two, end to end, of the given sizes. `steering` holds the same boxes
  /// in the keys for the cache; if it is empty, the exact ones serve.
  key_search(buffer<box> boxes, [[maybe_unused]] buffer<box>&& steering,
             std::span<const std::size_t> sizes, position_of position, const options& settings,
             const build_step& step)
      : boxes_(std::move(boxes)),
        second_start_(sizes.size() == 2 ? sizes[0] : 0),
        two_sets_(sizes.size() == 2) {
    numbered_objects<dimension> objects;
    for (std::size_t colour = 0; colour < sizes.size(); ++colour) {
      add_colour(std::span(boxes_).subspan(colour * second_start_, sizes[colour]), settings,
                 objects, step.part(0, 0.1).share(colour, sizes.size()));
    }
    build_step rest = step.part(0.1, 1);
    if constexpr (Finder::policy_type::caches_pairs) {
      if (settings.cache_bytes_per_object > 0) {
        objects = fill_cache(objects, std::move(steering), settings, rest.part(0, 0.5));
        rest = rest.part(0.5, 1);
      }
    }
    core_ = {std::move(objects), position, settings, rest};
  }

  /// `steering` is the window in the cache's keys. Its exact keys are asked for only when needed.
  template <std::invocable Exact>
  PAIRSCOPE_INLINE void report(const box& steering, const Exact& exact, position_of position,
                               pair_sink& sink) const {
    if constexpr (Finder::policy_type::caches_pairs) {
      const auto in_window = [&](std::span<id_pair> pairs) { return keep_in(exact(), pairs); };
      const auto compare_few = [&](std::size_t rim_leaves) {
        return !crowd_.empty() && crowd_.report_if_few(exact(), rim_leaves, sink);
      };
      if (!cache_.report(steering, in_window, compare_few, sink)) return;
    }
    if (!core_.empty()) core_.report(exact(), position, sink);
  }

  /// The pairs whose overlap has its lowest corner in `owned`, which is inverted if empty.
  void report_owned(const box& steering, const box& owned, position_of position,
                    pair_sink& sink) const {
    if (!meets(owned, owned)) return;
    pair_batch kept(sink);
    bool stopped = false;
    const auto keep_owned = [&](std::span<const id_pair> run) {
      stopped = !std::ranges::all_of(run, [&](id_pair pair) {
        return !meets(point_box(overlap_of(pair).lo), owned) || kept.add(pair);
      });
      return !stopped;
    };
    const pair_sink::consumer filter(keep_owned);
    pair_sink meeting(filter);
    report(steering, [&] { return owned; }, position, meeting);
    if (!stopped) static_cast<void>(kept.flush());
  }

  [[nodiscard]] const Finder& finder() const { return core_.finder(); }
  [[nodiscard]] std::size_t size() const { return boxes_.size(); }
  [[nodiscard]] std::size_t memory_usage() const {
    return heap_bytes(boxes_, cache_, crowd_, core_);
  }

 private:
  [[nodiscard]] box overlap_of(id_pair pair) const {
    return overlap(boxes_[pair.first], boxes_[second_start_ + pair.second]);
  }

  [[nodiscard]] PAIRSCOPE_NOINLINE std::size_t keep_in(const box& window,
                                                       std::span<id_pair> pairs) const {
    return keep_passing(pairs, [&](id_pair pair) { return meets(overlap_of(pair), window); });
  }

  /// Numbers one set in spatial order. Without `touching`, boxes first shrink to their interiors.
  static void add_colour(std::span<box> boxes, const options& settings,
                         numbered_objects<dimension>& objects, const build_step& step) {
    if (settings.touching) return objects.add_in_spatial_order(boxes, {}, step);
    const bool are_segments = Finder::holds_segments && settings.clearance == 0;
    buffer<box> solid;
    buffer<std::uint32_t> ids;
    solid.reserve(boxes.size());
    ids.reserve(boxes.size());
    for (std::uint32_t id = 0; id < boxes.size(); ++id) {
      if (!shrink_to_interior(boxes[id], are_segments)) continue;
      solid.push_back(boxes[id]);
      ids.push_back(id);
    }
    objects.add_in_spatial_order(solid, ids, step);
  }

  /// Returns the dense core.
  numbered_objects<dimension> fill_cache(const numbered_objects<dimension>& objects,
                                         buffer<box> steering, const options& settings,
                                         const build_step& step) {
    steering = objects.in_order(steering, second_start_, step.unmeasured());
    const pair_order order = two_sets_ ? pair_order::own_first : pair_order::ascending;
    const auto rename = [&](leaf_draft<dimension>& leaf) {
      for (id_pair& pair : leaf.pairs) {
        pair = ordered_pair(objects.ids[pair.first], objects.ids[pair.second], order);
      }
    };
    numbered_objects<dimension> core = cache_.fill(
        objects, steering.empty() ? objects.boxes : steering, nullptr, rename, settings, step);
    if (crowd<dimension>::pays(objects.size(), cache_.memory_usage())) {
      crowd_ = {objects, step.unmeasured()};
    }
    return core;
  }

  buffer<box> boxes_;  // by id, for verdicts on the window's rim
  std::size_t second_start_ = 0;
  bool two_sets_ = false;
  pair_cache<dimension, overlap_box::exact> cache_;
  crowd<dimension> crowd_;
  seed_search<Finder> core_;
};

}  // namespace pairscope::detail
