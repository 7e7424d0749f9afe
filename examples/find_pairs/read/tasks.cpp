#include "find_pairs/read/tasks.hpp"

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <exception>
#include <utility>
#include <vector>

namespace find_pairs {
namespace {

/// Returns how many other cores there are, and keeps new threads to those. Linux often queues a new
/// thread behind its parent for some milliseconds, which is as long as most of this work takes.
std::size_t use_other_cores([[maybe_unused]] pthread_attr_t& attributes) {
#if defined(__GLIBC__)
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    const int others = CPU_COUNT(&allowed) - 1;
    if (const int own = sched_getcpu(); own >= 0) CPU_CLR(static_cast<std::size_t>(own), &allowed);
    pthread_attr_setaffinity_np(&attributes, sizeof allowed, &allowed);
    return static_cast<std::size_t>(others);
  }
#endif
  return static_cast<std::size_t>(std::max(1L, sysconf(_SC_NPROCESSORS_ONLN)) - 1);
}

}  // namespace

/// On a busy machine a thread may start after all is done. Nobody waits for it, so it shares this.
struct task_group::job {
  task work;
  std::vector<std::exception_ptr> failures;  // one for each task
  std::vector<std::shared_ptr<job>> shares;  // each is taken by a thread as it starts
  std::atomic<std::size_t> next = 0;
  std::atomic<unsigned> busy_helpers = 0;

  void drop_rest() { next = failures.size(); }

  void run(const task& after_own) {
    for (std::size_t own = next++; own < failures.size(); own = next++) {
      try {
        work(own);
        if (after_own) after_own(own);
      } catch (...) {
        failures[own] = std::current_exception();
        drop_rest();
      }
    }
  }

  static void* help(void* share) {
    const std::shared_ptr<job> own = std::move(*static_cast<std::shared_ptr<job>*>(share));
    ++own->busy_helpers;
    own->run(nullptr);
    if (--own->busy_helpers == 0) own->busy_helpers.notify_one();
    return nullptr;
  }
};

// A std::thread would take 72 MB of a limited address space, for its stack and its own heap. These
// take a small stack, and no heap unless they use one.
task_group::task_group(std::size_t count, task work) : job_(std::make_shared<job>()) {
  constexpr std::size_t stack_size = 1 << 19;
  job_->work = std::move(work);
  job_->failures.resize(count);
  if (count < 2) return;
  job_->shares.resize(count - 1);
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return;
  pthread_attr_setstacksize(&attributes, stack_size);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  job_->shares.resize(std::min(count - 1, use_other_cores(attributes)));
  for (std::shared_ptr<job>& share : job_->shares) {
    share = job_;
    if (pthread_t helper{}; pthread_create(&helper, &attributes, job::help, &share) != 0)
      share.reset();
  }
  pthread_attr_destroy(&attributes);
}

void task_group::finish(const task& after_own) {
  job_->run(after_own);
  stop();
  for (std::exception_ptr& thrown : job_->failures) {
    if (thrown) std::rethrow_exception(std::exchange(thrown, nullptr));
  }
}

void task_group::stop() {
  job_->drop_rest();
  while (const unsigned busy = job_->busy_helpers) job_->busy_helpers.wait(busy);
}

void for_each_range(std::size_t size, const std::function<void(std::size_t, std::size_t)>& work) {
  task_group(ranges_in(size), [&](std::size_t range) {
    work(range * positions_in_range, std::min(size, (range + 1) * positions_in_range));
  }).finish();
}

}  // namespace find_pairs
