#include <cstddef>
#include <cstdint>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/edit_history.hpp"
#include "fixtures/instruction_sets.hpp"
#include "fixtures/random_scenes.hpp"

// Long seeded sequences of edits and queries on the axis-aligned engines, against brute force.

namespace histories_test {

using namespace edits;
using namespace engines;

TEST_CASE("histories on a grid full of ties match brute force") {
  const instruction_sets sets;
  for (const aligned_kind& each : aligned_kinds()) {
    outcome total;
    for (std::uint64_t seed = 0; seed < 16; ++seed) {
      dice roll(seed * 8 + static_cast<std::uint64_t>(each.engine.shape));
      sets.use(seed);
      const bool grows = seed % 4 == 3;
      const pairscope::options settings{
          .touching = seed % 2 == 0 || roll.one_in(3),
          .clearance = grows ? roll.among({1.0, 2.0, 3.0}) : 0,
          .cache_bytes_per_object = roll.among<std::size_t>({0, 100, 1024, 1024, 1 << 20})};
      CAPTURE(each.engine.name, seed, settings.touching, settings.cache_bytes_per_object);
      grid_scenes grid(each.engine, each.coordinates, roll, grows);
      std::vector<window> windows{everything};
      while (windows.size() < 30) windows.push_back(grid.next_window());
      const stock from =
          each.stocked(grid.objects(roll.among<std::size_t>({30, 130})), windows, settings);
      const outcome result =
          run_history(from, settings, 500, [&](std::size_t count) { return roll.below(count); });
      INFO(result.fault);
      REQUIRE(result.fault.empty());
      total.seeds += result.seeds;
      total.cached_pairs += result.cached_pairs;
    }
    CAPTURE(each.engine.name);
    CHECK(total.seeds > 0);
    CHECK((total.cached_pairs > 0) == each.engine.packed);
  }
}

TEST_CASE("histories that grow and shrink deep trees match brute force") {
  for (const aligned_kind& each : aligned_kinds()) {
    if (each.coordinates != type::float64) continue;
    dice roll(static_cast<std::uint64_t>(each.engine.shape));
    CAPTURE(each.engine.name);
    std::vector<window> windows{everything};
    for (const box& view : even_scene(box_kinds()[0], 8, 10, roll)) windows.push_back({view});
    const stock from = each.stocked(even_scene(each.engine, 700, 14, roll), windows);
    const outcome result =
        run_history(from, {}, 2800, [&](std::size_t count) { return roll.below(count); });
    INFO(result.fault);
    REQUIRE(result.fault.empty());
    CHECK(result.pairs > 1000);
  }
}

}  // namespace histories_test
