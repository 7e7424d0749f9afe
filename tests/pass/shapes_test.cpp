#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>
#include <vector>

#include "fixtures/arithmetic_modes.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/instruction_sets.hpp"
#include "fixtures/mixed_shapes.hpp"
#include "fixtures/oracle.hpp"
#include "fixtures/random_rules.hpp"

// `one_pass` on scenes of shapes that are too large for it to keep. The tests of `shape_index` run
// it on their small scenes too.

namespace pass_shapes_test {
namespace {

using mixed_shapes::number;
using oracle::pair_list;

template <class Shape>
void check_pairs(const std::vector<Shape>& shapes, pairscope::options settings,
                 const pair_list& expected, std::uint64_t mode) {
  const instruction_sets sets;
  pair_list in_order;
  for (std::size_t turn = 0; turn < std::max<std::size_t>(sets.all.size(), 2); ++turn) {
    sets.use(turn);
    settings.threads = turn == 0 ? 1 : 3;
    const pairscope::one_pass pass(shapes, settings);
    const pair_list found = modes::under(mode % modes::count, [&] { return pass.pairs(); });
    if (turn == 0) in_order = found;
    REQUIRE((found == in_order));
    REQUIRE(pass.count() == expected.size());
    REQUIRE(pass.any() == !expected.empty());
  }
  REQUIRE((oracle::sorted(in_order) == expected));
}

/// Copies of one small scene lie along a diagonal, so the oracle need judge only the first.
template <class T, std::size_t D, int Kind>
void check_copies(std::uint32_t seed, number origin, number step) {
  CAPTURE(seed, origin, step, Kind);
  constexpr std::uint32_t size = 30;
  const number clearance = seed % 2 == 1 ? 2 : 0;
  using generator = mixed_shapes::generator<T, D>;
  const auto held = [](const mixed_shapes::shape<T, D>& any) {
    if constexpr (Kind < 0) {
      return any;
    } else {
      return std::get<Kind>(any);
    }
  };
  std::vector<decltype(held({}))> shapes;
  std::vector<mixed_shapes::plain_shape<D>> drawn;
  for (int copy = 0; copy < 280; ++copy) {
    generator random(seed, 7, {origin + 64 * copy * step, step});
    for (std::uint32_t at = 0; at < size; ++at) {
      const auto sample = random.next(Kind);
      shapes.push_back(held(sample.placed));
      if (copy == 0) drawn.push_back(sample.drawn);
    }
  }
  std::array<pair_list, 2> expected;
  for (std::uint32_t i = 0; i < size; ++i) {
    for (std::uint32_t j = i + 1; j < size; ++j) {
      const auto verdict =
          grid_oracle::meet(drawn[i], drawn[j], generator::everything(), clearance);
      for (std::uint32_t first = 0; first < shapes.size(); first += size) {
        if (verdict.interiors) expected[0].push_back({first + i, first + j});
        if (verdict.touching) expected[1].push_back({first + i, first + j});
      }
    }
  }
  REQUIRE(!expected[1].empty());
  for (const bool touching : {false, true}) {
    check_pairs(shapes,
                {.touching = touching,
                 .clearance = static_cast<double>(clearance * step),
                 .strict_polygons = false},
                oracle::sorted(expected[touching ? 1 : 0]), seed);
  }
}

template <std::size_t D, int Kind>
void check_placements() {
  check_copies<double, D, Kind>(0, 0, 1);
  check_copies<double, D, Kind>(1, 0x1p52L, 1);
  if (thinning > 1 && Kind == 2) return;  // segments at these scales need long arithmetic
  check_copies<double, D, Kind>(5, -0x1p1023L, 0x1p1008L);
  check_copies<double, D, Kind>(15, 0, 0x1p-950L);
}

/// Balls with whole numbers below 2^26, of which many touch exactly or miss by one unit.
template <class Ball, std::size_t D>
void check_close_calls(std::uint64_t seed, std::size_t count, std::int64_t side) {
  CAPTURE(seed, count, side);
  std::mt19937_64 random(seed);
  const auto below = [&](std::int64_t bound) {
    return static_cast<std::int64_t>(random() % static_cast<std::uint64_t>(bound));
  };
  std::vector<std::array<std::int64_t, 4>> balls;
  while (balls.size() < count) {
    const std::int64_t unit = 1 + below(1 << below(15));
    const std::int64_t radius = below(5 * unit);
    const std::array own{below(side), below(side), D == 3 ? below(side) : 0, radius};
    balls.push_back(own);
    balls.push_back({own[0] + 3 * unit, own[1] + 4 * unit, own[2],
                     std::max<std::int64_t>(5 * unit - radius + below(3) - 1, 0)});
    balls.push_back({below(side / 64), below(side / 64), 0, side < 1 << 20 ? side : 1});
  }
  const bool touching = seed % 2 == 0;
  const std::int64_t clearance = touching ? 0 : 2;
  pair_list expected;
  for (std::uint32_t i = 0; i < balls.size(); ++i) {
    for (std::uint32_t j = i + 1; j < balls.size(); ++j) {
      const auto square = [](std::int64_t value) { return value * value; };
      const auto &a = balls[i], &b = balls[j];
      const std::int64_t excess = square(a[0] - b[0]) + square(a[1] - b[1]) + square(a[2] - b[2]) -
                                  square(a[3] + b[3] + clearance);
      if (excess < 0 || (touching && excess == 0)) expected.push_back({i, j});
    }
  }
  std::vector<Ball> shapes(balls.size());
  for (std::size_t at = 0; at < balls.size(); ++at) {
    std::array<double, D> centre;
    for (std::size_t axis = 0; axis < D; ++axis)
      centre[axis] = static_cast<double>(balls[at][axis]) + (seed % 4 < 2 ? 0 : 0x1p50);
    shapes[at] = {std::make_from_tuple<compiled::point_of<double, D>>(centre),
                  static_cast<double>(balls[at][3])};
  }
  const oracle::random_rules rules(balls.size(), seed);
  const pairscope::options settings{.touching = touching,
                                    .clearance = static_cast<double>(clearance)};
  check_pairs(shapes, settings, expected, seed);
  check_pairs(shapes, rules.added_to(settings), rules.allowed(expected, 0), seed);
}

}  // namespace

TEST_CASE("one_pass agrees with the oracle on many shapes of the plane") {
  check_placements<2, 8>();
  check_placements<2, 2>();
  check_copies<double, 2, 0>(1, 0, 1);
  check_copies<double, 2, 9>(3, -0x1p40L, 1);
  check_copies<double, 2, -1>(4, 0, 0.5L);
  check_copies<std::int64_t, 2, 8>(7, 0x1p62L, 64);
}

TEST_CASE("one_pass agrees with the oracle on many shapes in space") {
  check_placements<3, 0>();
  check_copies<double, 3, 1>(2, 0, 1);
  check_copies<double, 3, -1>(6, 0x1p50L, 1);
}

TEST_CASE("one_pass is exact for disks and balls that nearly touch, scattered and in piles") {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    for (const auto& [count, side] : {std::pair{8400U, 1 << 25}, {2400U, 1 << 19}}) {
      check_close_calls<compiled::disk_of<double>, 2>(seed, count, side);
      if (thinning == 1 || seed % 3 == 0)
        check_close_calls<compiled::ball_of<double>, 3>(seed, count, side);
    }
  }
}

}  // namespace pass_shapes_test
