#include <cstddef>
#include <cstdint>

#include "fixtures/arithmetic_modes.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/instruction_sets.hpp"
#include "fixtures/random_rules.hpp"
#include "fixtures/random_scenes.hpp"
#include "fixtures/small_failure.hpp"

namespace property_test {

using namespace engines;

namespace {

struct trial_kind {
  bool two_sets = false;
  bool clearance = false;
  bool rules = false;
};

/// What the trials reached, so that a generator that stops reaching a path fails.
struct coverage {
  std::uint64_t from_seeds = 0;
  std::uint64_t from_cache = 0;
  std::uint64_t mixed_queries = 0;
};

pair_list visited(const any_index& index, const window& where) {
  pair_list found;
  index.for_each_pair(where, [&](std::uint32_t first, std::uint32_t second) {
    found.push_back({first, second});
    return true;
  });
  return found;
}

/// The fewest of the objects on which the window's pairs are wrong, ready to paste. If they are
/// wrong only with tags or `keep`, that is all of them.
std::string smallest_failure(const kind& engine, type coordinates, scene all, const scene& second,
                             const window& where, pairscope::options settings) {
  using namespace small_failure;
  const std::size_t split = all.size();
  all.insert(all.end(), second.begin(), second.end());
  settings.tags = {};
  settings.keep = nullptr;
  const chosen kept = shrunk(all.size(), [&](const chosen& some) {
    const scene own = among(all, some, 0, split);
    const scene others = among(all, some, split, all.size());
    const auto index = second.empty() ? engine.build(own, settings, coordinates)
                                      : engine.build(own, others, settings, coordinates);
    const scene& partners = second.empty() ? own : others;
    return index->sorted_pairs(where) !=
               oracle::pairs(own, partners, where.bounds, engine.rules(settings)) ||
           index->owned_pairs(where) !=
               oracle::pairs(own, partners, where.bounds, engine.rules(settings), true);
  });
  return scene_text(among(all, kept, 0, split), among(all, kept, split, all.size()), where.bounds,
                    settings);
}

void run_trial(const kind& engine, trial_kind form, std::uint64_t seed, coverage& reached) {
  dice roll(seed);
  const type coordinates = roll.among({type::float32, type::float64, type::float64, type::int16,
                                       type::int32, type::uint32, type::int64, type::uint64});
  pairscope::options settings;
  settings.touching = roll.one_in(2);
  settings.clearance = form.clearance ? roll.among({0.5, 1.0, 2.0, 3.0}) : 0;
  settings.cache_bytes_per_object = roll.among<std::size_t>({0, 0, 0, 1, 30, 100, 250, 4096});
  settings.direct_joins = roll.below(4) == 0;
  settings.block_size = roll.among<std::size_t>({0, 1, 1, 2, 3, 7});
  // Just enough for the scene, so that box_index widens its blocks.
  if (engine.shape == family::boxes && roll.one_in(4) && !form.rules) {
    settings.block_size = 0;
    settings.memory_limit = engine.packed ? 300000 : 600000;
  }

  grid_scenes scenes(engine, coordinates, roll, form.clearance);
  auto most = roll.among<std::size_t>({4, 8, 8, 16, 40, 40, 150});
  // Rules leave few pairs, so it takes a large scene to overflow the cache.
  if (form.rules && seed % 16 == 5) {
    most = 150;
    settings.cache_bytes_per_object = 100;
  }
  const scene first = scenes.objects(roll.below(most) + 1);
  const scene second = scenes.objects(form.two_sets ? roll.below(most) + 1 : 0);
  const scene& partners = form.two_sets ? second : first;
  const oracle::random_rules rules(first.size() + second.size(), seed);
  if (form.rules) settings = rules.added_to(settings);
  const auto brute_force = [&](const window& where, bool owned) {
    const auto all = oracle::pairs(first, partners, where.bounds, engine.rules(settings), owned);
    return form.rules ? rules.allowed(all, form.two_sets ? first.size() : 0) : all;
  };
  const auto index = modes::under(seed / 3, [&] {
    return form.two_sets ? engine.build(first, second, settings, coordinates)
                         : engine.build(first, settings, coordinates);
  });
  REQUIRE(index->size() == first.size() + second.size());

  for (int query = 0; query < 12; ++query) {
    const window where = scenes.next_window();
    const auto expected = brute_force(where, false);
    const std::uint64_t mode = seed + static_cast<std::uint64_t>(query);
    const pair_list found = modes::under(mode, [&] { return index->pairs(where); });
    const pairscope::query_work work = index->explain(where);
    const bool seeds_in_bound =
        engine.dimension() == 3 || form.rules ||
        work.seeds <= 2 * (work.pairs - work.cached_pairs) + (form.two_sets ? 0 : 1);
    const bool others_agree = visited(*index, where) == found && work.pairs == found.size() &&
                              index->count(where) == found.size() &&
                              index->any(where) == !found.empty();
    const auto owned = brute_force(where, true);
    const pair_list found_owned = modes::under(mode, [&] { return index->owned_pairs(where); });
    if (oracle::sorted(found) != expected || !seeds_in_bound || !others_agree ||
        found_owned != owned) {
      CAPTURE(engine.name, seed, query, coordinates, work.seeds, work.pairs, expected.size());
      CAPTURE(found_owned == owned, seeds_in_bound, others_agree);
      FAIL(smallest_failure(engine, coordinates, first, second, where, settings));
    }
    if (!engine.packed || settings.cache_bytes_per_object == 0) REQUIRE(work.cached_pairs == 0);
    reached.from_cache += work.cached_pairs;
    reached.from_seeds += work.pairs - work.cached_pairs;
    reached.mixed_queries += work.cached_pairs > 0 && work.cached_pairs < work.pairs ? 1 : 0;
  }
}

void run_trials(trial_kind form, std::uint64_t trials) {
  trials /= thinning;
  const instruction_sets sets;
  for (const kind& engine : all_kinds()) {
    coverage reached;
    for (std::uint64_t seed = 0; seed < (engine.packed ? trials : trials / 2); ++seed) {
      sets.use(seed);
      run_trial(engine, form, seed, reached);
    }
    CAPTURE(engine.name);
    CHECK(reached.from_seeds > trials);
    if (engine.packed) {
      CHECK(reached.from_cache > trials);
      CHECK(reached.mixed_queries >= (form.rules ? 4U : 11U) / (thinning * thinning));
    }
  }
}

}  // namespace

TEST_CASE("a failing scene is cut down to what can be pasted") {
  using namespace small_failure;
  const auto needs_two = [](const chosen& some) {
    return std::ranges::count(some, 17U) + std::ranges::count(some, 90U) == 2;
  };
  CHECK(shrunk(150, needs_two) == chosen{17, 90});
  CHECK(text_of(scene{{{1, 2, 0}, {3, 4.5, 0}}}) == "{{{1, 2, 0}, {3, 4.5, 0}}}");
}

TEST_CASE("one set agrees with brute force") { run_trials({}, 1600); }
TEST_CASE("two sets agree with brute force") { run_trials({.two_sets = true}, 1200); }
TEST_CASE("a clearance agrees with brute force") { run_trials({.clearance = true}, 300); }

TEST_CASE("two sets with a clearance agree with brute force") {
  run_trials({.two_sets = true, .clearance = true}, 300);
}

TEST_CASE("tags and keep agree with brute force") {
  run_trials({.rules = true}, 500);
  run_trials({.two_sets = true, .rules = true}, 500);
  run_trials({.clearance = true, .rules = true}, 300);
}

TEST_CASE("trees of several levels agree with brute force, in one order on every instruction set") {
  const instruction_sets sets;
  for (const kind& engine : all_kinds()) {
    dice roll(7);
    const scene objects = even_scene(engine, 5000, 6, roll);
    const auto rules = engine.rules({});
    const pair_list all = oracle::pairs(objects, objects, everything.bounds, rules);
    for (const std::size_t cache : {0U, 30U, 1024U}) {
      if (cache > 0 && !engine.packed) continue;
      const auto index = engine.build(objects, {.cache_bytes_per_object = cache});
      CAPTURE(engine.name, cache);
      REQUIRE(index->sorted_pairs() == all);
      for (int query = 0; query < 40; ++query) {
        window where = everything;
        const int side = roll.among({5, 80, 300, 700});
        for (std::size_t axis = 0; axis < 3; ++axis) {
          where.bounds.lo[axis] = objects[roll.below(objects.size())].lo[axis];
          where.bounds.hi[axis] = static_cast<double>(where.bounds.lo[axis] + side);
        }
        pair_list expected;
        for (const auto pair : all) {
          if (oracle::meet(objects[pair.first], objects[pair.second], where.bounds, rules)) {
            expected.push_back(pair);
          }
        }
        const pair_list found = index->pairs(where);
        REQUIRE(oracle::sorted(found) == expected);
        sets.use(static_cast<std::size_t>(query));
        REQUIRE(index->pairs(where) == found);
      }
    }
  }
}

TEST_CASE("tiles that partition space report every pair once") {
  for (const kind& engine : all_kinds()) {
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
      dice roll(seed);
      grid_scenes scenes(engine, type::int32, roll, true);
      const pairscope::options settings{.touching = seed % 2 == 0,
                                        .clearance = roll.among({0.0, 0.0, 1.0, 2.0}),
                                        .cache_bytes_per_object = seed % 3 * 100};
      const scene objects = scenes.objects(60);
      const auto index = engine.build(objects, settings, type::int32);
      const std::array<number, 5> borders{-infinity, 1, 2.5, 3, infinity};
      pair_list found;
      for (std::size_t cell = 0; cell < (engine.dimension() == 3 ? 64U : 16U); ++cell) {
        const window tile{
            {{borders[cell % 4], borders[cell / 4 % 4], borders[cell / 16]},
             {borders[cell % 4 + 1], borders[cell / 4 % 4 + 1], borders[cell / 16 + 1]}}};
        for (const auto pair : index->owned_pairs(tile)) found.push_back(pair);
      }
      CAPTURE(engine.name, seed);
      REQUIRE(oracle::sorted(found) ==
              oracle::pairs(objects, objects, everything.bounds, engine.rules(settings)));
    }
  }
}

