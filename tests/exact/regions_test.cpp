#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>
#include <utility>
#include <vector>

#include "fixtures/catch.hpp"
#include "pairscope/detail/seeds/unions/convex_ring.hpp"
#include "pairscope/detail/seeds/unions/overlay.hpp"
#include "pairscope/detail/seeds/unions/region_locator.hpp"
#include "pairscope/detail/seeds/unions/representatives.hpp"

// Regions on a grid so coarse that every column can be looked at, and every kind of tie happens.

namespace regions_test {

using namespace pairscope::detail;

constexpr int columns = 48;

/// Small numbers make heights that are either equal or far more than this apart.
constexpr long double tie = 1e-12L;

long double height_of(const arc& curve, int at) {
  const long double dx = at - curve.x;
  if (!curve.curved()) return curve.y + dx * curve.rise / curve.run;
  return curve.y + std::copysign(std::sqrt(curve.rise * curve.rise - dx * dx), curve.rise);
}

/// The weight of a region at a point: its floors at or below it, less its ceilings below it.
int depth_at(const region& edges, int at, long double y) {
  int depth = 0;
  for (const region_edge& edge : edges) {
    if (at < edge.first || at > edge.last) continue;
    const long double height = height_of(*edge.curve, at);
    if (edge.floor ? height < y + tie : height < y - tie) depth += edge.floor ? 1 : -1;
  }
  return depth;
}

/// Disks, boxes and slanted bars, some of them with no thickness.
class scene {
 public:
  scene(std::uint32_t seed, std::size_t count, int height) : random_(seed) {
    arcs_.reserve(2 * count);
    while (shapes.size() < count) {
      const double x = 6 + below(columns - 18);
      const double y = below(height);
      if (below(2) == 0) {
        const double radius = 1 + below(5);
        add({x, y, 0, -radius}, {x, y, 0, radius}, x - radius, x + radius);
      } else {
        const double run = 1 + below(11);
        const double rise = below(3) == 0 ? 0 : below(41) - 20;
        add({x, y, run, rise}, {x, y + below(4), run, rise + below(3)}, x, x + run);
      }
    }
  }

  region covered_by(std::int64_t depth) const {
    std::vector<weighted_region> inputs;
    inputs.reserve(shapes.size());
    for (const region& shape : shapes) inputs.push_back({shape, 1});
    return covered(inputs, depth);
  }

  /// Each height where something changes, and one just to each side.
  std::vector<long double> heights_at(int at) const {
    std::vector<long double> heights;
    for (const region& shape : shapes) {
      if (at < shape[0].first || at > shape[0].last) continue;
      for (const region_edge& edge : shape) {
        for (const int side : {-8, 0, 8})
          heights.push_back(height_of(*edge.curve, at) + side * tie);
      }
    }
    return heights;
  }

  double below(int bound) { return static_cast<double>(random_() % static_cast<unsigned>(bound)); }

  std::vector<region> shapes;

 private:
  void add(const arc& floor, const arc& ceiling, column first, column last) {
    shapes.push_back({{&arcs_.emplace_back(floor), first, last, true},
                      {&arcs_.emplace_back(ceiling), first, last, false}});
  }

