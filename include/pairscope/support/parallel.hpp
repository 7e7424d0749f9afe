#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

#include "pairscope/support/function_ref.hpp"
#include "pairscope/support/memory.hpp"

namespace pairscope::detail {

/// The threads that a request stands for: 0 is all cores.
inline unsigned thread_count(unsigned requested) {
  return requested != 0 ? requested : std::max(1U, std::thread::hardware_concurrency());
}

/// Runs `task(0)` to `task(tasks - 1)` on up to `threads` threads, the caller's among them, and
/// calls `tick(tasks begun)` on the caller's after each task there. The first exception stops
/// further tasks and is rethrown once all threads have ended.
inline void run_tasks(std::size_t tasks, unsigned threads, function_ref<void(std::size_t)> task,
                      function_ref<void(std::size_t)> tick) {
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  memory_meter* const meter = current_meter;
  const auto work = [&](bool is_caller) {
    const metered_scope scope(meter);
    try {
      for (std::size_t index = next++; index < tasks && !failed; index = next++) {
        task(index);
        if (is_caller) tick(index + 1);
      }
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  };

  std::vector<std::thread> helpers;
  const std::size_t wanted = std::min<std::size_t>(threads, tasks);
  if (wanted > 1) helpers.reserve(wanted - 1);
  try {
    while (helpers.size() + 1 < wanted) helpers.emplace_back(work, false);
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads will do
  } catch (...) {
    if (!failed.exchange(true)) failure = std::current_exception();
  }
  work(true);
  for (std::thread& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace pairscope::detail
