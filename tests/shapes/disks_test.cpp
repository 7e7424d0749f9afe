#include <cmath>
#include <cstdint>
#include <limits>
#include <random>
#include <stdexcept>
#include <vector>

#include <boost/geometry/geometries/point.hpp>

#include "fixtures/shape_checks.hpp"

namespace disks_test {

using namespace checks;

template <class T>
using disk_of =
    pairscope::disk<boost::geometry::model::point<T, 2, boost::geometry::cs::cartesian>>;
using disk = disk_of<double>;
using disks = std::vector<disk>;
using window = user::box<double>;

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr window everything{{-infinity, -infinity}, {infinity, infinity}};

template <class Numbers>
disk to_disk(const Numbers& numbers) {
  return {{numbers[0], numbers[1]}, numbers[2]};
}

template <class T>
void check_scene(std::uint32_t seed, int count, const random_shapes::placement<T>& place,
                 int clearance_steps = 0) {
  INFO("seed " << seed << ", origin " << place.origin << ", step " << place.step);
  random_shapes::generator random(seed, 4 + static_cast<int>(seed % 5) * 6);
  std::vector<exact::disk> numbers;
  std::vector<disk_of<T>> shapes;
  while (count-- > 0) {
    const exact::disk next = random.disk();
    const bool repeats = !numbers.empty() && random.below(8) == 0;
    numbers.push_back(repeats ? numbers[numbers.size() / 2]
                              : exact::disk{place(next.center), place.length(next.radius)});
    const auto& [center, radius] = numbers.back();
    shapes.push_back(
        {{static_cast<T>(center[0]), static_cast<T>(center[1])}, static_cast<T>(radius)});
  }
  const auto clearance = static_cast<double>(place.step * clearance_steps);
  const auto meet = [&](std::size_t i, std::size_t j, const exact::window& range) {
    const exact::disk& a = numbers[i];
    const exact::disk& b = numbers[j];
    const exact::number reach = a.radius + b.radius + clearance + place.step;
    const bool far =
        std::abs(a.center[0] - b.center[0]) > reach || std::abs(a.center[1] - b.center[1]) > reach;
    return far ? exact::verdict{} : exact::meet(a, b, range, clearance);
  };
  agree_with_oracle<T>(shapes, windows_for(random, place, 16), meet, clearance);
}

/// Every index must find these many pairs, with `touching` and without.
void expect(const disks& shapes, const window& range, std::uint64_t closed, std::uint64_t open,
            double clearance = 0) {
  for (const bool touching : {true, false}) {
    with_each_index<disk>(
        {.touching = touching, .clearance = clearance},
        [&](const auto& index) { CHECK(index.count(range) == (touching ? closed : open)); },
        shapes);
  }
}

disks scattered(std::size_t count, double radius) {
  std::mt19937 random(1);
  const auto uniform = [&] { return static_cast<double>(random()) * 0x1p-32; };
  disks made(count);
  for (disk& each : made) each = {{uniform(), uniform()}, radius * (0.5 + uniform())};
  return made;
}

TEST_CASE("disks on small grids agree with the oracle") {
  for (std::uint32_t seed = 0; seed < 40 / thinning; ++seed) {
    check_scene<double>(seed, 2 + static_cast<int>(seed * seed % 90), {}, seed % 4 == 3 ? 1 : 0);
  }
}

TEST_CASE("disks at extreme scales agree with the oracle") {
  std::uint32_t seed = 0;
  const auto check_all = [&]<class T>(const std::vector<random_shapes::placement<T>>& places) {
    for (const auto& place : places) {
      check_scene<T>(++seed, 30, place);
      check_scene<T>(++seed, 20, place, 1);
    }
  };
  check_all(random_shapes::double_extremes());
  check_all(std::vector<random_shapes::placement<float>>{{0, 0.1L}, {0, 1e36L}});
  check_all(random_shapes::integer_extremes<std::int32_t>());
  check_all(random_shapes::integer_extremes<std::int64_t>());
  check_all(random_shapes::integer_extremes<std::uint64_t>());
}

TEST_CASE("disks that break other indexes") {
  SECTION("a disk is not its box") { expect({{{0, 0}, 5}, {{0, 0}, 5}}, {{4, 4}, {6, 6}}, 0, 0); }
  SECTION("meeting outside the window") {
    expect({{{0, 0}, 5}, {{8, 0}, 5}}, {{0, 4}, {8, 6}}, 0, 0);
    expect({{{0, 0}, 5}, {{8, 0}, 5}}, {{0, 3}, {8, 6}}, 1, 0);
  }
  SECTION("inner tangency") { expect({{{3, 0}, 2}, {{0, 0}, 5}}, {{5, 0}, {5, 0}}, 1, 0); }
  SECTION("outer tangency") { expect({{{0, 0}, 2}, {{3, 4}, 3}}, everything, 1, 0); }
  SECTION("nesting") { expect({{{0, 0}, 9}, {{0, 0}, 8}}, {{-1, -1}, {1, 1}}, 1, 1); }
  SECTION("repeats") { expect(disks(3, {{0, 0}, 1}), everything, 3, 3); }
  SECTION("a point has no interior") { expect({{{0, 0}, 0}, {{0, 0}, 5}}, everything, 1, 0); }
  SECTION("nothing, or one") {
    expect({}, everything, 0, 0);
    expect({{{0, 0}, 1}}, everything, 0, 0);
  }
  SECTION("one ulp apart") {
    expect({{{0, 0}, 1e15}, {{std::nextafter(2e15, infinity), 0}, 1e15}}, everything, 0, 0);
  }
  SECTION("a gap equal to the clearance") {
    expect({{{0, 0}, 1}, {{3, 4}, 1}}, everything, 1, 0, 3);
    expect({{{0, 0}, 0}, {{0, 0}, 0}}, everything, 1, 1, 5e-324);
  }
  SECTION("disks that reach past the largest double") {
    constexpr double most = std::numeric_limits<double>::max();
    const disks huge{{{most, 0}, most}, {{most, 1}, most}, {{-most, 0}, most}};
    expect(huge, everything, 2, 1);
    expect(huge, {{most, 0}, {infinity, 0}}, 1, 1);
    expect(huge, {{infinity, 0}, {infinity, 0}}, 0, 0);
    expect(huge, everything, 3, 3, most);
  }
  SECTION("a pile") { handle_pile(disk{{1, 1}, 1}); }
}

TEST_CASE("a window of another type is exact") {
  constexpr std::int64_t far = std::int64_t{1} << 60;
  const auto check = [&](const auto& index) {
    CHECK(index.count(user::box<std::int64_t>{{far + 1, 0}, {far + 1, 0}}) == 1);
    CHECK(index.count(user::box<std::uint64_t>{{far + 2, 0}, {far + 9, 0}}) == 0);
  };
  with_each_index<disk>({}, check, disks{{{0x1p60, 0}, 1}, {{0x1p60, 0}, 3}});
}

TEST_CASE("a bad disk is named, with the cause") {
  const auto build = [](const disk& bad) { return shape_index(disks{{{0, 0}, 1}, bad}); };
  const double nan = std::nan("");
  CHECK_THROWS_WITH(build({{0, 0}, -1}), contains_text("position 1 has a negative radius"));
  CHECK_THROWS_WITH(build({{0, 0}, nan}), contains_text("position 1 has a NaN radius"));
  CHECK_THROWS_WITH(build({{0, 0}, infinity}), contains_text("position 1 has an infinite radius"));
  CHECK_THROWS_WITH(build({{0, nan}, 1}), contains_text("position 1 has a NaN coordinate"));
  CHECK_THROWS_AS(build({{-infinity, 0}, 1}), std::invalid_argument);
  CHECK_THROWS_AS(build({{0, 0}, 1}).count(window{{0, 3}, {3, 0}}), std::invalid_argument);
  CHECK_THROWS_WITH(shape_index(disks{}, disks{{{0, 0}, -1}}), contains_text("the second range"));
}

TEST_CASE("near-miss disks cost nothing", "[growth]") {
  stay_output_sensitive<disk>(shape_scenes::near_miss_disks, to_disk<shape_scenes::disk>);
}

TEST_CASE("piles over a row of small disks lose no pair on their rims") {
  const auto scene = shape_scenes::near_miss_disks(2400);
  disks shapes;
  for (const shape_scenes::disk& each : scene.shapes) shapes.push_back(to_disk(each));
  shapes.push_back(shapes[700]);
  const shape_index<disk> index(shapes);
  // The row is in no union, and each pile in few.
  CHECK(index.memory_usage() < 200 * shapes.size());
  const auto exactly = [&](std::uint32_t at) {
    return exact::disk{{shapes[at].center.get<0>(), shapes[at].center.get<1>()}, shapes[at].radius};
  };
  for (const double left : {-1.0, 1900.0, 3200.0}) {
    for (const double height : {0.4, 0.502, -0.502, 0.504, -0.504}) {
      const window range{{left, std::min(height, 0.0)}, {left + 400, std::max(height, 0.0)}};
      const exact::window same{{range.lo[0], range.lo[1]}, {range.hi[0], range.hi[1]}};
      std::vector<bool> is_in(shapes.size());
      for (std::uint32_t at = 0; at < shapes.size(); ++at)
        is_in[at] = exact::meet(exactly(at), exactly(at), same).touching;
      const expected_pairs expected(shapes.size(), [&](std::uint32_t i, std::uint32_t j) {
        const bool may_meet = is_in[i] && is_in[j] &&
                              std::abs(exactly(i).center[0] - exactly(j).center[0]) <=
                                  shapes[i].radius + shapes[j].radius;
        return may_meet ? exact::meet(exactly(i), exactly(j), same) : exact::verdict{};
      });
      CAPTURE(left, height, expected.closed.size());
      CHECK(sorted(index.pairs(range)) == expected.closed);
    }
  }
}

TEST_CASE("a pile's rim costs nothing where each of its disks is alone", "[growth]") {
  // The window holds a cap of each large disk, and no overlap. The small disks lie in the pile.
  std::vector<std::uint64_t> work;
  for (const int count : {600, 6000}) {
    const double radius = 4.0 * count;
    disks shapes;
    for (int at = 0; at < count; ++at) {
      shapes.push_back({{1.0 * at, -radius}, radius});
      shapes.push_back({{1.0 * at, -radius}, 0.25});
    }
    const auto done =
        shape_index<disk>(shapes).explain(window{{0, -1 / (32 * radius)}, {radius, 1}});
    CHECK(done.pairs == 0);
    work.push_back(done.seeds + done.nodes_visited);
  }
  CHECK(work[1] < 3 * work[0]);
}

TEST_CASE("pairs within one set cost nothing") {
  // Blue disks lie across the rim of a red pile. The window holds the pile's middle, and two more.
  std::vector<std::vector<std::uint64_t>> work;
  for (const std::size_t count : {std::size_t{1000}, std::size_t{10000}}) {
    disks red = scattered(count, 1);
    for (disk& each : red) each.radius += 10;
    red.push_back({{0, 30}, 1});
    const disks blue{{{15, 0}, 10}, {{-15, 0}, 10}, {{0, 31}, 1}};
    work.emplace_back();
    const auto check = [&](const auto& index) {
      const pairscope::query_work done = index.explain(window{{-1, -1}, {1, 40}});
      CHECK(done.pairs == 1);
      work.back().push_back(done.seeds + done.nodes_visited);
      const pairscope::query_work all = index.explain();
      CHECK(all.pairs == 2 * count + 1);
      CHECK(all.nodes_visited < 4 * all.pairs);
    };
    with_each_index<disk>({}, check, red, blue);
  }
  for (std::size_t kind = 0; kind < work[0].size(); ++kind) {
    CHECK(work[1][kind] <= 2 * work[0][kind] + 16);
  }
}

TEST_CASE("seeds are never too few, in a scene with many leaves") {
  // The predicates have their own tests. Brute force on them is quick enough for many windows.
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    random_shapes::generator random(seed, 60 << (seed % 2));
    disks shapes(400);
    std::vector<pairscope::detail::stored_disk<double>> numbers;
    for (disk& each : shapes) {
      const auto [center, radius] = random.disk();
      numbers.push_back({{static_cast<double>(center[0]), static_cast<double>(center[1])},
                         static_cast<double>(radius)});
      each = {{numbers.back().center[0], numbers.back().center[1]}, numbers.back().radius};
    }
    const pair_list all = sorted(shape_index(shapes).pairs());
    const auto check = [&](const auto& index) {
      for (int trial = 0; trial < 300; ++trial) {
        const auto corner = [&] { return random.below(60) * 1.0; };
        const auto side = [&] { return random.below(2) * std::ldexp(1, random.below(7)); };
        window range{{corner(), corner()}, {}};
        range.hi = {range.lo[0] + side(), range.lo[1] + side()};
        const pairscope::detail::real_box box(pairscope::aabb<double, 2>{range.lo, range.hi});
        pair_list expected = all;
        std::erase_if(expected, [&](pairscope::id_pair pair) {
          return !pairscope::detail::disk_pair(numbers[pair.first], numbers[pair.second], 0, true)
                      .meet_in(box);
        });
        INFO("seed " << seed << ", trial " << trial);
        REQUIRE(sorted(index.pairs(range)) == expected);
      }
    };
    with_each_index<disk>({}, check, shapes);
  }
}

