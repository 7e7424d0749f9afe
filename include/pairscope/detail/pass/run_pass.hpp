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

/// Sends each pair to the sink, on the calling thread. It is not inline, so that `extern template`
/// keeps all its code out of a translation unit.
template <object_list List>
void run_pass(const pass_source<List>& source, const options& settings, pair_sink& sink) {
  constexpr std::size_t dimension = List::dimension;
  const input_sets& sets = source.sets;
  require_tags(settings.tags, sets.objects());
  build_state state(settings);
  const build_step whole(state);
  whole.report(0);
  in_standard_mode([&] {
    require_ieee_arithmetic();
    const pass_objects<List> objects(source, settings, whole.part(0, 0.2));
    if (!sets.may_pair()) return;
    join_input<dimension> input{objects.keys, objects.meaning, sets.second_start, settings.tags};
    if constexpr (ball_list<List>) input.write_balls = write_hits<dimension, key_meaning::round>;
    column_join<dimension> join(input, column_join<dimension>::plan_for(input),
                                whole.part(0.2, 0.99));

    const auto deliver = [&](std::span<const id_pair> pairs) {
      const metered_scope users_code(nullptr);
      return in_users_mode([&] { return sink.take(pairs); });
    };
    const pair_sink::consumer consume(deliver);
    pair_relay relay(join.tasks(), join.threads(), consume);
    std::atomic<std::uint64_t> found = 0;
    join.run([&](bool is_caller) {
      undo_guard on_failure([&] { relay.stop(); });
      pass_client<List> client(objects, sets, settings.keep, sink.wanted(), relay, is_caller);
      join.work(client, is_caller);
      found += client.found;
      if (is_caller && !sink.counts_only()) relay.deliver_rest();
      on_failure.dismiss();
    });
    if (sink.counts_only()) sink.work.pairs = found;
  });
  whole.report(1);
}

}  // namespace pairscope::detail
