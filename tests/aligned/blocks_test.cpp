#include <cstddef>
#include <cstdint>

#include "fixtures/catch.hpp"
#include "fixtures/engines.hpp"

// Scenes whose pairs only one rule of box_index's blocks can find.

namespace blocks_test {

using namespace engines;

TEST_CASE("each plate is pierced by its own rod, in every run of heights") {
  constexpr std::uint32_t count = 40;
  // With no shift the plates are a stack, so that a rod is in line with many that it does not
  // reach.
  for (const number shift : {10, 0}) {
    scene plates;
    scene rods;
    for (std::uint32_t at = 0; at < count; ++at) {
      const number x = shift * at;
      const number z = 10 * at;
      plates.push_back({{x, 0, z}, {x + 5, 5, z}});
      rods.push_back({{x + 2, 2, z - 3}, {x + 3, 3, z + 3}});
    }
    scene both = plates;
    both.insert(both.end(), rods.begin(), rods.end());
    pairscope::options settings = cache_off;
    settings.block_size = shift == 0 ? 16 : 4;
    for (const kind& engine : box_kinds()) {
      const auto one_set = engine.build(both, settings);
      const auto two_sets = engine.build(plates, rods, settings);
      for (std::uint32_t first = 0; first < count; ++first) {
        pair_list within;
        pair_list across;
        for (std::uint32_t last = first; last < count; ++last) {
          within.push_back({last, count + last});
          across.push_back({last, last});
          const window heights{{{-9, -9, 10.0 * first - 5}, {999, 9, 10.0 * last + 5}}};
          CAPTURE(engine.name, shift, first, last);
          REQUIRE(one_set->sorted_pairs(heights) == within);
          REQUIRE(two_sets->sorted_pairs(heights) == across);
        }
      }
    }
  }
}

TEST_CASE("a window with more boxes than a batch of seeds but fewer than a block") {
  scene piles(400, {{0, 0, 0}, {1, 1, 1}});
  piles.resize(1200, {{5, 5, 5}, {6, 6, 6}});
  pairscope::options settings = cache_off;
  settings.block_size = 500;
  for (const kind& engine : box_kinds()) {
    CAPTURE(engine.name);
    CHECK(engine.build(piles, settings)->pairs({{{0, 0, 0}, {2, 2, 2}}}).size() == 400 * 399 / 2);
  }
}

}  // namespace blocks_test
