#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <iomanip>
#include <iostream>
#include <random>
#include <regex>
#include <string>
#include <type_traits>
#include <vector>

#include "scenes/hard_cases.hpp"

// A seeded search for scenes on which a query works hard for few pairs. A scene is a few families
// of objects, each a rule for any number of them, so what is found small can be tried large.

namespace {

using namespace hard_cases;

constexpr std::size_t family_count = 3;

/// A family's place and size on each axis, and how each drifts from its first object to its last.
enum gene : std::size_t {
  place = 0,
  drift = 3,
  size = 6,
  growth = 9,
  scatter = 12,
  slant,
  in_rows,
  gene_count
};

struct genome {
  std::array<std::array<double, gene_count>, family_count + 1> rules{};  // the last is the window
  bool touching = true;
  bool two_sets = false;
};

/// A size of 0 stands for a third of the spacing.
std::vector<cuboid> family_of(const std::array<double, gene_count>& rule, std::size_t count) {
  const auto total = static_cast<double>(count);
  const double row = rule[in_rows] > 0 ? std::floor(std::sqrt(total)) : total;
  return many(count, [&](double at, const auto& fraction) {
    std::array<double, 3> lo{};
    std::array<double, 3> hi{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double along = axis == 0 ? std::fmod(at, row) / row
                                     : (row < total ? std::floor(at / row) / row : at / total);
      lo[axis] = rule[place + axis] + rule[drift + axis] * along + rule[scatter] * fraction() / 8;
      hi[axis] =
          lo[axis] + std::max(std::abs(rule[size + axis] + rule[growth + axis] * along), 0.3 / row);
    }
    return cuboid{{lo[0], lo[1], lo[2]}, {hi[0], hi[1], hi[2]}};
  });
}

template <std::copyable Object>
Object shaped(const cuboid& box, double shear) {
  const auto [lo, hi] = pairscope::detail::corners_of<3>(box);
  if constexpr (std::same_as<Object, cuboid>) {
    return box;
  } else if constexpr (std::same_as<Object, rectangle>) {
    return {{lo[0], lo[1]}, {hi[0], hi[1]}};
  } else if constexpr (std::same_as<Object, disk>) {
    return {{lo[0], lo[1]}, hi[0] - lo[0]};
  } else {
    const double shift = shear * (hi[1] - lo[1]);
    return {{lo[0], lo[1]}, {hi[0], lo[1]}, {hi[0] + shift, hi[1]}, {lo[0] + shift, hi[1]}};
  }
}

using trial = std::function<query_work(const genome&, std::size_t count, std::size_t cache)>;

template <template <class, class> class Engine, pairscope::search_policy Policy,
          std::copyable Object>
query_work work_of(const genome& scene, std::size_t count, std::size_t cache) {
  std::array<std::vector<Object>, 2> sets;
  for (std::size_t family = 0; family < family_count; ++family) {
    for (const cuboid& box : family_of(scene.rules[family], count / family_count + family)) {
      sets[scene.two_sets && family == 0 ? 1 : 0].push_back(
          shaped<Object>(box, scene.rules[family][slant]));
    }
  }
  const auto& rule = scene.rules.back();
  const auto end = [&](std::size_t axis) {
    return rule[place + axis] + std::abs(rule[size + axis]);
  };
  using window = std::conditional_t<std::same_as<Object, cuboid>, cuboid, rectangle>;
  const cuboid range{{rule[place], rule[place + 1], rule[place + 2]}, {end(0), end(1), end(2)}};
  const options settings{.touching = scene.touching, .cache_bytes_per_object = cache};
  return asking<Engine, Policy>(sets[0], question::pairs, shaped<window>(range, 0), settings,
                                sets[1])()
      .ask();
}

double per_pair(const query_work& work) {
  return static_cast<double>(work.nodes_visited + work.seeds) / static_cast<double>(work.pairs + 1);
}

genome mutated(genome scene, std::mt19937_64& random) {
  constexpr std::array values{0.0, 0.0, 0.0, 1.0, 1.0, -1.0, 0.5, -0.5, 0.25, 2.0, 0.01, -0.01};
  for (auto changes = 1 + random() % 4; changes-- > 0;) {
    scene.rules[random() % scene.rules.size()][random() % gene_count] =
        values[random() % values.size()];
  }
  scene.touching ^= random() % 16 == 0;
  scene.two_sets ^= random() % 16 == 0;
  return scene;
}

struct request {
  std::uint64_t seeds = 3;
  std::size_t steps = 300;
  std::size_t count = 600;
  std::string only;
  bool shows_scenes = false;
};

void hunt(const std::string& name, const trial& run, const request& asked) {
  if (!std::regex_search(name, std::regex(asked.only))) return;
  for (std::uint64_t seed = 0; seed < asked.seeds; ++seed) {
    std::mt19937_64 random(seed);
    genome best;
    for (int turn = 0; turn < 20; ++turn) best = mutated(best, random);
    double worst = 0;
    for (std::size_t step = 0; step < asked.steps; ++step) {
      const genome next = mutated(best, random);
      const double cost = per_pair(run(next, asked.count, 0));
      if (cost < worst) continue;
      best = next;
      worst = cost;
    }
    std::cout << std::fixed << std::setprecision(0) << "| " << name << " | " << seed << " | "
              << worst;
    for (const std::size_t times : {10U, 100U}) {
      std::cout << " | "
                << per_pair(run(best, times * asked.count, options().cache_bytes_per_object));
    }
    std::cout << " |\n" << std::setprecision(2) << std::defaultfloat << std::flush;
    if (!asked.shows_scenes) continue;
    std::cerr << "touching " << best.touching << ", two sets " << best.two_sets << '\n';
    for (const auto& rule : best.rules) {
      for (std::size_t at = 0; at < gene_count; ++at)
        std::cerr << rule[at] << (at % 3 == 2 ? " | " : " ");
      std::cerr << '\n';
    }
  }
}

template <pairscope::search_policy Policy>
void hunt_all(const std::string& policy, const request& asked) {
  hunt("rectangles, " + policy, work_of<pairscope::rectangle_index, Policy, rectangle>, asked);
  hunt("boxes, " + policy, work_of<pairscope::box_index, Policy, cuboid>, asked);
  hunt("fat boxes, " + policy, work_of<pairscope::fat_box_index, Policy, cuboid>, asked);
  hunt("disks, " + policy, work_of<pairscope::shape_index, Policy, disk>, asked);
  hunt("polygons, " + policy, work_of<pairscope::shape_index, Policy, ring>, asked);
}

}  // namespace

int main(int argc, char** argv) try {
  request asked;
  CLI::App app("Mutates small scenes to maximise the work for each pair, and tries them larger.");
  app.add_option("--seeds", asked.seeds, "Searches for each engine")->capture_default_str();
  app.add_option("--steps", asked.steps, "Mutations in each")->capture_default_str();
  app.add_option("--size", asked.count, "Objects in a small scene")
      ->check(CLI::Range(30, 100000))
      ->capture_default_str();
  app.add_option("--only", asked.only,
                 "Only engines and policies that match this regular expression");
  app.add_flag("--scenes", asked.shows_scenes, "Print the rules of each scene found");
  CLI11_PARSE(app, argc, argv);
  std::cout
      << "| engine | seed | work for each pair, cache off | 10 times the objects | 100 times |\n"
         "| --- | --- | --- | --- | --- |\n";
  hunt_all<packed>("packed", asked);
  hunt_all<worst_case>("worst_case", asked);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "hunt: " << error.what() << '\n';
  return 1;
}
