#pragma once

#include <atomic>
#include <concepts>
#include <cstddef>
#include <functional>
#include <memory>

// Work on all cores. How it is cut into tasks never depends on their number.

namespace find_pairs {

/// Numbered tasks, which begin in order on other threads as soon as the group is made. If there is
/// only one task or one core, or no thread can be started, `finish` runs them all.
class task_group {
 public:
  using task = std::function<void(std::size_t)>;

  task_group(std::size_t count, task work);
  task_group(const task_group&) = delete;
  task_group& operator=(const task_group&) = delete;
  /// Waits for the tasks that have begun, and drops the others.
  ~task_group() { stop(); }

  /// Shares the tasks that are left, and waits for all. `after_own` is told each that this thread
  /// has run. If tasks throw, the exception of the lowest number is thrown on.
  void finish(const task& after_own = nullptr);

 private:
  struct job;

  void stop();

  std::shared_ptr<job> job_;
};

/// For loops that spend some nanoseconds on each position.
inline constexpr std::size_t positions_in_range = 1 << 16;

constexpr std::size_t ranges_in(std::size_t size) {
  return (size + positions_in_range - 1) / positions_in_range;
}

/// Calls `work(begin, end)` for ranges that make up the positions below `size`.
void for_each_range(std::size_t size, const std::function<void(std::size_t, std::size_t)>& work);

/// The first position that passes the test, or else `size`.
template <std::predicate<std::size_t> Test>
std::size_t first_position(std::size_t size, const Test& test) {
  std::atomic<std::size_t> first = size;
  for_each_range(size, [&](std::size_t at, std::size_t end) {
    if (first < at) return;
    while (at < end && !test(at)) ++at;
    if (at == end) return;
    for (std::size_t known = first; at < known && !first.compare_exchange_weak(known, at);)
      continue;
  });
  return first;
}

}  // namespace find_pairs
