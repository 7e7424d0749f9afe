#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <stdexcept>
#include <thread>
#include <vector>

#include "fixtures/shape_checks.hpp"

namespace {

using box = pairscope::aabb<double, 2>;

/// The whole-numbered points of a curved outline, many of them on its arcs. Having no area, it is
/// easy to test exactly. `Outlined` says whether it tells the index its boundary.
template <bool Outlined>
struct pegs {
  enum class form { disk, crescent, wedge, two_disks };

  form outline;
  double x;
  double y;
  double radius;

  bool holds(double px, double py) const {
    const auto power = [&](double dx, double r) {
      return (px - x - dx) * (px - x - dx) + (py - y) * (py - y) - r * r;
    };
    if (outline == form::two_disks && power(radius, 1) <= 0) return true;
    if (outline == form::crescent && power(3, 5) < 0) return false;
    if (outline == form::wedge && py - y < std::abs(px - x)) return false;
    return power(0, radius) <= 0;
  }

  friend bool operator==(const pegs&, const pegs&) = default;
};

std::atomic<std::uint64_t> tests_made = 0;
std::atomic<unsigned> roundings_seen = 0;  // a bit for each

}  // namespace

template <bool Outlined>
struct pairscope::shape_traits<pegs<Outlined>> {
  using shape = pegs<Outlined>;

  static box bounds(const shape& s) {
    return {{s.x - s.radius - 1, s.y - s.radius - 1}, {s.x + s.radius + 1, s.y + s.radius + 1}};
  }

  static bool meet(const shape& a, const shape& b, const box& window, bool touching) {
    ++tests_made;
    roundings_seen |= 1U << modes::observed_rounding();
    if (!touching) return false;
    const auto first = [&](std::size_t axis) {
      return static_cast<int>(std::ceil(window.lo[axis]));
    };
    for (int x = first(0); x <= window.hi[0]; ++x) {
      for (int y = first(1); y <= window.hi[1]; ++y) {
        if (a.holds(x, y) && b.holds(x, y)) return true;
      }
    }
    return false;
  }

  static void boundary(const shape& s, shape_boundary& arcs)
    requires Outlined
  {
    roundings_seen |= 1U << modes::observed_rounding();
    arcs.inside_circle({s.x, s.y}, s.radius);
    if (s.outline == shape::form::crescent) arcs.outside_circle({s.x + 3, s.y}, 5);
    if (s.outline == shape::form::wedge) {
      arcs.inside_polygon({{s.x, s.y}, {s.x - 9, s.y + 9}, {s.x + 9, s.y + 9}});
      arcs.inside_circle({0, 1e300}, 2e300);  // too large for any grid
    }
    if (s.outline == shape::form::two_disks)
      arcs.next_part().inside_circle({s.x + s.radius, s.y}, 1);
  }
};

namespace {

using namespace checks;
using shape = pegs<true>;
using window = user::box<double>;

template <bool Outlined = true>
std::vector<pegs<Outlined>> scattered(std::uint32_t seed, std::size_t count, int side) {
  random_shapes::generator random(seed, side);
  std::vector<pegs<Outlined>> made(count);
  for (auto& each : made) {
    each = {static_cast<typename pegs<Outlined>::form>(random.below(4)), 1.0 * random.below(side),
            1.0 * random.below(side), 1.0 * random.below(6)};
  }
  return made;
}

template <class Shape>
judge brute_force(const std::vector<Shape>& shapes) {
  return [&shapes](std::size_t i, std::size_t j, const exact::window& range) {
    using traits = pairscope::shape_traits<Shape>;
    const window w = window_as<double>(range);
    const box part = pairscope::detail::overlap(traits::bounds(shapes[i]), {w.lo, w.hi});
    const bool near =
        std::abs(shapes[i].x - shapes[j].x) + std::abs(shapes[i].y - shapes[j].y) < 20;
    return exact::verdict{near && traits::meet(shapes[i], shapes[j], part, true), false};
  };
}

}  // namespace

TEST_CASE("shapes with a boundary agree with brute force") {
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    INFO("seed " << seed);
    const auto shapes = scattered(seed, 2 + seed * seed, 30);
    random_shapes::generator random(seed, 28);
    agree_with_oracle<double>(shapes, windows_for<double>(random, {}, 30), brute_force(shapes));
  }
}

