#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/random_shapes.hpp"
#include "pairscope/detail/objects/disk_set.hpp"
#include "pairscope/detail/objects/figure_set.hpp"

// The bounds of overlaps, which let the cache report a pair with no test, against the oracle.

namespace overlaps_test {

using namespace pairscope::detail;
namespace exact = rational_oracle;

/// `meet(window)` is the oracle. Nothing may lie beyond an outer side, and the interiors must reach
/// each inner one.
template <class Meet>
void check_sides(const bracketed_box& bounds, exact::number step, const Meet& meet) {
  for (std::size_t side = 0; side < 4; ++side) {
    const std::size_t axis = side / 2;
    const auto beyond = [&](const bounding_box& box) {
      exact::window range{{bounds.outer.lo[0] - 64 * step, bounds.outer.lo[1] - 64 * step},
                          {bounds.outer.hi[0] + 64 * step, bounds.outer.hi[1] + 64 * step}};
      if (side % 2 == 0) range.hi[axis] = box.lo[axis];
      if (side % 2 == 1) range.lo[axis] = box.hi[axis];
      return meet(range);
    };
    CAPTURE(side);
    REQUIRE(!beyond(bounds.outer).touching);
    REQUIRE(beyond(bounds.inner).interiors);
  }
}

std::vector<random_shapes::placement<double>> placements() {
  auto all = random_shapes::double_extremes();
  all.insert(all.begin(), {{}, {0.3L, 0.7L}, {-1e9L, 0.37L}, {0, 1e-80L}, {0, 1e80L}});
  return all;
}

TEST_CASE("the bounds of a lens are bracketed, or not given") {
  int given = 0;
  int withheld = 0;
  std::uint32_t seed = 0;
  for (const auto& place : placements()) {
    random_shapes::generator random(++seed, 5);
    for (int trial = 0; trial < 150; ++trial) {
      // Nudges of every size bring in near tangencies and near copies.
      const exact::number nudge = random.below(2) * std::ldexp(1.0L, -random.below(50));
      std::array<exact::disk, 2> disks{random.disk(), random.disk()};
      if (random.below(4) == 0) disks[1] = disks[0];
      if (trial % 4 == 0) {
        const exact::number angle = random.below(628) / 100.0L;
        const exact::number apart = (disks[0].radius + disks[1].radius + (trial % 3 == 0 ? 3 : 2)) *
                                    (1 - std::ldexp(1.0L, -10 - random.below(12)));
        disks[1].center = {disks[0].center[0] + apart * std::cos(angle),
                           disks[0].center[1] + apart * std::sin(angle)};
      }
      disks[1].center[0] += nudge;
      disks[1].center[1] += nudge * random.below(3);
      const auto clearance = static_cast<double>(place.length(trial % 3 == 0 ? 1 : 0));
      disk_set<double> set({.clearance = clearance});
      for (exact::disk& each : disks) {
        each = {place(each.center), place.length(each.radius + 1)};
        set.add({{static_cast<double>(each.center[0]), static_cast<double>(each.center[1])},
                 static_cast<double>(each.radius)});
      }
      if (!set.meet(0, 1, true)) continue;
      const std::optional<bracketed_box> bounds = set.overlap_bounds(0, 1);
      ++(bounds ? given : withheld);
      if (!bounds) continue;
      CAPTURE(seed, trial);
      check_sides(*bounds, place.step, [&](const exact::window& range) {
        return exact::meet(disks[0], disks[1], range, clearance);
      });
    }
  }
  CHECK(given > 400);
  CHECK(withheld > 100);
}

TEST_CASE("the bounds of two polygons' overlap are bracketed, or not given") {
  int given = 0;
  int withheld = 0;
  int head_on = 0;
  std::uint32_t seed = 0;
  for (const auto& place : placements()) {
    random_shapes::generator random(++seed, 3);
    for (int trial = 0; trial < 70; ++trial) {
      auto shifted = place;
      shifted.origin += place.step * 0.37L * std::ldexp(1.0L, -random.below(2) * random.below(50));
      const std::array outlines{random.polygon(place),
                                random.polygon(trial % 4 == 0 ? place : shifted)};
      figure_set<double> set;
      for (const random_shapes::outline& outline : outlines) {
        for (std::size_t ring = 0; ring < outline.rings.size(); ++ring) {
          for (const auto [x, y] : outline.rings[ring]) {
            set.add_vertex({static_cast<double>(x), static_cast<double>(y)});
          }
          set.end_ring(outline.is_hole[ring], {});
        }
        set.end_polygon({});
      }
      const auto meet = [&](const exact::window& range) {
        return exact::meet(outlines[0].rings, outlines[1].rings, range);
      };
      CAPTURE(seed, trial);
      if (const auto answer =
              meet_head_on({set.chains(0), set.chains(1)}, set.bounds(0), set.bounds(1))) {
        const exact::verdict truth = meet({place({0, 0}), place({16, 16})});
        REQUIRE(*answer == truth.touching);
        REQUIRE(*answer == truth.interiors);
        ++head_on;
      }
      if (!set.meet(0, 1, true)) continue;
      const std::optional<bracketed_box> bounds = set.overlap_bounds(0, 1);
      ++(bounds ? given : withheld);
      if (bounds) check_sides(*bounds, place.step, meet);
    }
  }
  CHECK(given > 50);
  CHECK(withheld > 50);
  CHECK(head_on > 80);
}

TEST_CASE("the overlap of two stars of up to 31 corners is bracketed") {
  random_shapes::generator random(1, 3);
  int given = 0;
  for (int trial = 0; trial < 60; ++trial) {
    figure_set<double> set;
    std::array<exact::polygon, 2> stars;
    for (exact::polygon& star : stars) {
      const int corners = 4 + random.below(trial % 4 == 0 ? 28 : 8);
      const double size = trial % 5 == 0 && &star == stars.data() ? 0.125 : 1;
      const double middle = random.below(200);
      star.resize(1);
      for (int corner = 0; corner < corners; ++corner) {
        const double angle = 6.28 * corner / corners + trial;
        const double radius = size * (100 + random.below(200));
        const point_of<double> vertex{std::round(middle + radius * std::cos(angle)),
                                      std::round(radius * std::sin(angle))};
        set.add_vertex(vertex);
        star[0].push_back({vertex[0], vertex[1]});
      }
      set.end_ring(false, {});
      set.end_polygon({});
    }
    CAPTURE(trial);
    if (const auto bounds = set.overlap_bounds(0, 1)) {
      check_sides(*bounds, 16, [&](const exact::window& range) {
        return exact::meet(stars[0], stars[1], range);
      });
      ++given;
    }
  }
  CHECK(given > 40);
}

TEST_CASE("a ring that goes twice around its middle is no star") {
  const std::vector<point_of<double>> pentagram{{0, 10}, {-6, -8}, {9, 3},
                                                {-9, 3}, {6, -8},  {0, 10}};
  const std::vector<point_of<double>> pentagon{{0, 10},  {9, 3},  {6, -8},
                                               {-6, -8}, {-9, 3}, {0, 10}};
  CHECK(star_winding(pentagram) == 0);
  CHECK(star_winding(pentagon) == -1);
}

}  // namespace overlaps_test
