#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <vector>

#include <benchmark/benchmark.h>

namespace bench {

enum class clock { processor, wall };

/// Seconds for one call of `work(i)`, over `calls` of them, by Google Benchmark.
template <std::invocable<std::size_t> Work>
double seconds_per_call(std::size_t calls, const Work& work, clock which = clock::processor) {
  struct collector : benchmark::BenchmarkReporter {
    bool ReportContext(const Context& /*context*/) override { return true; }
    void ReportRuns(const std::vector<Run>& runs) override { run = runs.front(); }
    Run run;
  } result;
  benchmark::RegisterBenchmark("cell", [&](benchmark::State& state) {
    std::size_t call = 0;
    for ([[maybe_unused]] auto turn : state) work(call++);
  })->Iterations(static_cast<benchmark::IterationCount>(calls));
  benchmark::RunSpecifiedBenchmarks(&result);
  benchmark::ClearRegisteredBenchmarks();
  return (which == clock::wall ? result.run.real_accumulated_time
                               : result.run.cpu_accumulated_time) /
         static_cast<double>(calls);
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

}  // namespace bench
