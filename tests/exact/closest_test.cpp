#include "pairscope/closest.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

#include <boost/geometry/geometries/multi_polygon.hpp>
#include <boost/geometry/geometries/polygon.hpp>

#include "fixtures/arithmetic_modes.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/compiled_indexes.hpp"
#include "fixtures/random_shapes.hpp"

namespace closest_test {
namespace {

namespace exact = rational_oracle;
namespace model = boost::geometry::model;
using compiled::box_of;
using compiled::disk_of;
using compiled::point_of;
using compiled::rectangle_of;
using compiled::segment_of;
using exact::number;
using pairscope::closest;
using xy = std::array<double, 2>;

template <class T>
using parts_of = model::multi_polygon<model::polygon<point_of<T>>>;

/// Rings, perhaps of one or two vertices, and a radius around them and what they enclose.
struct plain_shape {
  exact::polygon rings;
  number radius = 0;
};

number to_edge(const exact::point& p, const exact::point& a, const exact::point& b) {
  const number x = b[0] - a[0];
  const number y = b[1] - a[1];
  const number along = a == b ? 0 : ((p[0] - a[0]) * x + (p[1] - a[1]) * y) / (x * x + y * y);
  const number share = std::clamp<number>(along, 0, 1);
  return std::hypot(p[0] - a[0] - share * x, p[1] - a[1] - share * y);
}

/// Leaves out the radius.
number to_core(const exact::point& p, const plain_shape& shape) {
  number least = std::numeric_limits<number>::infinity();
  bool inside = false;
  for (const auto& ring : shape.rings) {
    for (std::size_t at = 0; at < ring.size(); ++at) {
      const exact::point& a = ring[at];
      const exact::point& b = ring[(at + 1) % ring.size()];
      least = std::min(least, to_edge(p, a, b));
      if (ring.size() > 2 && (a[1] > p[1]) != (b[1] > p[1])) {
        inside ^= p[0] - a[0] < (p[1] - a[1]) * (b[0] - a[0]) / (b[1] - a[1]);
      }
    }
  }
  return inside ? 0 : least;
}

bool edges_cross(const plain_shape& first, const plain_shape& second) {
  const auto side = [](const exact::point& a, const exact::point& b, const exact::point& p) {
    return (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);
  };
  bool found = false;
  for (const auto& own : first.rings) {
    for (const auto& other : second.rings) {
      for (std::size_t at = 0; at < own.size() * other.size(); ++at) {
        const auto [a, b] = std::pair(own[at % own.size()], own[(at + 1) % own.size()]);
        const auto [c, d] =
            std::pair(other[at / own.size()], other[(at / own.size() + 1) % other.size()]);
        found |= side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
      }
    }
  }
  return found;
}

/// On the grid, a distance that is not 0 is far above the error of this.
number distance_between(const plain_shape& a, const plain_shape& b) {
  number least = edges_cross(a, b) ? 0 : std::numeric_limits<number>::infinity();
  for (const auto& [own, other] : {std::pair(&a, &b), std::pair(&b, &a)}) {
    for (const auto& ring : own->rings) {
      for (const exact::point& vertex : ring) least = std::min(least, to_core(vertex, *other));
    }
  }
  const number gap = least - a.radius - b.radius;
  return gap < 1e-12L ? 0 : gap;
}

/// Shows `use` a random shape of any kind, on the grid and placed in `T`.
template <class T, class Use>
void with_random_shape(random_shapes::generator& random, const random_shapes::placement<T>& place,
                       const Use& use) {
  const auto placed = [&](const exact::point& p) {
    return point_of<T>(static_cast<T>(place(p)[0]), static_cast<T>(place(p)[1]));
  };
  const auto [lo, hi] = random.window();
  const exact::disk disk = random.disk();
  switch (random.below(5)) {
    case 0:
      return use(plain_shape{{{lo}}}, placed(lo));
    case 1:
      return use(plain_shape{{{lo, disk.center}}}, segment_of<T>(placed(lo), placed(disk.center)));
    case 2:
      return use(plain_shape{{{lo, {hi[0], lo[1]}, hi, {lo[0], hi[1]}}}},
                 rectangle_of<T>(placed(lo), placed(hi)));
    case 3:
      return use(plain_shape{{{disk.center}}, disk.radius},
                 disk_of<T>{placed(disk.center), static_cast<T>(place.length(disk.radius))});
    default:
      const random_shapes::outline drawn = random.polygon(random_shapes::placement<double>{});
      parts_of<T> parts;
      parts.resize(1);
      for (const auto& ring : drawn.rings) {
        auto& made = parts[0].outer().empty() ? parts[0].outer() : parts[0].inners().emplace_back();
        for (const exact::point& vertex : ring) made.push_back(placed(vertex));
      }
      return use(plain_shape{drawn.rings}, parts);
  }
}

template <class T>
void agree_with_brute_force(const random_shapes::placement<T>& place, std::uint32_t trials) {
  std::uint32_t meeting = 0;
  for (std::uint32_t seed = 0; seed < trials; ++seed) {
    random_shapes::generator random(seed, seed % 2 == 0 ? 4 : 12);
    std::array<plain_shape, 2> plain;
    pairscope::closest_points<2> found{};
    with_random_shape(random, place, [&](const plain_shape& a, const auto& first) {
      with_random_shape(random, place, [&](const plain_shape& b, const auto& second) {
        plain = {a, b};
        found = modes::under(seed, [&] { return closest(first, second); });
      });
    });
    CAPTURE(seed, place.origin, place.step);
    const number expected = distance_between(plain[0], plain[1]);
    REQUIRE((found.distance == 0) == (expected == 0));
    const number wanted =
        std::min<number>(expected * place.step, std::numeric_limits<double>::max());
    REQUIRE(std::abs(found.distance - wanted) <= wanted * 0x1p-48L + 0x1p-1074L);

    const number blur =
        (std::abs(place.origin) / place.step + 64) * 0x1p-48L + 0x1p-1073L / place.step;
    const auto on_grid = [&](const xy& p) {
      return exact::point{(p[0] - place.origin) / place.step, (p[1] - place.origin) / place.step};
    };
    const exact::point from = on_grid(found.on_first);
    const exact::point to = on_grid(found.on_second);
    REQUIRE(to_core(from, plain[0]) <= plain[0].radius + blur);
    REQUIRE(to_core(to, plain[1]) <= plain[1].radius + blur);
    REQUIRE(std::abs(to_edge(from, to, to) - expected) <= 2 * blur);
    if (expected == 0) REQUIRE(found.on_first == found.on_second);
    meeting += expected == 0 ? 1 : 0;
  }
  CHECK(meeting > trials / 10);
  CHECK(meeting < trials - trials / 10);
}

}  // namespace

TEST_CASE("closest agrees with brute force on every two kinds of shape") {
  agree_with_brute_force<double>({}, 4000);
}

TEST_CASE("closest is as good at the ends of each type's range") {
  using placement = random_shapes::placement<double>;
  for (const placement place :
       {placement{-0x1p1023L, 0x1p1019L}, placement{0, 0x1p-1074L}, placement{0x1p52L, 1}}) {
    agree_with_brute_force(place, 300);
  }
  for (const auto& place : random_shapes::integer_extremes<std::int64_t>())
    agree_with_brute_force(place, 300);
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
}

TEST_CASE("closest names a bad object") {
  const point_of<double> origin(0, 0);
  CHECK_THROWS_WITH(closest(origin, point_of<double>(NAN, 0)), contains_text("position 1"));
  CHECK_THROWS_WITH(closest(disk_of<double>{origin, -1}, origin), contains_text("negative radius"));
  CHECK_THROWS_WITH(closest(compiled::ring{}, origin), contains_text("is empty"));
  CHECK_THROWS_AS(closest(rectangle_of<int>({1, 1}, {0, 0}), origin), pairscope::invalid_object);
}

}  // namespace closest_test
