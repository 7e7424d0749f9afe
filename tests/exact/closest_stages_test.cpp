#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <random>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/gap_oracle.hpp"
#include "fixtures/mixed_shapes.hpp"
#include "pairscope/closest.hpp"

// The promises of `closest`, and of reaches in space, to the last bit, on numbers that make the
// quick stages round.

namespace closest_stages_test {
namespace {

using compiled::point_of;
using gap_oracle::number;
using gap_oracle::point;
using gap_oracle::shape;
using pairscope::closest;

/// Draws numbers from a coarse grid, so that ties abound. Rounding and nudges turn many of those
/// into near ties.
template <class T>
class draws {
 public:
  explicit draws(std::uint32_t seed) : random_(seed) {
    if constexpr (std::integral<T>) {
      step_ = pick({1, 1000003, 0x1p56L + 1});
      origin_ = pick({0, 0x1p62L + 1});
    } else {
      const number scale =
          pick({1, 1, 1, 1, 0x1p-1040L, 0x1p-480L, 0x1p-240L, 0x1p250L, 0x1p505L, 0x1p970L});
      step_ = scale * pick({1, 0.1L, 0.254L, 1000003});
      origin_ = step_ * pick({0, -2, 1234.5L, 1e7L});
    }
    manner_ = random_() % 4;
  }

  T coordinate() { return disturbed(origin_ + step_ * static_cast<number>(random_() % 6)); }
  T radius() { return std::max(T{}, disturbed(step_ * pick({0, 0, 0.25L, 0.5L, 1}))); }

 private:
  number pick(std::initializer_list<number> all) { return all.begin()[random_() % all.size()]; }

  T disturbed(number value) {
    const number jitter = static_cast<number>(random_()) * 0x1p-32L;
    if (manner_ == 1) value += step_ * jitter;
    if (manner_ == 2 && random_() % 4 == 0) value += std::integral<T> ? 1 : value * 0x1p-52L;
    if (manner_ == 3 && random_() % 4 == 0)
      value += std::ldexp(step_ * jitter, -static_cast<int>(random_() % 160));
    return static_cast<T>(value);
  }

  std::mt19937 random_;
  number step_;
  number origin_;
  std::uint64_t manner_;
};

template <class T, std::size_t D>
struct sample {
  sample(draws<T>& random, std::size_t corners, bool is_round)
      : radius(is_round ? random.radius() : 0) {
    drawn.radius = radius;
    for (point& each : drawn.simplices.emplace_back(corners)) {
      std::array<T, D> numbers{};
      for (std::size_t axis = 0; axis < D; ++axis) each[axis] = numbers[axis] = random.coordinate();
      points.push_back(std::make_from_tuple<point_of<T, D>>(numbers));
    }
  }

