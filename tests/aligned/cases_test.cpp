#include <cmath>
#include <cstdint>
#include <limits>
#include <stdexcept>

#include "fixtures/catch.hpp"
#include "fixtures/engines.hpp"
#include "pairscope/errors.hpp"

// Small inputs of the kinds that break spatial indexes, on every engine, with the cache on and off.

namespace cases_test {

using namespace engines;

namespace {

constexpr number not_a_number = std::numeric_limits<number>::quiet_NaN();

/// One engine and cache setting. Planar boxes are given depth in 3D, and flattened for segments.
struct subject {
  kind engine;
  std::size_t cache;

  box fit(box object) const {
    if (engine.segments()) object.lo[1] = object.hi[1] = 1;
    if (engine.dimension() == 3 && object.hi[2] == 0) object.hi[2] = 2;
    return object;
  }

  std::unique_ptr<any_index> build(scene objects, bool touching = true,
                                   type coordinates = type::float64) const {
    for (box& object : objects) object = fit(object);
    return engine.build(objects, {.touching = touching, .cache_bytes_per_object = cache},
                        coordinates);
  }
};

template <class Check>
void on_each(const std::vector<kind>& kinds, const Check& check) {
  for (const kind& engine : kinds) {
    for (const std::size_t cache : {0U, 1024U}) {
      if (cache > 0 && !engine.packed) continue;
      CAPTURE(engine.name, cache);
      check(subject{engine, cache});
    }
  }
}

const box a{{0, 0}, {2, 2}};
const box b{{1, 1}, {3, 3}};
const pair_list one_pair{{0, 1}};

window point(number x, number y) { return {{{x, y, 1}, {x, y, 1}}}; }

}  // namespace

TEST_CASE("a bad object is named, with its cause") {
  on_each(all_kinds(), [](const subject& s) {
    CHECK_THROWS_WITH(s.build({a, b, {{not_a_number, 0}, {1, 1}}}),
                      contains_text("position 2 has a NaN"));
    CHECK_THROWS_WITH(s.build({a, {{0, 0}, {infinity, 1}}}),
                      contains_text("position 1 has an infinite"));
    CHECK_THROWS_AS(s.build({{{-infinity, 0}, {1, 1}}}), std::invalid_argument);
    try {
      s.engine.build({s.fit(a)}, {s.fit(a), s.fit({{0, 0}, {not_a_number, 1}})}, {});
      FAIL("no error");
    } catch (const pairscope::invalid_object& error) {
      CHECK_THAT(error.what(), contains_text("position 1 of the second range"));
      CHECK(error.set() == pairscope::input_set::second);
      CHECK(error.position() == 1);
      CHECK(error.cause() == "has a NaN coordinate");
    }
  });
  on_each(solid_kinds(), [](const subject& s) {
    CHECK_THROWS_WITH(s.build({a, {{0, 3}, {3, 0}}}),
                      contains_text("position 1 is an inverted box: its low y"));
  });
  for (const kind& engine : segment_kinds()) {
    CHECK_THROWS_WITH(engine.build({a}), contains_text("position 0 is a slanted segment"));
  }
}

TEST_CASE("a NaN or flipped window is an error, even on an empty index") {
  on_each(all_kinds(), [](const subject& s) {
    for (const auto& index : {s.build({a, b}), s.build({})}) {
      const window flipped{{{0, 3}, {3, 0}}};
      CHECK_THROWS_AS(index->pairs(flipped), std::invalid_argument);
      CHECK_THROWS_WITH(index->count(flipped), contains_text("inverted"));
      CHECK_THROWS_WITH(index->owned_pairs(flipped), contains_text("inverted"));
      CHECK_THROWS_WITH(index->any({{{0, 0}, {not_a_number, 3}}}), contains_text("NaN x"));
    }
  });
}

TEST_CASE("a clearance must be finite and not negative") {
  using limits = std::numeric_limits<double>;
  for (const kind& engine : all_kinds()) {
    for (const double clearance : {-1.0, limits::quiet_NaN(), limits::infinity()}) {
      CHECK_THROWS_AS(engine.build({}, {.clearance = clearance}), std::invalid_argument);
    }
  }
}

TEST_CASE("an infinite window, nothing, one object and repeats") {
  on_each(all_kinds(), [](const subject& s) {
    CHECK(s.build({a, b})->pairs(everything) == one_pair);
    CHECK(s.build({a, b})->pairs({{{infinity, 0, 0}, {infinity, 9, 9}}}).empty());
    CHECK(s.build({})->pairs(everything).empty());
    CHECK(s.build({a})->pairs(everything).empty());
    CHECK(s.build({a, a, a})->sorted_pairs() == pair_list{{0, 1}, {0, 2}, {1, 2}});
    CHECK_FALSE(s.engine.build({s.fit(a), s.fit(a)}, scene(), {})->any(everything));
    CHECK_FALSE(s.engine.build({}, {s.fit(a), s.fit(a)}, {.clearance = 1})->any(everything));
    CHECK(s.engine.build({}, {.clearance = 1})->count(everything) == 0);
  });
}

TEST_CASE("no midpoint or volume overflows") {
  on_each(all_kinds(), [](const subject& s) {
    const box far{{2000000000, 0}, {2147483647, 1}};
    const box whole{{-2147483648.0, -2147483648.0, -2147483648.0},
                    {2147483647, 2147483647, 2147483647}};
    CHECK(s.build({far, far}, true, type::int32)->pairs(everything) == one_pair);
    CHECK(s.build({whole, whole}, false, type::int32)->pairs(everything) == one_pair);
    CHECK(s.build({a, b}, true, type::uint32)->pairs(everything) == one_pair);
    constexpr number most = std::numeric_limits<double>::max();
    const box vast{{-most, -most, -most}, {most, most, most}};
    CHECK(s.build(scene(100, vast))->count(point(0, 1)) == 4950);
  });
}

TEST_CASE("a pile is counted, and a query on it stops at once") {
  on_each(all_kinds(), [](const subject& s) {
    const auto index = s.build(scene(100000, a));
    CHECK(index->count(everything) == 4999950000);
    CHECK(index->any(everything));
    int calls = 0;
    const visitor stop = [&](std::uint32_t, std::uint32_t) { return ++calls < 0; };
    index->for_each_pair(everything, stop);
    CHECK(calls == 1);
    index->for_each_owned_pair(everything, stop);
    CHECK(calls == 2);
  });
}

TEST_CASE("touching, the window's rim, nesting and aligned faces") {
  on_each(all_kinds(), [](const subject& s) {
    const number y = s.engine.segments() ? 1 : 2;
    for (const bool touching : {true, false}) {
      const pair_list if_touching = touching ? one_pair : pair_list{};
      CHECK(s.build({{{0, 0}, {1, 1}}, {{1, 1}, {2, 2}}}, touching)->pairs(everything) ==
            if_touching);
      CHECK(s.build({a, b}, touching)->pairs(point(1, 1)) == if_touching);
      CHECK(s.build({a, b}, touching)->pairs(point(2, y)) == if_touching);
      CHECK(s.build({{{0, 0}, {9, 9, 9}}, {{1, 1, 1}, {8, 8, 8}}}, touching)
                ->pairs({{{4, 4 * y - 4, 4}, {5, 5, 5}}}) == one_pair);
      CHECK(
          s.build({{{0, 0}, {1050, 200}}, {{1000, 0}, {2000, 200}}}, touching)->pairs(everything) ==
          one_pair);
      // A line through the inside of two copies, between whole numbers and on one.
      const box tall{{0, 0}, {1, 2}};
      CHECK(s.build({tall, tall}, touching, type::int32)->pairs({{{0, 1, 1}, {1, 1, 1}}}) ==
            one_pair);
      CHECK(s.build({tall, tall}, touching, type::int32)->pairs(point(0.5, 1)) == one_pair);
    }
  });
}

TEST_CASE("a tiling has pairs only with touching") {
  scene squares;
  for (int x = 0; x < 20; ++x) {
    for (int y = 0; y < 20; ++y) squares.push_back({{x + 0.0, y + 0.0}, {x + 1.0, y + 1.0}});
  }
  on_each(solid_kinds(), [&](const subject& s) {
    CHECK(s.build(squares)->pairs(everything).size() == 1482);
    CHECK(s.build(squares, false)->pairs(everything).empty());
  });
}

TEST_CASE("a gap of one unit or one ulp, far from the origin, is kept") {
  on_each(all_kinds(), [](const subject& s) {
    const auto apart = [&](number end, number start, type coordinates) {
      return s.build({{{0, 0}, {end, 1}}, {{start, 0}, {start, 1}}}, true, coordinates);
    };
    CHECK_FALSE(apart(0x1p62L, 0x1p62L + 1, type::int64)->any(everything));
    CHECK_FALSE(apart(0x1p63L + 1, 0x1p63L + 2, type::uint64)->any(everything));
    CHECK_FALSE(apart(1e300, std::nextafter(1e300, 2e300), type::float64)->any(everything));
    // The window is a double that the shared end rounds to, but does not equal.
    const auto odd = apart(0x1p62L + 1, 0x1p62L + 1, type::int64);
    CHECK(odd->any(everything));
    CHECK_FALSE(odd->any({{{0, 0, 0}, {0x1p62L, 1, 1}}}));
  });
}

TEST_CASE("minus zero is zero") {
  on_each(all_kinds(), [](const subject& s) {
    CHECK(s.build({{{-0.5, 0}, {-0.0, 1}}, {{0.0, 0}, {0.5, 1}}})->pairs(point(-0.0, 1)) ==
          one_pair);
  });
}

TEST_CASE("segments cross, touch and overlap, with their ends in either order") {
  const scene segments{{{4, 0}, {0, 0}}, {{2, 2}, {2, -2}}, {{3, 0}, {3, 1}},
                       {{4, 0}, {6, 0}}, {{9, 0}, {5, 0}},  {{1, 0}, {1, 0}}};
  for (const kind& engine : segment_kinds()) {
    for (const std::size_t cache : {0U, 1024U}) {
      CHECK(engine.build(segments, {.cache_bytes_per_object = cache})->sorted_pairs() ==
            pair_list{{0, 1}, {0, 2}, {0, 3}, {0, 5}, {3, 4}});
      const auto interiors =
          engine.build(segments, {.touching = false, .cache_bytes_per_object = cache});
      CHECK(interiors->sorted_pairs() == pair_list{{0, 1}, {3, 4}});
      CHECK(interiors->pairs(point(5.5, 0)) == pair_list{{3, 4}});
      CHECK(interiors->pairs(point(5, 0)).empty());
    }
  }
}

TEST_CASE("sides that all round to the same length lose no pair") {
  const number i_lo = -1 + 0x1p-53;
  const number j_hi = 1 + 0x1p-52;
  const box twin{{i_lo, -1, -1}, {1, j_hi, j_hi}};
  const window where{{{-1, i_lo, i_lo}, {j_hi, 1, 1}}};
  on_each(spatial_kinds(), [&](const subject& s) {
    for (const bool touching : {true, false}) {
      CHECK(s.build({twin, twin}, touching)->pairs(where) == one_pair);
      // Enough copies that the window's corners are stabbed, rather than its boxes listed.
      CHECK(s.build(scene(100, twin), touching)->pairs(where).size() == 4950);
    }
  });
}

TEST_CASE("an exception from a callback propagates, and a callback may query the index") {
  on_each(all_kinds(), [](const subject& s) {
    const auto index = s.build({a, b, a});
    const visitor raise = [](std::uint32_t, std::uint32_t) -> bool {
      throw std::domain_error("x");
    };
    CHECK_THROWS_AS(index->for_each_pair(everything, raise), std::domain_error);
    std::uint64_t nested = 0;
    index->for_each_pair(everything, [&](std::uint32_t, std::uint32_t) {
      nested += index->pairs(everything).size();
      return true;
    });
    CHECK(nested == 9);
  });
}

}  // namespace cases_test
