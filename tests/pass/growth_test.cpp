#include <cstddef>
#include <cstdint>
#include <random>
#include <vector>

#include "engines/shapes.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/user_types.hpp"
#include "scenes/grid_breakers.hpp"

// The work of `one_pass`, in the steps that its join counts. Ten times the objects would take a
// grid ten times the steps for each.

namespace pass_growth_test {
namespace {

using pairscope::one_pass;
using point = compiled::point_of<double>;

/// `work(count)` runs a pass on that many objects.
template <class Work>
void grows_slowly(const Work& work, double most_each, std::size_t few = 5000) {
  const auto steps_each = [&](std::size_t count) {
    const std::uint64_t before = pairscope::detail::join_steps;
    work(count);
    return static_cast<double>(pairscope::detail::join_steps - before) / static_cast<double>(count);
  };
  const double small = steps_each(few);
  const double large = steps_each(10 * few);
  CAPTURE(small, large);
  CHECK(large >= 1);
  CHECK(large <= most_each);
  // A scene may change from one method to another, so the steps are also allowed to rise to a
  // constant.
  CHECK(large <= 3 * small + 40);
}

template <std::size_t D>
void check_breakers() {
  for (std::size_t which = 0; which < grid_breakers::names.size(); ++which) {
    CAPTURE(D, grid_breakers::names[which]);
    grows_slowly(
        [&](std::size_t count) {
          const auto boxes =
              grid_breakers::make(static_cast<grid_breakers::family>(which), D, count);
          const auto convert = [](const auto& own) {
            return user::converted<user::box<double, D>>(own.lo, own.hi);
          };
          CHECK(one_pass(boxes, convert).pairs().size() < 20 * count);
        },
        D == 2 ? 400 : 1000, 20000);
  }
}

/// `make(random)` gives a shape that covers the origin.
template <class Make>
void check_pile(const Make& make) {
  const auto pile = [&](std::size_t count) {
    std::mt19937_64 random;
    std::vector<decltype(make([] { return 0.5; }))> shapes;
    while (shapes.size() < count)
      shapes.push_back(make([&] { return near_miss::fraction(random); }));
    return shapes;
  };
  grows_slowly(
      [&](std::size_t count) {
        const auto shapes = pile(count);
        CHECK(one_pass(shapes).count() == count * (count - 1) / 2);
        CHECK(one_pass(shapes).any());
        const std::span all(shapes);
        CHECK(one_pass(all.first(count / 2), all.last(count / 2)).count() == count * count / 4);
      },
      150);
  for (const std::uint64_t groups : {1U, 10U}) {
    grows_slowly(
        [&](std::size_t count) {
          const auto shapes = pile(count);
          std::vector<pairscope::object_tag> tags(count);
          for (std::size_t at = 0; at < count; ++at)
            tags[at].group = at % groups * 0x1234567890abcdef;
          const one_pass pass(shapes, {.tags = tags});
          CHECK(pass.count() == count * (count - count / groups) / 2);
          if (groups == 1) CHECK(pass.pairs().empty());
        },
        150);
  }
}

}  // namespace

TEST_CASE("one_pass has no cliff where a grid has one", "[growth]") {
  check_breakers<2>();
  check_breakers<3>();
}

TEST_CASE("one_pass counts a pile, and passes over one in a single group, in near-linear time",
          "[growth]") {
  check_pile(
      [](const auto& next) { return user::box<double>{{-next(), -next()}, {next(), next()}}; });
  check_pile([](const auto& next) {
    return user::box<double, 3>{{-next(), -next(), -next()}, {next(), next(), next()}};
  });
  check_pile([](const auto& next) { return compiled::disk_of<double>{{next(), next()}, 1.5}; });
  check_pile(
      [](const auto& next) { return compiled::ball_of<double>{{next(), next(), next()}, 1.8}; });
  check_pile([](const auto& next) {
    return compiled::ring_of<double>{{-1 - next(), -1}, {1 + next(), -1}, {0, 1 + next()}};
  });
  check_pile([](const auto& /*next*/) { return user::segment<double>{{0.1, 0.7}, {0.3, 1.1}}; });
}

TEST_CASE("one_pass does not pay for the pairs within a set, or on different layers", "[growth]") {
  const user::box<double> square{{0, 0}, {1, 1}};
  grows_slowly(
      [&](std::size_t count) {
        const std::vector pile(count, square);
        const std::vector others(10, square);
        CHECK(one_pass(pile, others).pairs().size() == 10 * count);
      },
      150);
  grows_slowly(
      [&](std::size_t count) {
        const std::vector pile(count, square);
        std::vector<pairscope::object_tag> tags(count);
        for (std::size_t at = 0; at < count; ++at) tags[at] = {at % 2, 1U << at % 2};
        CHECK(one_pass(pile, {.tags = tags}).pairs().empty());
      },
      150);
}

}  // namespace pass_growth_test
