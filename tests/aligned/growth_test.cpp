#include <cmath>
#include <cstddef>

#include "fixtures/catch.hpp"
#include "fixtures/random_scenes.hpp"
#include "scenes/near_miss_scenes.hpp"

// How work and memory grow, by counters.

namespace growth_test {

using namespace engines;

namespace {

template <std::size_t D>
box widened(const near_miss::extent<D>& from) {
  box to{};
  std::copy(from.lo.begin(), from.lo.end(), to.lo.begin());
  std::copy(from.hi.begin(), from.hi.end(), to.hi.begin());
  return to;
}

struct measured {
  pairscope::query_work work;
  double memory;

  /// Nodes and seeds, with a floor so that two small counts do not make a large ratio.
  double effort() const { return static_cast<double>(work.nodes_visited + work.seeds) + 20; }
};

/// The greatest cost among windows like the scene's, which must hold none of its many pairs.
template <std::size_t D>
measured measure(const kind& engine, const near_miss::scene<D>& from, std::size_t cache,
                 const scene& extra = {}) {
  scene objects = extra;
  for (const auto& object : from.objects) objects.push_back(widened(object));
  const auto index = engine.build(objects, {.cache_bytes_per_object = cache});
  REQUIRE(index->count(everything) >= objects.size() / 2 - extra.size());
  pairscope::query_work most;
  window where{widened(from.window)};
  const number nudge = (where.bounds.hi[0] - where.bounds.lo[0]) / 128;
  for (std::size_t turn = 0; turn < 8; ++turn) {
    const pairscope::query_work work = index->explain(where);
    REQUIRE(work.pairs == 0);
    most.seeds = std::max(most.seeds, work.seeds);
    most.nodes_visited = std::max(most.nodes_visited, work.nodes_visited);
    where.bounds.lo[turn % (D - 1)] += nudge;
    where.bounds.hi[turn % (D - 1)] -= nudge;
  }
  return {most, static_cast<double>(index->memory_usage())};
}

std::vector<std::size_t> caches(const kind& engine) {
  return engine.packed ? std::vector<std::size_t>{0, 1024} : std::vector<std::size_t>{0};
}

}  // namespace

TEST_CASE("planar near misses cost next to nothing", "[growth]") {
  using near_miss::overlaps;
  using near_miss::sides;
  const overlaps amount = GENERATE(overlaps::few, overlaps::quadratic);
  const sides where = GENERATE(sides::one, sides::both);
  for (const kind& engine : planar_kinds()) {
    for (const std::size_t cache : caches(engine)) {
      CAPTURE(engine.name, cache, amount, where);
      const double thickness = engine.segments() ? 0 : 0.4;
      const measured small =
          measure(engine, near_miss::bars(2000, thickness, amount, where), cache);
      const measured large =
          measure(engine, near_miss::bars(20000, thickness, amount, where), cache);
      CHECK(large.work.seeds <= 1);
      // With small overlaps on both sides, a node of a packed tree that holds some from each side
      // spans the window. The number of those depends on where the nodes' borders happen to fall.
      const bool may_straddle = amount == overlaps::few && where == sides::both;
      CHECK(large.effort() <= (may_straddle ? 3 : 2) * small.effort());
      CHECK(large.effort() < 200);
      CHECK(large.memory <= 15 * small.memory);
    }
  }
}

TEST_CASE("box_index tries about the root of n boxes on near misses", "[growth]") {
  const auto make = GENERATE(near_miss::rods_and_plates, near_miss::layer_under_pile);
  for (const kind& engine : box_kinds()) {
    for (const std::size_t cache : caches(engine)) {
      CAPTURE(engine.name, cache, make == near_miss::rods_and_plates);
      const std::size_t count = make == near_miss::rods_and_plates ? 3000 : 1200;
      const measured small = measure(engine, make(count), cache);
      const measured large = measure(engine, make(10 * count), cache);
      CHECK(static_cast<double>(large.work.seeds) <=
            18 * std::sqrt(10.0 * static_cast<double>(count)));
      CHECK(large.effort() <= 7 * small.effort());
    }
  }
}

TEST_CASE("fat_box_index tries O(1) boxes on near misses, with a few thin ones about", "[growth]") {
  const scene thin{{{-900, 3, -5}, {900, 3.001, -4.999}},
                   {{-900, -900, -8}, {900, 900, -8}},
                   {{1, 1, -2}, {1, 1, -2}}};
  for (const kind& engine : fat_box_kinds()) {
    for (const std::size_t cache : caches(engine)) {
      for (const scene& extra : {scene{}, thin}) {
        CAPTURE(engine.name, cache, extra.size());
        const measured small = measure(engine, near_miss::layer_under_pile(1000), cache, extra);
        const measured large = measure(engine, near_miss::layer_under_pile(10000), cache, extra);
        CHECK(large.work.seeds <= 8 + extra.size());
        CHECK(large.effort() <= (engine.packed ? 4 : 2.5) * small.effort());
        CHECK(large.memory <= 25 * small.memory);
      }
    }
  }
}

TEST_CASE("fat_box_index stabs a window that large boxes span, and does not list its boxes") {
  for (const kind& engine : fat_box_kinds()) {
    const auto effort = [&](int row) {
      scene objects{{{-500, -500, 99}, {600, 600, 1199}}, {{-501, -502, 98}, {601, 600, 1200}}};
      const number pitch = 90.0L / row;
      for (int cell = 0; cell < row * row * row; ++cell) {
        const std::array<int, 3> at{cell % row, cell / row % row, cell / row / row};
        box& cube = objects.emplace_back();
        for (std::size_t axis = 0; axis < 3; ++axis) {
          cube.lo[axis] = at[axis] * pitch;
          cube.hi[axis] = cube.lo[axis] + pitch / 2;
        }
      }
      const auto work = engine.build(objects, cache_off)->explain({{{0, 0, 0}, {100, 100, 100}}});
      CHECK(work.pairs == 1);
      CHECK(work.seeds == 2);
      return work.nodes_visited;
    };
    // There are 27 times the boxes, and 9 times as many by the window's top.
    CHECK(effort(24) <= (engine.packed ? 9 : 4) * effort(8));
  }
}

TEST_CASE("seeds number O(k + 1), or O(k + root n), in windows with pairs") {
  for (const kind& engine : all_kinds()) {
    dice roll(11);
    const auto index = engine.build(even_scene(engine, 10000, 0.05, roll), cache_off);
    for (const number side : {100, 400, 800}) {
      const auto work = index->explain({{{100, 100, 100}, {100 + side, 100 + side, 100 + side}}});
      CAPTURE(engine.name, side, work.pairs);
      const std::uint64_t unpaid = engine.shape == family::boxes       ? 9 * 200
                                   : engine.shape == family::fat_boxes ? 8
                                                                       : 1;
      CHECK(work.seeds <= 2 * work.pairs + unpaid);
      CHECK((side < 800 || work.pairs > 50));
    }
  }
}

TEST_CASE("pairs within one set cost nothing") {
  for (const kind& engine : all_kinds()) {
    const number y = engine.segments() ? 0 : 100;
    const number z = engine.dimension() == 3 ? 100 : 0;
    // One blue object meets the whole red pile outside the window, and a row of them passes it by.
    scene blue{{{-20, 0, 0}, {0.75, y, z}}};
    for (int at = 0; at < 5; ++at)
      blue.push_back({{200.0 + at, 0, 0}, {200.5 + at, y / 200, z / 200}});
    const window inside{{{50, y / 4, z / 4}, {250, y / 2, z / 2}}};
    const window along{{{50, 0, 0}, {250, 200, 200}}};
    for (const std::size_t cache : caches(engine)) {
      const auto cost = [&](std::size_t pile) {
        dice roll(pile);
        scene red(pile, box{{0, 0, 0}, {100, y, z}});
        for (box& object : red) object.hi[0] += roll.between(0, 1000) / 128.0;
        const auto index = engine.build(red, blue, {.cache_bytes_per_object = cache});
        CHECK(index->count(everything) == pile);
        pairscope::query_work work = index->explain(inside);
        const pairscope::query_work more = index->explain(along);
        work.seeds += more.seeds;
        work.nodes_visited += more.nodes_visited;
        CHECK(work.pairs + more.pairs == 0);
        return measured{work, static_cast<double>(index->memory_usage())};
      };
      CAPTURE(engine.name, cache);
      const measured small = cost(1000);
      const measured large = cost(10000);
      CHECK(large.work.seeds <= (engine.dimension() == 2 ? 0 : 2 * blue.size()));
      CHECK(large.effort() <= 2 * small.effort());
      CHECK(large.memory <= 25 * small.memory);
    }
  }
}

TEST_CASE("the cache keeps to its budget, and holds all pairs that fit") {
  for (const kind& engine : all_kinds()) {
    if (!engine.packed) continue;
    dice roll(2);
    scene objects = even_scene(engine, 4000, 4, roll);
    CAPTURE(engine.name);
    const auto light = engine.build(objects)->explain(everything);
    CHECK(light.cached_pairs == light.pairs);
    CHECK(light.seeds == 0);

    objects.insert(objects.end(), 2000, objects[0]);
    const auto piled = engine.build(objects, {.cache_bytes_per_object = 200})->explain(everything);
    CHECK(piled.cached_pairs * sizeof(pairscope::id_pair) <= 200 * objects.size());
    CHECK(piled.cached_pairs >= light.pairs / 2);
    CHECK(piled.seeds >= 1800);
    CHECK(piled.seeds <= 2500);
  }
}

TEST_CASE("the cache does not spend its budget on a few leaves of a pile") {
  for (const kind& engine : all_kinds()) {
    if (!engine.packed) continue;
    const scene pile(5000, box{{0, 0, 0}, {2, engine.segments() ? 0.0L : 2, 2}});
    CAPTURE(engine.name);
    CHECK(engine.build(pile)->explain(everything).cached_pairs <= pile.size());
  }
}

}  // namespace growth_test
