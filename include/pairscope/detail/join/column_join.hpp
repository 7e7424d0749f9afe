#pragma once

// The column join, from start to finish. A plan cuts space into columns, and each object is dealt
// to the columns that it meets. Threads then take the columns in turn. A column is swept; if it is
// crowded it first gets a plan of its own, or its client may thin it out. If the sweep gives up,
// `crowd_join` finishes it.

#include <algorithm>
#include <atomic>
#include <cstddef>

#include "pairscope/detail/join/column_sweep.hpp"
#include "pairscope/detail/join/columns.hpp"
#include "pairscope/detail/join/crowd_join.hpp"
#include "pairscope/detail/support/attempt.hpp"

namespace pairscope::detail {

/// A *task* is a run of columns. Its pairs and their order depend only on the input.
template <std::size_t D>
class column_join {
 public:
  static column_plan<D> plan_for(const join_input<D>& input) {
    return column_planner<D>::plan(input.keys.data(), {nullptr, input.keys.size()});
  }

  PAIRSCOPE_NOINLINE column_join(const join_input<D>& input, const column_plan<D>& plan,
                                 const build_step& step)
      : input_(input),
        columns_(input.keys.data(), {nullptr, input.keys.size()}, plan, step.part(0, 0.2)),
        step_(step.part(0.2, 1)) {
    constexpr std::size_t entries_per_task = 2048;
    for (std::size_t column = 0, entries = 0; column < columns_.size(); ++column) {
      entries += columns_[column].size();
      if (entries < entries_per_task && column + 1 < columns_.size()) continue;
      task_starts_.push_back(column + 1);
      entries = 0;
    }
  }

  [[nodiscard]] std::size_t tasks() const { return task_starts_.size() - 1; }
  [[nodiscard]] std::size_t threads() const {
    return std::min<std::size_t>(step_.threads(), tasks());
  }

  /// Calls `on_thread(is_caller)` on each of the step's threads. It must make a client, and pass
  /// that and `is_caller` to `work`.
  void run(function_ref<void(bool)> on_thread) const {
    step_.unmeasured().for_each(threads(), [&](std::size_t thread) { on_thread(thread == 0); });
  }

  /// Does tasks until none is left, or any thread's client has stopped or thrown.
  PAIRSCOPE_NOINLINE void work(join_client<D>& client, bool is_caller) {
    const undo_guard stop_others([&] { next_task_ = tasks(); });
    join_outlet<D> outlet(input_, client);
    column_sweep<D> sweep(outlet);
    for (std::size_t task = next_task_++; task < tasks() && client.begin(task);
         task = next_task_++) {
      for (std::size_t column = task_starts_[task]; column < task_starts_[task + 1]; ++column)
        join(columns_[column], columns_.plan.sweep_axis, sweep, outlet);
      if (outlet.stopped) return;
      client.end();
      if (is_caller) step_.report(static_cast<double>(task + 1) / static_cast<double>(tasks()));
    }
  }

 private:
  PAIRSCOPE_NOINLINE void join(member_span entries, std::size_t sweep_axis, column_sweep<D>& sweep,
                               join_outlet<D>& outlet, int plans_left = 3) const {
    if (entries.size() < 2 || outlet.stopped) return;
    join_steps += entries.size();
    sweep.load(entries, sweep_axis);
    constexpr double copy_cost = column_plan<D>::copy_cost;
    const auto candidates = static_cast<double>(entries.size() > 256 ? sweep.candidates_each() : 0);
    // The sweep of balls has wider steps.
    const double many = (input_.meaning == key_meaning::round ? 8 : 3) * copy_cost;
    if (candidates > std::min(many, 0.4 * static_cast<double>(entries.size()))) {
      const entry_range range{entries.data(), entries.size()};
      const column_plan<D> plan = column_planner<D>::plan(input_.keys.data(), range);
      if (plans_left > 0 && plan.cost < 0.75 * candidates * static_cast<double>(entries.size())) {
        const columns<D> narrower(input_.keys.data(), range, plan, {});
        for (std::size_t column = 0; column < narrower.size(); ++column)
          join(narrower[column], plan.sweep_axis, sweep, outlet, plans_left - 1);
        return;
      }
      if (plan.pairs > 64 * static_cast<double>(entries.size())) {
        buffer<column_entry> rest(entries.data(), entries.data() + entries.size());
        outlet.client.thin_out(rest, outlet);
        if (rest.size() < 2) return;
        if (rest.size() < entries.size()) sweep.load(rest, sweep_axis);
      }
    }
    if (const buffer<column_entry> rest = sweep.run(); !rest.empty())
      crowd_join<D>::run(rest, outlet);
  }

  const join_input<D> input_;
  const columns<D> columns_;
  const build_step step_;
  buffer<std::size_t> task_starts_{0};
  std::atomic<std::size_t> next_task_ = 0;
};

}  // namespace pairscope::detail