TEST_CASE("windows and tiles with many batches of seeds agree with brute force") {
  for (const kind& engine : all_kinds()) {
    for (std::uint64_t seed = 1; seed < 5; ++seed) {
      dice roll(seed);
      // Sparse and crowded objects, long ones, and a pile.
      scene first = even_scene(engine, 900, seed % 2 == 0 ? 3 : 20, roll);
      for (std::size_t at = 0; at < 400; ++at) {
        for (std::size_t axis = 0; axis < engine.dimension(); ++axis) {
          number& hi = first[at].hi[axis];
          if (hi != first[at].lo[axis] && (at < 200 ? axis == at % 3 : seed > 2))
            hi = roll.between(1400, 1500);
        }
      }
      const scene second = seed % 3 == 1 ? even_scene(engine, 700, 9, roll) : scene();
      const scene& partners = second.empty() ? first : second;
      const pairscope::options settings{.cache_bytes_per_object = seed % 2 * 100,
                                        .memory_limit = std::size_t{24} << 20};
      const auto index =
          second.empty() ? engine.build(first, settings) : engine.build(first, second, settings);
      for (int query = 0; query < 4; ++query) {
        window where = everything;
        for (std::size_t axis = 0; axis < 3 && query > 0; ++axis) {
          where.bounds.lo[axis] = roll.between(0, 900);
          where.bounds.hi[axis] = where.bounds.lo[axis] + roll.among({0, 300, 900, 900});
        }
        CAPTURE(engine.name, seed, query);
        const pair_list found = index->pairs(where);
        REQUIRE(oracle::sorted(found) ==
                oracle::pairs(first, partners, where.bounds, engine.rules({})));
        REQUIRE(visited(*index, where) == found);
        REQUIRE(index->owned_pairs(where) ==
                oracle::pairs(first, partners, where.bounds, engine.rules({}), true));
      }
    }
  }
}

TEST_CASE("counting a dense scene without listing it gives the listed number") {
  for (const kind& engine : all_kinds()) {
    dice roll(3);
    scene first(engine.packed ? 6000 : 900);
    for (box& object : first) {
      for (std::size_t axis = 0; axis < engine.dimension(); ++axis) {
        const bool flat = engine.segments() && axis == 1;
        object.lo[axis] = flat ? 2 : roll.among({0, 0, 0, 0, 1, 1, 3});
        object.hi[axis] = flat ? 2 : std::max<number>(object.lo[axis], roll.among({2, 4, 4, 4, 5}));
      }
    }
    const scene second(first.begin() + 100, first.end());
    for (const auto& index :
         {engine.build(first, cache_off), engine.build(first, second, cache_off)}) {
      for (const window& where : {everything, window{{{2, 2, 2}, {2, 3, 4}}}}) {
        CAPTURE(engine.name);
        CHECK(index->count(where) == index->explain(where).pairs);
      }
    }
  }
}

}  // namespace property_test
