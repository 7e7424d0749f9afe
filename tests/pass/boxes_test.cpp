#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "fixtures/arithmetic_modes.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/instruction_sets.hpp"
#include "fixtures/passes.hpp"
#include "fixtures/random_rules.hpp"
#include "fixtures/random_scenes.hpp"
#include "scenes/grid_breakers.hpp"

// `one_pass` on boxes and on horizontal and vertical segments, against brute force.

namespace pass_boxes_test {

using namespace engines;

namespace {

/// Brute force, which skips the pairs that are plainly far apart.
pair_list brute_force(const scene& first, const scene& second, const oracle::rules<number>& rules) {
  std::vector<oracle::box<double>> rough;
  for (const box& each : second) {
    oracle::box<double>& own = rough.emplace_back();
    for (std::size_t axis = 0; axis < 2; ++axis) {
      own.lo[axis] = static_cast<double>(each.lo[axis] - 2 * rules.growth);
      own.hi[axis] = static_cast<double>(each.hi[axis] + 2 * rules.growth);
    }
  }
  pair_list found;
  for (std::uint32_t i = 0; i < first.size(); ++i) {
    const auto left = static_cast<double>(first[i].lo[0]);
    const auto right = static_cast<double>(first[i].hi[0]);
    const auto low = static_cast<double>(first[i].lo[1]);
    const auto high = static_cast<double>(first[i].hi[1]);
    for (std::uint32_t j = &first == &second ? i + 1 : 0; j < second.size(); ++j) {
      const auto& [lo, hi] = rough[j];
      if (lo[0] > right || hi[0] < left || lo[1] > high || hi[1] < low) continue;
      if (oracle::meet(first[i], second[j], everything.bounds, rules)) found.push_back({i, j});
    }
  }
  return found;
}

/// The seed chooses one set or two, the rules and the arithmetic mode. Every instruction set must
/// give the same order, on any number of threads. Returns the number of pairs.
std::size_t check_scene(const kind& engine, type coordinates, scene first,
                        pairscope::options settings, std::uint64_t seed) {
  CAPTURE(engine.name, coordinates, first.size(), settings.touching, settings.clearance, seed);
  const bool two_sets = seed % 3 == 1;
  const oracle::random_rules rules(first.size(), seed);
  const bool has_rules = seed % 5 < 2;
  const scene second(two_sets ? first.begin() + std::ssize(first) / 3 : first.end(), first.end());
  first.resize(first.size() - second.size());
  pair_list expected = brute_force(first, two_sets ? second : first, engine.rules(settings));
  if (has_rules) {
    expected = rules.allowed(expected, two_sets ? first.size() : 0);
    settings = rules.added_to(settings);
  }

  const instruction_sets sets;
  pair_list in_order;
  for (std::size_t turn = 0; turn < std::max<std::size_t>(sets.all.size(), 2); ++turn) {
    sets.use(turn);
    settings.threads = turn == 0 ? 1 : 3;
    const pass_answers found = modes::under(seed % modes::count, [&] {
      return run_one_pass(engine, coordinates, first, two_sets ? &second : nullptr, settings);
    });
    if (turn == 0) {
      in_order = found.pairs;
      REQUIRE((oracle::sorted(in_order) == expected));
    }
    REQUIRE((found.pairs == in_order));
    REQUIRE(found.count == expected.size());
    REQUIRE(found.any == !expected.empty());
  }
  return expected.size();
}

std::vector<kind> pass_kinds() {
  return {segment_kinds()[0], rectangle_kinds()[0], box_kinds()[0]};
}

}  // namespace

TEST_CASE("one_pass agrees with brute force on degenerate scenes, at the ends of each type") {
  using enum type;
  std::size_t pairs = 0;
  for (const kind& engine : pass_kinds()) {
    for (std::uint64_t seed = 0; seed < 560 / thinning; ++seed) {
      dice roll(seed);
      const bool grows = roll.one_in(3);
      const type coordinates =
          engine.segments() ? roll.among({float64, int64})
                            : roll.among({float32, float64, int16, int32, uint32, int64, uint64});
      const pairscope::options settings{.touching = roll.one_in(2),
                                        .clearance = grows ? roll.among({0.5, 1.0, 2.0}) : 0};
      const scene objects = grid_scenes(engine, coordinates, roll, grows)
                                .objects(roll.among<std::size_t>({0, 1, 2, 30, 200, 700}));
      pairs += check_scene(engine, coordinates, objects, settings, seed);
    }
  }
  CHECK(pairs > 100000);
}

TEST_CASE("one_pass agrees with brute force on the scenes that break a grid") {
  std::uint64_t seed = 0;
  for (const kind& engine : {rectangle_kinds()[0], box_kinds()[0]}) {
    for (std::size_t which = 0; which < grid_breakers::names.size(); ++which) {
      CAPTURE(grid_breakers::names[which]);
      // From 8,192 objects on, a scene of many scales is ranked whole, and not by the crowd join.
      scene objects;
      for (const auto& [lo, hi] :
           grid_breakers::make(static_cast<grid_breakers::family>(which), engine.dimension(),
                               seed % 2 == 0 ? 9000 : 8000))
        objects.push_back({{lo[0], lo[1], lo[2]}, {hi[0], hi[1], hi[2]}});
      for (std::size_t turn = 0; turn < (thinning > 1 ? 1 : 5); ++turn, ++seed)
        check_scene(engine, type::float64, objects,
                    {.touching = seed % 4 != 1, .clearance = seed % 7 < 2 ? 0.5 : 0}, seed);
    }
  }
}

TEST_CASE("one_pass tells apart integers that no double does, and decimals that a sample misses") {
  for (std::uint64_t seed = 0; seed < (thinning > 1 ? 6 : 12); ++seed) {
    dice roll(seed);
    const kind engine = pass_kinds()[1 + seed / 6];
    const type coordinates = std::array{type::int64, type::uint64, type::float64}[seed % 3];
    scene objects = even_scene(engine, 9000, 3, roll);
    for (box& object : objects) {
      for (auto* corner : {&object.lo, &object.hi}) {
        for (number& value : *corner) {
          value = std::floor(value * 4);
          if (coordinates == type::int64) value -= 0x1p62L;
          if (coordinates == type::uint64) value += 0x1p63L;
          if (coordinates == type::float64) value = static_cast<double>(value) / 100;
        }
      }
    }
    if (coordinates == type::float64) {
      objects[4001] = objects[4000];
      objects[4001].hi[0] = objects[4001].lo[0] =
          std::nextafter(static_cast<double>(objects[4000].hi[0]), HUGE_VAL);
    }
    const double clearance = coordinates != type::float64 && seed % 6 < 3 ? 2 : 0;
    CHECK(check_scene(engine, coordinates, objects,
                      {.touching = seed % 2 == 0, .clearance = clearance}, seed / 2) > 0);
  }
}

TEST_CASE("one_pass agrees with brute force on piles, alone and among other boxes") {
  for (std::uint64_t seed = 0; seed < 60 / thinning; ++seed) {
    dice roll(seed);
    const kind engine = pass_kinds()[1 + seed % 2];
    scene objects = even_scene(engine, roll.among<std::size_t>({1, 2000}), 2, roll);
    const int spread = roll.among({1, 1, 40});
    for (std::size_t added = 0; added < 1500; ++added) {
      box own{};
      for (std::size_t axis = 0; axis < engine.dimension(); ++axis) {
        const int middle = roll.between(0, spread - 1);
        own.lo[axis] = middle - roll.between(0, 30);
        own.hi[axis] = middle + roll.between(0, 30);
      }
      objects.push_back(own);
      std::swap(objects.back(), objects[roll.below(objects.size())]);
    }
    check_scene(engine, type::float64, objects, {.touching = roll.one_in(2)}, seed);
  }
}

}  // namespace pass_boxes_test
