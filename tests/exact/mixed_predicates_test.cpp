#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>

#include "fixtures/catch.hpp"
#include "fixtures/mixed_shapes.hpp"
#include "pairscope/shape_index.hpp"

// The verdict on two shapes of any kinds, and each stage of it.

namespace mixed_predicates_test {
namespace {

using namespace pairscope::detail;
using mixed_shapes::generator;
using mixed_shapes::number;
using mixed_shapes::placement;

template <std::size_t D, class T>
real_bounds<D> exactly(const user::box<T, D>& window) {
  return real_bounds<D>(corners_of<D>(window));
}

/// How often the closed shapes met, and their interiors, so that a generator that drifts fails.
struct outcomes {
  std::array<std::uint32_t, 3> counts{};
  void note(rational_oracle::verdict truth) {
    ++counts[truth.interiors ? 2 : truth.touching ? 1 : 0];
  }
  ~outcomes() { CHECK(std::ranges::min(counts) * 100 > std::ranges::max(counts)); }
};

template <class T, std::size_t D, template <class, std::size_t> class Generator>
void agree_with_oracle(const placement<T>& place, std::uint32_t first_seed, std::uint32_t trials,
                       outcomes& seen) {
  for (std::uint32_t seed = first_seed; seed < first_seed + trials; ++seed) {
    Generator<T, D> random(seed, 2 + static_cast<int>(seed % 3), place);
    const number clearance = seed % 4 == 0 ? 1 + random.below(3) : 0;
    const int kind = D == 3 && clearance > 0 ? 0 : -1;
    const std::array both{random.next(kind), random.next(kind)};
    mixed_set<stored_for<mixed_shapes::shape<T, D>>, D> set(
        {.clearance = static_cast<double>(clearance * place.step), .strict_polygons = false});
    for (const auto& each : both) append_shape(set, each.placed, {});
    for (int trial = 0; trial < 5; ++trial) {
      const auto range = trial == 0 ? random.everything() : random.window();
      const auto truth = grid_oracle::meet(both[0].drawn, both[1].drawn, range, clearance);
      const real_bounds<D> window = exactly(random.placed(range));
      seen.note(truth);
      if (set.meet_in(0, 1, window, true) != truth.touching ||
          set.meet_in(1, 0, window, false) != truth.interiors) {
        FAIL("seed " << seed << ", trial " << trial << ", step " << place.step << ", kinds "
                     << both[0].placed.index() << ' ' << both[1].placed.index() << ", truth "
                     << truth.touching << truth.interiors << ", found "
                     << set.meet_in(0, 1, window, true) << set.meet_in(1, 0, window, false));
      }
      if (trial > 0) continue;
      REQUIRE(set.meet(0, 1, true) == truth.touching);
      REQUIRE(set.meet(0, 1, false) == truth.interiors);
      if (!truth.touching) break;
    }
  }
}

template <std::size_t D, template <class, std::size_t> class Generator = generator>
void agree_everywhere(std::uint32_t trials) {
  outcomes seen;
  agree_with_oracle<double, D, Generator>({}, 0, trials, seen);
  for (const auto& place : mixed_shapes::exact_placements<double>())
    agree_with_oracle<double, D, Generator>(place, trials, trials / 20, seen);
  for (const auto& place : mixed_shapes::exact_placements<std::int64_t>())
    agree_with_oracle<std::int64_t, D, Generator>(place, trials, trials / 20, seen);
}

/// A regular polygon with a wave on its rim.
mixed_shapes::polygon<double> wheel(int vertices, double x) {
  mixed_shapes::polygon<double> made;
  for (int at = 0; at < vertices; ++at) {
    const double angle = 2 * std::numbers::pi * at / vertices;
    const double radius = vertices + (at % 2) * 2.0;
    made.outer().emplace_back(x + radius * std::cos(angle), radius * std::sin(angle));
  }
  return made;
}

}  // namespace

TEST_CASE("any two shapes of the plane agree with the oracle") { agree_everywhere<2>(12000); }

TEST_CASE("rounded shapes agree with the oracle") {
  agree_everywhere<2, mixed_shapes::rounding_generator>(12000 / thinning);
}

TEST_CASE("any two shapes of space agree with the oracle") { agree_everywhere<3>(12000); }

TEST_CASE("each stage for two triangles agrees with the oracle") {
  std::array<int, 2> settled{};
  for (std::uint32_t seed = 0; seed < 4000; ++seed) {
    generator<double, 3> random(seed, 2);
    const std::array both{random.next(1), random.next(1)};
    solid_set<double> set;
    for (const auto& each : both) append_shape(set, each.placed, {});
    if (set[0].lone->kind != solid_kind::triangle || set[1].lone->kind != solid_kind::triangle)
      continue;
    const auto range =
        seed % 2 == 0 ? random.window() : grid_oracle::window<3>{{0, 0, 0}, {9, 3, 9}};
    const real_bounds<3> window = exactly(random.placed(range));
    const auto truth = grid_oracle::meet(both[0].drawn, both[1].drawn, range);
    CAPTURE(seed);
    for (const bool touching : {true, false}) {
      const bool meet = touching ? truth.touching : truth.interiors;
      const std::optional<bool> first =
          plainly_meet_in(triangle_pair(*set[0].lone, *set[1].lone), window, touching);
      REQUIRE(first.value_or(meet) == meet);
      REQUIRE(meet_by_clipping(set[0].lone->exactly(), set[1].lone->exactly(), window, touching) ==
              meet);
      ++settled[first ? 0 : 1];
    }
    const auto never = [](const bounds_in<3>& /*corner*/) { return false; };
    if (const auto bounds = triangle_pair(*set[0].lone, *set[1].lone).overlap_bounds(never)) {
      for (std::size_t axis = 0; axis < 3; ++axis) {
        const auto reaches_below = [&](number level) {
          auto half = random.everything();
          half.hi[axis] = level;
          return level >= 0 && grid_oracle::meet(both[0].drawn, both[1].drawn, half).touching;
        };
        REQUIRE(reaches_below(std::ceil(bounds->inner.lo[axis] * 64) / 64));
        REQUIRE_FALSE(reaches_below(std::ceil(bounds->outer.lo[axis] * 64 - 1) / 64));
      }
    }
  }
  CHECK(settled[0] > 3000);
  CHECK(settled[1] > 10);
}

TEST_CASE("the first stage for two capsules agrees with the second, on the grid and off it") {
  std::mt19937_64 random(5);
  std::array<int, 2> settled{};
  for (int trial = 0; trial < 30000; ++trial) {
    // A step of 0.1 turns each tie into a near miss.
    const double unit = std::array{1.0, 0.1, 1e-7, 1e80}[static_cast<std::size_t>(trial % 4)];
    const auto steps = [&](std::uint64_t count) {
      return static_cast<double>(random() % count) * unit;
    };
    const double origin = trial % 3 == 0 ? 1e6 * unit : 0;
    std::array<point_of<double>, 6> p;
    for (auto& each : p) each = {origin + steps(8), origin + steps(8)};
    const std::array reaches{growth{unit + steps(2)}, growth{steps(2), unit}};
    const real_box window(hull(point_box(p[4]), point_box(p[5])));
    const std::array first{
        capsules_plainly_meet(&p[0], reaches[0], &p[2], reaches[1], window, true),
        capsules_plainly_meet(&p[0], reaches[0], &p[2], reaches[1], window, false)};
    for (const bool open : {false, true}) {
      const grown_edge a{{as_real(p[0]), as_real(p[1])}, reaches[0], open};
      const grown_edge b{{as_real(p[2]), as_real(p[3])}, reaches[1], open};
      const std::array second{shared_point(a, b).has_value(), meet_in(a, b, window)};
      if (first[0].value_or(second[0]) != second[0] || first[1].value_or(second[1]) != second[1])
        FAIL("trial " << trial);
    }
    ++settled[first[1] ? 0 : 1];
  }
  CHECK(settled[0] > 25000);
  CHECK(settled[1] > 200);
}

TEST_CASE("both stages of a sum of roots give its sign") {
  int in_doubt = 0;
  for (int code = 0; code < 7 * 5 * 5 * 10 * 10; ++code) {
    const auto digit = [rest = code](int base, int least) mutable {
      return 1.0 * (std::exchange(rest, rest / base) % base + least);
    };
    auto next = digit;
    const std::array numbers{next(7, -3), next(5, -2), next(5, -2), next(10, 0), next(10, 0)};
    const auto terms = [&](auto lift) {
      return root_sum<decltype(lift(0.0))>{lift(numbers[0]),
                                           {lift(numbers[1]), lift(numbers[2])},
                                           {lift(numbers[3]), lift(numbers[4])}};
    };
    const double value =
        numbers[0] + numbers[1] * std::sqrt(numbers[3]) + numbers[2] * std::sqrt(numbers[4]);
    const int sign = std::abs(value) < 1e-9 ? 0 : order_of(value, 0.0);
    const std::optional<int> filtered = filtered_sign(terms(to_estimate{}));
    REQUIRE(filtered.value_or(0) == sign);
    REQUIRE(exact_sign(terms(to_exact{})) == sign);
    in_doubt += filtered ? 0 : 1;
  }
  CHECK(in_doubt > 100);
}

TEST_CASE("the orientation of four points is exact where doubles are not") {
  std::mt19937_64 random(3);
  const auto any = [&] { return std::ldexp(static_cast<double>(random() >> 11), -50); };
  std::array<int, 3> signs{};
  for (int trial = 0; trial < 6000; ++trial) {
    const double scale = std::array{1.0, 0x1p-360, 0x1p340}[static_cast<std::size_t>(trial % 3)];
    std::array<point_of<double, 3>, 4> p;
    for (auto& each : p) {
      each = {std::floor(any() * 0x1p40) * scale, std::floor(any() * 0x1p40) * scale, 0};
      each[2] = trial % 2 == 0 ? each[0] + each[1] : each[0] * 0.1 + each[1] * 0.7;
    }
    const int sign = volume(p[0], p[1], p[2], p[3], to_exact{}).sign();
    REQUIRE(orientation(p[0], p[1], p[2], p[3]) == sign);
    ++signs[static_cast<std::size_t>(sign) + 1];
  }
  CHECK(std::ranges::min(signs) > 1000);
}

TEST_CASE("a test on huge outlines costs a logarithm, and the edges nearby") {
  const auto work = [](int vertices, double clearance, bool touching) {
    figure_set<double> set({.clearance = clearance});
    const double rim = vertices;
    append_shape(set, wheel(vertices, 0), {});
    append_shape(set, wheel(vertices, 2 * rim + 1), {});
    append_shape(set, user::box<double>{{1, 1}, {2, 2}}, {});
    append_shape(set, user::box<double>{{0.9 * rim, 0.9 * rim}, {0.9 * rim + 1, 0.9 * rim + 1}},
                 {});
    const real_box border(bounding_box{{rim - 9, -9}, {rim + 9, 9}});
    std::uint64_t nodes = 0;
    for (std::size_t other = 1; other < 4; ++other) {
      const figure_view<double> a = set[0];
      const figure_view<double> b = set[other];
      const real_box window = (other == 1 ? border : real_box(whole_plane))
                                  .clipped(overlap(set.bounds(0), set.bounds(other)));
      CHECK(figures_meet(figure_pair<double>{a, b, window, false, touching}) == (other < 3));
      nodes += a.nodes_visited + b.nodes_visited;
    }
    return nodes;
  };
  for (const double clearance : {0.0, 3.0}) {
    for (const bool touching : {true, false}) {
      CAPTURE(clearance, touching);
      CHECK(work(40000, clearance, touching) <= 2 * work(4000, clearance, touching));
      CHECK(work(40000, clearance, touching) < 2000);
    }
  }
}

TEST_CASE("a huge rounded outline against a plain one costs a logarithm too") {
  const auto work = [](int vertices, bool is_filled, bool is_other_filled) {
    figure_set<double> set;
    const auto add = [&](const mixed_shapes::polygon<double>& shape, bool filled, double radius) {
      const mixed_shapes::line<double> rim(shape.outer().begin(), shape.outer().end());
      filled ? append_shape(set, pairscope::rounded{shape, radius}, {})
             : append_shape(set, pairscope::rounded{rim, radius}, {});
    };
    add(wheel(vertices, 0), is_filled, 3);
    std::uint64_t nodes = 0;
    for (const double gap : {2.5, 6.0}) {
      add(wheel(vertices, 2 * vertices + 4 + gap), is_other_filled, 0);
      const figure_view<double> a = set[0];
      const figure_view<double> b = set[set.size() - 1];
      const real_box window(bounding_box{{vertices - 9.0, -40}, {vertices + 19.0, 40}});
      CHECK(figures_meet(figure_pair<double>{a, b, window, false, false}) == (gap < 3));
      nodes += a.nodes_visited + b.nodes_visited;
    }
    return nodes;
  };
  for (const int kinds : {0, 1, 2, 3}) {
    CAPTURE(kinds);
    const std::uint64_t nodes = work(40000, kinds % 2 == 0, kinds < 2);
    CHECK(nodes <= 2 * work(4000, kinds % 2 == 0, kinds < 2));
    CHECK(nodes < 4000);
  }
}

TEST_CASE("a star's long slanted edges cost a logarithm too, and change no verdict") {
  const auto work = [](int spikes) {
    mixed_shapes::polygon<double> star;
    for (int at = 0; at < 2 * spikes; ++at) {
      const double radius = 20.0 * spikes * (1 + at % 2);
      const double angle = std::numbers::pi * at / spikes;
      star.outer().emplace_back(std::round(radius * std::cos(angle)),
                                std::round(radius * std::sin(angle)));
    }
    std::uint64_t nodes = 0;
    int meeting = 0;
    figure_set<double> set;
    append_shape(set, star, {});
    for (std::size_t other = 1; other <= 100; ++other) {
      const double x = 20.0 * spikes + 5.0 * static_cast<double>(other);
      append_shape(set, user::box<double>{{x, 20.0 * spikes}, {x + 9, 20.0 * spikes + 9}}, {});
      const real_box window(set.bounds(other));
      const figure_view<double> a = set[0];
      const figure_view<double> b = set[other];
      for (const bool touching : {true, false}) {
        const bool meet = meet_by_sweeps<double>({a.chains, b.chains}, window, touching);
        REQUIRE(figures_meet(figure_pair<double>{a, b, window, true, touching}) == meet);
        meeting += meet ? 1 : 0;
      }
      nodes += a.nodes_visited;
    }
    CHECK((meeting > 20 && meeting < 180));
    return nodes;
  };
  CHECK(work(3000) <= 2 * work(300));
}

TEST_CASE("valid polygons whose edges' bounds all overlap go to the sweeps") {
  // Two combs with long slanted teeth, which interlock.
  const auto comb = [](double shift, double direction) {
    mixed_shapes::polygon<double> made;
    const auto add = [&](double x, double y) {
      made.outer().emplace_back(shift + x + direction * y, 5e4 + direction * (y - 5e4));
    };
    for (int tooth = 0; tooth < 1000; ++tooth) {
      add(8.0 * tooth, 0);
      add(8.0 * tooth + 1, 9e4);
      add(8.0 * tooth + 2, 0);
    }
    add(4000, -1e3);
    return made;
  };
  figure_set<double> set;
  for (const double shift : {1e5 + 4, 1e5 + 0.5}) append_shape(set, comb(shift, -1), {});
  append_shape(set, comb(0, 1), {});
  const figure_view<double> a = set[0];
  const figure_view<double> b = set[2];
  CHECK_FALSE(figures_meet(figure_pair<double>{
      a, b, real_box(overlap(set.bounds(0), set.bounds(2))), true, true, 100000}));
  for (const bool touching : {true, false}) {
    CHECK_FALSE(set.meet(0, 2, touching));
    CHECK(set.meet(1, 2, touching));
  }
}

}  // namespace mixed_predicates_test
