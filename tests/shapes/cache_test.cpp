#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "fixtures/instruction_sets.hpp"
#include "fixtures/shape_checks.hpp"

// Scenes too large for the rational oracle. The cache must agree with `worst_case`, which has none,
// and which the other tests hold to that oracle.

namespace cached_shapes_test {

using namespace checks;
using compiled::disk;
using compiled::ring;

/// Whole numbers make ties with the window's sides, and the others do not.
class placer {
 public:
  explicit placer(std::uint32_t seed) : random_(seed, 0), whole_(seed % 2 == 0) {}

  double below(int bound) {
    return random_.below(bound) + (whole_ ? 0 : random_.below(1000) / 1000.0);
  }

 private:
  random_shapes::generator random_;
  bool whole_;
};

disk shape_at(double x, double y, placer& place, const disk* /*kind*/) {
  return {{x, y}, 3 + place.below(9)};
}

/// A dart, so that an overlap may have several parts.
ring shape_at(double x, double y, placer& place, const ring* /*kind*/) {
  const double sign = place.below(2) < 1 ? 1 : -1;
  return {{x - 9 - place.below(5), y - sign * 12},
          {x, y + sign * place.below(5)},
          {x + 9 + place.below(5), y - sign * 11},
          {x + place.below(2), y + sign * (9 + place.below(5))}};
}

template <class Shape>
void check_scene(std::size_t count, int side, std::uint32_t seed) {
  placer place(seed);
  std::vector<Shape> shapes;
  while (shapes.size() < count) {
    const double x = place.below(side);
    const double y = place.below(side);
    shapes.push_back(shape_at(x, y, place, shapes.data()));
  }
  // A far outlier rules out rough keys.
  if (seed >= 4) shapes[0] = shape_at(1e13, 1e13, place, shapes.data());
  const options settings{.touching = seed % 4 < 2};
  const shape_index<Shape, packed> cached(shapes, settings);
  const shape_index<Shape, worst_case> plain(shapes, settings);
  CAPTURE(count, side, seed);
  REQUIRE(cached.explain().seeds == 0);

  const instruction_sets sets;
  std::size_t found = 0;
  for (std::size_t query = 0; query < (side > 100 ? 600U : 60U); ++query) {
    const double x = place.below(side + 20) - 10;
    const double y = place.below(side + 20) - 10;
    const int reach = query % 3 == 0 ? 2 : side / static_cast<int>(query % 3 * 3);
    const user::box<double> window{{x, y}, {x + place.below(reach), y + place.below(3 * reach)}};
    const pair_list expected = sorted(plain.pairs(window));
    sets.use(query);
    CAPTURE(query);
    REQUIRE((sorted(cached.pairs(window)) == expected));
    REQUIRE(cached.count(window) == expected.size());
    REQUIRE(cached.any(window) == !expected.empty());
    found += expected.size();
  }
  CHECK(found > 100);
}

TEMPLATE_TEST_CASE("a crowd of shapes is cached exactly", "", disk, ring) {
  for (std::uint32_t seed = 0; seed < 6; ++seed) check_scene<TestType>(200, 50, seed);
}

TEMPLATE_TEST_CASE("a few pairs for each shape are cached exactly", "", disk, ring) {
  for (std::uint32_t seed = 0; seed < 6; ++seed) check_scene<TestType>(300, 200, seed);
}

TEMPLATE_TEST_CASE("rare pairs of shapes are cached exactly", "", disk, ring) {
  for (std::uint32_t seed = 0; seed < 6; ++seed) check_scene<TestType>(600, 2200, seed);
}

TEST_CASE("a window one ulp past a rare tangency misses it") {
  std::vector<disk> disks{{{9, 5}, 1}, {{11, 5}, 1}};
  for (int lone = 1; lone <= 30; ++lone) disks.push_back({{-37.3 * lone, -29.1 * lone}, 1});
  const shape_index<disk> index(disks);
  CHECK(index.count(user::box<double>{{10, 0}, {20, 10}}) == 1);
  CHECK(index.count(user::box<double>{{std::nextafter(10.0, 11.0), 0}, {20, 10}}) == 0);
  CHECK(index.count(user::box<double>{{0, 0}, {std::nextafter(10.0, 9.0), 10}}) == 0);
}

TEST_CASE("a deep pile of disks is left to the seeds, even if its pairs would fit the cache") {
  for (const std::size_t depth : {500U, 1500U}) {
    std::vector<compiled::disk_of<double>> disks;
    for (std::size_t at = 0; at < 20000; ++at) {
      const auto x = static_cast<double>(at);
      disks.push_back({{at < depth ? x / 4096 : 3 * x, 0}, 1});
    }
    const pairscope::query_work work = pairscope::shape_index(disks).explain();
    CHECK(work.pairs == depth * (depth - 1) / 2);
    CHECK(work.cached_pairs == (depth == 500 ? work.pairs : 0));
  }
}

}  // namespace cached_shapes_test
