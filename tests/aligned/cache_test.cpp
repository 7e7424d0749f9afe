#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "fixtures/catch.hpp"
#include "fixtures/instruction_sets.hpp"
#include "fixtures/random_scenes.hpp"

// The pair cache has its own ways for rare pairs and for crowds, which small scenes do not reach.

namespace cache_test {

using namespace engines;

namespace {

/// How many queries with pairs went each way.
struct ways {
  int by_grid = 0;
  int by_tree = 0;
};

/// Its sides are on, one ulp beside, or some way beyond the sides of an overlap.
window window_at(const box& a, const box& b, const kind& engine, double growth, dice& roll) {
  window where = everything;
  const int far = roll.among({0, 3, 30, 300, 1000});
  for (std::size_t axis = 0; axis < engine.dimension(); ++axis) {
    const std::array sides{std::max(a.lo[axis], b.lo[axis]) - growth,
                           std::min(a.hi[axis], b.hi[axis]) + growth};
    const auto side = static_cast<double>(sides[roll.below(2)]);
    const double one = std::nextafter(side, roll.among({side, side, -HUGE_VAL, HUGE_VAL}));
    const double other = one + roll.between(-far, far);
    where.bounds.lo[axis] = std::min(one, other);
    where.bounds.hi[axis] = std::max(one, other);
  }
  return where;
}

void check_scene(const kind& engine, std::size_t count, double partners, std::uint64_t seed,
                 ways& taken) {
  dice roll(seed);
  const bool two_sets = seed % 3 == 2;
  const pairscope::options settings{
      .touching = seed % 2 == 0, .clearance = seed == 4 ? 0.25 : 0, .cache_bytes_per_object = 4096};
  scene first = even_scene(engine, count, partners, roll);
  scene second = even_scene(engine, two_sets ? count : 0, partners, roll);
  // Eighths make ties, and keep the oracle's sums exact. A far outlier rules out rough keys.
  for (scene* set : {&first, &second}) {
    for (box& object : *set) {
      for (auto* corner : {&object.lo, &object.hi}) {
        for (number& value : *corner) value = std::floor(value * 8) / 8;
      }
    }
  }
  if (seed == 3) first[0] = {{1e15, 1e15, 1e15}, {1e15, 1e15, 1e15}};
  const scene& others = two_sets ? second : first;
  const auto index =
      two_sets ? engine.build(first, second, settings) : engine.build(first, settings);
  const auto rules = engine.rules(settings);
  const pair_list all = oracle::pairs(first, others, everything.bounds, rules);
  CAPTURE(engine.name, seed);
  REQUIRE(index->sorted_pairs() == all);
  REQUIRE(!all.empty());

  const instruction_sets sets;
  for (std::size_t query = 0; query < (partners < 1 ? 300U : 30U); ++query) {
    const auto [i, j] = all[roll.below(all.size())];
    const window where = window_at(first[i], others[j], engine, settings.clearance / 2, roll);
    pair_list expected;
    pair_list owned;
    for (const auto pair : all) {
      const box& a = first[pair.first];
      const box& b = others[pair.second];
      if (oracle::meet(a, b, where.bounds, rules)) expected.push_back(pair);
      if (oracle::meet(a, b, where.bounds, rules, true)) owned.push_back(pair);
    }
    CAPTURE(query);
    const pair_list found = index->pairs(where);
    sets.use(query);
    REQUIRE((index->pairs(where) == found));
    REQUIRE((oracle::sorted(found) == expected));
    REQUIRE((index->owned_pairs(where) == owned));
    REQUIRE(index->count(where) == expected.size());
    REQUIRE(index->any(where) == !expected.empty());
    const pairscope::query_work work = index->explain(where);
    REQUIRE(work.pairs == expected.size());
    REQUIRE(work.cached_pairs == expected.size());
    if (expected.empty()) continue;
    ++(work.nodes_visited == 1 ? taken.by_grid : taken.by_tree);
  }
}

}  // namespace

TEST_CASE("rare pairs agree with brute force, at the sides of their overlaps") {
  for (const kind& engine : all_kinds()) {
    if (!engine.packed) continue;
    ways taken;
    for (std::uint64_t seed = 0; seed < 6; ++seed) check_scene(engine, 1500, 0.08, seed, taken);
    CAPTURE(engine.name);
    CHECK(taken.by_grid > 200);
  }
}

TEST_CASE("crowds agree with brute force, at the sides of their overlaps") {
  for (const kind& engine : all_kinds()) {
    if (!engine.packed) continue;
    ways taken;
    for (std::uint64_t seed = 0; seed < 6; ++seed) check_scene(engine, 800, 130, seed, taken);
    CAPTURE(engine.name);
    CHECK(taken.by_tree > 3);
  }
}

TEST_CASE("a crowd's pairs take a few bits each") {
  for (const kind& engine : solid_kinds()) {
    if (!engine.packed) continue;
    dice roll(1);
    const auto index =
        engine.build(even_scene(engine, 4000, 200, roll), {.cache_bytes_per_object = 4096});
    const pairscope::query_work work = index->explain(everything);
    CAPTURE(engine.name, work.pairs);
    REQUIRE(work.cached_pairs == work.pairs);
    CHECK(index->memory_usage() < 5 * work.pairs);
  }
}

TEST_CASE("with the cache off, few objects are joined directly unless that is forbidden") {
  for (const kind& engine : planar_kinds()) {
    dice roll(2);
    const scene objects = even_scene(engine, 40, 4, roll);
    const auto direct = engine.build(objects, {.cache_bytes_per_object = 0});
    const auto seeded = engine.build(objects, cache_off);
    CAPTURE(engine.name);
    CHECK(direct->sorted_pairs() == seeded->sorted_pairs());
    CHECK((direct->explain(everything).nodes_visited < seeded->explain(everything).nodes_visited) ==
          engine.packed);
  }
}

TEST_CASE("a heap of rare pairs in one cell is left to the tree") {
  for (const kind& engine : all_kinds()) {
    dice roll(5);
    scene objects = even_scene(engine, 2000, 0.001, roll);
    std::fill_n(objects.begin() + 1, 14, objects[0]);
    const window where{objects[0]};
    CAPTURE(engine.name);
    CHECK(engine.build(objects)->sorted_pairs(where) ==
          oracle::pairs(objects, objects, where.bounds, engine.rules({})));
  }
}

}  // namespace cache_test
