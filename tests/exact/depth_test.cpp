#include "pairscope/depth.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <variant>
#include <vector>

#include "fixtures/arithmetic_modes.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/hull_oracle.hpp"
#include "fixtures/mixed_shapes.hpp"

namespace depth_test {
namespace {

using mixed_shapes::number;
using pairscope::deeper_than;
using pairscope::depth;
using pairscope::rounded;

template <class T>
using convex_solid = std::variant<compiled::point_of<T, 3>, user::segment<T, 3>, user::box<T, 3>,
                                  compiled::triangle_of<T>, compiled::ball_of<T>,
                                  pairscope::capsule<compiled::point_of<T, 3>>,
                                  rounded<user::box<T, 3>>, rounded<compiled::triangle_of<T>>>;
template <class T>
using convex_figure =
    mixed_shapes::plain_or_rounded<compiled::point_of<T>, user::segment<T>, user::box<T>>;

std::vector<hull_oracle::point> corners_of(const grid_oracle::solid& shape) {
  return grid_oracle::hull_of(shape);
}

/// A figure is as deep in another as their tall prisms are.
std::vector<hull_oracle::point> corners_of(const grid_oracle::figure& shape) {
  std::vector<hull_oracle::point> corners;
  for (const auto& [x, y] : shape.parts[0][0])
    corners.insert(corners.end(), {{x, y, 0}, {x, y, 30}});
  return corners;
}

/// The next shape that is one of `Convex`.
template <class Convex, class Generator>
auto next_convex(Generator& random) {
  for (;;) {
    const auto sample = random.next();
    Convex held;
    const auto hold = [&](const auto& shape) {
      constexpr bool fits = pairscope::detail::has_fixed_size<std::decay_t<decltype(shape)>>;
      if constexpr (fits) held = shape;
      return fits;
    };
    if (std::visit(hold, sample.placed)) return std::pair(sample.drawn, held);
  }
}

template <class Convex, class Generator, class T>
void agree_with_oracle(const random_shapes::placement<T>& place, std::uint32_t trials) {
  std::array<std::uint32_t, 3> seen{};  // skeletons that overlap, radii that do, and ties
  for (std::uint32_t seed = 0; seed < trials; ++seed) {
    CAPTURE(seed, place.origin, place.step);
    Generator random(seed, 1 + static_cast<int>(seed % 2), place);
    const std::array both{next_convex<Convex>(random), next_convex<Convex>(random)};
    const Convex &a = both[0].second, &b = both[1].second;
    const number radii = both[0].first.radius + both[1].first.radius;
    const auto truth = hull_oracle::between(corners_of(both[0].first), corners_of(both[1].first));
    const number wanted = truth.shortfall(radii) * place.step;
    const double found = modes::under(seed, [&] { return depth(a, b); });
    REQUIRE((found == 0) == (wanted == 0));
    REQUIRE(std::abs(found - wanted) <= wanted * 0x1p-50L + 0x1p-1074L);
    for (const number limit :
         {0.0L, std::floor(truth.shortfall(radii)), std::ceil(truth.shortfall(radii))}) {
      CAPTURE(limit);
      const int sign = truth.compared_with(radii - limit);
      const auto is_deeper = [&] {
        return deeper_than(a, b, static_cast<double>(limit * place.step));
      };
      REQUIRE(modes::under(seed, is_deeper) == (sign < 0));
      seen[2] += sign == 0 && limit > 0 ? 1 : 0;
    }
    seen[truth.top < 0 ? 0 : 1] += wanted > 0 ? 1 : 0;
  }
  CHECK(std::ranges::min(seen) > trials / 100);
}

template <class T>
void agree_when_placed(std::uint32_t trials) {
  for (const auto& place : mixed_shapes::exact_placements<T>()) {
    agree_with_oracle<convex_solid<T>, mixed_shapes::space_generator<T, 3>>(place, trials);
    agree_with_oracle<convex_figure<T>, mixed_shapes::rounding_generator<T, 2>>(place, trials);
  }
}

using face = compiled::triangle_of<double>;

}  // namespace

TEST_CASE("depths agree with the oracle on small grids, and far from the origin") {
  agree_when_placed<double>(4000 / thinning);
  agree_when_placed<std::int64_t>(1200 / thinning);
}

TEST_CASE("a wall that stands on a slab has no depth, and one that sinks into it has") {
  const face slab{{-50, -50, 0}, {50, -50, 0}, {0, 50, 0}};
  const auto wall = [](double foot) { return face{{-1, 0, foot}, {1, 0, foot}, {0, 0, 9}}; };
  CHECK(depth(slab, wall(0)) == 0);
  CHECK(depth(slab, slab) == 0);
  CHECK_FALSE(deeper_than(slab, wall(0), 0));
  CHECK(deeper_than(slab, wall(-0x1p-1074), 0));
  CHECK(depth(slab, wall(-0.1)) == 0.1);
  CHECK_FALSE(deeper_than(slab, wall(-0.1), 0.1));
  CHECK(deeper_than(slab, wall(-0.1), std::nextafter(0.1, 0.0)));
}

TEST_CASE("a depth takes any limit but NaN, and names a bad shape") {
  const compiled::ball_of<double> atom{{0, 0, 0}, 1};
  const compiled::ball_of<double> far{{9, 0, 0}, 1};
  CHECK(deeper_than(atom, far, -1));
  CHECK_FALSE(deeper_than(atom, atom, std::numeric_limits<double>::infinity()));
  CHECK_THROWS_AS(deeper_than(atom, far, NAN), std::invalid_argument);
  CHECK_THROWS_WITH(depth(atom, compiled::ball_of<double>{{0, 0, 0}, -1}),
                    contains_text("position 1 has a negative radius"));
}

}  // namespace depth_test
