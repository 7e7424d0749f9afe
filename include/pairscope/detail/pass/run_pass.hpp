#pragma once

// One call of `one_pass`, from start to finish. The objects are checked and given keys, and the
// column join finds their pairs.

#include <atomic>
#include <cstdint>
#include <span>

#include "pairscope/detail/join/column_join.hpp"
#include "pairscope/detail/pass/pass_client.hpp"
#include "pairscope/detail/pass/pass_objects.hpp"
#include "pairscope/detail/support/ieee_checks.hpp"
#include "pairscope/detail/support/validate.hpp"

namespace pairscope::detail {

/// Runs a call on this many objects in the standard mode, with its threads, memory limit and
/// progress.
inline void run_steps(const options& settings, std::size_t objects,
                      function_ref<void(const build_step&)> run) {
  require_tags(settings.tags, objects);
  build_state state(settings);
  const build_step whole(state);
  whole.report(0);
  in_standard_mode([&] {
    require_ieee_arithmetic();
    run(whole.part(0, 0.99));
  });
  whole.report(1);
}

template <object_list List>
void join_objects(const pass_source<List>& source, const options& settings, pair_sink& sink,
                  const build_step& step) {
  constexpr std::size_t dimension = List::dimension;
  const pass_objects<List> objects(source, settings, step.part(0, 0.2));
  if (!source.sets.may_pair()) return;
  join_input<dimension> input{objects.keys, objects.meaning, source.sets.second_start,
                              settings.tags, source.exclusions};
  if constexpr (ball_list<List>) input.sweep_balls = ball_sweep<dimension>::run;
  column_join<dimension> join(input, column_join<dimension>::plan_for(input), step.part(0.2, 1));

  const auto deliver = [&](std::span<const id_pair> pairs) {
    const metered_scope users_code(nullptr);
    return in_users_mode([&] { return sink.take(pairs); });
  };
  const pair_sink::consumer consume(deliver);
  pair_relay relay(join.tasks(), join.threads(), consume);
  std::atomic<std::uint64_t> found = 0;
  join.run([&](bool is_caller) {
    undo_guard on_failure([&] { relay.stop(); });
    pass_client<List> client(objects, sink, relay, is_caller);
    join.work(client, is_caller);
    found += client.found;
    if (is_caller && !sink.counts_only()) relay.deliver_rest();
    on_failure.dismiss();
  });
  if (sink.counts_only()) sink.work.pairs = found;
}

/// Sends each pair to the sink, on the calling thread. It is not inline, so that `extern template`
/// keeps all its code out of a translation unit.
template <object_list List>
void run_pass(const pass_source<List>& source, const options& settings, pair_sink& sink) {
  run_steps(settings, source.sets.objects(),
            [&](const build_step& whole) { join_objects(source, settings, sink, whole); });
}

}  // namespace pairscope::detail