  std::mt19937 random_;
  std::vector<arc> arcs_;
};

using interval = std::pair<long double, long double>;

std::vector<interval> intervals_at(const region& edges, int at) {
  std::array<std::vector<long double>, 2> ends;
  for (const region_edge& edge : edges) {
    if (edge.first <= at && at <= edge.last)
      ends[edge.floor ? 0 : 1].push_back(height_of(*edge.curve, at));
  }
  for (auto& heights : ends) std::ranges::sort(heights);
  std::vector<interval> found(ends[0].size());
  for (std::size_t i = 0; i < found.size(); ++i) found[i] = {ends[0][i], ends[1].at(i)};
  return found;
}

bool meets_any(const std::vector<interval>& intervals, const interval& range) {
  return std::ranges::any_of(intervals, [&](const interval& each) {
    return each.first < range.second + tie && range.first < each.second + tie;
  });
}

TEST_CASE("arcs are ordered exactly, in every stage") {
  const double n = 0x1p49;
  // At x = 1 the first is 1 / 2n + 1 / 8n^3 + ... below n, and the lines 1 / 2n and a little more.
  const arc circle{0, 0, 0, n};
  CHECK(height_gap(circle, arc::level(n), 0) == 0);
  CHECK(height_gap(circle, arc::level(n), 1) < 0);
  CHECK(height_gap(circle, {0, n, 2 * n, -1}, 1) < 0);
  CHECK(height_gap(circle, {0, n, 2 * n - 1, -1}, 1) > 0);
  CHECK(height_gap({0, 0, n, n - 1}, {0, 0, n - 1, n - 2}, 1) > 0);
  CHECK(height_gap({0, 0, 3, 1}, {0, 0, 6, 2}, 1) == 0);
  CHECK(height_gap({0, 0, 0, 5 * 0x1p46}, {0, 8 * 0x1p46, 0, -5 * 0x1p46}, 3 * 0x1p46) == 0);

  const scene random(1, 60, 6);
  for (const region& a : random.shapes) {
    for (const region& b : random.shapes) {
      const auto at = static_cast<int>(std::max(a[0].first, b[0].first)) + 1;
      if (at > std::min(a[0].last, b[0].last)) continue;
      for (const region_edge& edge : b) {
        const long double gap = height_of(*a[1].curve, at) - height_of(*edge.curve, at);
        const int order = std::abs(gap) < tie ? 0 : order_of(gap, 0.0L);
        REQUIRE(exact_order(*a[1].curve, *edge.curve, at) == order);
        REQUIRE(order_of(height_gap(*a[1].curve, *edge.curve, at), 0.0) == order);
      }
    }
  }
}

TEST_CASE("the column where two arcs cross is exact, however shallow the crossing") {
  std::mt19937_64 random(7);
  const auto below = [&](int bits) { return static_cast<double>(random() >> (64 - bits)); };
  const auto is_under = [](double gap) { return gap < 0; };
  int crossings = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    const int bits = 8 + trial % 41;
    const double radius = std::ldexp(1, bits);
    const auto nudge = [&] {
      return below(1 + static_cast<int>(random() % static_cast<unsigned>(bits - 1)));
    };
    const auto any_arc = [&] {
      if (random() % 2 == 0) return arc{0, 2 * radius - nudge(), 2 * radius, nudge()};
      const double spare = nudge();
      return arc{radius + std::floor(spare / 2), radius - nudge(), 0, radius + spare};
    };
    const arc a = any_arc();
    const arc b = any_arc();
    const column from = below(bits);
    if (exact_order(a, b, from) >= 0) continue;
    const column found = first_failure(a, b, from, 2 * radius, is_under);
    INFO("trial " << trial);
    for (const double share : {0.0, 0.25, 0.5, 0.75})
      REQUIRE(exact_order(a, b, found - 1 - std::floor(share * (found - 1 - from))) < 0);
    if (found > 2 * radius) continue;
    REQUIRE(exact_order(a, b, found) >= 0);
    ++crossings;
  }
  CHECK(crossings > 500);
}

TEST_CASE("a convex ring grows by a square, and no other ring is taken for one") {
  using point = convex_ring::point;
  constexpr int margin = 3;
  const auto turn = [](const point& a, const point& b, const point& c) {
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  };
  std::mt19937 random(3);
  std::array<int, 2> outcomes{};
  for (std::uint32_t trial = 0; trial < 3000; ++trial) {
    std::vector<point> ring(3 + trial % 3);
    const std::uint32_t span = 1 + trial % 7;
    for (point& each : ring)
      each = {static_cast<double>(random() % span), static_cast<double>(random() % span)};
    ring.push_back(ring.front());
    buffer<point> corners(ring.begin(), ring.end());
    const convex_ring tried(corners);
    ++outcomes[tried.is_convex() ? 1 : 0];
    INFO("trial " << trial);
    if (ring.size() == 4 && turn(ring[0], ring[1], ring[2]) > 0) REQUIRE(tried.is_convex());
    if (!tried.is_convex()) continue;

    // A square meets a convex ring unless an axis or one of the ring's edges parts them.
    const auto is_near = [&](double x, double y) {
      const auto some = [&](auto test) { return std::ranges::any_of(ring, test); };
      bool near = some([&](point p) { return p[0] <= x + margin; }) &&
                  some([&](point p) { return p[0] >= x - margin; }) &&
                  some([&](point p) { return p[1] <= y + margin; }) &&
                  some([&](point p) { return p[1] >= y - margin; });
      for (std::size_t at = 1; at < ring.size(); ++at) {
        const point step{ring[at][0] - ring[at - 1][0], ring[at][1] - ring[at - 1][1]};
        near &= turn(ring[at - 1], ring[at], {x, y}) +
                    margin * (std::abs(step[0]) + std::abs(step[1])) >=
                0;
      }
      return near;
    };
    arc_store arcs;
    const region outline = tried.grown(margin, arcs);
    REQUIRE(std::ranges::is_sorted(outline, {}, &region_edge::first));
    int wrong = 0;
    for (int x = -5; x < 12; ++x) {
      for (int quarters = -20; quarters < 48; ++quarters)
        wrong +=
            depth_at(outline, x, quarters / 4.0L) != (is_near(x, quarters / 4.0) ? 1 : 0) ? 1 : 0;
    }
    REQUIRE(wrong == 0);
  }
  CHECK(outcomes[0] > 500);
  CHECK(outcomes[1] > 500);
}

