#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstddef>
#include <exception>
#include <iomanip>
#include <iostream>
#include <regex>
#include <string>
#include <vector>

#include "scenes/cliffs.hpp"
#include "stopwatch.hpp"

// Times the hard cases at two sizes.

namespace {

struct timing {
  double build;
  double query;
  pairscope::query_work work;
};

timing time_case(const hard_cases::hard_case& each, std::size_t count) {
  const hard_cases::builder build = each.make(count);
  hard_cases::instance built{};
  timing taken{};
  taken.build = bench::build_seconds(built, build);
  const auto ask = [&] { taken.work = built.ask(); };
  const double once = bench::seconds_for(ask);
  const auto calls = static_cast<std::size_t>(std::clamp(0.02 / once, 1.0, 1e4));
  taken.query = bench::best_of_three(
      [&](std::size_t /*round*/) { return bench::seconds_per_call(calls, ask); });
  return taken;
}

double effort(const pairscope::query_work& work) {
  return static_cast<double>(work.nodes_visited + work.seeds);
}

void print_table(const std::string& policy, const std::vector<hard_cases::hard_case>& cases,
                 std::size_t count, const std::regex& only) {
  std::cout << "\n| `" << policy << "`, from " << count << " to " << 10 * count
            << " objects | pairs | work | query | build |\n| --- | --- | --- | --- | --- |\n";
  for (const hard_cases::hard_case& each : cases) {
    if (!std::regex_search(policy + ", " + each.name, only)) continue;
    const timing small = time_case(each, count);
    const timing large = time_case(each, 10 * count);
    std::cout << std::fixed << std::setprecision(1) << "| " << each.name << " | "
              << large.work.pairs << " | " << std::setprecision(0) << effort(small.work) << " to "
              << effort(large.work) << " | ×" << std::setprecision(1) << large.query / small.query
              << " | ×" << large.build / small.build << " |\n"
              << std::flush;
    std::cerr << each.name << ": a query " << large.query * 1e6 << " µs, a build " << large.build
              << " s\n";
  }
}

}  // namespace

int main(int argc, char** argv) try {
  std::size_t count = 4000;
  std::string only;
  CLI::App app("Times the hard cases at one size and at ten times that.");
  app.add_option("--size", count, "The smaller size")
      ->check(CLI::Range(100, 10000000))
      ->capture_default_str();
  app.add_option("--only", only,
                 "Only the cases whose policy and name match this regular expression");
  CLI11_PARSE(app, argc, argv);
  print_table("packed",
              hard_cases::joined(hard_cases::all<hard_cases::packed>(), hard_cases::cliff_cases()),
              count, std::regex(only));
  print_table("worst_case", hard_cases::all<hard_cases::worst_case>(), count, std::regex(only));
  return 0;
} catch (const std::exception& error) {
  std::cerr << "benchmark: " << error.what() << '\n';
  return 1;
}
