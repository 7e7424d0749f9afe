#pragma once

#include <concepts>
#include <memory>
#include <utility>

#include "pairscope/detail/objects/object_store.hpp"
#include "pairscope/detail/objects/pair_rules.hpp"
#include "pairscope/detail/support/build_step.hpp"
#include "pairscope/detail/support/ieee_checks.hpp"
#include "pairscope/detail/support/validate.hpp"

namespace pairscope::detail {

/// What surrounds every build: the checks on the options, the meter, the arithmetic mode and the
/// ends of the progress bar. `make(input, step)` returns a `Backend` from `new`.
template <std::destructible Backend, object_list List, std::invocable<input<List>, build_step> Make>
std::shared_ptr<const Backend> run_build(const options& settings, function_ref<input<List>()> read,
                                         const Make& make) {
  require_clearance(settings);
  build_state state(settings);
  const build_step whole(state);
  whole.report(0);
  input<List> given = read();
  require_tags(settings.tags, given.sets.objects());

  std::shared_ptr<const Backend> built;
  in_standard_mode([&] {
    require_ieee_arithmetic();
    built.reset(make(std::move(given), whole.part(0.02, 0.99)));
  });
  whole.report(1);
  return built;
}

}  // namespace pairscope::detail
