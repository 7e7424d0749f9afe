#include "pairscope/closest.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

#include "fixtures/arithmetic_modes.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/compiled_indexes.hpp"
#include "fixtures/mixed_shapes.hpp"
#include "pairscope/validate.hpp"

namespace closest_test {
namespace {

namespace exact = rational_oracle;
using compiled::box_of;
using compiled::disk_of;
using compiled::point_of;
using compiled::rectangle_of;
using exact::number;
using pairscope::closest;
using xy = std::array<double, 2>;

/// Between figures that do not meet, the shortest way starts at a vertex.
number distance_between(const grid_oracle::figure& a, const grid_oracle::figure& b) {
  if (grid_oracle::meet(a, b, {{-9, -9}, {99, 99}}).touching) return 0;
  number least = std::numeric_limits<number>::infinity();
  for (const auto& [own, other] : {std::pair(&a, &b), std::pair(&b, &a)}) {
    for (const auto& part : own->parts) {
      for (const grid_oracle::chain& vertices : part) {
        for (const auto& vertex : vertices)
          least = std::min(least, grid_oracle::distance(*other, vertex) - own->radius);
      }
    }
  }
  return least;
}

/// Solids are convex. So no gap is narrower than that between their shadows on any line, and some
/// line shows the gap itself.
number distance_between(const grid_oracle::solid& a, const grid_oracle::solid& b,
                        const grid_oracle::point<3>& line) {
  if (grid_oracle::meet(a, b, {{-9, -9, -9}, {99, 99, 99}}).touching) return 0;
  const auto reach = [&](const grid_oracle::solid& shape, number sign) {
    number farthest = -std::numeric_limits<number>::infinity();
    for (std::size_t which = 0; which < 8; ++which) {
      number shadow = 0;
      for (std::size_t axis = 0; axis < 3; ++axis) {
        shadow += sign * line[axis] *
                  shape.corners[shape.corners.size() == 2 ? which >> axis & 1
                                                          : which % shape.corners.size()][axis];
      }
      farthest = std::max(farthest, shadow);
    }
    return farthest / std::hypot(line[0], line[1], line[2]) + shape.radius;
  };
  return -reach(a, 1) - reach(b, -1);
}

template <class T, std::size_t D, template <class, std::size_t> class Generator>
void agree_with_oracle(const random_shapes::placement<T>& place, std::uint32_t trials) {
  std::uint32_t meeting = 0;
  for (std::uint32_t seed = 0; seed < trials; ++seed) {
    CAPTURE(seed, place.origin, place.step);
    const auto sample = [&]<class Number>(const random_shapes::placement<Number>& where) {
      Generator<Number, D> random(seed, seed % 2 == 0 ? 2 : 8, where);
      const std::array both{random.next(), random.next()};
      return std::pair(both,
                       modes::under(seed, [&] { return closest(both[0].placed, both[1].placed); }));
    };
    const auto [both, found] = sample(place);
    grid_oracle::point<D> from{};
    grid_oracle::point<D> to{};
    number span = 0;
    for (std::size_t axis = 0; axis < D; ++axis) {
      from[axis] = (found.on_first[axis] - place.origin) / place.step;
      to[axis] = (found.on_second[axis] - place.origin) / place.step;
      span = std::hypot(span, to[axis] - from[axis]);
    }
    number expected = 0;
    if constexpr (D == 2) {
      expected = distance_between(both[0].drawn, both[1].drawn);
    } else {
      const auto [start, end, ignored] = sample(random_shapes::placement<double>{}).second;
      expected = distance_between(both[0].drawn, both[1].drawn,
                                  {end[0] - start[0], end[1] - start[1], end[2] - start[2]});
    }
    REQUIRE((found.distance == 0) == (expected == 0));
    const number wanted =
        std::min<number>(expected * place.step, std::numeric_limits<double>::max());
    REQUIRE(std::abs(found.distance - wanted) <=
            (D == 2 ? wanted * 0x1p-50L : place.step * 1e-11L) + 0x1p-1074L);

    const number blur =
        (std::abs(place.origin) / place.step + 64) * 0x1p-48L + 0x1p-1072L / place.step;
    REQUIRE(grid_oracle::distance(both[0].drawn, from) <= blur);
    REQUIRE(grid_oracle::distance(both[1].drawn, to) <= blur);
    REQUIRE(std::abs(span - expected) <= 2 * blur + 1e-11L);
    if (expected == 0) REQUIRE(found.on_first == found.on_second);
    meeting += expected == 0 ? 1 : 0;
  }
  CHECK(meeting > trials / 20);
  CHECK(meeting < trials - trials / 10);
}

template <std::size_t D, template <class, std::size_t> class Generator = mixed_shapes::generator>
void agree_everywhere() {
  agree_with_oracle<double, D, Generator>({}, 2000);
  for (const auto& place : mixed_shapes::exact_placements<double>())
    agree_with_oracle<double, D, Generator>(place, 150);
  for (const auto& place : mixed_shapes::exact_placements<std::int64_t>())
    agree_with_oracle<std::int64_t, D, Generator>(place, 150);
}

}  // namespace

TEST_CASE("closest agrees with the oracle on any two shapes, over each type's range") {
  agree_everywhere<2>();
  agree_everywhere<2, mixed_shapes::rounding_generator>();
  agree_everywhere<3>();
}

TEST_CASE("closest gives the gap and its two ends") {
  const auto [on_first, on_second, distance] =
      closest(rectangle_of<int>({0, 0}, {1, 1}), rectangle_of<float>({4, 5}, {6, 6}));
  CHECK(on_first == xy{1, 1});
  CHECK(on_second == xy{4, 5});
  CHECK(distance == 5);

  const auto disks = closest(disk_of<double>{{0, 0}, 1}, disk_of<int>{{10, 0}, 3});
  CHECK(disks.on_first == xy{1, 0});
  CHECK(disks.on_second == xy{7, 0});
  CHECK(disks.distance == 6);

  const auto boxes =
      closest(box_of<int>({-1, -1, -1}, {0, 0, 0}), box_of<double>({2, 3, 6}, {9, 9, 9}));
  CHECK(boxes.on_second == std::array<double, 3>{2, 3, 6});
  CHECK(boxes.distance == 7);
}

TEST_CASE("closest tells the narrowest gap from none, and keeps the widest finite") {
  using wide = std::uint64_t;
  constexpr wide top = std::numeric_limits<wide>::max();
  CHECK(closest(box_of<wide>({0, 0, 0}, {top - 1, 1, 1}), box_of<wide>({top, 0, 0}, {top, 1, 1}))
            .distance == 1);
  CHECK(closest(disk_of<wide>{{0, 0}, top - 1}, point_of<wide>(top, 0)).distance == 1);
  CHECK(closest(disk_of<wide>{{0, 0}, top}, point_of<wide>(top, 0)).distance == 0);
  CHECK(closest(disk_of<wide>{{0, 0}, top}, point_of<wide>(top, 1)).distance > 0);

  constexpr double most = std::numeric_limits<double>::max();
  constexpr double least = std::numeric_limits<double>::denorm_min();
  CHECK(closest(disk_of<double>{{0, 0}, most}, point_of<double>(most, least)).distance == least);
  for (const std::uint64_t mode : {0U, 1U, 2U, 3U, 4U, 5U, 6U, 7U}) {
    const auto gap = [&](const auto& a, const auto& b) {
      return modes::under(mode, [&] { return closest(a, b); }).distance;
    };
    CHECK(gap(point_of<double>(-most, -most), point_of<double>(most, most)) == most);
    CHECK(gap(disk_of<double>{{-most, -most}, 1}, disk_of<double>{{most, most}, 1}) == most);
  }
}

TEST_CASE("closest takes two large outlines in its stride") {
  const auto wheel = [](double x) {
    compiled::ring rim;
    for (int at = 0; at < 40000; ++at) {
      rim.push_back({x + std::cos(at * M_PI / 20000), std::sin(at * M_PI / 20000)});
    }
    return rim;
  };
  CHECK(closest(wheel(0), wheel(3)).distance == 1);

  // Every edge is nearly as close as the one dent, so the search runs out of room for its queue.
  const compiled::ring round = wheel(0);
  for (const std::size_t dent : {0U, 10000U, 20000U, 30000U}) {
    mixed_shapes::line<double> rim(round.begin(), round.end());
    rim[dent] = {std::round(rim[dent].get<0>()) * (1 - 0x1p-24),
                 std::round(rim[dent].get<1>()) * (1 - 0x1p-24)};
    CHECK(closest(rim, point_of<double>(0, 0)).distance == 1 - 0x1p-24);
  }
}

TEST_CASE("closest names a bad object") {
  const point_of<double> origin(0, 0);
  CHECK_THROWS_WITH(closest(origin, point_of<double>(NAN, 0)), contains_text("position 1"));
  CHECK_THROWS_WITH(closest(disk_of<double>{origin, -1}, origin), contains_text("negative radius"));
  CHECK_THROWS_WITH(closest(compiled::ring{}, origin), contains_text("is empty"));
  CHECK_THROWS_AS(closest(rectangle_of<int>({1, 1}, {0, 0}), origin), pairscope::invalid_object);
}

TEST_CASE("validate refuses what an index would") {
  using pairscope::validate;
  CHECK_NOTHROW(validate(compiled::ring{{0, 0}, {6, 0}, {6, 6}}));
  CHECK_NOTHROW(validate(compiled::ring{}));
  CHECK_THROWS_WITH(validate(compiled::ring{{0, 0}, {6, 6}, {6, 0}, {0, 6}}),
                    contains_text("crosses itself"));
  CHECK_THROWS_WITH(validate(disk_of<double>{{0, 0}, -1}), contains_text("negative radius"));
  CHECK_THROWS_AS(validate(box_of<int>({0, 0, 1}, {1, 1, 0})), pairscope::invalid_object);
}

}  // namespace closest_test
