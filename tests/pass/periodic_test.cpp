#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>
#include <span>
#include <stdexcept>
#include <tuple>
#include <vector>

#include "fixtures/arithmetic_modes.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/compiled_indexes.hpp"
#include "fixtures/instruction_sets.hpp"
#include "fixtures/random_rules.hpp"
#include "fixtures/summaries.hpp"
#include "pairscope/components.hpp"

// `one_pass` in periodic cells, against brute force over images in whole numbers.

namespace periodic_test {
namespace {

using oracle::pair_list;
using pairscope::one_pass;
using pairscope::periodic_cell;
__extension__ using wide = __int128;
using whole = std::int64_t;

template <std::size_t D>
using spot = std::array<whole, D>;

template <std::size_t D>
spot<D> moved(spot<D> p, const spot<D>& way, whole times) {
  for (std::size_t axis = 0; axis < D; ++axis) p[axis] += times * way[axis];
  return p;
}

template <std::size_t D>
wide squared(const spot<D>& way, std::size_t from_axis = 0) {
  wide sum = 0;
  for (std::size_t axis = from_axis; axis < D; ++axis) sum += wide{way[axis]} * way[axis];
  return sum;
}

/// Balls on a grid, where ties are common. With a large unit, nudges turn those into near ties.
template <std::size_t D>
struct scene {
  /// A cell is at most `side` units wide. Copies of the balls lie up to `far` cells away.
  scene(std::uint32_t seed, std::size_t count, whole side, whole unit, whole far) : random(seed) {
    for (std::size_t at = 0; at < D; ++at) {
      if (below(6) == 0) continue;
      basis[at][at] = (side / 3 + 1 + below(side - side / 3)) * unit;
      for (std::size_t axis = 0; axis < at && seed % 3 != 0; ++axis)
        basis[at][axis] = (below(side) - side / 2) * unit;
    }
    // The library gets another basis of the same lattice.
    given = basis;
    for (std::size_t turn = 0; turn < 3 && seed % 3 == 2; ++turn) {
      if (given[turn % D] != spot<D>{})
        given[turn % D] = moved(given[turn % D], given[(turn + 1) % D], below(7) - 3);
    }
    const whole greatest_radius = below(3);
    while (centres.size() < count) {
      spot<D>& centre = centres.emplace_back();
      for (whole& each : centre)
        each = (below(side + 2) - 1) * unit + (unit > 1 ? below(5) / 4 : 0);
      spot<D>& copy = copies.emplace_back(centre);
      for (const spot<D>& vector : basis)
        copy = moved(copy, vector, below(4) == 0 ? below(2 * far + 1) - far : 0);
      radii.push_back((below(200) == 0 ? side / 2 : below(greatest_radius + 1)) * unit);
      if (seed % 5 == 4) own.push_back(static_cast<double>(below(4) * unit));
    }
    clearance = below(4) * unit;
  }

  whole below(whole bound) {
    return static_cast<whole>(random() % static_cast<std::uint64_t>(bound));
  }

  /// The least squared length of an image of `way`, if it is below `bound`. The basis is
  /// triangular, so each vector is the last to change one coordinate.
  wide least_square(const spot<D>& way, wide bound, std::size_t left = D) const {
    if (squared(way, left) >= bound || left == 0) return std::min(squared(way, left), bound);
    const spot<D>& vector = basis[--left];
    if (vector[left] == 0) return least_square(way, bound, left);
    const whole middle = -way[left] / vector[left];
    for (const whole step : {1, -1}) {
      for (whole times = step > 0 ? middle : middle - 1;; times += step) {
        const spot<D> next = moved(way, vector, times);
        if (std::abs(times - middle) > 1 && squared(next, left) >= bound) break;
        bound = least_square(next, bound, left);
      }
    }
    return bound;
  }

  /// The pairs with `touching`, and those without.
  std::array<pair_list, 2> pairs() const {
    std::array<pair_list, 2> found;
    for (std::uint32_t a = 0; a < centres.size(); ++a) {
      for (std::uint32_t b = a + 1; b < centres.size(); ++b) {
        const whole gap = own.empty()
                              ? clearance
                              : std::max(clearance, static_cast<whole>(std::max(own[a], own[b])));
        const wide reach = radii[a] + radii[b] + gap;
        const wide least = least_square(moved(centres[b], centres[a], -1), reach * reach + 1);
        if (least <= reach * reach) found[0].push_back({a, b});
        if (least < reach * reach && std::min(radii[a], radii[b]) + gap > 0)
          found[1].push_back({a, b});
      }
    }
    return found;
  }

  periodic_cell<D> cell(double scale) const {
    periodic_cell<D> made{};
    for (std::size_t at = 0; at < D * D; ++at)
      made.vectors[at / D][at % D] = static_cast<double>(given[at / D][at % D]) * scale;
    return made;
  }

  template <class T>
  compiled::point_of<T, D> point(std::size_t id, double scale) const {
    const auto scaled = [&](auto... each) {
      return compiled::point_of<T, D>(static_cast<T>(each * static_cast<long double>(scale))...);
    };
    return std::apply(scaled, copies[id]);
  }

