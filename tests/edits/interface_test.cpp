#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <thread>
#include <utility>
#include <vector>

#include <pairscope/editable.hpp>

#include "engines/aligned.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/oracle.hpp"
#include "fixtures/user_types.hpp"

// The members of `editable`, their errors, and its use from many threads.

// The tests use what the last line compiles.
PAIRSCOPE_EXTERN_EDITABLE(pairscope::rectangle_index<user::box<double>>);

namespace {

using oracle::pair_list;
using pairscope::input_set;
using box = user::box<double>;
using board = pairscope::editable<pairscope::rectangle_index<box>>;
using ids = std::vector<std::uint32_t>;

box square(double x, double y = 0) { return {{x, y}, {x + 2, y + 2}}; }

pair_list all_pairs(const board& index) { return oracle::sorted(index.pairs()); }

TEST_CASE("ids are given in turn, and never again") {
  board index;
  CHECK(index.empty());
  CHECK_FALSE(index.contains(0));
  CHECK(index.insert(square(0)) == 0);
  CHECK(index.insert(square(1)) == 1);
  index.erase(1);
  CHECK(index.insert_range(std::vector{square(1), square(9)}) == 2);
  CHECK(all_pairs(index) == pair_list{{0, 2}});
  index.replace(0, square(8));
  CHECK(all_pairs(index) == pair_list{{0, 3}});
  CHECK(index.size() == 3);
  CHECK_THROWS_WITH(index.erase(1), "pairscope: the id 1 has been erased");
  CHECK_THROWS_WITH(index.replace(4, square(0)),
                    "pairscope: the id 4 was never given to an object");
  CHECK_THROWS_AS(index.erase(4), std::out_of_range);
}

TEST_CASE("an empty index keeps its options, and a replaced object its tag") {
  board index({.touching = false, .clearance = 1});
  index.insert(square(0), {.group = 5});
  index.insert(square(3));
  index.insert(square(20), {.group = 5});
  CHECK_FALSE(index.any());
  index.replace(2, square(1));
  CHECK(all_pairs(index) == pair_list{{1, 2}});
  index.replace(2, square(1), {.group = 6});
  CHECK(all_pairs(index) == pair_list{{0, 2}, {1, 2}});
}

TEST_CASE("each of two sets has its own ids") {
  board index(std::vector{square(0)}, std::vector<box>());
  CHECK(index.insert(input_set::second, square(1)) == 0);
  CHECK(index.insert(input_set::first, square(1)) == 1);
  CHECK(all_pairs(index) == pair_list{{0, 0}, {1, 0}});
  CHECK_THROWS_AS(index.insert(square(0)), std::invalid_argument);
  CHECK_THROWS_WITH(index.erase(input_set::second, 1),
                    "pairscope: the id 1 of the second set was never given to an object");
  CHECK_THROWS_AS(board().insert(input_set::first, square(0)), std::invalid_argument);
}

TEST_CASE("an edit that is refused changes nothing") {
  bool keep_throws = false;
  const auto keep = [&](std::uint32_t /*first*/, std::uint32_t second) {
    if (keep_throws && second > 2) throw std::domain_error("from keep");
    return true;
  };
  board index(std::vector{square(0), square(1), square(9)}, {.keep = keep});
  const box bad = square(std::nan(""));
  CHECK_THROWS_WITH(index.insert(bad), "pairscope: the object at position 3 has a NaN coordinate");
  CHECK_THROWS_AS(index.replace(1, bad), pairscope::invalid_object);
  CHECK_THROWS_WITH(index.insert_range(std::vector{square(0), bad}),
                    "pairscope: the object at position 1 has a NaN coordinate");
  CHECK_THROWS_AS(index.erase_range(ids{0, 7}), std::out_of_range);
  CHECK_THROWS_WITH(index.erase_range(ids{0, 1, 0}), "pairscope: the id 0 is in a batch twice");
  CHECK_THROWS_AS(index.replace_range(ids{0}, std::vector<box>()), std::invalid_argument);
  const std::vector<pairscope::object_tag> tags(2);
  CHECK_THROWS_AS(index.insert_range(std::vector{square(0)}, tags), std::invalid_argument);
  keep_throws = true;
  CHECK_THROWS_AS(index.insert_range(std::vector{square(30), square(9)}), std::domain_error);
  CHECK_THROWS_AS(index.insert_range(std::vector(200, square(9))), std::domain_error);
  keep_throws = false;

  CHECK(all_pairs(index) == pair_list{{0, 1}});
  CHECK(index.size() == 3);
  CHECK(index.insert(square(9)) == 3);
  CHECK(all_pairs(index) == pair_list{{0, 1}, {2, 3}});
}

TEST_CASE("a copy is independent, and a moved-from index is empty") {
  board index(std::vector(100, square(0)));
  board copy = index;
  copy.erase(0);
  index.insert(square(1));
  CHECK(copy.count() == 99 * 98 / 2);
  CHECK(index.count() == 101 * 100 / 2);
  copy = index;
  const board taken = std::move(index);
  CHECK(taken.count() == copy.count());
  CHECK(index.insert(square(0)) == 0);  // NOLINT(bugprone-use-after-move)
}

TEST_CASE("new objects may lie anywhere") {
  constexpr double most = std::numeric_limits<double>::max();
  board index(std::vector{square(0)}, {.clearance = most});
  index.insert({{-most, -most}, {-most, 0}});
  index.insert({{most, 0}, {most, most}});
  CHECK(all_pairs(index) == pair_list{{0, 1}, {0, 2}});
  CHECK(index.pairs(box{{most / 2, 0}, {HUGE_VAL, 0}}) == pair_list{{0, 2}});
  CHECK_FALSE(index.any(box{{HUGE_VAL, 0}, {HUGE_VAL, 0}}));
}

TEST_CASE("the memory limit holds, and a full index can still be emptied") {
  constexpr std::size_t limit = 300'000;
  for (const double pitch : {1.5, 0.001}) {
    board index({.memory_limit = limit});
    const auto fill = [&] {
      for (;;) index.insert(square(pitch * static_cast<double>(index.size())));
    };
    CHECK_THROWS_WITH(
        fill(),
        "pairscope: the build needs more than its memory_limit of 300000 bytes; raise "
        "options::memory_limit, or index fewer objects at once");
    const auto count = static_cast<std::uint32_t>(index.size());
    CHECK(count > 300);
    CHECK(index.count(square(-2)) == 0);
    CHECK(index.count(box{{pitch, 0}, {pitch, 0}}) == 1);
    CHECK(index.memory_usage() <= limit);
    for (std::uint32_t id = 0; id < count; ++id) index.erase(id);
    CHECK(index.memory_usage() < limit / 4);
  }
}

TEST_CASE("progress is told of the first build alone") {
  std::vector<double> told;
  const auto progress = [&](double done) {
    told.push_back(done);
    return true;
  };
  board index(std::vector(500, square(0)), {.progress = progress});
  CHECK(std::ranges::is_sorted(told));
  CHECK(told.back() == 1);
  told.clear();
  index.insert_range(std::vector(500, square(0)));
  CHECK(told.empty());
}

TEST_CASE("many threads may query, even while one of them builds a fresh index") {
  std::vector<box> pile;
  while (pile.size() < 700) pile.push_back(square(static_cast<double>(pile.size()) / 1000));
  board index(pile, {.threads = 2});
  for (std::uint32_t id = 0; id < 150; ++id) index.replace(id, square(0, id / 1000.0));
  const std::vector<box> windows(12, square(0));
  CHECK(index.count_per_window(windows, 4) == std::vector<std::uint64_t>(12, 700 * 699 / 2));
  CHECK(index.explain().nodes_visited < 100'000);
  index.erase(0);
  for (const pair_list& pairs : index.pairs_per_window(windows, 4))
    CHECK(pairs.size() == 699 * 698 / 2);
}

TEST_CASE("many threads may race to make the first probe") {
  std::vector<box> row;
  while (row.size() < 3000) row.push_back(square(static_cast<double>(row.size())));
  const pairscope::rectangle_index fixed(row);
  const board edited(row);
  std::vector<std::size_t> found(6);
  {
    std::vector<std::jthread> threads;
    threads.reserve(found.size());
    for (std::size_t& own : found)
      threads.emplace_back([&] { own = fixed.hits(row[9]).size() + edited.partners(9).size(); });
  }
  CHECK(found == std::vector<std::size_t>(6, 5 + 4));
}

}  // namespace

PAIRSCOPE_INSTANTIATE_EDITABLE(pairscope::rectangle_index<user::box<double>>);