TEST_CASE("bounds and a test are enough") {
  const auto shapes = scattered<false>(1, 150, 30);
  const shape_index index(shapes, {.cache_bytes_per_object = 0});
  random_shapes::generator random(1, 28);
  for (const exact::window& range : windows_for<double>(random, {}, 30)) {
    const expected_pairs expected(shapes.size(), range, brute_force(shapes));
    REQUIRE(sorted(index.pairs(window_as<double>(range))) == expected.closed);
  }
}

TEST_CASE("a user's shape is a probe too, and takes no clearance") {
  const auto shapes = scattered(2, 90, 30);
  const shape_index index(std::vector(shapes.begin(), shapes.begin() + 60));
  const judge meet = brute_force(shapes);
  std::size_t hits = 0;
  for (std::size_t outsider = 60; outsider < shapes.size(); ++outsider) {
    std::vector<std::uint32_t> expected;
    for (std::uint32_t id = 0; id < 60; ++id) {
      if (meet(outsider, id, {{-99, -99}, {99, 99}}).touching) expected.push_back(id);
    }
    std::vector<std::uint32_t> found = index.hits(shapes[outsider]);
    std::ranges::sort(found);
    REQUIRE(found == expected);
    hits += found.size();
  }
  CHECK(hits > 30);
  CHECK_THROWS_AS(index.hits(shapes[0], {.clearance = 1}), pairscope::invalid_object);
}

TEST_CASE("halving by unions finds each pair once") {
  using namespace pairscope::detail;
  for (std::uint32_t seed = 0; seed < 4; ++seed) {
    // With no allowance, every sweep gives up at its first test.
    const auto shapes = scattered(seed, 140, 24);
    const std::uint32_t split = seed % 2 * 60;
    input<shape_list<custom_set<shape>>> given;
    for (const shape& each : shapes) given.list.shapes.add(each, {});
    if (split > 0) given.sets.add(split);
    given.sets.add(shapes.size() - split);
    shape_store<custom_set<shape>> store;
    searchable_shapes<packed> classes;
    in_standard_mode([&] {
      const auto keyed = store.take(given, {}, false, {});
      classes.index(numbered_objects<2>::in_spatial_order(keyed.keys, given.sets, {}, {}), store,
                    {});
    });

    for (const box& range :
         {box{{0, 0}, {24, 24}}, box{{3, 12}, {21, 12}}, box{{9, 2}, {12, 20}}}) {
      const shape_window<2> query = store.probe(real_box(range));
      buffer<std::uint32_t> seeds = first_numbers(classes.size());
      seeds.erase_if([&](std::uint32_t at) { return !meets(classes.keys()[at], query.keys); });
      pair_list found;
      const auto gather = [&](std::span<const pairscope::id_pair> run) {
        found.insert(found.end(), run.begin(), run.end());
        return true;
      };
      const pair_sink::consumer consume(gather);
      pair_sink sink(consume);
      seed_join(store, classes, query, sink, {.few = 32, .allowance = 0}).report(seeds);
      const exact::window wide{{range.lo[0], range.lo[1]}, {range.hi[0], range.hi[1]}};
      REQUIRE(sorted(found) ==
              expected_pairs(shapes.size(), wide, brute_force(shapes)).select(true, split));
    }
  }
}

TEST_CASE("a boundary spares the tests on pairs outside the window") {
  // Disks about one centre, and a window in a corner of their bounds that none of them reaches.
  std::vector<shape> shapes(500);
  for (std::size_t at = 0; at < shapes.size(); ++at) {
    shapes[at] = {shape::form::disk, 0, 0, 6 + 0.001 * static_cast<double>(at)};
  }
  const auto check = [](const auto& index) {
    tests_made = 0;
    const pairscope::query_work done = index.explain(window{{5, 5}, {6, 6}});
    CHECK(done.pairs + done.seeds + tests_made == 0);
  };
  check(shape_index<shape, worst_case>(shapes));
  check(shape_index<shape, packed>(shapes, {.cache_bytes_per_object = 0}));
}

