#include <cmath>
#include <limits>

#include "fixtures/catch.hpp"
#include "fixtures/fixed_point.hpp"
#include "fixtures/random_scenes.hpp"

namespace clearance_test {

using namespace engines;

namespace {

/// Infinite bounds become numbers beyond any grown object.
oracle::box<fixed_point> exactly(const box& from) {
  const auto finite = [](number value) { return exact_value(std::clamp(value, -1e400L, 1e400L)); };
  oracle::box<fixed_point> to;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    to.lo[axis] = finite(from.lo[axis]);
    to.hi[axis] = finite(from.hi[axis]);
  }
  return to;
}

}  // namespace

TEST_CASE("a gap equal to the clearance is a pair only with touching") {
  for (const kind& engine : all_kinds()) {
    const auto count = [&](number start, number gap, double clearance, bool touching, type as) {
      const scene two{{{start, 0}, {start, 0}}, {{start + gap, 0}, {start + gap, 0}}};
      return engine.build(two, {.touching = touching, .clearance = clearance}, as)
          ->count(everything);
    };
    const auto check = [&](number start, type as) {
      CAPTURE(engine.name, start);
      CHECK(count(start, 3, 3, true, as) == 1);
      CHECK(count(start, 3, 3, false, as) == 0);
      CHECK(count(start, 2, 3, false, as) == 1);
      CHECK(count(start, 4, 3, true, as) == 0);
      CHECK(count(start, 3, std::nextafter(3.0, 0), true, as) == 0);
      CHECK(count(start, 3, std::nextafter(3.0, 4), false, as) == 1);
    };
    check(0, type::uint32);
    check(2147483643, type::int32);
    check(-0x1p63L, type::int64);
    check(0x1p63L - 5, type::int64);
    check(0x1p64L - 5, type::uint64);
    check(0x1p52L, type::float64);
    check(0.25, type::float32);
  }
}

TEST_CASE("growth never rounds or overflows: big integers agree at every scale") {
  using limits = std::numeric_limits<double>;
  for (const kind& engine : all_kinds()) {
    std::size_t found = 0;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
      dice roll(seed);
      const type as = roll.among({type::float32, type::float64, type::int64, type::uint64});
      grid_scenes scenes(engine, as, roll);
      const scene objects = scenes.objects(7);
      const number gap = std::abs(objects[0].lo[0] - objects[1].hi[0]);
      const pairscope::options settings{
          .touching = roll.one_in(2),
          .clearance = roll.among({0.1, 0.3, 1.0, 0x1p63, limits::denorm_min(), limits::max(),
                                   static_cast<double>(std::min<number>(gap, limits::max()))}),
          .cache_bytes_per_object = roll.below(2) * 1024};
      const auto index = engine.build(objects, settings, as);
      std::vector<oracle::box<fixed_point>> exact;
      for (const box& object : objects) exact.push_back(exactly(object));
      const oracle::rules<fixed_point> rules{engine.dimension(), settings.touching,
                                             engine.segments(),
                                             exact_value(settings.clearance) / 2};
      for (int query = 0; query < 4; ++query) {
        const window where = scenes.next_window();
        const pair_list expected = oracle::pairs(exact, exact, exactly(where.bounds), rules);
        CAPTURE(engine.name, seed, query);
        REQUIRE(index->sorted_pairs(where) == expected);
        found += expected.size();
      }
    }
    CHECK(found > 100);
  }
}

}  // namespace clearance_test
