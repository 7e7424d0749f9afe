#include <atomic>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/random_scenes.hpp"
#include "fixtures/tagged_piles.hpp"

// Tags and `keep` on the axis-aligned engines. `property_test.cpp` compares them with brute force.

namespace rules_test {

using namespace engines;

namespace {

using tag_list = std::vector<pairscope::object_tag>;

box cube_at(const kind& engine, number x, number side = 8) {
  return {{x, 0, 0}, {x + side, engine.segments() ? 0 : side, engine.dimension() == 3 ? side : 0}};
}

std::vector<std::size_t> caches_of(const kind& engine) {
  return engine.packed ? std::vector<std::size_t>{0, 1024} : std::vector<std::size_t>{0};
}

tagged_piles::cost cost_of(const kind& engine, std::size_t cache,
                           const tagged_piles::scene& piles) {
  scene objects;
  for (const double place : piles.places) objects.push_back(cube_at(engine, place));
  const auto index = engine.build(objects, {.cache_bytes_per_object = cache, .tags = piles.tags});
  return {index->explain(everything), index->memory_usage()};
}

}  // namespace

TEST_CASE("tags rule out one group's pairs, and those with no layer in common") {
  const tag_list tags{{7, 0b01}, {7, 0b11}, {8, 0b10}, {}, {}, {9, 0}};
  for (const kind& engine : all_kinds()) {
    CAPTURE(engine.name);
    const scene pile(6, cube_at(engine, 0));
    CHECK(engine.build(pile, {.tags = tags})->sorted_pairs() ==
          pair_list{{0, 3}, {0, 4}, {1, 2}, {1, 3}, {1, 4}, {2, 3}, {2, 4}, {3, 4}});
    const scene two(2, pile[0]);
    const scene four(4, pile[0]);
    CHECK(engine.build(two, four, {.tags = tags})->sorted_pairs() ==
          pair_list{{0, 1}, {0, 2}, {1, 0}, {1, 1}, {1, 2}});
  }
}

TEST_CASE("a wrong number of tags is refused") {
  for (const kind& engine : all_kinds()) {
    const scene three(3, cube_at(engine, 0));
    const tag_list tags(3);
    CHECK_THROWS_AS(engine.build(three, three, {.tags = tags}), std::invalid_argument);
    CHECK_THROWS_WITH(engine.build({}, {.tags = tags}), contains_text("3 tags for 0 objects"));
  }
}

TEST_CASE("an index keeps its own copy of the tags and the rule") {
  for (const kind& engine : all_kinds()) {
    const auto index = [&] {
      const tag_list tags{{1}, {1}, {2}, {3}};
      const std::vector<std::uint32_t> bonded_to{3, 9, 9, 9};
      const auto keep = [=](std::uint32_t a, std::uint32_t b) { return bonded_to[a] != b; };
      return engine.build(scene(4, cube_at(engine, 0)),
                          {.cache_bytes_per_object = 0, .tags = tags, .keep = keep});
    }();
    CHECK(index->sorted_pairs() == pair_list{{0, 2}, {1, 2}, {1, 3}, {2, 3}});
  }
}

TEST_CASE("what keep throws reaches the caller") {
  const auto keep = [](std::uint32_t, std::uint32_t) -> bool { throw std::domain_error("rule"); };
  for (const kind& engine : all_kinds()) {
    const scene pile(3000, cube_at(engine, 0));
    CHECK_THROWS_AS(engine.build(pile, {.threads = 2, .keep = keep})->count(everything),
                    std::domain_error);
  }
}

TEST_CASE("pairs that keep rules out cost a query nothing while they fit the cache") {
  for (const kind& engine : all_kinds()) {
    if (!engine.packed) continue;
    dice roll(5);
    std::atomic<std::size_t> calls = 0;
    const auto keep = [&](std::uint32_t, std::uint32_t) { return ++calls == 0; };
    const auto index = engine.build(even_scene(engine, 3000, 8, roll), {.keep = keep});
    CHECK(calls.exchange(0) > 3000);
    CHECK(index->explain(everything) == pairscope::query_work{});
    CHECK(calls == 0);
  }
}

TEST_CASE("pairs that tags rule out cost nothing") {
  for (const kind& engine : all_kinds()) {
    for (const std::size_t cache : caches_of(engine)) {
      CAPTURE(engine.name, cache);
      tagged_piles::cost_nothing(
          2000, [&](const tagged_piles::scene& piles) { return cost_of(engine, cache, piles); });
    }
  }
}

TEST_CASE("a million objects in one group build, and cost a query nothing") {
  const tagged_piles::scene piles(tagged_piles::form::one_group, 1'000'000);
  const pairscope::query_work work = cost_of(rectangle_kinds().front(), 1024, piles).work;
  CHECK(work.pairs == 1);
  CHECK(work.nodes_visited + work.seeds < 50);
}

TEST_CASE("a near miss between groups costs little, though each group has partners elsewhere") {
  for (const kind& engine : planar_kinds()) {
    for (const std::size_t cache : caches_of(engine)) {
      const auto effort = [&](std::size_t count) {
        // Eight piles in a row, each of which overlaps the next at its very end.
        scene objects;
        tag_list tags;
        for (std::size_t at = 0; at < count; ++at) {
          objects.push_back(cube_at(engine, at % 8 * 7.5L + at / 8.0L / count));
          tags.push_back({.group = at % 8});
        }
        const auto index = engine.build(objects, {.cache_bytes_per_object = cache, .tags = tags});
        CHECK(index->any({{{7, 0, 0}, {8, 8, 0}}}));
        const pairscope::query_work work = index->explain({{{24, 0, 0}, {29, 8, 0}}});
        CHECK(work.pairs + work.seeds == 0);
        return work.nodes_visited;
      };
      CAPTURE(engine.name, cache);
      CHECK(effort(20000) <= 2 * effort(2000) + 20);
    }
  }
}

TEST_CASE("a pile of two groups, or of two layers, is counted and not listed") {
  constexpr std::uint64_t half = 100'000;
  tag_list groups(2 * half, {.group = 1});
  tag_list layers(2 * half, {.layers = 1});
  for (std::size_t at = 0; at < half; ++at) {
    groups[2 * at].group = 2;
    layers[2 * at].layers = 2;
  }
  const kind engine = rectangle_kinds().front();
  const scene pile(2 * half, cube_at(engine, 0));
  CHECK(engine.build(pile, {.cache_bytes_per_object = 0, .tags = groups})->count(everything) ==
        half * half);
  CHECK(engine.build(pile, {.cache_bytes_per_object = 0, .tags = layers})->count(everything) ==
        half * (half - 1));
}

}  // namespace rules_test
