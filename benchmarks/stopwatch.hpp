#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <ctime>

// The only clock of the benchmark programs.

namespace bench {

enum class clock { processor, wall };

/// Seconds since some fixed moment. Processor time is that of this thread, and reading it takes
/// about a microsecond.
inline double now(clock which) {
  timespec time{};
  clock_gettime(which == clock::wall ? CLOCK_MONOTONIC : CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
}

template <std::invocable Work>
double seconds_for(const Work& work, clock which = clock::processor) {
  const double start = now(which);
  work();
  return now(which) - start;
}

/// The mean seconds of `work()`, over `calls` calls.
template <std::invocable Work>
double seconds_per_call(std::size_t calls, const Work& work) {
  const auto repeat = [&] {
    for (std::size_t call = 0; call < calls; ++call) work();
  };
  return seconds_for(repeat) / static_cast<double>(calls);
}

/// The least of up to three `trial(round)`s, which return seconds. Long trials are not repeated.
template <std::invocable<std::size_t> Trial>
double best_of_three(const Trial& trial) {
  double best = HUGE_VAL;
  for (std::size_t round = 0; round < 3 && (round == 0 || best < 0.5); ++round) {
    best = std::min(best, trial(round));
  }
  return best;
}

/// The least seconds of each piece of work. They take turns, up to 15 times or for two seconds.
template <std::invocable... Work>
std::array<double, sizeof...(Work)> best_in_turns(const Work&... work) {
  std::array<double, sizeof...(Work)> best;
  best.fill(HUGE_VAL);
  const double start = now(clock::processor);
  for (int turn = 0; turn < 15 && (turn < 2 || now(clock::processor) < start + 2); ++turn) {
    std::size_t at = 0;
    ((best[at] = std::min(best[at], seconds_for(work)), ++at), ...);
  }
  return best;
}

/// Times `make()` without the time to free what it made, and keeps the last result in `kept`.
template <std::movable Made, std::invocable Make>
double build_seconds(Made& kept, const Make& make, clock which = clock::processor) {
  return best_of_three([&](std::size_t /*round*/) {
    kept = {};
    return seconds_for([&] { kept = make(); }, which);
  });
}

}  // namespace bench
