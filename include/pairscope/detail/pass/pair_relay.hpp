#pragma once

// Brings the pairs that many threads find to the calling thread, in the order of their tasks. Each
// task under way has a buffer of bounded size, and a thread whose buffer is full waits.

#include <atomic>
#include <cstddef>
#include <span>
#include <vector>

#include "pairscope/detail/report/pair_sink.hpp"
#include "pairscope/detail/support/parallel.hpp"

namespace pairscope::detail {

/// The calling thread does tasks too, and delivers whenever it adds pairs or waits. Members that
/// return `bool` say whether to go on.
class pair_relay {
 public:
  pair_relay(std::size_t tasks, std::size_t threads, const pair_sink::consumer& deliver)
      : tasks_(tasks), deliver_(deliver), lanes_(8 * threads + 1) {}

  /// Waits until the task has a buffer.
  bool begin(std::size_t task, bool is_caller) {
    return wait_until([&] { return task < head_ + lanes_.size(); }, is_caller);
  }

  bool add(std::size_t task, std::span<const id_pair> pairs, bool is_caller) {
    if (is_caller) deliver_ready();
    if (stopped_) return false;
    lane& own = lane_of(task);
    const bool is_due = is_caller && head_ == task;
    if (is_due && own.pairs.empty()) return deliver(pairs);
    own.pairs.append(pairs);
    if (!is_due && own.pairs.size() < most_pairs) return true;
    announce(own, full);
    return wait_until([&] { return own.state == filling; }, is_caller);
  }

  void end(std::size_t task) { announce(lane_of(task), finished); }

  /// For the calling thread, once no task is left to take.
  void deliver_rest() {
    wait_until([&] { return head_ == tasks_; }, true);
  }

  /// Releases every thread that waits.
  void stop() noexcept {
    stopped_ = true;
    wake_all();
  }

 private:
  static constexpr std::size_t most_pairs = 1 << 16;

  /// A buffer belongs to its task's thread while it is `filling`, and otherwise to the calling
  /// thread.
  enum lane_state { filling, full, finished };

  struct alignas(64) lane {
    buffer<id_pair> pairs;
    std::atomic<lane_state> state = filling;
  };

  lane& lane_of(std::size_t task) { return lanes_[task % lanes_.size()]; }

  bool deliver(std::span<const id_pair> pairs) {
    if (!pairs.empty() && !deliver_(pairs)) stop();
    return !stopped_;
  }

  void deliver_ready() {
    while (head_ < tasks_ && !stopped_) {
      lane& next = lane_of(head_);
      const lane_state state = next.state;
      if (state == filling || !deliver(next.pairs)) return;
      next.pairs.clear();
      next.state = filling;
      if (state == finished) ++head_;
      wake_all();
    }
  }

  bool wait_until(function_ref<bool()> is_ready, bool is_caller) {
    for (;;) {
      const unsigned seen = news_;
      if (is_caller) deliver_ready();
      if (stopped_ || is_ready()) return !stopped_;
      wait_for_change(news_, seen);
    }
  }

  void announce(lane& own, lane_state state) {
    own.state = state;
    wake_all();
  }

  void wake_all() noexcept {
    ++news_;
    news_.notify_all();
  }

  std::size_t tasks_;
  const pair_sink::consumer& deliver_;
  std::vector<lane> lanes_;
  std::atomic<std::size_t> head_ = 0;  // the first task that is not yet delivered
  std::atomic<unsigned> news_ = 0;
  std::atomic<bool> stopped_ = false;
};

}  // namespace pairscope::detail
