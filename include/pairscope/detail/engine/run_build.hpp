#pragma once

// The steps that the builds of static and editable indexes share.

#include <concepts>
#include <memory>
#include <utility>

#include "pairscope/detail/objects/object_store.hpp"
#include "pairscope/detail/objects/pair_rules.hpp"
#include "pairscope/detail/support/build_step.hpp"
#include "pairscope/detail/support/ieee_checks.hpp"
#include "pairscope/detail/support/validate.hpp"

namespace pairscope::detail {

/// Checks the options, installs the memory meter, reads the objects, and calls `make(input, step)`
/// in the standard mode. `make` returns a `Backend` from `new`. The first and the last report of
/// progress are made here.
template <std::destructible Backend, object_list List, std::invocable<input<List>, build_step> Make>
std::shared_ptr<const Backend> run_build(const options& settings, function_ref<input<List>()> read,
                                         const Make& make) {
  require_clearance(settings);
  build_state state(settings);
  const build_step whole(state);
  whole.report(0);
  input<List> given = read();
  require_tags(settings.tags, given.sets.objects());
  if (!settings.clearances.empty()) give_clearances(given.list, settings.clearances, given.sets);

  std::shared_ptr<const Backend> built;
  in_standard_mode([&] {
    require_ieee_arithmetic();
    built.reset(make(std::move(given), whole.part(0.02, 0.99)));
  });
  whole.report(1);
  return built;
}

}  // namespace pairscope::detail