TEST_CASE("a pile of shapes that compare equal costs nothing") {
  handle_pile(shape{shape::form::disk, 1, 1, 1});
}

TEST_CASE("a bad shape, clearance or window is refused") {
  const auto build = [](const shape& last, const options& settings = {}) {
    return shape_index(std::vector{shape{}, last}, settings);
  };
  CHECK_THROWS_WITH(build({{}, std::nan(""), 0, 1}), contains_text("position 1 has a NaN"));
  CHECK_THROWS_WITH(build({{}, 0, 0, -2}), contains_text("position 1 is an inverted box"));
  CHECK_THROWS_WITH(build({{}, 0, 0, -0.5}), contains_text("position 1 has a negative radius"));
  CHECK_THROWS_AS(build({}, {.clearance = 1}), std::invalid_argument);

  constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
  CHECK(build({}).count(user::box<std::int64_t>{{-most, -most}, {most, most}}) == 1);
  pairscope::detail::custom_set<shape> wide;
  wide.add({{}, 0, 0, 0x1p60}, {});
  constexpr std::int64_t odd = (std::int64_t{1} << 59) + 1;
  const pairscope::detail::real_box unrounded(pairscope::aabb<std::int64_t, 2>{{odd, 0}, {odd, 0}});
  CHECK_THROWS_WITH(wide.meet_in(0, 0, unrounded, false),
                    contains_text("no double equals a bound"));
}

TEST_CASE("neither threads nor a race change the pairs or their order") {
  const auto shapes = scattered(1, 1200, 110);
  const window range{{20, 10}, {80, 99}};
  std::vector<pair_list> alone;
  with_each_index<shape>(
      {}, [&](const auto& index) { alone.push_back(index.pairs(range)); }, shapes);
  CHECK(alone[0].size() > 1000);
  std::size_t kind = 0;
  const auto race = [&](const auto& index) {
    std::vector<pair_list> found(8);
    std::vector<std::thread> threads;
    threads.reserve(found.size());
    for (pair_list& pairs : found) threads.emplace_back([&] { pairs = index.pairs(range); });
    for (std::thread& thread : threads) thread.join();
    CHECK(found == std::vector(8, alone[kind++]));
    CHECK(sorted(found[0]) == sorted(alone[0]));
  };
  with_each_index<shape>({.threads = 3}, race, shapes);
}

TEMPLATE_TEST_CASE("a shape's own code runs in the user's rounding, on every thread", "", packed,
                   worst_case) {
  const auto shapes = scattered(1, 3000, 200);
  const options settings{.threads = 3, .cache_bytes_per_object = 24};
  const std::vector<window> windows(8, {{20, 10}, {80, 99}});
  roundings_seen = 0;
  modes::under(modes::upward, [&] {
    return shape_index<shape, TestType>(shapes, settings).count_per_window(windows, 3);
  });
  CHECK(roundings_seen == 1U << modes::upward);
}

TEMPLATE_TEST_CASE("a build can be watched, cancelled and limited", "", packed, worst_case) {
  using index = shape_index<shape, TestType>;
  const auto shapes = scattered(1, 600, 80);
  options settings{.threads = 2, .cache_bytes_per_object = 24};
  std::vector<double> seen;
  settings.progress = [&](double done) {
    seen.push_back(done);
    return true;
  };
  index built(shapes, settings);
  CHECK(std::ranges::is_sorted(seen));
  CHECK(seen.back() == 1);
  for (const double stop : {0.05, 0.3, 0.6, 0.8, 0.95}) {
    settings.progress = [stop](double done) { return done < stop; };
    CHECK_THROWS_AS(index(shapes, settings), pairscope::build_cancelled);
  }
  for (const std::size_t share : {2U, 8U, 64U}) {
    CHECK_THROWS_AS(
        index(shapes, {.cache_bytes_per_object = 0, .memory_limit = built.memory_usage() / share}),
        std::length_error);
  }

  const pair_list pairs = built.pairs();
  const auto throws = [](std::uint32_t, std::uint32_t) { throw std::domain_error("mine"); };
  CHECK_THROWS_AS(built.for_each_pair(throws), std::domain_error);
  const index copy = built;
  built = index();
  CHECK(copy.pairs() == pairs);
}
