#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/oracle.hpp"
#include "fixtures/random_rules.hpp"
#include "fixtures/summaries.hpp"
#include "pairscope/closest.hpp"
#include "pairscope/components.hpp"
#include "scenes/cliffs.hpp"

// Crowds of long slanted shapes, which go to the slant join, against `closest` on every two.

namespace slants_test {
namespace {

using oracle::pair_list;
using oracle::sorted;
using pairscope::one_pass;
using pairscope::options;
using pairscope::shape_index;

template <class T, std::size_t D, class Point = compiled::point_of<T, D>>
using slanted =
    std::variant<pairscope::capsule<Point>, boost::geometry::model::linestring<Point>,
                 std::conditional_t<D == 2, compiled::ring_of<T>, compiled::triangle_of<T>>>;

/// Bundles of shapes on a grid. Many touch their neighbours, and a few stray across the others.
template <class T, std::size_t D>
struct bundles {
  using point = compiled::point_of<T, D>;

  bundles(std::uint32_t seed, T start, T unit) : random(seed), origin(start), step(unit) {
    for (int at = 0; at < 640; ++at) {
      const int bundle = seed % 3 == 0 ? 0 : at % 2;
      const int lane = D == 2 ? 4 * at : 4 * (at % 64);
      const int row = D == 2 ? 0 : 4 * (at / 64) + 100 * bundle;
      const int to_neighbour = D == 2 && seed % 3 != 0 ? 2 : 1;  // in lanes
      const int stray = below(100) == 0 ? 40 : below(4) / 3 * to_neighbour;
      const auto vertex = [&](int along, int aside) {
        // In the plane, the second bundle starts where the first ends, and bends away.
        if (D == 2 && bundle == 1)
          return placed(lane + aside + 2 * along + 9000, 3 * along + 9000, 0);
        return placed(lane + aside + along, (1 + bundle) * along + row, 2 * along);
      };
      const int from = below(500);
      const int to = 8000 + below(1100);
      const int kind = below(3);
      if (kind == 0)
        shapes.emplace_back(pairscope::capsule<point>{vertex(from, 0), vertex(to, 4 * stray),
                                                      static_cast<T>(below(2)) * step});
      if (kind == 1)
        shapes.emplace_back(
            std::in_place_index<1>,
            std::initializer_list<point>{vertex(from, 0), vertex(4000, 4 * stray), vertex(to, 0)});
      if (kind == 2)
        shapes.emplace_back(std::variant_alternative_t<2, slanted<T, D>>{
            vertex(from, 0), vertex(to, 0), vertex(to, 1 + 3 * stray)});
      if (below(100) == 0) shapes.push_back(shapes.back());
    }
    std::ranges::shuffle(shapes, random);
  }

  int below(int bound) { return static_cast<int>(random() % static_cast<unsigned>(bound)); }

  point placed(int x, int y, [[maybe_unused]] int z) const {
    const auto scaled = [&](int steps) { return origin + static_cast<T>(steps) * step; };
    if constexpr (D == 2) {
      return {scaled(x), scaled(y)};
    } else {
      return {scaled(x), scaled(y), scaled(z)};
    }
  }

