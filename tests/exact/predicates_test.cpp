#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/random_shapes.hpp"
#include "pairscope/detail/exact/disk_predicates.hpp"
#include "pairscope/detail/objects/figure_set.hpp"

// Each stage of each predicate, alone.

namespace predicates_test {

using namespace pairscope::detail;
namespace exact = rational_oracle;

point_of<double> narrow(const exact::point& p) {
  return {static_cast<double>(p[0]), static_cast<double>(p[1])};
}

/// The plain grid first, then the extremes.
std::vector<random_shapes::placement<double>> placements() {
  auto all = random_shapes::double_extremes();
  all.insert(all.begin(), {{}, {}, {0, 0x1p-520L}, {0, 1e153L}});
  return all;
}

/// Counts how often a first stage answers, and checks it when it does.
struct stage_record {
  void note(const std::optional<bool>& answer, bool truth) {
    ++(answer ? answered : passed_on);
    REQUIRE(answer.value_or(truth) == truth);
  }

  int answered = 0;
  int passed_on = 0;
};

TEST_CASE("a 64-bit integer is held exactly") {
  const real most(std::numeric_limits<std::uint64_t>::max());
  CHECK((most.nearest == 0x1p64 && most.rest == -1));
  const real least(std::numeric_limits<std::int64_t>::min() + 1);
  CHECK((least.nearest == -0x1p63 && least.rest == 1));
  CHECK(rounded_down(most) == 0x1p64 - 2048);
  CHECK(rounded_up(least) == -0x1p63 + 1024);
  CHECK(most < real(0x1p64));
}

TEST_CASE("the filter answers only when it is sure, and the exact stage always") {
  // (a + d)(a - d) - a a + d d e, which is d d (e - 1).
  const auto signs = [](double a, double d, double e) {
    const auto formula = [=](auto lift) {
      return (lift(a) + lift(d)) * (lift(a) - lift(d)) - lift(a) * lift(a) +
             lift(d) * lift(d) * lift(e);
    };
    return std::pair(filtered_sign(formula).value_or(9), exact_sign(formula));
  };
  CHECK(signs(3, 1, 2) == std::pair(1, 1));
  CHECK(signs(3, 1, 0) == std::pair(-1, -1));
  CHECK(signs(3, 1, 1) == std::pair(9, 0));
  CHECK(signs(0.1, 1e-9, 1.5) == std::pair(9, 1));
  CHECK(signs(1e308, 5e-324, 0.5) == std::pair(9, -1));
  CHECK(signs(3e-200, 1e-200, 2) == std::pair(9, 1));
  CHECK(signs(3e200, 1e200, 0) == std::pair(9, -1));
}

TEST_CASE("orientation is exact within a few ulps of a line") {
  for (int i = 0; i < 64; ++i) {
    for (int j = 0; j < 64; ++j) {
      const point_of<double> p{0.5 + i * 0x1p-53, 0.5 + j * 0x1p-53};
      REQUIRE(orientation(p, point_of<double>{12, 12}, point_of<double>{24, 24}) == order_of(j, i));
    }
  }
  // The products here need more than 53 bits.
  const double n = 0x1p28;
  CHECK(orientation(point_of<double>{0, 0}, {n + 1, n}, {n, n - 1}) == -1);
}

TEST_CASE("both stages of the disk tests agree with the oracle") {
  stage_record anywhere;
  stage_record in_window;
  std::uint32_t seed = 0;
  for (const auto& place : placements()) {
    random_shapes::generator random(++seed, 5);
    for (int trial = 0; trial < 2000; ++trial) {
      INFO("seed " << seed << ", trial " << trial);
      std::array<exact::disk, 2> disks{random.disk(), random.disk()};
      for (exact::disk& each : disks) each = {place(each.center), place.length(each.radius)};
      const stored_disk<double> a{narrow(disks[0].center), static_cast<double>(disks[0].radius)};
      const stored_disk<double> b{narrow(disks[1].center), static_cast<double>(disks[1].radius)};
      const bool whole = trial % 8 == 0;
      const exact::window steps = whole ? exact::window{{0, 0}, {9, 9}} : random.window();
      const exact::window range{place(steps.lo), place(steps.hi)};
      const bounding_box window{narrow(range.lo), narrow(range.hi)};
      const exact::verdict truth = exact::meet(disks[0], disks[1], range);
      for (const bool touching : {true, false}) {
        const bool meet = touching ? truth.touching : truth.interiors;
        in_window.note(disks_plainly_meet(a, b, 0, window), meet);
        REQUIRE(disk_pair(a, b, 0, touching).meet_in(real_box(window)) == meet);
        if (!whole) continue;
        anywhere.note(disks_plainly_meet(a, b, 0), meet);
        REQUIRE(disk_pair(a, b, 0, touching).meet() == meet);
      }
    }
  }
  for (const stage_record& stage : {anywhere, in_window}) {
    CHECK(stage.answered > 1000);
    CHECK(stage.passed_on > 1000);
  }
}

TEST_CASE("tangent disks meet at each corner of a window") {
  for (const double x : {-1, 1}) {
    for (const double y : {-1, 1}) {
      const stored_disk<double> a{{-3 * x, 4 * y}, 5};
      const stored_disk<double> b{{3 * x, -4 * y}, 5};
      const real_box window(hull(point_box<double, 2>({0, 0}), point_box<double, 2>({x, y})));
      CHECK(disk_pair(a, b, 0, true).meet_in(window));
      CHECK_FALSE(disk_pair(a, b, 0, false).meet_in(window));
    }
  }
}

TEST_CASE("the first stages do not trust a rounded near miss") {
  random_shapes::generator random(1, 1);
  const auto any = [&] { return (1 + random.below(1 << 20)) / 1000.0; };
  stage_record disks;
  stage_record sides;
  for (int trial = 0; trial < 3000; ++trial) {
    const stored_disk<double> a{{any(), any()}, any() / 1000};
    stored_disk<double> b{{any(), any()}, 0};
    b.radius = std::hypot(b.center[0] - a.center[0], b.center[1] - a.center[1]) - a.radius;
    disks.note(disks_plainly_meet(a, b, 0), disk_pair(a, b, 0, true).meet());

    // Two triangles on either side of nearly the same line.
    const double slope = any() / 1000;
    figure_set<double> polygons;
    for (const double side : {-1e4, 1e4}) {
      for (const double x : {-any(), any()}) polygons.add_vertex({x, slope * x + 0.1});
      polygons.add_vertex({1e-4, side});
      polygons.end_ring(false, {});
      polygons.end_polygon({});
    }
    const polygon_pair<double> pair{polygons.chains(0), polygons.chains(1)};
    const bounding_box line{{0, -9}, {0, 9}};
    sides.note(plainly_meet_on_side(pair, line, 0, 0), meet_by_sweeps(pair, real_box(line), false));
  }
  CHECK(disks.passed_on > 0);
  CHECK(sides.passed_on > 0);
}

TEST_CASE("both stages of the polygon test agree with the oracle") {
  stage_record first_stage;
  std::uint32_t seed = 0;
  for (const auto& place : placements()) {
    random_shapes::generator random(++seed, 4);
    const std::size_t count = 60;
    std::vector<exact::polygon> outlines;
    figure_set<double> polygons;
    while (outlines.size() < count) {
      const random_shapes::outline made = random.polygon(place);
      for (std::size_t ring = 0; ring < made.rings.size(); ++ring) {
        for (const exact::point& p : made.rings[ring]) polygons.add_vertex(narrow(p));
        polygons.end_ring(made.is_hole[ring], {});
      }
      polygons.end_polygon({});
      outlines.push_back(made.rings);
    }
    for (int trial = 0; trial < (seed <= 2 ? 10000 : 600); ++trial) {
      INFO("seed " << seed << ", trial " << trial);
      const auto a = static_cast<std::size_t>(random.below(count));
      const auto b = static_cast<std::size_t>(random.below(count));
      exact::window steps = trial % 4 == 0 ? exact::window{{0, 0}, {12, 12}} : random.window();
      if (trial % 4 == 1)
        steps = {{steps.lo[0] - 1.5, steps.lo[1] - 1.5}, {steps.hi[0] + 0.5, steps.hi[1] + 0.5}};
      const exact::window range{place(steps.lo), place(steps.hi)};
      const bounding_box common = overlap(polygons.bounds(a), polygons.bounds(b));
      const bounding_box near = overlap(common, {narrow(range.lo), narrow(range.hi)});
      if (is_empty(near)) continue;
      const exact::verdict truth = exact::meet(outlines[a], outlines[b], range);
      const polygon_pair<double> pair{polygons.chains(a), polygons.chains(b)};
      for (const bool touching : {true, false}) {
        const bool meet = touching ? truth.touching : truth.interiors;
        first_stage.note(polygons_plainly_meet(pair, common, near, touching), meet);
        REQUIRE(meet_by_sweeps(pair, real_box(near), touching) == meet);
        const real_box unclipped(bounding_box{narrow(range.lo), narrow(range.hi)});
        REQUIRE(meet_by_sweeps(pair, unclipped, touching) == meet);
      }
    }
  }
  CHECK(first_stage.answered > 2000);
  CHECK(first_stage.passed_on > 2000);
}

}  // namespace predicates_test
