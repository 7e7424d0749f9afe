#include <algorithm>
#include <stdexcept>
#include <thread>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/random_scenes.hpp"
#include "pairscope/errors.hpp"

namespace build_test {

using namespace engines;

TEST_CASE("progress rises from 0 to 1 on the building thread, and can cancel at any call") {
  for (const kind& engine : all_kinds()) {
    dice roll(1);
    const scene objects = even_scene(engine, 600, 8, roll);
    std::vector<double> reports;
    std::size_t cancel_at = ~std::size_t{0};
    bool same_thread = true;
    const auto caller = std::this_thread::get_id();
    pairscope::options settings{.threads = 2, .cache_bytes_per_object = 30};
    settings.progress = [&](double done) {
      same_thread = same_thread && std::this_thread::get_id() == caller;
      reports.push_back(done);
      return reports.size() <= cancel_at;
    };
    CAPTURE(engine.name);
    engine.build(objects, settings);
    CHECK(same_thread);
    CHECK(reports.size() > 4);
    CHECK(std::ranges::is_sorted(reports));
    CHECK(reports.front() == 0);
    CHECK(reports.back() == 1);

    settings.threads = 1;
    reports.clear();
    engine.build(objects, settings);
    const std::size_t calls = reports.size();
    for (cancel_at = 0; cancel_at < calls; cancel_at += 1 + calls / 6) {
      reports.clear();
      CHECK_THROWS_AS(engine.build(objects, settings), pairscope::build_cancelled);
      CHECK(reports.size() == cancel_at + 1);
    }
  }
}

TEST_CASE("a build past its memory limit names the limit") {
  for (const kind& engine : all_kinds()) {
    dice roll(1);
    const scene objects = even_scene(engine, 2000, 8, roll);
    CAPTURE(engine.name);
    CHECK_THROWS_AS(engine.build(objects, {.memory_limit = 50000}), std::length_error);
    CHECK_THROWS_WITH(engine.build(objects, {.threads = 2, .memory_limit = 150000}),
                      contains_text("memory_limit of 150000 bytes"));
  }
}

TEST_CASE("the cache and box_index's blocks shrink to fit the memory limit") {
  dice roll(4);
  const kind rectangles = rectangle_kinds().front();
  const scene dense = even_scene(rectangles, 4000, 100, roll);
  const auto roomy = rectangles.build(dense);
  const auto tight = rectangles.build(dense, {.memory_limit = 3 << 20});
  CHECK(roomy->explain(everything).seeds == 0);
  CHECK(tight->explain(everything).seeds > 0);
  CHECK(tight->sorted_pairs() == roomy->sorted_pairs());

  for (const kind& boxes : box_kinds()) {
    const scene crowded = even_scene(boxes, 3000, 30, roll);
    const auto fine = boxes.build(crowded, cache_off);
    const std::size_t limit = fine->memory_usage() / 2;
    const auto coarse = boxes.build(crowded, {.cache_bytes_per_object = 0, .memory_limit = limit});
    const window where{{{100, 200, 300}, {700, 800, 900}}};
    CHECK(coarse->memory_usage() <= limit);
    CHECK(coarse->sorted_pairs(where) == fine->sorted_pairs(where));
    CHECK_THROWS_AS(
        boxes.build(crowded, {.cache_bytes_per_object = 0, .memory_limit = limit, .block_size = 8}),
        std::length_error);
  }
}

}  // namespace build_test