  std::mt19937 random;
  T origin;
  T step;
  std::vector<slanted<T, D>> shapes;
};

template <class T, std::size_t D>
void check_bundles(std::uint32_t seed, T origin, T step) {
  CAPTURE(D, seed, origin, step);
  const auto shapes = bundles<T, D>(seed, origin, step).shapes;
  const auto plain = bundles<double, D>(seed, 0, 1).shapes;
  const auto count = static_cast<std::uint32_t>(shapes.size());
  std::vector<double> own(count);
  for (std::uint32_t id = 0; id < count && seed % 2 == 1; id += 50) own[id] = 5.125;
  // With dozens of neighbours each, the rods end in knots.
  if (seed % 4 == 2) std::ranges::fill(own, D == 2 ? 100.125 : 20.125);
  pair_list expected;
  for (std::uint32_t a = 0; a < count; ++a) {
    for (std::uint32_t b = a + 1; b < count; ++b) {
      if (pairscope::closest(plain[a], plain[b]).distance <= std::max(own[a], own[b]))
        expected.push_back({a, b});
    }
  }
  for (double& each : own) each *= static_cast<double>(step);
  const options settings{.threads = 1 + seed % 2, .clearances = own};
  CHECK(expected.size() > count / 8);
  REQUIRE((sorted(one_pass(shapes, settings).pairs()) == expected));
  REQUIRE((sorted(shape_index(shapes, settings).pairs()) == expected));
  REQUIRE(components(one_pass(shapes, settings)) == oracle::components(count, expected));

  const std::uint32_t split = count / 2;
  pair_list across;
  for (const auto [a, b] : expected) {
    if (a < split && b >= split) across.push_back({a, b - split});
  }
  const oracle::random_rules rules(count, seed);
  const std::span all(shapes);
  REQUIRE(
      (sorted(one_pass(all.first(split), all.subspan(split), rules.added_to(settings)).pairs()) ==
       rules.allowed(across, split)));
}

/// With no cache, a query on solids gives up on their bounds, and joins those in the window.
void check_windows(std::uint32_t seed) {
  CAPTURE(seed);
  bundles<double, 3> scene(seed, 0, 1);
  if (seed % 2 == 0)
    std::erase_if(scene.shapes, [](const auto& shape) { return shape.index() == 0; });
  const std::span all(scene.shapes);
  const auto built = [&](std::size_t cache) {
    const options settings{.touching = seed % 4 < 2, .cache_bytes_per_object = cache};
    return seed % 3 == 1
               ? shape_index(all.first(all.size() / 2), all.subspan(all.size() / 2), settings)
               : shape_index(all, settings);
  };
  const auto cached = built(1 << 16);
  const auto seeded = built(0);
  REQUIRE(cached.explain().seeds == 0);
  std::size_t pairs = 0;
  for (const int side : {3, 40, 300, 20000}) {
    const int along = scene.below(8000);
    const hard_cases::cuboid window{
        scene.placed(along + 60 - side, along - side, 2 * along - side),
        scene.placed(along + 60 + side, along + side, 2 * along + side)};
    const pair_list expected = sorted(cached.pairs(window));
    REQUIRE((sorted(seeded.pairs(window)) == expected));
    REQUIRE(seeded.count(window) == expected.size());
    REQUIRE(seeded.any(window) == !expected.empty());
    pairs += expected.size();
  }
  CHECK(pairs > 0);
}

template <class Shapes>
std::uint64_t steps_for(const Shapes& shapes, const options& settings, std::uint64_t pairs) {
  const std::uint64_t before = pairscope::detail::join_steps;
  CHECK(one_pass(shapes, settings).count() == pairs);
  return pairscope::detail::join_steps - before;
}

}  // namespace

TEST_CASE("crowds of slanted shapes agree with brute force, at any place and scale") {
  for (std::uint32_t seed = 0; seed < 24 / thinning; ++seed) {
    const double step = std::array{1.0, 0x1p-100, 1.0, 0x1p100, 1.0}[seed % 5];
    check_bundles<double, 2>(seed, seed % 2 == 0 ? 0 : 0x1p50 * step, step);
    if (seed % 3 == 0) check_bundles<std::int64_t, 2>(seed + 1, std::int64_t{1} << 62, 1);
    if (seed % 2 == 0) check_bundles<double, 3>(seed / 2, seed % 4 == 0 ? 0 : 0x1p50 * step, step);
  }
  // Rods of these sizes part nothing, so every pair is tested in long integers.
  if (thinning > 1) return;
  for (const double step : {0x1p-1060, 0x1p900}) check_bundles<double, 2>(0, 0, step);
}

TEST_CASE("windows on crowds of slanted solids agree with their cached pairs") {
  for (std::uint32_t seed = 0; seed < 24 / thinning; ++seed) check_windows(seed);
}

TEST_CASE("windows beyond the crossing of two buses hold the pairs of the strays") {
  constexpr std::uint32_t count = 3000;
  const hard_cases::rectangle window{{0, 2.0 * count}, {1e7, 1e7}};
  // Each stray crosses some lines of the steeper bus: the first below the window, the others in it.
  // With many pairs, the default policy gives up its rods.
  for (const auto& [strays, crossed] : {std::pair{4U, 10U}, std::pair{90U, 900U}}) {
    CAPTURE(strays);
    auto lines = hard_cases::parting_buses(count);
    pair_list expected;
    for (std::uint32_t stray = 0; stray < strays; ++stray) {
      const double height = stray == 0 ? count : (10.0 + 10 * (stray % 3)) * count + stray;
      const std::uint32_t first = 1 + 600 * (stray % 3);
      const double x = first + 4.0 * count + 0.8 * height;
      for (std::uint32_t at = 0; at < crossed && stray != 0; ++at)
        expected.push_back({first + 2 * at, count + stray});
      lines.push_back({{x - 0.5, height}, {x + 2 * crossed - 1.5, height}});
    }
    const auto check = [&](const auto& index) {
      // Only a query that joins rods counts these steps.
      const std::uint64_t before = pairscope::detail::join_steps;
      CHECK((sorted(index.pairs(window)) == sorted(expected)));
      CHECK(pairscope::detail::join_steps > before);
    };
    const shape_index index(lines);
    check(index);
    if (strays > 4) continue;
    CHECK(index.explain(window).nodes_visited < std::uint64_t{200} * count);
    check(shape_index<hard_cases::contour, hard_cases::worst_case>(lines));
  }
}

TEST_CASE("one_pass is near-linear on a bus with a wide clearance, with vias, or beside a pile",
          "[growth]") {
  using namespace hard_cases;
  const auto steps = [](std::size_t count) {
    const auto size = static_cast<double>(count);
    // The vias are on every layer, and lie in the gaps of two buses that cross.
    const auto vias = many(
        count, [](double at, const auto&) { return track{{at + 0.5, 0}, {at + 0.5, 0}, 0.05}; });
    std::vector<pairscope::object_tag> layers(3 * count);
    for (std::size_t id = 0; id < 2 * count; ++id) layers[id] = {id, id < count ? 1U : 2U};
    const auto pile = many(count, [&](double at, const auto&) {
      return track{{at - 7 * size, -4 * size}, {at + 5 * size, 8 * size}, size};
    });
    const auto tracks = bus(count);
    const std::uint64_t before = pairscope::detail::join_steps;
    CHECK(one_pass(pile, tracks).count() == 0);
    return std::array{pairscope::detail::join_steps - before,
                      steps_for(tracks, {.clearance = 50}, 71 * (count - 36)),
                      steps_for(joined(joined(tracks, bus(count, -1)), vias), {.tags = layers}, 0)};
  };
  const std::array few = steps(1200);
  const std::array many = steps(12000);
  for (std::size_t scene = 0; scene < few.size(); ++scene) {
    CAPTURE(scene);
    CHECK(many[scene] <= 20 * few[scene]);
  }
}

TEST_CASE("one_pass is near-linear on a bus, on two that cross, on contours, sheets and a pipe",
          "[growth]") {
  using namespace hard_cases;
  const auto steps = [](std::size_t count) {
    std::vector<pairscope::object_tag> layers(2 * count);
    for (std::size_t id = 0; id < layers.size(); ++id) layers[id] = {id, id < count ? 1U : 2U};
    return std::array{steps_for(bus(count), {}, 0),
                      steps_for(joined(bus(count), bus(count, -1)), {.tags = layers}, 0),
                      steps_for(contours(count / 2), {}, 0),
                      steps_for(sheets(count), {}, 0),
                      steps_for(pages(count), {}, 0),
                      steps_for(pipe(count), {.touching = false}, 0)};
  };
  const std::array few = steps(1200);
  const std::array many = steps(12000);
  for (std::size_t scene = 0; scene < few.size(); ++scene) {
    CAPTURE(scene);
    CHECK(many[scene] <= 20 * few[scene]);
  }
}

TEST_CASE("small shapes of long integers cost the same far from the origin") {
  using window = compiled::rectangle_of<std::int64_t>;
  const auto at_zero = hard_cases::short_tracks(4000, 0);
  for (const std::int64_t origin : {std::int64_t{1} << 60, -(std::int64_t{3} << 61) + 12345}) {
    for (const options& settings : {options{}, options{.touching = false, .clearance = 2}}) {
      const auto moved = hard_cases::short_tracks(at_zero.size(), origin);
      const shape_index here(at_zero, settings);
      const shape_index there(moved, settings);
      for (std::uint32_t low = 0; low < 700; low += 9) {
        const window range{{low, low}, {low + 50, low + 50}};
        const window moved_range{{origin + low, origin + low},
                                 {origin + low + 50, origin + low + 50}};
        REQUIRE(sorted(there.pairs(moved_range)) == sorted(here.pairs(range)));
        REQUIRE(there.explain(moved_range).nodes_visited <=
                2 * here.explain(range).nodes_visited + 16);
        if (low % 20 != 0) continue;
        REQUIRE(std::ranges::is_permutation(there.hits(moved_range), here.hits(range)));
        REQUIRE(std::ranges::is_permutation(there.partners(low), here.partners(low)));
      }
    }
  }
}

}  // namespace slants_test
