#include <cstdint>
#include <random>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/oracle.hpp"
#include "pairscope/detail/report/pair_counter.hpp"

using namespace pairscope::detail;

TEST_CASE("pair_counter agrees with brute force, or gives up when its steps run out") {
  std::mt19937 random(1);
  for (std::size_t trial = 0; trial < 400; ++trial) {
    const auto random_box = [&, grid = 2 + trial % 20] {
      key_box<3> box{};
      for (std::size_t axis = 0; axis < 3; ++axis) {
        box.lo[axis] = static_cast<pairscope::key>(random() % grid);
        box.hi[axis] = box.lo[axis] + static_cast<pairscope::key>(random() % grid);
      }
      return box;
    };
    numbered_objects<3> objects;
    std::vector<std::vector<oracle::box<int>>> sets(1 + trial % 3 / 2);
    for (auto& set : sets) {
      const std::size_t size = 1 + random() % 40;
      for (std::size_t number = objects.add_colour(size); set.size() < size; ++number) {
        const key_box<3> box = objects.boxes[number] = random_box();
        set.push_back({box.lo, box.hi});
      }
    }
    const key_box<3> window = hull(random_box(), random_box());
    const std::uint64_t expected =
        oracle::pairs<int>(sets.front(), sets.back(), {window.lo, window.hi}, {3}).size();
    CAPTURE(trial);
    REQUIRE(pair_counter<3>::count(objects, window, 1000000).value_or(~0U) == expected);
    if (expected > 0) REQUIRE_FALSE(pair_counter<3>::count(objects, window, 2).has_value());
  }
}
