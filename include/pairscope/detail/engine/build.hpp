#pragma once

// The build of a static index of any engine, from start to finish. The objects get keys,
// the pair cache stores the pairs that fit its budget, and the dense core indexes the objects that
// are left.

#include <memory>
#include <stdexcept>
#include <utility>

#include "pairscope/detail/engine/pipeline.hpp"
#include "pairscope/detail/engine/run_build.hpp"
#include "pairscope/policy.hpp"

namespace pairscope::detail {

template <object_store Store, seed_finder Finder>
auto pipeline<Store, Finder>::build(const options& settings, reader read)
    -> std::shared_ptr<const pipeline> {
  return run_build<pipeline>(settings, read, [&](input<list> given, const build_step& step) {
    return new pipeline(std::move(given), settings, step);
  });
}

template <object_store Store, seed_finder Finder>
pipeline<Store, Finder>::pipeline(input<list> given, const options& settings,
                                  const build_step& step)
    : pipeline(settings) {
  if (!settings.tags.empty()) tags_ = tag_list::of(settings.tags);
  given.list.clearances.settle(given.sets.objects());
  const bool wants_cache = caches_pairs && settings.cache_bytes_per_object > 0;
  auto keyed = store_.take(std::move(given), settings, wants_cache, step.part(0, 0.1));
  const bool cached = wants_cache && keyed.suits_cache;

  // The cache stores all pairs but those of two dense objects. With no cache, every object is
  // dense.
  buffer<std::uint8_t> is_dense;
  if constexpr (caches_pairs) {
    if (cached) is_dense = cache_.fill(store_, keyed, settings, step.part(0.1, 0.55));
    if (cached && is_dense.empty()) return;
  }
  auto objects = numbered_objects<dimension>::in_spatial_order(
      keyed.keys, store_.sets(), is_dense, cached ? step.part(0.55, 0.6) : step.part(0.1, 0.2));
  keyed = {};
  if (!objects.may_pair()) return;

  const build_step rest = step.part(cached ? 0.6 : 0.2, 1);
  if (store_.objects().clearances.vary()) {
    parts_.index(store_, objects, settings, rest);
    return;
  }

  // The dense core gets exact keys and seed finders. Direct joins are off beside a cache, because
  // few windows then meet only a few of the core's objects.
  const bool joins_directly =
      std::same_as<policy_type, policy::packed> && !cached && settings.direct_joins;
  store_.key_exactly(objects, rest.part(0, 0.05));
  dense_.index(std::move(objects), store_.sets(), store_.geometry(), settings, joins_directly,
               rest.part(0.05, 1));
}

/// Without tags the whole core is one part. With tags, `core_parts` cuts it into several.
template <seed_finder Finder, std::destructible Geometry, std::size_t D>
void dense_core<Finder, Geometry, D>::index(numbered_objects<D>&& objects, const input_sets& sets,
                                            const Geometry& geometry, const options& settings,
                                            bool joins_directly, const build_step& step) {
  joins_directly_ = joins_directly;
  rules_.fit(objects, sets, settings);
  if (!rules_.has_tags()) return add_part({}, std::move(objects), geometry, settings, step);
  using box_search = typename Finder::policy_type::template intersection_search<D>;
  rules_.for_each<D, box_search>(
      objects, step, [&](part_name name, numbered_objects<D>&& some, const build_step& share) {
        add_part(name, std::move(some), geometry, settings, share);
      });
  if (parts_.empty()) rules_ = {};
}

/// A part gets search trees over its objects, and then the paper's witnesses or unions.
template <seed_finder Finder, std::destructible Geometry, std::size_t D>
void dense_core<Finder, Geometry, D>::add_part(part_name name, numbered_objects<D>&& objects,
                                               const Geometry& geometry, const options& settings,
                                               const build_step& step) {
  if (!objects.may_pair()) return;
  parts_.resize(parts_.size() + 1);
  part& added = parts_.back();
  added.name = name;
  added.objects.index(std::move(objects), geometry, step.part(0, 0.15));
  if (added.objects.empty()) return parts_.pop_back();
  added.finder.index(added.objects, geometry, settings, step.part(0.15, 1));
}

}  // namespace pairscope::detail
