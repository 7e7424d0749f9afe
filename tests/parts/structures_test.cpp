#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <random>
#include <set>
#include <vector>

#include "fixtures/arithmetic_modes.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/instruction_sets.hpp"
#include "pairscope/policy.hpp"

// Each public structure alone, against a scan.

using namespace pairscope;

static_assert(search_policy<policy::packed> && search_policy<policy::packed, 3>);
static_assert(search_policy<policy::worst_case> && search_policy<policy::worst_case, 3>);
static_assert(range_structure<range_tree<double, 4>, 4, double>);
static_assert(!range_structure<segment_tree<key, 2>, 2>);
static_assert(!intersection_structure<point_enclosure<key, 2>, 2>);
static_assert(!enclosure_structure<range_tree<key, 2>, 2>);

namespace {

using ids = std::vector<std::uint32_t>;

enum class role { range, enclosure, intersection };

template <class T, std::size_t D>
aabb<T, D> random_box(std::mt19937& random, unsigned grid, unsigned longest) {
  aabb<T, D> box{};
  for (std::size_t axis = 0; axis < D; ++axis) {
    const auto start = random() % grid;
    box.lo[axis] = static_cast<T>(start);
    box.hi[axis] = static_cast<T>(start + random() % (longest + 1));
  }
  return box;
}

template <class T, std::size_t D>
ids scan(const std::vector<aabb<T, D>>& boxes, const aabb<T, D>& probe) {
  ids found;
  for (std::uint32_t id = 0; id < boxes.size(); ++id) {
    std::size_t axis = 0;
    while (axis < D && boxes[id].lo[axis] <= probe.hi[axis] &&
           boxes[id].hi[axis] >= probe.lo[axis]) {
      ++axis;
    }
    if (axis == D) found.push_back(id);
  }
  return found;
}

/// Points and stabs are given as boxes of no size.
template <template <class, std::size_t> class Structure, role Role, class T, std::size_t D>
struct driver {
  explicit driver(const std::vector<aabb<T, D>>& boxes) {
    if constexpr (Role == role::range) {
      std::vector<std::array<T, D>> points(boxes.size());
      std::ranges::transform(boxes, points.begin(), &aabb<T, D>::lo);
      built = Structure<T, D>(points);
    } else {
      built = Structure<T, D>(boxes);
    }
  }

  /// Stops after `most` items.
  search_status search(const aabb<T, D>& probe, ids& found, std::size_t most = ~0U) const {
    found.clear();
    const auto keep = [&](std::uint32_t id) {
      found.push_back(id);
      return found.size() < most;
    };
    if constexpr (Role == role::enclosure) {
      return built.stab(probe.lo, keep);
    } else {
      return built.report(probe, keep);
    }
  }

  Structure<T, D> built;
};

template <template <class, std::size_t> class Structure, role Role, class T, std::size_t D>
void check_against_scan() {
  std::mt19937 random(D);
  ids found;
  std::size_t total = 0;
  for (const std::size_t size : {0U, 1U, 16U, 17U, 64U, 65U, 129U, 256U, 257U, 700U, 4200U}) {
    for (const unsigned grid : {3U, 40U, 5000U}) {
      std::vector<aabb<T, D>> boxes(size);
      for (auto& box : boxes) {
        const unsigned longest = random() % 4 == 0 ? grid : grid / 20;
        box = random_box<T, D>(random, grid, Role == role::range ? 0 : longest);
      }
      const driver<Structure, Role, T, D> tree(boxes);
      REQUIRE(tree.built.size() == size);
      for (unsigned query = 0; query < 30; ++query) {
        auto probe =
            random_box<T, D>(random, grid, Role == role::enclosure ? 0 : grid >> query % 3);
        if (Role == role::intersection && query % 4 == 0)
          std::swap(probe.lo[D - 1], probe.hi[D - 1]);
        const ids expected = scan(boxes, probe);
        CAPTURE(size, grid, query);
        REQUIRE_FALSE(tree.search(probe, found).stopped);
        std::ranges::sort(found);
        REQUIRE(found == expected);
        REQUIRE(tree.search(probe, found, 3).stopped == (expected.size() >= 3));
        REQUIRE(found.size() == std::min<std::size_t>(expected.size(), 3));
        total += expected.size();
      }
    }
  }
  CHECK(total > 1000);
}

/// Items on a ring around a probe that finds nothing: the worst case of a tree of hulls.
template <template <class, std::size_t> class Structure, role Role>
void check_growth() {
  const auto cost = [](int count) {
    std::vector<aabb<key, 2>> boxes;
    for (int at = 0; at < count; ++at) {
      const key along = at - count / 2;
      const key side = at % 2 == 0 ? count : -count;
      aabb<key, 2> box{{along, side}, {along, side}};
      if (Role != role::range) box = {{-count - at, side + at / 4}, {count + at, side + at / 4}};
      boxes.push_back(at % 4 < 2 ? box : detail::transposed(box));
    }
    const driver<Structure, Role, key, 2> tree(boxes);
    const key reach = Role == role::enclosure ? 0 : count / 3;
    ids found;
    const search_status status = tree.search({{-reach, -reach}, {reach, reach}}, found);
    REQUIRE(found.empty());
    return std::pair(status.nodes_visited, tree.built.memory_usage());
  };
  const auto [small_work, small_memory] = cost(2000);
  const auto [large_work, large_memory] = cost(64000);
  CHECK(large_work <= 3 * small_work);
  CHECK(large_memory <= 64 * small_memory);
}

}  // namespace

TEST_CASE("range_tree finds the points in a range") {
  check_against_scan<range_tree, role::range, key, 2>();
  check_against_scan<range_tree, role::range, double, 3>();
  check_against_scan<range_tree, role::range, std::uint16_t, 4>();
  check_growth<range_tree, role::range>();
}

