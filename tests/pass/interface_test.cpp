#include <atomic>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <ranges>
#include <span>
#include <stdexcept>
#include <thread>
#include <type_traits>
#include <vector>

#include "engines/planar.hpp"
#include "fixtures/arithmetic_modes.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/oracle.hpp"
#include "fixtures/user_types.hpp"

// The contract of `one_pass`: what it refers to, what it throws, and what its threads may do.

namespace {

using oracle::pair_list;
using pairscope::input_set;
using pairscope::one_pass;
using box = user::box<double>;

box square_at(double x, double y = 0) { return {{x, y}, {x + 1, y + 1}}; }

/// A square array in which each box touches the eight around it.
std::vector<box> tiles(int side) {
  std::vector<box> all;
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) all.push_back(square_at(x, y));
  }
  return all;
}

struct pad {
  int net;
  box outline;
};

static_assert(std::is_constructible_v<one_pass<box>, const std::vector<box>&>);
static_assert(std::is_constructible_v<one_pass<box>, std::span<const box>>);
static_assert(!std::is_constructible_v<one_pass<box>, std::vector<box>>);
static_assert(!std::is_constructible_v<one_pass<box>, const std::vector<box>>);
static_assert(!std::is_constructible_v<one_pass<box>, std::vector<box>&, std::vector<box>>);

}  // namespace

TEST_CASE("one_pass reads its ranges at each call") {
  std::vector<box> boxes;
  const one_pass pass(boxes, {.clearance = 1});
  CHECK(pass.empty());
  CHECK(pass.pairs().empty());
  boxes = {square_at(0), square_at(2), square_at(9)};
  pair_list out{{7, 8}};
  pass.pairs(out);
  CHECK(out == pair_list{{0, 1}});
  boxes[0] = square_at(11);
  CHECK(pass.size() == 3);
  CHECK(pass.pairs() == pair_list{{0, 2}});
  CHECK(one_pass<box>().count() == 0);
}

TEST_CASE("one_pass takes views, projections and two sets, and can be a member") {
  const std::deque<pad> pads{{1, square_at(0)}, {2, square_at(5)}};
  const std::vector<box> keep_out{square_at(9), square_at(6), square_at(6.5)};
  CHECK(one_pass(pads, keep_out, {}, &pad::outline, std::identity()).pairs() == pair_list{{1, 1}});
  CHECK_FALSE(one_pass(pads, &pad::outline).any());
  CHECK_FALSE(one_pass(std::span<const box>(), keep_out).any());
  CHECK(one_pass(std::views::iota(0, 4), [](int at) { return square_at(at); }).count() == 3);

  struct checker {
    explicit checker(std::span<const box> boxes) : contacts(boxes) {}
    one_pass<box> contacts;
  };
  checker own(keep_out);
  CHECK(own.contacts.pairs() == pair_list{{1, 2}});
  own.contacts = one_pass(keep_out, {.clearance = 2});
  CHECK(own.contacts.count() == 3);
}

TEST_CASE("one_pass copies its tags, and they can be replaced") {
  const std::vector boxes(3, square_at(0));
  std::vector<pairscope::object_tag> tags{{7}, {7}, {8, 2}};
  one_pass pass(boxes, {.tags = tags});
  tags[1].group = 9;
  CHECK(pass.count() == 2);
  CHECK(pass.tag(2).layers == 2);
  pass.set_tags(tags);
  CHECK(pass.count() == 3);
  CHECK_THROWS_AS(pass.tag(3), std::out_of_range);
  CHECK_THROWS_AS(pass.tag(input_set::first, 0), std::invalid_argument);
  pass.set_tags(std::span(tags).first(2));
  CHECK_THROWS_WITH(pass.count(), contains_text("2 tags for 3 objects"));
  pass.set_tags({});
  CHECK_FALSE(pass.tag(0).group.has_value());

  const std::span all(boxes);
  const one_pass two(all.first(1), all.last(2), {.tags = tags});
  CHECK(two.tag(input_set::second, 0).group == 9U);
  CHECK_THROWS_AS(two.tag(0), std::invalid_argument);
}