TEST_CASE("an overlay is right at every point, tangencies included") {
  for (std::uint32_t seed = 0; seed < 150; ++seed) {
    const scene random(seed, 2 + seed % 24, 20);
    const std::int64_t depth = 1 + seed % 2;
    const region result = random.covered_by(depth);
    for (int at = 0; at < columns; ++at) {
      int wrong = 0;
      for (const long double y : random.heights_at(at)) {
        int total = 0;
        for (const region& shape : random.shapes) total += depth_at(shape, at, y);
        wrong += depth_at(result, at, y) != (total >= depth ? 1 : 0) ? 1 : 0;
      }
      INFO("seed " << seed << ", column " << at);
      REQUIRE(wrong == 0);
    }
  }
}

TEST_CASE("point location finds a region exactly, in few steps") {
  for (std::uint32_t seed = 0; seed < 24; ++seed) {
    const int height = 20 << (seed % 8);
    scene random(seed, static_cast<std::size_t>(height / 3), height);
    const region edges = random.covered_by(1 + seed % 2);
    std::vector<arc> arcs;
    const region_locator locator(edges, [&](const arc* curve) {
      arcs.push_back(*curve);
      return static_cast<std::uint32_t>(arcs.size() - 1);
    });
    for (int at = 0; at < columns; ++at) {
      const std::vector<interval> truth = intervals_at(edges, at);
      for (int trial = 0; trial < 30; ++trial) {
        const double low = random.below(height);
        const double high = low + random.below(3);
        std::uint64_t steps = 0;
        INFO("seed " << seed << ", column " << at << ", from " << low << " to " << high);
        REQUIRE(locator.meets(arcs.data(), at, low, high, steps) == meets_any(truth, {low, high}));
        REQUIRE(steps < 64);
      }
    }
  }
}

TEST_CASE("point location takes a logarithm, in linear memory", "[growth]") {
  // Level bars of every length, one on each third row.
  std::vector<double> most_steps;
  for (const int rows : {3000, 90000}) {
    std::mt19937 random(1);
    const auto below = [&](int bound) {
      return static_cast<int>(random() % static_cast<unsigned>(bound));
    };
    std::vector<arc> arcs;
    arcs.reserve(2 * static_cast<std::size_t>(rows));
    region bars;
    for (int row = 0; row < rows; ++row) {
      const double first = below(1 << 16);
      const double last = first + below(2 << below(16));
      bars.push_back({&arcs.emplace_back(arc::level(3 * row)), first, last, true});
      bars.push_back({&arcs.emplace_back(arc::level(3 * row + 1)), first, last, false});
    }
    const region_locator locator(
        bars, [&](const arc* curve) { return static_cast<std::uint32_t>(curve - arcs.data()); });
    CHECK(heap_bytes(locator) < 48 * bars.size());
    most_steps.push_back(0);
    for (int trial = 0; trial < 20000; ++trial) {
      const int row = below(rows);
      const region_edge& bar = bars[2 * static_cast<std::size_t>(row)];
      const double at = (trial % 2 == 0 ? bar.first : bar.last) + below(3) - 1;
      const int above = below(3);
      const double height = 3 * row + above;
      std::uint64_t steps = 0;
      REQUIRE(locator.meets(arcs.data(), at, height, height, steps) ==
              (above < 2 && bar.first <= at && at <= bar.last));
      most_steps.back() = std::max(most_steps.back(), static_cast<double>(steps));
    }
  }
  CHECK(most_steps[1] <= 1.5 * most_steps[0]);
}

TEST_CASE("each piece of a region leads leftward to a representative") {
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    const scene random(seed, 2 + seed % 20, 60);
    const region edges = random.covered_by(1 + seed % 2);
    const buffer<bounding_box> boxes = representatives_of(edges);
    for (int at = 0; at < columns; ++at) {
      std::vector<interval> marked = intervals_at(edges, at - 1);
      for (const bounding_box& box : boxes) {
        if (box.lo[0] <= at && at <= box.hi[0]) marked.emplace_back(box.lo[1], box.hi[1]);
      }
      INFO("seed " << seed << ", column " << at);
      for (const interval& each : intervals_at(edges, at)) REQUIRE(meets_any(marked, each));
    }
  }
}

TEST_CASE("a component has one representative, however many trapezoids it has") {
  std::vector<arc> arcs;
  arcs.reserve(101);
  region edges{{&arcs.emplace_back(arc::level(0)), 0, 999, true}};
  for (int step = 0; step < 100; ++step) {
    edges.push_back(
        {&arcs.emplace_back(arc::level(50 + step % 2)), 10.0 * step, 10.0 * step + 9, false});
  }
  CHECK(trapezoids_of(edges).size() == 100);
  CHECK(representatives_of(edges).size() == 1);
}

}  // namespace regions_test