TEST_CASE("segment_tree finds the boxes that meet or span a probe") {
  check_against_scan<segment_tree, role::intersection, std::uint64_t, 1>();
  check_against_scan<segment_tree, role::intersection, key, 2>();
  check_against_scan<segment_tree, role::intersection, float, 3>();
  check_growth<segment_tree, role::intersection>();
}

TEST_CASE("point_enclosure finds the boxes around a point") {
  check_against_scan<point_enclosure, role::enclosure, key, 2>();
  check_against_scan<point_enclosure, role::enclosure, float, 3>();
  check_growth<point_enclosure, role::enclosure>();
}

TEST_CASE("the packed trees fill all three roles, on every instruction set") {
  const instruction_sets sets;
  for (std::size_t turn = 0; turn < sets.all.size(); ++turn) {
    sets.use(turn);
    check_against_scan<packed_tree, role::intersection, key, 2>();
    check_against_scan<packed_tree, role::enclosure, key, 2>();
    check_against_scan<packed_point_tree, role::range, key, 3>();
  }
  check_against_scan<packed_tree, role::intersection, double, 3>();
}

TEST_CASE("structures take the whole range of their type, and refuse what is not a box") {
  using limits = std::numeric_limits<double>;
  using box = aabb<double, 3>;
  std::vector<box> boxes(300,
                         box{{-limits::max(), 0, 0}, {limits::max(), limits::denorm_min(), 0}});
  boxes.resize(600, box{{limits::max(), 0, 0}, {limits::max(), 0, limits::max()}});
  const packed_tree<double, 3> tree(boxes);
  std::size_t found = 0;
  tree.report({{0, 0, 0}, {limits::infinity(), 0, 0}}, [&](std::uint32_t) { ++found; });
  CHECK(found == 600);

  CHECK_THROWS_WITH(tree.stab({0, limits::quiet_NaN(), 0}, [](std::uint32_t) {}),
                    contains_text("NaN y"));
  CHECK_THROWS_WITH(tree.report({{1, 0, 0}, {0, 0, 0}}, [](std::uint32_t) {}),
                    contains_text("inverted"));
  boxes[7].lo[2] = 1;
  CHECK_THROWS_WITH((packed_tree<double, 3>(boxes)),
                    contains_text("position 7 is an inverted box"));
  const std::vector<std::array<double, 3>> points{{0, 0, 0}, {0, limits::infinity(), 0}};
  CHECK_THROWS_WITH((range_tree<double, 3>(points)), contains_text("position 1 has an infinite"));
}

TEST_CASE("the Hilbert curve visits each cell once, by steps to a neighbour") {
  const auto check = []<std::size_t D>(std::array<std::uint32_t, D> cell, std::uint32_t side) {
    const auto cells = static_cast<std::uint32_t>(std::pow(side, D));
    std::vector<std::array<std::uint32_t, D>> path(cells);
    for (std::uint32_t index = 0; index < cells; ++index) {
      for (std::uint32_t axis = 0, rest = index; axis < D; ++axis, rest /= side)
        cell[axis] = rest % side;
      using curve = detail::hilbert_curve<D>;
      std::uint32_t digits = 0;
      for (std::size_t axis = 0; axis < D; ++axis) digits |= curve::path_along(axis, cell[axis]);
      path.at(curve::instance().position_of(digits)) = cell;
    }
    std::set<int> steps;
    for (std::size_t at = 1; at < cells; ++at) {
      int step = 0;
      for (std::size_t axis = 0; axis < D; ++axis) {
        step += std::abs(static_cast<int>(path[at][axis] - path[at - 1][axis]));
      }
      steps.insert(step);
    }
    CHECK(steps == std::set{1});
  };
  check(std::array<std::uint32_t, 2>{}, 128);
  check(std::array<std::uint32_t, 3>{}, 32);
}

TEST_CASE("a packed tree finds every item, whatever its root holds") {
  // With 16 items to a leaf, these roots have 2 to 5 children or 16, the last full or not.
  const key size = GENERATE(4096, 4097, 8192, 12000, 16384, 16385, 70000);
  std::vector<aabb<key, 2>> row;
  row.reserve(static_cast<std::size_t>(size));
  for (key at = 0; at < size; ++at) row.push_back({{2 * at, 0}, {2 * at, 1}});
  const driver<packed_tree, role::intersection, key, 2> tree(row);
  ids found;
  for (const key length : {1, 700, 3000}) {
    for (key first = 0; first < size + 7; first += length < 100 ? 7 : 211) {
      tree.search({{2 * first, 0}, {2 * (first + length) - 1, 0}}, found);
      std::ranges::sort(found);
      ids expected;
      for (key at = first; at < std::min(size, first + length); ++at) {
        expected.push_back(static_cast<std::uint32_t>(at));
      }
      if (found != expected) FAIL(size << " items, " << length << " from " << first);
    }
  }
  tree.search(row.back(), found);
  CHECK(found == ids{static_cast<std::uint32_t>(size - 1)});
}

TEMPLATE_TEST_CASE("a structure over the whole range of doubles raises no trap", "",
                   (packed_tree<double, 2>), (segment_tree<double, 2>)) {
  std::vector<aabb<double, 2>> boxes;
  for (int at = -300; at < 300; ++at) boxes.push_back({{at * 5e305, 0}, {1.7e308, at + 300.0}});
  std::size_t found = 0;
  modes::under(modes::traps, [&] {
    return TestType(boxes).report({{-1, 0}, {0, 0}}, [&](std::uint32_t /*item*/) { ++found; });
  });
  CHECK(found == 301);
}
