#include <cstddef>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/random_shapes.hpp"
#include "pairscope/detail/objects/figure_list.hpp"

// Polygons whose rings share vertices, which the first stage of validation must judge alone.

namespace pinches_test {
namespace {

using namespace pairscope::detail;
namespace exact = rational_oracle;

/// Throws if the polygon is not valid. Otherwise it says whether the first stage could tell.
bool is_plainly_valid(const random_shapes::outline& outline) {
  figure_list<double> list;
  for (std::size_t ring = 0; ring < outline.rings.size(); ++ring) {
    for (const auto [x, y] : outline.rings[ring])
      list.add_vertex({static_cast<double>(x), static_cast<double>(y)});
    list.end_ring(outline.is_hole[ring], {});
  }
  list.end_polygon({});
  const figure_view<double> figure = list[0];
  return plain_validity(figure).holds();
}

}  // namespace

TEST_CASE("rings that share vertices are refused exactly when they cross or overlap") {
  random_shapes::generator random(1, 3);
  const auto anywhere = [&] {
    return exact::point{1.0L * random.below(9), 1.0L * random.below(9)};
  };
  const std::vector<exact::polygon::value_type> shells{
      {{0, 0}, {4, 0}, {8, 0}, {8, 8}, {4, 5}, {0, 8}},
      {{4, 2}, {6, 4}, {4, 6}, {2, 4}},
      {{1, 1}, {7, 1}, {7, 4}, {4, 4}, {4, 7}, {1, 7}}};
  int plain = 0;
  int refused = 0;
  for (std::size_t trial = 0; trial < 24000 / thinning; ++trial) {
    CAPTURE(trial);
    random_shapes::outline outline{{shells[trial % shells.size()]}, {false}};
    for (int more = random.below(4) / 3; more >= 0; --more) {
      const auto shared = [&] {
        const auto& known = random.below(2) == 0 ? outline.rings.front() : outline.rings.back();
        return known[static_cast<std::size_t>(random.below(static_cast<int>(known.size())))];
      };
      // Two shared vertices with one between them let rings cross at vertices alone.
      exact::polygon::value_type ring{anywhere(), shared(), anywhere()};
      if (random.below(2) == 0)
        ring.insert(random.below(2) == 0 ? ring.begin() : ring.end(), shared());
      outline.rings.push_back(ring);
      outline.is_hole.push_back(random.below(2) == 0);
    }
    if (exact::is_valid(outline.rings, outline.is_hole)) {
      plain += is_plainly_valid(outline) ? 1 : 0;
    } else {
      REQUIRE_THROWS_AS(is_plainly_valid(outline), pairscope::invalid_object);
      ++refused;
    }
  }
  CHECK(plain > 100);
  CHECK(refused > 1000);
}

TEST_CASE("a ring that leaves another through shared vertices is refused") {
  const exact::polygon::value_type diamond{{4, 2}, {6, 4}, {4, 6}, {2, 4}};
  CHECK_THROWS_AS(is_plainly_valid({{diamond, {{9, 4}, {4, 6}, {5, 4}, {4, 2}}}, {false, false}}),
                  pairscope::invalid_object);
  CHECK(is_plainly_valid({{diamond, {{9, 4}, {4, 6}, {7, 4}, {4, 2}}}, {false, false}}));
}

TEST_CASE("the black fields of a chessboard need no sweep") {
  random_shapes::outline board;
  for (int field = 0; field < 41 * 41; field += 2) {
    const int row = field / 41;
    const exact::number x = field % 41;
    const exact::number y = row;
    board.rings.push_back({{x, y}, {x + 0.5L, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}});
    board.is_hole.push_back(false);
  }
  CHECK(is_plainly_valid(board));
}

}  // namespace pinches_test
