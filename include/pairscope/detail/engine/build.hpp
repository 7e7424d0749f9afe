#pragma once

#include <memory>
#include <stdexcept>
#include <utility>

#include "pairscope/detail/engine/pipeline.hpp"

// A whole build, of any engine.

namespace pairscope::detail {

template <object_store Store, seed_finder Finder>
auto pipeline<Store, Finder>::build(const options& settings, reader read)
    -> std::shared_ptr<const pipeline> {
  if (!is_finite(settings.clearance) || ordinal(settings.clearance) < 0) {
    fail(std::invalid_argument("pairscope: the clearance must be finite and not negative"));
  }
  build_state state(settings);
  const build_step whole(state);
  whole.report(0);
  input<list> given = read();
  std::shared_ptr<const pipeline> built;
  in_standard_mode([&] {
    require_ieee_arithmetic();
    built.reset(new pipeline(std::move(given), settings, whole.part(0.02, 0.99)));
  });
  whole.report(1);
  return built;
}

template <object_store Store, seed_finder Finder>
pipeline<Store, Finder>::pipeline(input<list> given, const options& settings,
                                  const build_step& step) {
  const bool cached = caches_pairs && settings.cache_bytes_per_object > 0;

  // Objects get keys, and numbers in spatial order.
  auto [objects, steering] = store_.take(std::move(given), settings, cached, step.part(0, 0.2));

  // The cache takes the pairs that fit its budget, and leaves the dense core.
  if constexpr (caches_pairs) {
    if (cached) cache_.fill(store_, objects, std::move(steering), settings, step.part(0.2, 0.6));
  }
  if (!objects.may_pair()) return;

  // The core gets the paper's witnesses, or unions.
  const build_step rest = step.part(cached ? 0.6 : 0.2, 1);
  store_.key_exactly(objects, rest.part(0, 0.05));
  core_.index(std::move(objects), store_.geometry(), rest.part(0.05, 0.2));
  if (!core_.empty()) finder_.index(core_, store_.geometry(), settings, rest.part(0.2, 1));
}

}  // namespace pairscope::detail
