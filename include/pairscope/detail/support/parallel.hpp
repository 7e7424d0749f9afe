#pragma once

// The thread pool behind a parallel build. Other code uses it through `build_step`.

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <thread>

#include "pairscope/detail/support/arithmetic_mode.hpp"
#include "pairscope/detail/support/buffer.hpp"
#include "pairscope/detail/support/function_ref.hpp"

#if defined(__linux__)
#include <sched.h>
#endif

namespace pairscope::detail {

/// The number of processors that this thread may run on.
inline unsigned available_cores() {
#if defined(CPU_COUNT)
  cpu_set_t allowed;
  if (::sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    return static_cast<unsigned>(CPU_COUNT(&allowed));
  }
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

/// Runs the work, and returns the exception that it throws, or null.
inline std::exception_ptr failure_of(function_ref<void()> work) noexcept {
#if defined(PAIRSCOPE_HAS_EXCEPTIONS)
  try {
    work();
  } catch (...) {
    return std::current_exception();
  }
#else
  work();
#endif
  return nullptr;
}

/// Spins before it blocks, because most waits are shorter than sleeping and waking would take.
inline void wait_for_change(const std::atomic<unsigned>& value, unsigned old) {
  for (int turn = 0; turn < 1000 && value == old; ++turn) std::this_thread::yield();
  value.wait(old);
}

/// A pool of threads that is reused by many parallel steps. A thread starts when a step first has a
/// task for it.
class thread_team {
 public:
  /// `threads` includes the calling thread, and 0 means one for each available processor.
  explicit thread_team(unsigned threads) : size_(threads != 0 ? threads : available_cores()) {}

  thread_team(const thread_team&) = delete;
  thread_team& operator=(const thread_team&) = delete;

  ~thread_team() {
    if (helpers_.empty()) return;
    disbanded_ = true;
    announce();
    for (std::thread& helper : helpers_) helper.join();
    const metered_scope unmetered(nullptr);
    helpers_ = {};
  }

  [[nodiscard]] unsigned size() const { return size_; }

  /// Runs `task(0)` to `task(tasks - 1)`, and calls `tick(tasks begun)` on the caller's thread
  /// after each task there. The first exception stops further tasks, and is rethrown once none is
  /// running. Task 0 runs on the caller's thread. A task may not use the team.
  void run(std::size_t tasks, function_ref<void(std::size_t)> task,
           function_ref<void(std::size_t)> tick) {
    job work{tasks, task, current_meter, standard_mode_scope::users_mode()};
    if (size_ > 1 && tasks > 1) {
      hire(std::min<std::size_t>(size_, tasks) - 1);
      job_ = &work;
      announce();
    }
    work.share(&tick);
    // A helper counts itself busy before it reads `job_`. So once `job_` is null and no helper is
    // busy, none can still reach `work`.
    job_ = nullptr;
    for (unsigned busy = busy_; busy != 0; busy = busy_) wait_for_change(busy_, busy);
    if (work.failure) std::rethrow_exception(work.failure);
  }

 private:
  struct job {
    std::size_t tasks;
    function_ref<void(std::size_t)> task;
    memory_meter* meter;
    arithmetic_mode users_mode;
    std::atomic<std::size_t> next = 1;
    std::atomic<bool> failed = false;
    std::exception_ptr failure = nullptr;

    void share(const function_ref<void(std::size_t)>* tick) noexcept {
      const metered_scope scope(meter);
      const std::exception_ptr thrown = failure_of([&] {
        for (std::size_t index = tick != nullptr ? 0 : next++; index < tasks && !failed;
             index = next++) {
          task(index);
          if (tick != nullptr) (*tick)(index + 1);
        }
      });
      if (thrown && !failed.exchange(true)) failure = thrown;
    }
  };

  /// Starts threads until there are `helpers`. Their memory is not metered, so that what is left
  /// for a build does not depend on the number of threads.
  void hire(std::size_t helpers) {
    const metered_scope unmetered(nullptr);
    helpers_.reserve(helpers);
    // If the system has no more threads to give, fewer will do.
    failure_of([&] {
      while (helpers_.size() < helpers) helpers_.emplace_back([this] { help(); });
    });
  }

  void help() {
    for (unsigned seen = 0;;) {
      wait_for_change(news_, seen);
      seen = news_;
      if (disbanded_) return;
      ++busy_;
      if (job* const work = job_) {
        work->users_mode.set();
        work->share(nullptr);
      }
      if (--busy_ == 0) busy_.notify_all();
    }
  }

  void announce() {
    ++news_;
    news_.notify_all();
  }

  unsigned size_;
  buffer<std::thread> helpers_;
  std::atomic<job*> job_ = nullptr;
  std::atomic<unsigned> news_ = 0;
  std::atomic<unsigned> busy_ = 0;
  std::atomic<bool> disbanded_ = false;
};

}  // namespace pairscope::detail