TEST_CASE("one_pass names the first bad object before it gives any pair") {
  std::vector<box> boxes = tiles(150);
  CHECK_THROWS_AS(one_pass(boxes, {.clearance = -1}), std::invalid_argument);
  for (std::size_t at = 9000; at < boxes.size(); ++at) boxes[at].hi[1] = NAN;
  boxes[8191].hi[0] = -5;
  const std::vector<box> good = tiles(3);
  for (const unsigned threads : {1U, 3U}) {
    std::size_t given = 0;
    const auto note = [&](std::uint32_t /*first*/, std::uint32_t /*second*/) { ++given; };
    CHECK_THROWS_WITH(one_pass(boxes, {.threads = threads}).for_each_pair(note),
                      contains_text("position 8191 is an inverted box"));
    CHECK_THROWS_WITH(one_pass(good, boxes, {.threads = threads}).for_each_pair(note),
                      contains_text("position 8191 of the second range"));
    CHECK(given == 0);
  }
  CHECK_THROWS_AS(one_pass(std::span<const box>(), boxes).any(), pairscope::invalid_object);
}

TEST_CASE("one_pass calls the visitor on the calling thread, in one order, and stops when told") {
  const std::vector<box> boxes = tiles(150);
  const pair_list expected = one_pass(boxes, {.clearance = 4}).pairs();
  const std::thread::id caller = std::this_thread::get_id();
  for (const std::size_t wanted : {std::size_t{1}, expected.size() / 2, expected.size()}) {
    pair_list found;
    bool all_here = true;
    one_pass(boxes, {.clearance = 4, .threads = 4})
        .for_each_pair([&](std::uint32_t first, std::uint32_t second) {
          all_here &= std::this_thread::get_id() == caller;
          found.push_back({first, second});
          return found.size() < wanted;
        });
    CHECK(all_here);
    CHECK(std::ranges::equal(found, std::span(expected).first(wanted)));
  }
}

TEST_CASE("what users' code throws leaves one_pass, and no thread is left waiting") {
  const std::vector<box> boxes = tiles(150);
  const auto refuse = [](std::uint32_t first, std::uint32_t /*second*/) {
    if (first == 11111) throw std::runtime_error("mine");
    return true;
  };
  CHECK_THROWS_WITH(one_pass(boxes, {.clearance = 4, .threads = 4}).for_each_pair(refuse), "mine");
  CHECK_THROWS_WITH(one_pass(boxes, {.clearance = 4, .threads = 4, .keep = refuse}).pairs(),
                    "mine");
  CHECK_THROWS_AS(
      one_pass(boxes, {.threads = 4, .progress = [](double done) { return done < 0.5; }}).pairs(),
      pairscope::build_cancelled);
}

TEST_CASE("one_pass reports progress that never falls, and ends at 1") {
  const std::vector<box> boxes = tiles(150);
  std::vector<double> reports;
  const auto note = [&](double done) {
    reports.push_back(done);
    return true;
  };
  CHECK(one_pass(boxes, {.progress = note}).count() == 2 * 149 * 150 + 2 * 149 * 149);
  CHECK(reports.size() > 10);
  CHECK(std::ranges::is_sorted(reports));
  CHECK(reports.back() == 1);
}

TEST_CASE("the memory of one_pass follows the objects, and not the pairs") {
  const std::vector<box> boxes = tiles(300);
  CHECK(one_pass(boxes, {.memory_limit = 40 * boxes.size()}).any());
  CHECK_THROWS_AS(one_pass(boxes, {.memory_limit = 10 * boxes.size()}).any(), std::length_error);

  // Eight piles have 4 million pairs, which would take 32 MB.
  std::vector<box> piles;
  piles.reserve(8000);
  for (int at = 0; at < 8000; ++at) piles.push_back(square_at(at % 8 * 5, at % 8 * 5));
  std::size_t pairs = 0;
  one_pass(piles, {.threads = 2, .memory_limit = 8 << 20})
      .for_each_pair([&](std::uint32_t /*first*/, std::uint32_t /*second*/) { ++pairs; });
  CHECK(pairs == 8 * 1000 * 999 / 2);
}

TEST_CASE("one_pass runs users' code in their arithmetic mode, on every thread") {
  const std::vector<box> boxes = tiles(150);
  std::atomic<bool> all_upward = true;
  const auto observe = [&](const auto&... /*ids*/) {
    if (modes::observed_rounding() != modes::upward) all_upward = false;
    return true;
  };
  const auto project = [&](const box& own) { return observe() ? own : box{}; };
  const one_pass pass(boxes, {.clearance = 1, .threads = 3, .keep = observe}, project);
  modes::under(modes::upward, [&] {
    pass.for_each_pair(observe);
    return observe();
  });
  CHECK(all_upward);
}