TEST_CASE("a tangency far from the window's other pairs is still a seed") {
  // Many disks in a row, each with one overlap above it, and a tangency off any binary grid.
  disks shapes{{{0.1, -0.1}, 0.1}, {{0.1, 0.1}, 0.1}};
  for (int at = 1; at <= 200; ++at) {
    shapes.push_back({{at * 3.3, 0}, 1});
    shapes.push_back({{at * 3.3, 1.5}, 1});
  }
  expect(shapes, {{0.1, 0}, {700, 0}}, 1, 0);
  expect(shapes, {{-9, -0.3}, {700, 0.3}}, 1, 0);
}

TEST_CASE("a far outlier does not make every shape a seed") {
  disks shapes = scattered(4000, 0.008);
  const window range{{0.5, 0.5}, {0.55, 0.55}};
  const pair_list expected = sorted(shape_index(shapes).pairs(range));
  CHECK_FALSE(expected.empty());
  std::vector<std::uint64_t> work_without;
  with_each_index<disk>(
      {}, [&](const auto& index) { work_without.push_back(index.explain(range).nodes_visited); },
      shapes);
  auto without = work_without.begin();
  shapes.insert(shapes.end(), 2, {{1e150, 1e150}, 1e149});
  const auto check = [&](const auto& index) {
    CHECK(sorted(index.pairs(range)) == expected);
    // The work without the outlier is the measure, since it differs twentyfold between the indexes.
    CHECK(index.explain(range).nodes_visited < *without++ + 20);
    CHECK(index.count(window{{2, 2}, {infinity, infinity}}) == 1);
  };
  with_each_index<disk>({}, check, shapes);
}

TEST_CASE("real disks match the reference answers", "[data]") {
  for (const char* file : {"moon_craters_disks.csv.gz", "cities_disks.csv.gz"}) {
    match_reference_answers<disk>(file, to_disk<std::vector<double>>);
  }
}

}  // namespace disks_test
