#pragma once

// The context that is passed down through a build. A `build_step` gives each stage parallel loops,
// its share of the progress bar, and the memory that is left.

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <type_traits>

#include "pairscope/detail/support/parallel.hpp"
#include "pairscope/errors.hpp"
#include "pairscope/options.hpp"

namespace pairscope::detail {

/// The state that all steps of one build share: its options, memory meter, threads and last
/// reported progress.
struct build_state {
  explicit build_state(const options& chosen) : settings(chosen), meter(chosen.memory_limit) {}

  const options& settings;
  memory_meter meter;
  metered_scope scope{&meter};
  thread_team team{settings.threads};
  double reported = -1;
};

/// One stage of a build, with the threads it may use and its share of the progress bar. A
/// default-constructed step has one thread and reports nothing, so a parallel task passes one to
/// the work inside it.
class build_step {
 public:
  build_step() = default;
  explicit build_step(build_state& state) : state_(&state) {}

  /// The step that covers this step's progress from the fraction `from` to the fraction `to`.
  [[nodiscard]] PAIRSCOPE_NOINLINE build_step part(double from, double to) const {
    build_step inner = *this;
    inner.from_ = at(from);
    inner.to_ = at(to);
    return inner;
  }

  /// The `index`th of `count` equal parts of this step.
  [[nodiscard]] build_step share(std::size_t index, std::size_t count) const {
    return part(ratio(index, count), ratio(index + 1, count));
  }

  [[nodiscard]] unsigned threads() const { return state_ != nullptr ? state_->team.size() : 1; }

  /// Bytes left under the memory limit. Between parallel steps it is the same from run to run.
  [[nodiscard]] std::size_t bytes_available() const {
    return state_ != nullptr ? state_->meter.available() : ~std::size_t{0};
  }

  /// Tells the user that this fraction of the step is done. Throws if they cancel.
  PAIRSCOPE_NOINLINE void report(double fraction) const {
    if (state_ == nullptr || !state_->settings.progress) return;
    constexpr double least_advance = 0.001;
    const double done = at(fraction);
    if (done <= state_->reported || (done < 1 && done < state_->reported + least_advance)) return;
    state_->reported = done;
    const metered_scope users_code(nullptr);
    if (!in_users_mode([&] { return state_->settings.progress(done); })) fail(build_cancelled());
  }

  /// Runs `task(0)` to `task(tasks - 1)` in any order, on this step's threads.
  PAIRSCOPE_NOINLINE void for_each(std::size_t tasks, function_ref<void(std::size_t)> task) const {
    if (threads() > 1) {
      const auto run = [&](std::size_t index) { in_standard_mode([&] { task(index); }); };
      state_->team.run(tasks, run, [&](std::size_t begun) { report(ratio(begun, tasks)); });
      return;
    }
    for (std::size_t index = 0; index < tasks; ++index) {
      task(index);
      report(ratio(index + 1, tasks));
    }
  }

  /// Runs `task(begin, end)` over [0, count), in runs of `grain`.
  PAIRSCOPE_NOINLINE void for_each_run(std::size_t count, std::size_t grain,
                                       function_ref<void(std::size_t, std::size_t)> task) const {
    for_each((count + grain - 1) / grain,
             [&](std::size_t run) { task(run * grain, std::min(count, (run + 1) * grain)); });
  }

  /// How many of `count` tiny tasks to put in one run, so that it is worth handing to a thread.
  [[nodiscard]] static std::size_t grain_for(std::size_t count) {
    return std::min<std::size_t>(count / 8 + 1024, 1 << 16);
  }

  /// Runs `task(i)` over [0, count), for tasks of a few instructions each.
  template <callable<std::size_t> Task>
  void for_each_item(std::size_t count, const Task& task) const {
    for_each_run(count, grain_for(count), [&](std::size_t begin, std::size_t end) {
      const Task own = task;  // a local copy, so that no store can alias its captures
      for (std::size_t index = begin; index < end; ++index) own(index);
    });
  }

  /// Folds `value_of(0)` to `value_of(count - 1)` in parallel. `combine` may be given a value
  /// twice, so it must be like a minimum and not like a sum.
  template <callable<std::size_t> ValueOf,
            std::destructible Value = std::invoke_result_t<const ValueOf&, std::size_t>,
            callable<Value, Value> Combine>
  [[nodiscard]] Value reduce(std::size_t count, const ValueOf& value_of,
                             const Combine& combine) const {
    PAIRSCOPE_ASSERT(count > 0);
    const std::size_t grain = grain_for(count);
    buffer<Value> parts((count + grain - 1) / grain);
    for_each_run(count, grain, [&](std::size_t begin, std::size_t end) {
      Value part = value_of(begin);
      for (std::size_t index = begin; index < end; ++index) part = combine(part, value_of(index));
      parts[begin / grain] = part;
    });
    Value all = parts[0];
    for (const Value& part : parts) all = combine(all, part);
    return all;
  }

  /// The same threads with no progress reports, for a step too small or too uneven to measure.
  [[nodiscard]] build_step unmeasured() const { return part(0, 0); }

 private:
  static double ratio(std::size_t part, std::size_t whole) {
    return static_cast<double>(part) / static_cast<double>(whole);
  }

  [[nodiscard]] double at(double fraction) const {
    return fraction >= 1 ? to_ : from_ + (to_ - from_) * fraction;
  }

  build_state* state_ = nullptr;
  double from_ = 0;
  double to_ = 1;
};

}  // namespace pairscope::detail
