#include <cmath>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

#include <boost/geometry/geometries/multi_polygon.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/geometries/polygon.hpp>

#include "fixtures/shape_checks.hpp"

namespace polygons_test {

using namespace checks;
namespace model = boost::geometry::model;

template <class T>
using point_of = model::point<T, 2, boost::geometry::cs::cartesian>;
template <class T>
using multi_of = model::multi_polygon<model::polygon<point_of<T>, false, false>>;

using ring = model::ring<point_of<double>>;
using rings = std::vector<ring>;
using polygon = model::polygon<point_of<double>>;
using window = user::box<double>;

constexpr window everything{{-1e300, -1e300}, {1e300, 1e300}};

ring rectangle(double x0, double y0, double x1, double y1) {
  return {{x0, y0}, {x0, y1}, {x1, y1}, {x1, y0}, {x0, y0}};
}

template <class T>
multi_of<T> to_multi(const random_shapes::outline& outline) {
  multi_of<T> made;
  for (std::size_t at = 0; at < outline.rings.size(); ++at) {
    auto& points =
        outline.is_hole[at] ? made.back().inners().emplace_back() : made.emplace_back().outer();
    for (const auto [x, y] : outline.rings[at])
      points.emplace_back(static_cast<T>(x), static_cast<T>(y));
  }
  return made;
}

template <class T>
void check_scene(std::uint32_t seed, int count, const random_shapes::placement<T>& place) {
  INFO("seed " << seed << ", origin " << place.origin << ", step " << place.step);
  random_shapes::generator random(seed, 5 + static_cast<int>(seed % 4) * 6);
  std::vector<random_shapes::outline> outlines;
  std::vector<exact::window> bounds;
  std::vector<multi_of<T>> shapes;
  while (count-- > 0) {
    const bool repeats = !outlines.empty() && random.below(8) == 0;
    outlines.push_back(repeats ? outlines[outlines.size() / 2] : random.polygon(place));
    shapes.push_back(to_multi<T>(outlines.back()));
    exact::window box{outlines.back().rings[0][0], outlines.back().rings[0][0]};
    for (const auto& points : outlines.back().rings) {
      for (const auto [x, y] : points) {
        box = {{std::min(box.lo[0], x), std::min(box.lo[1], y)},
               {std::max(box.hi[0], x), std::max(box.hi[1], y)}};
      }
    }
    bounds.push_back(box);
  }
  const auto meet = [&](std::size_t i, std::size_t j, exact::window range) {
    for (std::size_t axis = 0; axis < 2; ++axis) {
      range.lo[axis] = std::max({range.lo[axis], bounds[i].lo[axis], bounds[j].lo[axis]});
      range.hi[axis] = std::min({range.hi[axis], bounds[i].hi[axis], bounds[j].hi[axis]});
      if (range.lo[axis] > range.hi[axis]) return exact::verdict{};
    }
    return exact::meet(outlines[i].rings, outlines[j].rings, range);
  };
  agree_with_oracle<T>(shapes, windows_for(random, place, 12), meet);
}

template <class Shape>
void expect(const std::vector<Shape>& shapes, const window& range, std::uint64_t closed,
            std::uint64_t open) {
  for (const bool touching : {true, false}) {
    with_each_index<Shape>(
        {.touching = touching},
        [&](const auto& index) { CHECK(index.count(range) == (touching ? closed : open)); },
        shapes);
  }
}

/// Long diagonal teeth, so that the bounds of any two edges meet. `side` is 1 or -1.
ring comb(int teeth, double side, double shift) {
  const double length = 100.0 * teeth;
  const double root = side * (length + 10);
  ring made;
  const auto add = [&](double across, double along) { made.emplace_back(across + along, along); };
  for (int tooth = 0; tooth < teeth; ++tooth) {
    const double start = 4.0 * tooth + shift;
    add(start, root);
    add(start, -side * length);
    add(start + 1, -side * length);
    add(start + 1, root);
  }
  add(4.0 * teeth + shift, 2 * root);
  add(shift - 1, 2 * root);
  return made;
}

TEST_CASE("polygons on small grids agree with the oracle") {
  for (std::uint32_t seed = 0; seed < 20 / thinning; ++seed) {
    check_scene<double>(seed, 2 + static_cast<int>(seed * seed % 45), {});
  }
}

TEST_CASE("polygons at extreme scales agree with the oracle") {
  std::uint32_t seed = 0;
  const auto check_all = [&]<class T>(const std::vector<random_shapes::placement<T>>& places) {
    for (const auto& place : places) check_scene<T>(4 * ++seed, 10, place);
  };
  check_all(random_shapes::double_extremes());
  check_all(random_shapes::integer_extremes<std::int32_t>());
  check_all(random_shapes::integer_extremes<std::int64_t>());
  check_all(random_shapes::integer_extremes<std::uint64_t>());
}

TEST_CASE("polygons that break other indexes") {
  const ring a = rectangle(0, 0, 2, 2);
  SECTION("the window's rim") {
    expect(rings{a, rectangle(1, 1, 3, 3)}, {{1, 1}, {1, 1}}, 1, 0);
    expect(rings{a, rectangle(1, 1, 3, 3)}, {{2, 2}, {9, 9}}, 1, 0);
    expect(rings{a, a}, {{0, 1}, {2, 1}}, 1, 1);
  }
  SECTION("nesting") { expect(rings{rectangle(-9, -9, 9, 9), a}, {{0.5, 0.5}, {1, 1}}, 1, 1); }
  SECTION("a tiling") {
    rings tiles;
    for (int x = 0; x < 20; ++x) {
      for (int y = 0; y < 20; ++y) tiles.push_back(rectangle(x, y, x + 1, y + 1));
    }
    expect(tiles, everything, 1482, 0);
  }
  SECTION("a shape in a hole") {
    expect(std::vector<polygon>{{rectangle(-2, -2, 4, 4), rectangle(-1, -1, 3, 3)}, {a}},
           everything, 0, 0);
    expect(std::vector<polygon>{{rectangle(-2, -2, 4, 4), a}, {a}}, everything, 1, 0);
  }
  SECTION("an empty polygon keeps its id") {
    const auto check = [](const auto& index) {
      CHECK(index.size() == 4);
      CHECK(index.pairs() == pair_list{{1, 3}});
    };
    with_each_index<ring>({}, check, rings{{}, a, {}, a});
    expect(rings(3), everything, 0, 0);
  }
  SECTION("a pile") { handle_pile(a); }
}

TEST_CASE("outlines of thousands of vertices take no quadratic time", "[growth]") {
  const int teeth = 2500 / int{thinning};
  expect(rings{comb(teeth, 1, 0), comb(teeth, -1, 2)}, everything, 0, 0);
  expect(rings{comb(teeth, 1, 0), comb(teeth, -1, 1)}, everything, 1, 0);
  // These cross millions of times, none of them in the second window.
  ring mirrored = comb(teeth, 1, 0);
  for (auto& p : mirrored) p.set<0>(4.0 * teeth - p.get<0>());
  const rings crossing{comb(teeth, 1, 0), mirrored};
  expect(crossing, everything, 1, 1);
  expect(crossing, {{-1e6, 3 * teeth}, {1e6, 50 * teeth}}, 0, 0);
}

TEST_CASE("thin bars cost time and never a pair") {
  // Their union has quadratically many holes, so the index falls back on their bounds.
  const int bars = 400;
  rings lattice;
  for (int at = 0; at < bars; ++at) {
    lattice.push_back(rectangle(2 * at, 0, 2 * at + 1, 2 * bars));
    lattice.push_back(rectangle(0, 2 * at, 2 * bars, 2 * at + 1));
  }
  const auto check = [](const auto& index) {
    CHECK(index.count(window{{0, 0}, {9, 9}}) == 25);
    CHECK(index.count(window{{1.5, 0}, {1.5, 999}}) == 0);
    CHECK(index.memory_usage() < 2000 * index.size());
  };
  with_each_index<ring>({}, check, lattice);
}

TEST_CASE("seeds whose bounds all meet cost no quadratic time", "[growth]") {
  // Long diagonal bars, each overlapped by one small square. No two bars meet.
  std::vector<std::uint64_t> work;
  for (const int bars : {1500, 6000}) {
    rings shapes;
    for (int at = 0; at < bars; ++at) {
      const double x = 8 * at;
      shapes.push_back({{x, 0}, {x + 1, 0}, {x + 1e6, 1e6}});
      shapes.push_back(rectangle(x - 1, -1, x + 2, 1));
    }
    const pairscope::query_work done = shape_index<ring, worst_case>(shapes).explain();
    CHECK(std::cmp_equal(done.pairs, bars));
    work.push_back(done.nodes_visited);
  }
  CHECK(work[1] < 8 * work[0]);
}

TEST_CASE("a polygon is refused exactly when it is invalid") {
  random_shapes::generator random(7, 2);
  int refused = 0;
  const int trials = 4000;
  for (int trial = 0; trial < trials; ++trial) {
    INFO("trial " << trial);
    const random_shapes::outline outline = random.scribble();
    const std::vector<multi_of<double>> shapes{to_multi<double>(outline)};
    if (exact::is_valid(outline.rings, outline.is_hole)) {
      REQUIRE_NOTHROW(shape_index(shapes));
    } else {
      REQUIRE_THROWS_AS(shape_index(shapes), pairscope::invalid_object);
      ++refused;
    }
  }
  CHECK(refused > trials / 4);
  CHECK(refused < trials * 3 / 4);
}

TEST_CASE("a bad polygon is named, with the cause") {
  const ring a = rectangle(0, 0, 2, 2);
  const auto refuses = [&](const polygon& bad, const std::string& cause) {
    CHECK_THROWS_WITH(shape_index(std::vector<polygon>{{a}, bad}),
                      contains_text("position 1 " + cause));
  };
  refuses({{{0, 0}, {2, 2}, {2, 0}, {0, 2}}}, "crosses itself");
  refuses({a, rectangle(5, 5, 6, 6)}, "crosses itself, or has a hole outside its shell");
  refuses({{{0, 0}, {1, 1}, {2, 2}}}, "has edges that run along each other");
  refuses({{{0, 0}, {1, 1}, {0, 0}}}, "has a ring with fewer than three distinct vertices");
  refuses({{{0, 0}, {1, std::nan("")}, {1, 0}}}, "has a NaN coordinate");
  refuses({a, {{0, 0}, {std::numeric_limits<double>::infinity(), 1}, {1, 0}}}, "has an infinite");
}

TEST_CASE("near-miss triangles cost nothing", "[growth]") {
  stay_output_sensitive<ring>(
      shape_scenes::near_miss_triangles, [](const shape_scenes::triangle& t) {
        return ring{{t[0][0], t[0][1]}, {t[1][0], t[1][1]}, {t[2][0], t[2][1]}};
      });
}

TEST_CASE("real polygons match the reference answers", "[data]") {
  for (const char* file : {"tokyo_buildings.wkt.gz", "tokyo_buildings_fat_convex.wkt.gz"}) {
    match_reference_answers<ring>(file, [](const std::vector<double>& numbers) {
      ring made;
      for (std::size_t at = 0; at < numbers.size(); at += 2)
        made.emplace_back(numbers[at], numbers[at + 1]);
      return made;
    });
  }
}

TEST_CASE("empty polygons among many keep their ids, far from the origin") {
  rings row(300);
  pair_list expected;
  for (std::uint32_t id = 1; id < row.size(); id += 3) {
    const double x = 1e12 + 10 * (id * 7 % 300);
    row[id] = row[id + 1] = rectangle(x, 0, x + 1, 1);
    expected.push_back({id, id + 1});
  }
  with_each_index<ring>(
      {}, [&](const auto& index) { CHECK(sorted(index.pairs()) == expected); }, row);
  CHECK(shape_index(rings(40)).count() == 0);
}

}  // namespace polygons_test
