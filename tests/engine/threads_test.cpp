#include <thread>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/random_scenes.hpp"

using namespace engines;

TEST_CASE("answers and their order do not depend on the build's threads") {
  for (const kind& engine : all_kinds()) {
    dice roll(9);
    // Past the sizes at which sorting, listing and packing split into tasks.
    const bool large = engine.packed && engine.shape == family::rectangles;
    const scene first = even_scene(engine, large ? 70000 : 4500, 3, roll);
    const scene second = even_scene(engine, 1000, 3, roll);
    const auto answers = [&](unsigned threads) {
      const pairscope::options settings{.threads = threads, .cache_bytes_per_object = 24};
      return std::array{engine.build(first, settings)->pairs(everything),
                        engine.build(second, first, settings)->pairs(everything)};
    };
    CAPTURE(engine.name);
    const auto alone = answers(1);
    CHECK(alone[0].size() > 1000);
    CHECK((answers(3) == alone));
  }
}

TEST_CASE("eight threads race to make the first query") {
  for (const kind& engine : all_kinds()) {
    dice roll(9);
    const scene objects = even_scene(engine, 800, 8, roll);
    const pairscope::options settings{.threads = 0, .cache_bytes_per_object = 40};
    const auto index = engine.build(objects, settings);
    const window where{{{100, 100, 100}, {900, 900, 900}}};
    std::vector<pair_list> answers(8);
    std::vector<std::thread> threads;
    threads.reserve(answers.size());
    for (pair_list& answer : answers) threads.emplace_back([&] { answer = index->pairs(where); });
    for (std::thread& thread : threads) thread.join();
    CAPTURE(engine.name);
    CHECK(oracle::sorted(answers[0]) ==
          oracle::pairs(objects, objects, where.bounds, engine.rules(settings)));
    for (const pair_list& answer : answers) CHECK((answer == answers[0]));
  }
}
