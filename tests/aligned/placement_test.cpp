#include <cmath>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "fixtures/arithmetic_modes.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/placements.hpp"
#include "fixtures/random_scenes.hpp"

// Where a scene lies, how large it is and how the processor rounds change no answer.

namespace placement_test {

using namespace engines;
using placements::placement;

namespace {

box placed(const box& units, const placement& place) {
  box moved{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    moved.lo[axis] = place(units.lo[axis]);
    moved.hi[axis] = place(units.hi[axis]);
  }
  return moved;
}

/// Up to `longest` steps a side, within `steps` of the origin.
box random_box(dice& roll, int steps, int longest, int step, bool cube) {
  box made{};
  const int side = roll.between(0, longest);
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const int length = cube ? side : roll.between(0, longest);
    made.lo[axis] = roll.between(0, steps - length) * step;
    made.hi[axis] = made.lo[axis] + length * step;
  }
  return made;
}

/// Returns how many pairs it checked.
std::size_t check_placed(const kind& engine, std::uint64_t seed) {
  dice roll(seed);
  const placement place = placements::random(roll.below(1 << 30));
  const int steps = roll.among({3, 6, 20, 2000}) * (place.step == 1 ? roll.among({1, 100}) : 1);
  const int side = steps * place.step;
  scene objects(roll.among<std::size_t>({3, 3, 6, 30}));
  for (box& object : objects) {
    object = random_box(roll, steps, steps * 2 / 3, place.step, !roll.one_in(5));
    const std::size_t flat = roll.below(2);
    if (engine.dimension() == 2) object.hi[2] = object.lo[2];
    if (engine.segments()) object.hi[flat] = object.lo[flat];
  }
  if (place.unit == 1 && place.coordinates != type::float64 && roll.one_in(3)) {
    // A far point, so that the scene is too long for a double to measure in units.
    objects.push_back({});
    objects.back().lo.fill(place.origin > 0 ? -0x1p60L : 0x1p60L);
    objects.back().hi = objects.back().lo;
    if (place.coordinates == type::uint64 && place.origin < 0x1p60L) objects.pop_back();
  }
  pairscope::options settings{.touching = roll.one_in(2),
                              .clearance = roll.one_in(3) ? 0.0 : roll.between(1, side / 3 + 1),
                              .cache_bytes_per_object = roll.among<std::size_t>({0, 0, 1024}),
                              .block_size = roll.among<std::size_t>({0, 1, 2})};
  const auto rules = engine.rules(settings);
  settings.clearance = static_cast<double>(settings.clearance * place.unit);
  scene moved = objects;
  for (box& object : moved) object = placed(object, place);
  const auto index = modes::under(roll.below(modes::count),
                                  [&] { return engine.build(moved, settings, place.coordinates); });

  std::size_t checked = 0;
  for (int query = 0; query < 12; ++query) {
    const box units = random_box(roll, side, roll.among({0, side / 4, side}), 1, roll.one_in(2));
    const window where{placed(units, place), place.windows};
    const pair_list expected = oracle::pairs(objects, objects, units, rules);
    const pair_list found =
        modes::under(roll.below(modes::count), [&] { return index->sorted_pairs(where); });
    if (found != expected) {
      CAPTURE(engine.name, seed, query, place.origin, place.unit, settings.clearance);
      REQUIRE(found == expected);
    }
    checked += expected.size();
  }
  return checked;
}

box cube(number x, number y, number z, number side) {
  return {{x, y, z}, {x + side, y + side, z + side}};
}

}  // namespace

TEST_CASE("moving or scaling boxes and their window changes no answer") {
  for (const kind& engine : all_kinds()) {
    // Only fat boxes are measured, and few scenes depend on a measure.
    const std::uint64_t trials = (engine.shape == family::fat_boxes ? 6000 : 1000) / thinning;
    std::size_t checked = 0;
    for (std::uint64_t seed = 0; seed < trials; ++seed) checked += check_placed(engine, seed);
    CHECK(checked > 5 * trials);
  }
}

TEST_CASE("grown cubes far from the origin keep their pair") {
  for (const kind& engine : spatial_kinds()) {
    for (const number origin : {0.0L, 0x1p60L}) {
      const placement place{.origin = origin};
      const scene cubes{placed(cube(750, 250, 400, 800), place),
                        placed(cube(650, 200, 350, 800), place),
                        placed(cube(200, 700, 300, 350), place)};
      const auto index =
          engine.build(cubes, {.clearance = 250, .cache_bytes_per_object = 0}, type::int64);
      CAPTURE(engine.name, origin);
      CHECK(index->count({placed({{1100, 800, 550}, {1200, 2100, 1400}}, place), type::int64}) ==
            1);
    }
  }
}

TEST_CASE("the rounding may change between a build and a query") {
  const scene boxes{{{0.7, 0.3, 0}, {1.2, 0.5, 1}},
                    {{0.8, 0.2, 0}, {1.2, 0.4, 1}},
                    {{0.4, 0.2, 0}, {0.8, 0.3, 1}}};
  const window corner{{{1.2, 0.4, 1}, {1.2, 0.4, 1}}};
  for (const kind& engine : solid_kinds()) {
    for (std::uint64_t both = 0; both < 16; ++both) {
      const auto index = modes::under(both / 4, [&] { return engine.build(boxes); });
      CAPTURE(engine.name, both);
      CHECK(modes::under(both % 4, [&] { return index->count(corner); }) == 1);
    }
  }
}

TEST_CASE("callbacks run in the user's rounding, which outlasts the call") {
  for (const kind& engine : all_kinds()) {
    dice roll(1);
    const scene objects = even_scene(engine, 300, 4, roll);
    std::vector<std::uint64_t> seen;
    const auto note = [&](auto... /*arguments*/) {
      seen.push_back(modes::observed_rounding());
      return true;
    };
    modes::under(modes::downward, [&] {
      engine.build(objects, {.cache_bytes_per_object = 0, .progress = note})
          ->for_each_pair(everything, note);
      return note();
    });
    CHECK(seen.size() > 100);
    CHECK(seen == std::vector(seen.size(), modes::downward));
  }
}

TEST_CASE("bad input is an error in every mode, and no signal") {
  const number least = 0x1p-1074L;
  const box inverted{{2 * least, 0, 0}, {least, 1, 1}};
  const box unknown{{std::nanl(""), 0, 0}, {1, 1, 1}};
  for (const kind& engine : all_kinds()) {
    for (std::uint64_t mode = 0; mode < modes::count; ++mode) {
      CAPTURE(engine.name, mode);
      for (const box& bad : {inverted, unknown}) {
        CHECK_THROWS_AS(modes::under(mode, [&] { return engine.build({bad}); }),
                        std::invalid_argument);
        CHECK_THROWS_AS(modes::under(mode, [&] { return engine.build({})->count({bad}); }),
                        std::invalid_argument);
      }
    }
  }
}

}  // namespace placement_test
