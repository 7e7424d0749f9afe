#include <algorithm>
#include <array>
#include <cstdint>
#include <random>
#include <set>
#include <vector>

#include "fixtures/catch.hpp"
#include "pairscope/detail/seeds/spatial/cube_cover.hpp"
#include "pairscope/detail/seeds/spatial/edge_witnesses.hpp"

// Two steps of the fat boxes' seed set that whole scenes hardly test: a box with many partners is
// nearly always seeded some other way, and most windows are covered by one cube.

using namespace pairscope;
using namespace pairscope::detail;

namespace {

using point_set = std::set<key_point<3>>;

bool is_covered(const std::vector<key_box<3>>& boxes, std::size_t owner, const key_point<3>& at) {
  for (std::size_t other = 0; other < boxes.size(); ++other) {
    const auto holds = [&](std::size_t axis) {
      return boxes[other].lo[axis] <= at[axis] && at[axis] <= boxes[other].hi[axis];
    };
    if (other != owner && holds(0) && holds(1) && holds(2)) return true;
  }
  return false;
}

/// Walks every edge, key by key.
point_set extreme_covered_points(const std::vector<key_box<3>>& boxes, std::size_t owner) {
  const key_box<3>& box = boxes[owner];
  point_set extremes;
  for (std::size_t corner = 0; corner < 8; ++corner) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      key_point<3> at{};
      for (std::size_t d = 0; d < 3; ++d) at[d] = (corner >> d & 1) == 0 ? box.lo[d] : box.hi[d];
      const key inward = (corner >> axis & 1) == 0 ? 1 : -1;
      for (; box.lo[axis] <= at[axis] && at[axis] <= box.hi[axis]; at[axis] += inward) {
        if (!is_covered(boxes, owner, at)) continue;
        extremes.insert(at);
        break;
      }
    }
  }
  return extremes;
}

}  // namespace

TEST_CASE("a box with hundreds of partners gets the extreme covered points of its edges") {
  std::mt19937 random(1);
  const auto below = [&](unsigned count) { return static_cast<key>(random() % count); };
  std::size_t witnesses_seen = 0;
  for (int trial = 0; trial < 60; ++trial) {
    // Small boxes inside the first, and heaps of them on its edges along one axis.
    std::vector<key_box<3>> boxes{{{10, 10, 10}, {90, 90, 90}}};
    while (boxes.size() < 400) {
      key_box<3> next{};
      for (std::size_t axis = 0; axis < 3; ++axis) {
        const bool on_side = boxes.size() % 2 == 0 && std::cmp_not_equal(axis, trial % 3);
        next.lo[axis] = on_side ? 9 + 79 * below(2) : 15 + below(70);
        next.hi[axis] = next.lo[axis] + (on_side ? 2 : below(3));
      }
      boxes.push_back(next);
    }
    numbered_objects<3> numbered;
    numbered.add_colour(boxes.size());
    std::ranges::copy(boxes, numbered.boxes.begin());
    searchable_objects<policy::packed, 3> objects;
    objects.index(numbered, key_ruler(key_space<double, 3>()), {});
    for (const std::uint32_t owner : {0U, 2U, 4U}) {
      owned_items<key_point<3>> found;
      edge_witnesses<policy::packed>(objects, owner).add_to(found);
      const point_set expected = extreme_covered_points(boxes, owner);
      REQUIRE(point_set(found.items.begin(), found.items.end()) == expected);
      REQUIRE(found.size() == expected.size());
      witnesses_seen += expected.size();
    }
  }
  CHECK(witnesses_seen > 500);
}

TEST_CASE("every box as long as the cubes' side holds a corner, if it meets the window") {
  std::mt19937 random(2);
  constexpr key last_key = 38;
  std::size_t inner_cuts = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    std::vector<double> marks{0};
    while (marks.size() <= last_key / 2) {
      marks.push_back(marks.back() + std::array{0.0, 0.1, 0.1, 0.7}[random() % 4]);
    }
    const auto position = [&](std::size_t /*axis*/, std::size_t mark) { return marks.at(mark); };
    const auto from = static_cast<key>(random() % 20);
    const key to = from + static_cast<key>(random() % 20);
    const double side = 0.1 * static_cast<double>(1 + random() % 8);
    const cube_cover cover({{from, 0, 0}, {to, 0, 0}}, side, key_ruler(position));
    std::set<key> cuts;
    cover.for_each_corner(
        [&](const key_point<3>& corner) { return cuts.insert(corner[0]).second; });
    REQUIRE(static_cast<double>(cuts.size()) <= cover.corner_count() / 4 + 1);
    inner_cuts += cuts.size() > 2 ? cuts.size() - 2 : 0;

    // Closed boxes end on the even keys of their marks, and open ones on the odd keys inside.
    for (std::size_t low = 0; low < marks.size(); ++low) {
      for (std::size_t high = low + 1; high < marks.size(); ++high) {
        for (const key open : {0, 1}) {
          const key lo = std::max(from, static_cast<key>(2 * low) + open);
          const key hi = std::min(to, static_cast<key>(2 * high) - open);
          if (lo > hi || marks[high] - marks[low] < side) continue;
          if (cuts.lower_bound(lo) == cuts.upper_bound(hi)) FAIL("trial " << trial);
        }
      }
    }
  }
  CHECK(inner_cuts > 1000);
}
