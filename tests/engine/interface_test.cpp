#include <cstdint>
#include <list>
#include <ranges>
#include <sstream>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>

#include "engines/aligned.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/oracle.hpp"
#include "fixtures/user_types.hpp"

// The constructors and members that all engines share, as a user writes them.

using oracle::pair_list;
using oracle::sorted;
using pairscope::rectangle_index;

namespace {

using pad = user::box<int>;

struct part {
  std::string name;
  pad outline;
};

const std::vector<pad> pads{{{0, 0}, {2, 2}}, {{1, 1}, {3, 3}}, {{3, 3}, {4, 4}}};
const std::vector<part> parts{{"a", pads[0]}, {"b", pads[1]}, {"c", pads[2]}};
const pair_list all{{0, 1}, {1, 2}};
const pair_list overlapping{{0, 1}};

/// A user's own enclosure structure: a scan that counts its calls.
template <std::size_t D>
struct scanning_enclosure {
  static inline int stabs = 0;
  std::vector<pairscope::aabb<pairscope::key, D>> boxes;

  scanning_enclosure() = default;
  explicit scanning_enclosure(std::span<const pairscope::aabb<pairscope::key, D>> all_boxes)
      : boxes(all_boxes.begin(), all_boxes.end()) {}

  template <class Visitor>
  pairscope::search_status stab(const std::array<pairscope::key, D>& point, Visitor&& visit) const {
    ++stabs;
    for (std::uint32_t id = 0; id < boxes.size(); ++id) {
      if (pairscope::detail::meets(boxes[id], {point, point}) && !visit(id)) return {id, true};
    }
    return {boxes.size(), false};
  }

  std::size_t memory_usage() const { return boxes.capacity() * sizeof(boxes[0]); }
};

struct own_policy : pairscope::policy::packed {
  template <std::size_t D>
  using enclosure_search = scanning_enclosure<D>;
};

}  // namespace

TEST_CASE("the geometry is deduced from a range, with options and a projection in either order") {
  const rectangle_index plain(pads);
  static_assert(std::is_same_v<decltype(plain), const rectangle_index<pad>>);
  CHECK(sorted(plain.pairs()) == all);
  CHECK(rectangle_index(pads, {.touching = false}).pairs() == overlapping);
  CHECK(sorted(rectangle_index(parts, &part::outline).pairs()) == all);
  CHECK(rectangle_index(parts, {.touching = false}, &part::outline).pairs() == overlapping);
  CHECK(rectangle_index(parts, &part::outline, {.touching = false}).pairs() == overlapping);
  CHECK(rectangle_index(parts, {}, [](const part& each) { return each.outline; }).count() == 2);
}

TEST_CASE("two ranges may hold different records") {
  const std::list<pad> probe{{{4, 4}, {5, 5}}, {{0, 0}, {0, 0}}};
  const pair_list across{{0, 1}, {2, 0}};
  CHECK(sorted(rectangle_index(pads, probe).pairs()) == across);
  CHECK(rectangle_index(pads, probe, {.touching = false}).pairs().empty());
  CHECK(sorted(rectangle_index(parts, probe, {}, &part::outline, std::identity()).pairs()) ==
        across);
  CHECK(rectangle_index(parts, parts, {}, &part::outline).count() == 7);
  CHECK(rectangle_index(pads, probe).size() == 5);
}

TEST_CASE("any input range will do, even one that can be read only once") {
  std::istringstream starts("0 1 5 6");
  const auto to_pad = [](int x) { return pad{{x, 0}, {x + 1, 1}}; };
  const rectangle_index index(std::views::istream<int>(starts) | std::views::transform(to_pad));
  CHECK(sorted(index.pairs()) == pair_list{{0, 1}, {2, 3}});
}

TEST_CASE("a projection may free another index during the build") {
  rectangle_index other(std::vector<pad>(5000, pads[0]));
  const auto free_other = [&](const pad& each) {
    other = {};
    return each;
  };
  CHECK(rectangle_index(pads, free_other).count() == 2);
}

TEST_CASE("more objects than ids is an error before any is read") {
  const auto too_many = std::views::iota(std::size_t{0}, pairscope::max_objects + 1);
  const auto build = [&] { return rectangle_index(too_many, [](std::size_t) { return pads[0]; }); };
  CHECK_THROWS_AS(build(), std::length_error);
  CHECK_THROWS_WITH(build(), contains_text(std::to_string(pairscope::max_objects)));
}

TEST_CASE("the members work with Boost's own boxes as windows, and with none") {
  namespace bg = boost::geometry;
  const bg::model::box<bg::model::point<float, 2, bg::cs::cartesian>> window{{1.5F, 0}, {1.75F, 9}};
  const rectangle_index index(pads);
  CHECK(index.pairs(window) == overlapping);

  pair_list out(100, {9, 9});
  const auto* const storage = out.data();
  index.pairs(window, out);
  CHECK(out == overlapping);
  index.pairs(out);
  CHECK(sorted(out) == all);
  CHECK(out.data() == storage);

  int calls = 0;
  index.for_each_pair([&](std::uint32_t, std::uint32_t) { ++calls; });
  index.for_each_pair([&](std::uint32_t, std::uint32_t) { return ++calls == 0; });
  index.for_each_pair([&](std::uint32_t, std::uint32_t) { return ++calls * 0; });  // not a bool
  CHECK(calls == 5);
  CHECK(index.count() == 2);
  CHECK(index.any());
  CHECK(index.explain().cached_pairs == 2);
  CHECK(index.memory_usage() > pads.size() * sizeof(pad));
}

TEST_CASE("indexes copy and move, and one that was moved from is empty") {
  rectangle_index original(pads);
  const rectangle_index copy = original;
  rectangle_index<pad> target;
  CHECK(target.empty());
  target = std::move(original);
  CHECK(sorted(copy.pairs()) == all);
  CHECK(sorted(target.pairs()) == all);
  CHECK(original.pairs().empty());  // NOLINT(bugprone-use-after-move): its state is promised
  CHECK(original.empty());
  static_assert(std::is_nothrow_move_constructible_v<rectangle_index<pad>>);
}

TEST_CASE("many windows at once give what each gives alone, and a bad one throws") {
  std::vector<pad> tiles;
  std::vector<pad> windows;
  for (int at = 0; at < 400; ++at) {
    tiles.push_back({{at % 20, at / 20}, {at % 20 + 1, at / 20 + 1}});
    windows.push_back({{at % 19, at % 7}, {at % 19 + at % 5, at % 7 + at % 11}});
  }
  const rectangle_index index(tiles, {.cache_bytes_per_object = 40});
  const auto answers = index.pairs_per_window(windows, 4);
  const auto counts = index.count_per_window(windows);
  REQUIRE(answers.size() == windows.size());
  for (std::size_t at = 0; at < windows.size(); ++at) {
    REQUIRE(answers[at] == index.pairs(windows[at]));
    REQUIRE(counts[at] == answers[at].size());
  }
  windows[300].lo[0] = 99;
  CHECK_THROWS_AS(index.count_per_window(windows, 4), std::invalid_argument);
}

TEST_CASE("a user can replace one role of a policy and keep the rest") {
  const rectangle_index<pad, own_policy> index(pads, {.cache_bytes_per_object = 0});
  CHECK(index.pairs(user::box<double>{{1.5, 1.5}, {1.5, 1.5}}) == overlapping);
  CHECK(scanning_enclosure<2>::stabs == 1);
}