  std::mt19937_64 random;
  std::array<spot<D>, D> basis{};
  std::array<spot<D>, D> given{};
  std::vector<spot<D>> centres;
  std::vector<spot<D>> copies;
  std::vector<whole> radii;
  std::vector<double> own;
  whole clearance;
};

/// Returns the number of pairs.
template <class T, std::size_t D>
std::size_t check(const scene<D>& all, double scale, std::uint32_t seed) {
  std::vector<std::conditional_t<D == 2, compiled::disk_of<T>, compiled::ball_of<T>>> balls;
  balls.reserve(all.radii.size());
  for (std::size_t id = 0; id < all.radii.size(); ++id)
    balls.push_back({all.template point<T>(id, scale),
                     static_cast<T>(static_cast<double>(all.radii[id]) * scale)});
  std::vector<double> own = all.own;
  for (double& each : own) each *= scale;
  const periodic_cell<D> cell = all.cell(scale);
  const std::array<pair_list, 2> truth = all.pairs();
  const instruction_sets sets;
  for (const bool touching : {true, false}) {
    CAPTURE(touching);
    sets.use(seed + (touching ? 0 : 1));
    const pair_list& expected = truth[touching ? 0 : 1];
    const pairscope::options settings{.touching = touching,
                                      .clearance = static_cast<double>(all.clearance) * scale,
                                      .threads = 1 + seed % 2,
                                      .clearances = own};
    const one_pass pass(balls, cell, settings);
    REQUIRE((oracle::sorted(modes::under(seed, [&] { return pass.pairs(); })) == expected));
    REQUIRE(pass.count() == expected.size());
    REQUIRE(pass.any() == !expected.empty());
    REQUIRE(components(pass) == oracle::components(balls.size(), expected));

    const auto split = static_cast<std::uint32_t>(balls.size() / 3);
    pair_list across;
    for (const auto [a, b] : expected) {
      if (a < split && b >= split) across.push_back({a, b - split});
    }
    const oracle::random_rules rules(balls.size(), seed);
    const std::span both(balls);
    const one_pass two(both.first(split), both.subspan(split), cell, rules.added_to(settings));
    REQUIRE((oracle::sorted(two.pairs()) == rules.allowed(across, split)));
  }

  for (std::size_t id = 1; id < 8; ++id) {
    const spot<D> shift = cell.nearest_shift(balls[0].center, balls[id].center);
    std::array<wide, D> way{};
    for (std::size_t at = 0; at < D * D; ++at)
      way[at % D] += wide{shift[at / D]} * all.given[at / D][at % D];
    spot<D> shortest = moved(all.copies[id], all.copies[0], -1);
    for (std::size_t axis = 0; axis < D; ++axis)
      shortest[axis] = static_cast<whole>(shortest[axis] + way[axis]);
    const spot<D> plain = moved(all.centres[id], all.centres[0], -1);
    REQUIRE((squared(shortest) == all.least_square(plain, squared(plain))));
  }
  return truth[0].size();
}

template <std::size_t D>
void check_small_scenes() {
  std::size_t pairs = 0;
  for (std::uint32_t seed = 0; seed < 480 / thinning; ++seed) {
    const whole side = std::array<whole, 4>{3, 8, 20, 40}[seed % 4];
    CAPTURE(D, seed, side);
    const double scale = std::array{1.0, 0x1p-1074, 0x1p-500, 1.0, 0x1p600, 0x1p990, 1.0}[seed % 7];
    pairs += check<double>(scene<D>(seed, 60, side, 1, 300), scale, seed);
    pairs += check<double>(scene<D>(seed, 30, side, 1, whole{1} << 40), 1, seed);
    pairs += check<double>(scene<D>(seed, 60, side, 123'456'789'123, 50), 0x1p-40, seed);
    pairs += check<whole>(scene<D>(seed, 30, side, 123'456'789'123, 100'000), 1, seed);
  }
  CHECK(pairs > 10000);
}

using place = compiled::point_of<double, 3>;

periodic_cell<3> cube(double side) { return {{{{side, 0, 0}, {0, side, 0}, {0, 0, side}}}}; }

}  // namespace

TEST_CASE("a periodic pass agrees with brute force over images") {
  check_small_scenes<2>();
  check_small_scenes<3>();
}

TEST_CASE("so does a periodic pass of many objects") {
  for (std::uint32_t seed = 0; seed < (thinning > 1 ? 2 : 8); ++seed) {
    CAPTURE(seed);
    scene<3> all(seed, 8400, 90, seed % 2 == 0 ? 1 : 1'000'003, 2);
    if (seed < 4)
      std::ranges::replace_if(
          all.radii, [&](whole radius) { return radius > 2'000'006 || radius == 45; }, 0);
    CHECK(check<double>(all, 1, seed) > 0);
  }
}

TEST_CASE("a pair comes once however many images meet, and no object meets itself") {
  const std::vector<place> two{{0, 0, 0}, {0.25, 0, 0}};
  one_pass pass(two, cube(1), {.clearance = 1e9});
  CHECK(pass.pairs() == pair_list{{0, 1}});
  CHECK_FALSE(one_pass(std::span(two).first(1), cube(1), {.clearance = 1e9}).any());

  pass = one_pass(two, {.clearance = 0.125});
  CHECK_FALSE(pass.any());
  pass.set_cell(cube(0.375));
  CHECK(pass.any());
  pass.set_cell(cube(0));
  CHECK_FALSE(pass.any());
}

TEST_CASE("a bad cell is refused, and an object too far from it is named") {
  std::vector<place> two{{0, 0, 0}, {0x1p52, 0, 0}};
  CHECK_THROWS_WITH(one_pass(two, cube(NAN)), contains_text("not finite"));
  CHECK_THROWS_AS(one_pass(two, periodic_cell<3>{{{{1, 2, 3}, {2, 4, 6}, {}}}}),
                  std::invalid_argument);
  const one_pass pass(two, cube(1));
  CHECK(pass.count() == 1);
  two[1] = {0x1p52 + 1, 0, 0};
  CHECK_THROWS_WITH(pass.count(), contains_text("position 1 is more than 2^52 cells away"));
  two[1] = {NAN, 0, 0};
  CHECK_THROWS_AS(pass.count(), pairscope::invalid_object);
}

}  // namespace periodic_test
