#include <cstddef>
#include <cstdint>
#include <vector>

#include "fixtures/catch.hpp"
#include "scenes/hard_cases.hpp"

// The work of each hard case at two sizes, by counters.

namespace {

using namespace hard_cases;

struct measured {
  query_work work;
  double effort;
  double build_effort;  // within large shapes
  double memory;
};

measured measure(const hard_case& each, std::size_t count) {
  const std::uint64_t before = pairscope::detail::nodes_within_shapes;
  const instance built = each.make(count)();
  const std::uint64_t within_shapes = pairscope::detail::nodes_within_shapes - before;
  const query_work work = built.ask();
  // With floors, so that two small counts do not make a large ratio.
  return {work, static_cast<double>(work.nodes_visited + work.seeds + 40),
          static_cast<double>(within_shapes + count),
          static_cast<double>(built.memory + 100 * count)};
}

void require_slow_growth(const std::vector<hard_case>& cases, std::size_t count) {
  for (const hard_case& each : cases) {
    CAPTURE(each.name);
    const measured small = measure(each, count);
    const measured large = measure(each, 10 * count);
    CHECK(large.effort <= each.most_growth * small.effort);
    CHECK(large.build_effort <= 20 * small.build_effort);
    CHECK(large.memory <= 20 * small.memory);
    if (each.most_pairs) {
      CHECK(large.work.pairs <= *each.most_pairs);
      CHECK(large.effort < 4000);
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

}  // namespace