  std::vector<point_of<T, D>> points;
  T radius;
  shape drawn;
};

template <std::size_t D>
point in_space(const std::array<double, D>& given) {
  point made{};
  std::ranges::copy(given, made.begin());
  return made;
}

/// Checks the documented errors, and returns whether the shapes meet.
template <std::size_t D>
bool check(const pairscope::closest_points<D>& found, const shape& a, const shape& b) {
  const gap_oracle::gap truth = gap_oracle::between(a, b);
  constexpr number least = std::numeric_limits<double>::denorm_min();
  REQUIRE((found.distance == 0) == (truth.distance == 0));
  REQUIRE(std::abs(found.distance - truth.distance) <= truth.distance * 0x1p-50L + least);

  const std::array ends{in_space(found.on_first), in_space(found.on_second)};
  const auto allowed = [&](number size) {
    return (std::abs(size) + a.radius + b.radius) * 0x1p-50L + least;
  };
  if (truth.distance == 0) {
    REQUIRE(ends[0] == ends[1]);
    const auto [x, y, z] = ends[0];
    const shape blur{{{ends[0]}}, std::hypot(allowed(x), allowed(y), allowed(z))};
    REQUIRE(gap_oracle::between(blur, a).distance + gap_oracle::between(blur, b).distance == 0);
    return true;
  }
  // Two aligned boxes face each other at the middle of their overlap, which is the mean of two of
  // the oracle's pairs. Any such mean of two convex shapes' pairs is a closest pair too.
  const bool are_convex = a.simplices.size() + b.simplices.size() == 2;
  bool is_known = false;
  for (const auto& one : truth.ends) {
    for (const auto& other : truth.ends) {
      bool is_near = are_convex || &one == &other;
      for (std::size_t at = 0; at < 6; ++at) {
        const number mean = (one[at / 3][at % 3] + other[at / 3][at % 3]) / 2;
        is_near &= std::abs(ends[at / 3][at % 3] - mean) <= allowed(mean);
      }
      is_known |= is_near;
    }
  }
  REQUIRE(is_known);
  return false;
}

template <class T>
void repeat(std::uint32_t trials, const auto& trial) {
  std::uint32_t meeting = 0;
  for (std::uint32_t seed = 0; seed < trials; ++seed) {
    CAPTURE(seed);
    draws<T> random(seed);
    meeting += trial(random, seed) ? 1U : 0U;
  }
  CHECK(meeting > trials / 20);
  CHECK(meeting < trials - trials / 10);
}

template <class T>
void check_capsules(std::uint32_t trials) {
  repeat<T>(trials, [](draws<T>& random, std::uint32_t /*seed*/) {
    const sample<T, 2> a(random, 2, true);
    const sample<T, 2> b(random, 2, true);
    return check(closest(pairscope::capsule<point_of<T>>{a.points[0], a.points[1], a.radius},
                         pairscope::capsule<point_of<T>>{b.points[0], b.points[1], b.radius}),
                 a.drawn, b.drawn);
  });
}

template <class T>
void check_solids(std::uint32_t trials) {
  repeat<T>(trials, [](draws<T>& random, std::uint32_t seed) {
    const sample<T, 3> a(random, 3, false);
    const compiled::triangle_of<T> face{a.points[0], a.points[1], a.points[2]};
    const sample<T, 3> b(random, seed % 2 == 0 ? 3 : 1, seed % 2 != 0);
    return check(seed % 2 == 0 ? closest(face, compiled::triangle_of<T>{b.points[0], b.points[1],
                                                                        b.points[2]})
                               : closest(face, compiled::ball_of<T>{b.points[0], b.radius}),
                 a.drawn, b.drawn);
  });
}

template <std::size_t D>
void check_lines(std::uint32_t trials) {
  repeat<double>(trials, [](draws<double>& random, std::uint32_t /*seed*/) {
    std::array<pairscope::rounded<mixed_shapes::model::linestring<point_of<double, D>>>, 2> lines{};
    std::array<shape, 2> drawn;
    for (std::size_t which = 0; which < 2; ++which) {
      const sample<double, D> path(random, 3, true);
      const std::vector<point>& corners = path.drawn.simplices[0];
      lines[which] = {{path.points.begin(), path.points.end()}, path.radius};
      drawn[which] = {{{corners[0], corners[1]}, {corners[1], corners[2]}}, path.radius};
    }
    return check(closest(lines[0], lines[1]), drawn[0], drawn[1]);
  });
}

/// The radius is the distance of the skeletons, give or take a few last places or far more.
template <class T>
void check_reaches(std::uint32_t trials) {
  repeat<T>(trials, [](draws<T>& random, std::uint32_t seed) {
    std::array both{sample<T, 3>(random, 1 + seed % 3, false),
                    sample<T, 3>(random, 1 + seed / 3 % 3, false)};
    std::vector<pairscope::rounded<compiled::triangle_of<T>>> shapes;
    shapes.reserve(both.size());
    for (const auto& [points, radius, drawn] : both)
      shapes.push_back({{points[0], points[points.size() / 2], points.back()}, radius});
    const number nudge =
        std::ldexp(static_cast<number>(seed % 7) - 3, -53 + static_cast<int>(seed % 11));
    both[0].drawn.radius = shapes[0].radius =
        static_cast<T>(gap_oracle::between(both[0].drawn, both[1].drawn).distance * (1 + nudge));
    const bool meet = check(closest(shapes[0], shapes[1]), both[0].drawn, both[1].drawn);
    REQUIRE(pairscope::one_pass(shapes).any() == meet);
    return meet;
  });
}

}  // namespace

TEST_CASE("a reach in space is exact where rounding nearly ties") {
  check_reaches<double>(6000 / thinning);
  check_reaches<std::int64_t>(1200 / thinning);
}

TEST_CASE("closest keeps its error bounds on capsules") {
  check_capsules<double>(16000 / thinning);
  check_capsules<std::int64_t>(4000 / thinning);
}

TEST_CASE("closest keeps its error bounds on triangles and balls") {
  check_solids<double>(3000 / thinning);
  check_solids<std::int64_t>(600 / thinning);
}

TEST_CASE("closest keeps its error bounds on rounded lines") {
  check_lines<2>(2000 / thinning);
  check_lines<3>(2000 / thinning);
}

TEST_CASE("twofold numbers bound their errors, and know a zero only if it is one") {
  using namespace pairscope::detail;
  std::array<int, 2> known{};
  for (std::uint32_t seed = 0; seed < 20000; ++seed) {
    draws<double> random(seed);
    std::array<double, 6> x{};
    for (double& each : x) each = random.coordinate();
    const auto formula = [&](auto lift) {
      const auto area = (lift(x[0]) - lift(x[1])) * (lift(x[2]) - lift(x[3])) -
                        (lift(x[4]) - lift(x[5])) * (lift(x[1]) - lift(x[2]));
      return std::array{area * (lift(x[3]) + lift(x[4])), lift(x[0]) * lift(x[0]) + lift(x[5])};
    };
    const auto is_within = [](const twofold& quick, const dyadic& top, const dyadic& bottom) {
      if (!std::isfinite(quick.value() + quick.error * 1.001)) return true;
      const dyadic miss = (dyadic(quick.high) + dyadic(quick.low)) * bottom - top;
      const dyadic bound = dyadic(quick.error * 1.001) * bottom;
      return (miss * miss - bound * bound).sign() <= 0;
    };
    CAPTURE(seed);
    const auto [top, bottom] = formula(to_twofold{});
    const auto [exact_top, exact_bottom] = formula(to_exact{});
    REQUIRE(is_within(top, exact_top, dyadic(1)));
    REQUIRE(is_within(top / bottom, exact_top, exact_bottom));
    if (const auto sign = top.sign()) {
      REQUIRE(*sign == exact_top.sign());
      ++known[*sign == 0 ? 0 : 1];
    }
  }
  CHECK(known[0] > 500);
  CHECK(known[1] > 5000);
}

}  // namespace closest_stages_test
