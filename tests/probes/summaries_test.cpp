#include "fixtures/summaries.hpp"

#include <cstddef>
#include <cstdint>
#include <random>
#include <stdexcept>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/compiled_indexes.hpp"
#include "fixtures/user_types.hpp"
#include "pairscope/pairscope.hpp"

// `components` and `group_pairs` on piles, which the histories are too small to make.

namespace summaries_test {
namespace {

using pairscope::editable;
using pairscope::one_pass;
using pairscope::shape_index;
using pairscope::policy::worst_case;
using box = user::box<double>;
using box_3d = user::box<double, 3>;

/// `make(x, next)` gives a shape that covers the point at `x` on the first axis, and extends about
/// `next()` from it.
template <class Make>
auto piles(std::size_t count, const std::vector<double>& places, const Make& make) {
  std::mt19937 random(static_cast<std::uint32_t>(count));
  const auto next = [&] { return static_cast<double>(1 + random() % 4096) / 4096; };
  std::vector<decltype(make(0.0, next))> shapes;
  while (shapes.size() < count) shapes.push_back(make(places[random() % places.size()], next));
  return shapes;
}

const auto rectangles = [](double x, const auto& next) {
  return box{{x - next(), -next()}, {x + next(), next()}};
};
const auto segments = [](double x, const auto& next) {
  return next() < 0.5 ? user::segment<double>{{x - next(), 0}, {x + next(), 0}}
                      : user::segment<double>{{x, -next()}, {x, next()}};
};
const auto boxes = [](double x, const auto& next) {
  return box_3d{{x - next(), -next(), -next()}, {x + next(), next(), next()}};
};
const auto disks = [](double x, const auto& next) {
  return compiled::disk_of<double>{{x + next() / 2, next() / 2}, 0.75};
};
const auto rings = [](double x, const auto& next) {
  return compiled::ring_of<double>{{x - next(), -1}, {x + next(), -1}, {x, next()}};
};
const auto pipes = [](double x, const auto& next) {
  return pairscope::capsule<compiled::point_of<double, 3>>{
      {x, -next(), 0}, {x + next(), next(), next()}, 0.6};
};

std::uint64_t steps_so_far() {
  return pairscope::detail::join_steps + pairscope::detail::fold_tests;
}

template <class Index, std::size_t D, class Make>
void check_piles(const Make& make) {
  const auto shapes = piles(900, {0, 2, 9}, make);
  std::vector<pairscope::object_tag> tags(shapes.size());
  std::vector<double> own(shapes.size());
  for (std::size_t id = 0; id < shapes.size(); ++id) {
    tags[id] = {id % 7, 1U << id % 2};
    own[id] = id % 100 == 0 ? 6 : 0;
  }
  user::box<double, D> window{};
  window.lo.fill(0.125);
  window.hi.fill(9);
  for (const pairscope::options& settings : {pairscope::options{},
                                             {.touching = false, .clearance = 0.25, .threads = 2},
                                             {.tags = tags},
                                             {.clearances = own}}) {
    const Index index(shapes, settings);
    const auto check = [&](const auto& source, const auto&... range) {
      const oracle::pair_list pairs = oracle::sorted(index.pairs(range...));
      REQUIRE(components(source, range...) == oracle::components(shapes.size(), pairs));
    };
    check(index);
    check(index, window);
    check(one_pass(shapes, settings));
  }

  const auto steps_each = [&](std::size_t count) {
    const Index index(piles(count, {0}, make));
    const std::uint64_t before = steps_so_far();
    CHECK(components(index) == std::vector<std::uint32_t>(count));
    return (steps_so_far() - before) / count;
  };
  const std::uint64_t few = steps_each(400);
  CHECK(few > 0);
  CHECK(steps_each(4000) <= 2 * few + 20);
}

TEST_CASE("components is right on piles, and near-linear, on every engine") {
  check_piles<pairscope::rectangle_index<box>, 2>(rectangles);
  check_piles<editable<pairscope::rectangle_index<box>>, 2>(rectangles);
  check_piles<pairscope::segment_index<user::segment<double>>, 2>(segments);
  check_piles<pairscope::box_index<box_3d>, 3>(boxes);
  check_piles<pairscope::fat_box_index<box_3d>, 3>(boxes);
  check_piles<shape_index<compiled::disk_of<double>, worst_case>, 2>(disks);
  check_piles<shape_index<compiled::ring_of<double>>, 2>(rings);
  check_piles<shape_index<pairscope::capsule<compiled::point_of<double, 3>>>, 3>(pipes);
}

TEST_CASE("one_pass tests no more objects of groups that clash, or that are joined", "[growth]") {
  const auto shapes = piles(600, {0, 9}, pipes);
  std::vector<pairscope::object_tag> tags(shapes.size());
  for (std::size_t id = 0; id < tags.size(); ++id) tags[id].group = id % 5;
  const one_pass pass(shapes, {.tags = tags});
  const std::uint64_t before = pairscope::detail::fold_tests;
  CHECK(group_pairs(pass).size() == 10);
  CHECK(pairscope::detail::fold_tests - before == 10);
  CHECK(components(pass).size() == 600);
  CHECK(pairscope::detail::fold_tests - before <= 10 + 598);
}

TEST_CASE("many threads find the same groups") {
  std::vector<double> places(400);
  std::iota(places.begin(), places.end(), 0);
  const auto shapes = piles(20000, places, rectangles);
  std::vector<pairscope::object_tag> tags(shapes.size());
  for (std::size_t id = 1; id < tags.size(); ++id) tags[id].group = (id % 97) << 57;
  const one_pass pass(shapes, {.threads = 4, .tags = tags});
  oracle::check_group_pairs(group_pairs(pass), oracle::sorted(pass.pairs()), false,
                            [&](bool /*is_second*/, std::uint32_t id) { return tags[id].group; });
}

TEST_CASE("an erased id is alone, an empty index has no components, and two sets are refused") {
  const std::vector<box> row{
      {{0, 0}, {1, 1}}, {{1, 0}, {2, 1}}, {{2, 0}, {3, 1}}, {{3, 0}, {4, 1}}};
  editable<pairscope::rectangle_index<box>> edited(row);
  edited.erase(1);
  CHECK(edited.id_count() == 4);
  CHECK(components(edited) == std::vector<std::uint32_t>{0, 1, 2, 2});
  CHECK(components(pairscope::rectangle_index<box>()).empty());
  CHECK(group_pairs(one_pass<box>()).empty());
  CHECK_THROWS_AS(components(one_pass(row, row)), std::invalid_argument);
}

}  // namespace
}  // namespace summaries_test
