#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "fixtures/catch.hpp"
#include "scenes/cliffs.hpp"

// The work of each hard case at two sizes, by counters.

namespace hard_cases_test {
namespace {

using namespace hard_cases;

struct measured {
  query_work work;
  double effort;
  double build_effort;  // within large shapes
  double join_effort;
  double memory;
};

measured measure(const hard_case& each, std::size_t count) {
  const std::uint64_t before = pairscope::detail::nodes_within_shapes;
  const std::uint64_t steps_before = pairscope::detail::join_steps;
  const instance built = each.make(count)();
  const std::uint64_t steps = pairscope::detail::join_steps - steps_before;
  const std::uint64_t within_shapes = pairscope::detail::nodes_within_shapes - before;
  const query_work work = built.ask();
  // With floors, so that two small counts do not make a large ratio.
  return {work, static_cast<double>(work.nodes_visited + work.seeds + 40),
          static_cast<double>(within_shapes + count), static_cast<double>(steps + 100 * count),
          static_cast<double>(built.memory + 100 * count)};
}

void require_slow_growth(const std::vector<hard_case>& cases, std::size_t count) {
  for (const hard_case& each : cases) {
    CAPTURE(each.name);
    const measured small = measure(each, count);
    const measured large = measure(each, 10 * count);
    CHECK(large.effort <= each.most_growth * small.effort);
    CHECK(large.build_effort <= 20 * small.build_effort);
    CHECK(large.join_effort <= 20 * small.join_effort);
    CHECK(large.memory <= 20 * small.memory);
    if (each.most_pairs) {
      CHECK(large.work.pairs <= *each.most_pairs);
      if (each.is_quick) CHECK(large.effort < 4000);
    } else {
      CHECK(large.work.pairs > 0);
    }
  }
}

TEMPLATE_TEST_CASE("ten times the shapes cost a hard case little more", "", packed, worst_case) {
  // Below that, the cache holds most of them.
  require_slow_growth(shape_cases<TestType>(), TestType::caches_pairs ? 3000 : 1000);
}

TEMPLATE_TEST_CASE("ten times the boxes cost a hard case little more", "", packed, worst_case) {
  require_slow_growth(box_cases<TestType>(), 3000);
}

TEST_CASE("worst_case finds every pair where a pile of one set makes it give up its unions") {
  const auto pile = many(400, [](double, const auto& fraction) {
    return disk{{fraction(), fraction()}, 1000 + fraction()};
  });
  const auto row = many(2000, [](double at, const auto&) { return disk{{at / 4, 0}, 0.1}; });
  const pairscope::shape_index<disk, worst_case> index(pile, row, {.direct_joins = false});
  // Each leaf of the pile would otherwise hold the whole row.
  CHECK(index.memory_usage() < 1000 * index.size());
  for (const std::uint32_t first : {0U, 777U, 1990U}) {
    std::vector<pairscope::id_pair> expected;
    for (std::uint32_t large = 0; large < pile.size(); ++large) {
      for (std::uint32_t small = first; small < first + 5; ++small)
        expected.push_back({large, small});
    }
    auto found = index.pairs(rectangle{{first / 4.0, -1}, {first / 4.0 + 1, 1}});
    std::ranges::sort(found);
    CHECK((found == expected));
  }
}

TEST_CASE("pipes, buses, contours and far integers are no cliffs") {
  require_slow_growth(cliff_cases(), 1000);
}

TEST_CASE("a flat window under a pile stays cheap once its slabs are merged") {
  const hard_case flat = cliff_cases().back();
  CHECK(measure(flat, 60000).effort <= 4 * measure(flat, 6000).effort);
}

}  // namespace
}  // namespace hard_cases_test
