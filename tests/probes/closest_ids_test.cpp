#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>
#include <utility>
#include <vector>

#include "fixtures/arithmetic_modes.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/mixed_shapes.hpp"
#include "pairscope/pairscope.hpp"

// `closest` on the objects of an index, against `closest` on the objects themselves.

namespace closest_ids {
namespace {

using pairscope::closest;
using pairscope::editable;
using pairscope::shape_index;
using point = compiled::point;
using figure = mixed_shapes::rounded_figure<double>;

template <class Index, class Shape>
void agree(const Index& index, const std::vector<Shape>& firsts,
           const std::vector<Shape>& seconds) {
  for (std::uint32_t i = 0; i < firsts.size(); ++i) {
    for (std::uint32_t j = 0; j < seconds.size(); ++j) {
      CAPTURE(i, j);
      const auto found = modes::under(i + j, [&] { return closest(index, {i, j}); });
      const auto expected = closest(firsts[i], seconds[j]);
      REQUIRE(found.distance == expected.distance);
      REQUIRE(found.on_first == expected.on_first);
      REQUIRE(found.on_second == expected.on_second);
    }
  }
}

template <class Index, std::invocable Make>
void agree_with_one_set_and_two(double clearance, const Make& make) {
  std::vector<decltype(make())> firsts;
  std::vector<decltype(make())> seconds;
  while (firsts.size() < 14) firsts.push_back(make());
  while (seconds.size() < 9) seconds.push_back(make());
  agree(Index(firsts, {.touching = false, .strict_polygons = false}), firsts, firsts);
  agree(Index(firsts, seconds, {.clearance = clearance, .strict_polygons = false}), firsts,
        seconds);
}

}  // namespace

TEST_CASE("closest by ids is closest of the objects, on every engine") {
  mixed_shapes::rounding_generator<double, 2> rounding(1, 12);
  const auto any_figure = [&] { return rounding.next().placed; };
  agree_with_one_set_and_two<shape_index<figure>>(3, any_figure);
  agree_with_one_set_and_two<editable<shape_index<figure>>>(3, any_figure);

  mixed_shapes::generator<std::int64_t, 3> space(2, 12);
  agree_with_one_set_and_two<shape_index<mixed_shapes::solid<std::int64_t>>>(
      0, [&] { return space.next().placed; });

  const auto number = [&](int limit) { return 0.1 * rounding.below(limit); };
  agree_with_one_set_and_two<shape_index<compiled::disk>>(
      3, [&] { return compiled::disk{{number(40), number(40)}, number(9)}; });

  using rectangle = compiled::rectangle_of<double>;
  const auto any_rectangle = [&] {
    const std::array low{number(20), number(20)};
    return rectangle({low[0], low[1]}, {low[0] + number(4), low[1] + number(4)});
  };
  agree_with_one_set_and_two<pairscope::rectangle_index<rectangle>>(3, any_rectangle);
  agree_with_one_set_and_two<editable<pairscope::rectangle_index<rectangle>>>(3, any_rectangle);

  using segment = compiled::segment_of<double>;
  agree_with_one_set_and_two<pairscope::segment_index<segment>>(3, [&] {
    const std::array at{number(20), number(20), number(20)};
    return segment({at[0], at[1]},
                   rounding.below(2) == 0 ? point(at[2], at[1]) : point(at[0], at[2]));
  });

  using box = compiled::box_of<std::int64_t>;
  const auto any_box = [&] {
    const std::int64_t low = (std::int64_t{1} << 60) + space.below(30);
    return box({low, -low, 0}, {low + space.below(4), 3 - low, 3});
  };
  agree_with_one_set_and_two<pairscope::box_index<box>>(3, any_box);
}

TEST_CASE("closest by ids follows edits, and names a bad id or an empty shape") {
  const std::vector<figure> shapes{point(0, 0), point(3, 4), mixed_shapes::line<double>{}};
  editable<shape_index<figure>> board(shapes);
  CHECK(closest(board, {0, 1}).distance == 5);
  board.replace(1, pairscope::rounded{point(6, 8), 1.0});
  CHECK(closest(board, {0, 1}).distance == 9);
  CHECK_THROWS_AS(closest(board, {0, 3}), std::out_of_range);
  CHECK_THROWS_AS(closest(board, {2, 0}), pairscope::invalid_object);
  board.erase(1);
  CHECK_THROWS_WITH(closest(board, {0, 1}), contains_text("the id 1 has been erased"));

  shape_index<figure> both(shapes, std::vector<figure>{point(1, 0)});
  CHECK_THROWS_WITH(closest(both, {0, 1}), contains_text("of the second set"));
  CHECK_THROWS_WITH(closest(both, {2, 0}), contains_text("is empty"));
  const shape_index<figure> taken = std::move(both);
  CHECK(closest(taken, {0, 0}).distance == 1);
  CHECK_THROWS_AS(closest(both, {0, 0}), std::out_of_range);  // NOLINT(bugprone-use-after-move)
}

TEST_CASE("a via against a zone costs a logarithm, and the edges nearby") {
  // The zone has a round rim, and a square hole with sides of 2 about each point (4i, 4j).
  const auto work = [](int holes_across) {
    const double radius = 8 * holes_across;
    const int corners = 4 * holes_across * holes_across;
    mixed_shapes::polygon<double> zone;
    for (int at = 0; at < corners; ++at) {
      const double angle = 2 * M_PI * at / corners;
      zone.outer().push_back({radius * std::cos(angle), radius * std::sin(angle)});
    }
    for (int at = 0; at < holes_across * holes_across; ++at) {
      const std::div_t place = std::div(at, holes_across);
      const double x = 4 * place.rem;
      const double y = 4 * place.quot;
      zone.inners().push_back({{x - 1, y - 1}, {x + 1, y - 1}, {x + 1, y + 1}, {x - 1, y + 1}});
    }
    const shape_index<figure> index(std::vector<figure>{
        zone, pairscope::rounded{point(20, 20.25), 0.25}, pairscope::rounded{point(22, 22), 0.25},
        pairscope::rounded{point(radius + 1, 0), 0.25},
        pairscope::rounded{user::box<double>{{19.5, 19.5}, {20.5, 20.5}}, 0.125}});
    const std::uint64_t before = pairscope::detail::nodes_within_shapes;
    for (const auto& [id, gap] : {std::pair(1U, 0.5), {2U, 0.0}, {3U, 0.75}, {4U, 0.375}}) {
      CHECK(closest(index, {0, id}).distance == gap);
      CHECK(closest(index, {id, 0}).distance == gap);
    }
    return pairscope::detail::nodes_within_shapes - before;
  };
  const std::uint64_t nodes = work(100);
  CHECK(nodes <= 3 * work(10));
  CHECK(nodes < 1000);
}

}  // namespace closest_ids
