#include <CLI/CLI.hpp>
#include <array>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <iostream>
#include <random>
#include <regex>
#include <string>
#include <vector>

#include "../stopwatch.hpp"
#include "../table.hpp"
#include "genome.hpp"
#include "pairscope/editable.hpp"

// A seeded search for scenes on which a question takes long for a small answer.

namespace {

using namespace hunt;
using pairscope::input_set;
using pairscope::policy::worst_case;

/// The seconds that a question takes for each pair or hit, and for each object if it must read all.
/// A small scene may have to go without a cache, to be as hard as a large one.
using trial = std::function<double(const genome&, std::size_t count, bool is_small)>;

/// `ask` returns the size of its answer. It is timed the second time.
double seconds_each(const std::function<std::size_t()>& ask) {
  const auto answers = static_cast<double>(ask() + 1);
  return bench::seconds_for(ask) / answers;
}

struct quarry {
  std::string name;
  trial run;
};

template <std::movable Index, std::copyable Object = typename Index::geometry_type>
std::vector<quarry> static_questions(const std::string& name) {
  const auto on_index = [](const auto& question) -> trial {
    return [=](const genome& genes, std::size_t count, bool is_small) {
      scene<Object> all(genes, count);
      if (is_small) all.settings.cache_bytes_per_object = 0;
      const auto index = all.template make<Index>();
      return seconds_each([&] { return question(index, all); });
    };
  };
  const auto query = [](const Index& index, const scene<Object>& all) {
    // A large answer is cut short, since it pays for anything.
    std::size_t pairs = 0;
    index.for_each_pair(all.window,
                        [&](std::uint32_t, std::uint32_t) { return ++pairs < all.objects.size(); });
    return pairs;
  };
  const auto partners = [](const Index& index, const scene<Object>& all) {
    return index
        .partners(all.second_start == 0 ? input_set::only : input_set::first,
                  static_cast<std::uint32_t>(all.objects.size() / 2))
        .size();
  };
  const trial build = [](const genome& genes, std::size_t count, bool /*is_small*/) {
    const scene<Object> all(genes, count);
    return bench::seconds_for([&] { static_cast<void>(all.template make<Index>()); }) /
           static_cast<double>(count);
  };
  return {{name + ", a query", on_index(query)},
          {name + ", partners", on_index(partners)},
          {name + ", the build", build}};
}

template <std::movable Index, std::copyable Object = typename Index::geometry_type>
std::vector<quarry> all_questions(const std::string& name) {
  const trial pass = [](const genome& genes, std::size_t count, bool /*is_small*/) {
    const scene<Object> all(genes, count);
    std::size_t pairs = 0;
    const auto source = all.template make<pairscope::one_pass<Object>>();
    const double seconds = bench::seconds_for([&] {
      source.for_each_pair([&](std::uint32_t, std::uint32_t) { return ++pairs < 100 * count; });
    });
    return seconds / static_cast<double>(count + pairs);
  };
  const trial edit = [](const genome& genes, std::size_t count, bool /*is_small*/) {
    const scene<Object> all(genes, count);
    auto index = all.template make<pairscope::editable<Index>>();
    return seconds_each([&] {
      index.replace(all.second_start == 0 ? input_set::only : input_set::first, 0, all.objects[1]);
      std::size_t pairs = 0;
      index.for_each_pair(all.window,
                          [&](std::uint32_t, std::uint32_t) { return ++pairs < count; });
      return pairs;
    });
  };
  return hard_cases::joined(static_questions<Index>(name),
                            {{name + ", one pass", pass}, {name + ", an edit", edit}});
}

struct request {
  std::uint64_t first_seed = 0;
  std::uint64_t seeds = 1;
  double seconds = 5;
  std::size_t count = 1500;
  std::string only;
  bool shows_scenes = false;
};

void show(const genome& genes) {
  std::cerr << "touching " << genes.touching << ", two sets " << genes.two_sets << '\n';
  for (const family& rule : genes.rules) {
    for (std::size_t at = 0; at < gene_count; ++at)
      std::cerr << rule[at] << (at % 3 == 2 ? " | " : " ");
    std::cerr << '\n';
  }
}

void chase(const quarry& each, std::uint64_t seed, const request& asked) {
  std::mt19937_64 random(seed);
  genome best;
  for (int turn = 0; turn < 30; ++turn) best = mutated(best, random);
  double worst = 0;
  for (const double end = bench::now(bench::clock::processor) + asked.seconds;
       bench::now(bench::clock::processor) < end;) {
    const genome next = mutated(best, random);
    const double cost = each.run(next, asked.count, true);
    if (cost < 0.9 * worst) continue;
    best = next;
    worst = cost;
  }
  if (asked.shows_scenes) show(best);
  const double few = each.run(best, 2 * asked.count, false);
  const double many = each.run(best, 8 * asked.count, false);
  bench::print_row(each.name + " | " + std::to_string(seed), {1e6 * few, 1e6 * many, many / few});
}

}  // namespace

int main(int argc, char** argv) try {
  request asked;
  CLI::App app("Mutates small scenes to maximise the time for each answer, and tries them larger.");
  app.add_option("--seeds", asked.seeds, "Searches for each question")->capture_default_str();
  app.add_option("--first-seed", asked.first_seed, "The seed of the first")->capture_default_str();
  app.add_option("--seconds", asked.seconds, "The time for each")->capture_default_str();
  app.add_option("--size", asked.count, "Objects in a small scene")
      ->check(CLI::Range(30, 100000))
      ->capture_default_str();
  app.add_option("--only", asked.only, "Only the questions that match this regular expression");
  app.add_flag("--scenes", asked.shows_scenes, "Print the rules of each scene found");
  CLI11_PARSE(app, argc, argv);

  using namespace pairscope;
  const std::array all{
      all_questions<rectangle_index<rectangle>>("rectangles"),
      static_questions<box_index<cuboid>>("boxes"),
      static_questions<fat_box_index<cuboid>>("fat boxes"),
      static_questions<shape_index<hard_cases::disk>>("disks"),
      all_questions<shape_index<figure<double>>>("figures"),
      static_questions<shape_index<figure<std::int64_t>>>("far figures"),
      all_questions<shape_index<solid>>("solids"),
      static_questions<rectangle_index<rectangle, worst_case>>("worst_case rectangles"),
      static_questions<box_index<cuboid, worst_case>>("worst_case boxes"),
      static_questions<shape_index<figure<double>, worst_case>>("worst_case figures")};
  bench::print_header(
      {"question", "seed", "µs each, at twice the size", "at eight times", "growth"});
  for (std::uint64_t seed = asked.first_seed; seed < asked.first_seed + asked.seeds; ++seed) {
    for (const std::vector<quarry>& some : all) {
      for (const quarry& each : some) {
        if (std::regex_search(each.name, std::regex(asked.only))) chase(each, seed, asked);
      }
    }
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << "hunt: " << error.what() << '\n';
  return 1;
}
