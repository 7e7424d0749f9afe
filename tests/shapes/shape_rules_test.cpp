#include <cstddef>
#include <vector>

#include "fixtures/shape_checks.hpp"
#include "fixtures/tagged_piles.hpp"

// The cost of tags on shapes. `agree_with_oracle` compares their answers with brute force.

namespace shape_rules_test {
namespace {

using namespace checks;

template <class Policy, class Place>
void cost_nothing(std::size_t cache, const Place& shape_at) {
  CAPTURE(Policy::caches_pairs, cache);
  tagged_piles::cost_nothing(1000, [&](const tagged_piles::scene& piles) {
    const shape_index<decltype(shape_at(0.0)), Policy> index(
        piles.places, {.cache_bytes_per_object = cache, .tags = piles.tags}, shape_at);
    return tagged_piles::cost{index.explain(), index.memory_usage()};
  });
}

template <class Place>
void cost_nothing(const Place& shape_at) {
  cost_nothing<packed>(1024, shape_at);
  cost_nothing<packed>(0, shape_at);
  cost_nothing<worst_case>(0, shape_at);
}

}  // namespace

TEST_CASE("pairs of shapes that tags rule out cost nothing") {
  cost_nothing([](double x) { return compiled::disk{{x + 4, 0}, 4}; });
  cost_nothing([](double x) { return compiled::ring{{x, 0}, {x + 8, 0}, {x + 4, 8}}; });
}

}  // namespace shape_rules_test
