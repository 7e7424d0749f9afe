#pragma once

#include <memory>
#include <stdexcept>
#include <utility>

#include "pairscope/detail/engine/pipeline.hpp"
#include "pairscope/detail/engine/run_build.hpp"
#include "pairscope/policy.hpp"

// A whole build, of any engine.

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
  const bool cached = caches_pairs && settings.cache_bytes_per_object > 0;

  // Objects get keys, and numbers in spatial order.
  auto keyed = store_.take(std::move(given), settings, cached, step.part(0, 0.2));
  numbered_objects<dimension>& objects = keyed.numbered;

  // The cache takes the wanted pairs that fit its budget, and leaves the dense core.
  if constexpr (caches_pairs) {
    if (cached)
      cache_.fill(store_, objects, std::exchange(keyed.steering, {}), settings,
                  step.part(0.2, 0.6));
  }
  if (!objects.may_pair()) return;
  joins_directly_ = std::same_as<policy_type, policy::packed> && !cached && settings.direct_joins;

  // The core is one part, or as many as its tags need.
  const build_step rest = step.part(cached ? 0.6 : 0.2, 1);
  store_.key_exactly(objects, rest.part(0, 0.05));
  rules_.fit(objects, store_.sets(), settings);
  if (!rules_.has_tags()) {
    add_part({}, std::move(objects), settings, rest.part(0.05, 1));
    return;
  }
  using box_search = typename policy_type::template intersection_search<dimension>;
  rules_.for_each<dimension, box_search>(
      objects, rest.part(0.05, 1),
      [&](part_name name, numbered_objects<dimension>&& part, const build_step& share) {
        add_part(name, std::move(part), settings, share);
      });
  if (parts_.empty()) rules_ = {};
}

/// A part gets the paper's witnesses, or unions.
template <object_store Store, seed_finder Finder>
void pipeline<Store, Finder>::add_part(part_name name, numbered_objects<dimension>&& objects,
                                       const options& settings, const build_step& step) {
  if (!objects.may_pair()) return;
  parts_.resize(parts_.size() + 1);
  core_part& part = parts_.back();
  part.name = name;
  part.objects.index(std::move(objects), store_.geometry(), step.part(0, 0.15));
  if (part.objects.empty()) return parts_.pop_back();
  part.finder.index(part.objects, store_.geometry(), settings, step.part(0.15, 1));
}

}  // namespace pairscope::detail
