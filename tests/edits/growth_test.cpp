#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/edit_history.hpp"
#include "fixtures/random_scenes.hpp"
#include "scenes/near_miss_scenes.hpp"

// What queries and edits cost after a history, by counters.

namespace growth_test {

using namespace edits;
using namespace engines;

namespace {

constexpr input_set only = input_set::only;

numbers from_to(std::size_t first, std::size_t last) {
  numbers all(last - first);
  std::iota(all.begin(), all.end(), static_cast<std::uint32_t>(first));
  return all;
}

std::uint64_t effort(const pairscope::query_work& work) { return work.nodes_visited + work.seeds; }

/// In whole numbers from 0 up, which every type holds.
template <std::size_t D>
box whole(const near_miss::extent<D>& from) {
  box to{};
  for (std::size_t axis = 0; axis < D; ++axis) {
    to.lo[axis] = std::round((from.lo[axis] + 1e5) * 1e6);
    to.hi[axis] = std::round((from.hi[axis] + 1e5) * 1e6);
  }
  return to;
}

template <std::size_t D>
stock stock_for(const aligned_kind& each, const near_miss::scene<D>& from) {
  scene objects;
  for (const auto& object : from.objects) objects.push_back(whole(object));
  return each.stocked(objects, {{whole(from.window)}, everything});
}

stock near_misses(const aligned_kind& each, std::size_t count) {
  if (each.engine.shape == family::boxes) return stock_for(each, near_miss::rods_and_plates(count));
  if (each.engine.shape == family::fat_boxes)
    return stock_for(each, near_miss::layer_under_pile(count));
  return stock_for(each, near_miss::bars(count, each.engine.segments() ? 0 : 0.4,
                                         near_miss::overlaps::quadratic, near_miss::sides::both));
}

/// Objects that all hold the point with 500 on every axis, or on the first if they are segments.
scene pile(const kind& engine, std::size_t count, number x = 0) {
  dice roll(count);
  scene made(count, box{});
  for (box& object : made) {
    for (std::size_t axis = 0; axis < (engine.segments() ? 1 : engine.dimension()); ++axis) {
      object.lo[axis] = (axis == 0 ? x : 0) + roll.between(0, 99);
      object.hi[axis] = (axis == 0 ? x : 0) + roll.between(900, 999);
    }
  }
  return made;
}

}  // namespace

TEST_CASE("near misses stay cheap through insertions, moves and erasures") {
  constexpr std::uint32_t count = 3000;
  for (const aligned_kind& each : aligned_kinds()) {
    CAPTURE(each.engine.name);
    const stock from = near_misses(each, count);
    const std::uint64_t fresh = effort(from.build({from_to(0, count)}, {})->explain(0));
    const auto index = from.build({{}}, {});
    std::uint64_t most = 0;
    const auto ask = [&] {
      const pairscope::query_work work = index->explain(0);
      most = std::max(most, effort(work));
      return work.pairs;
    };
    std::uint64_t pairs = 0;
    for (std::uint32_t at = 0; at < count; ++at) {
      index->insert(only, {at}, {});
      if (at % 50 == 0) pairs += ask();
    }
    for (std::uint32_t at = 0; at < count / 2; ++at) {
      index->replace(only, {at}, {at}, {});
      if (at % 50 == 0) pairs += ask();
    }
    CHECK(index->count(1) >= std::uint64_t{count} * count / 4);
    for (std::uint32_t at = 0; at < count; ++at) {
      index->erase(only, {at});
      if (at % 50 == 0) pairs += ask();
    }
    CHECK(pairs == 0);
    CAPTURE(most, fresh);
    CHECK(most <= 12 * (fresh + 20));
  }
}

TEST_CASE("filling a pile and erasing it try few pairs for each object") {
  for (const aligned_kind& each : aligned_kinds()) {
    std::vector<std::uint64_t> tried;
    for (const std::uint32_t count : {200U, 2000U}) {
      // With so small a cache, next to every pair that an edit tries comes to `keep`.
      std::uint64_t calls = 0;
      const auto index = each.stocked(pile(each.engine, count), {everything})
                             .build({{}}, {.cache_bytes_per_object = 100,
                                           .keep = [&](auto, auto) { return ++calls > 0; }});
      for (std::uint32_t at = 0; at < count; ++at) index->insert(only, {at}, {});
      CHECK(index->any(0));
      for (std::uint32_t at = 0; at < count; ++at) index->erase(only, {at});
      tried.push_back(calls + count);
    }
    CAPTURE(each.engine.name);
    CHECK(tried[1] <= 20 * tried[0]);
  }
}

TEST_CASE("any pair of a pile of newcomers is found at once") {
  for (const aligned_kind& each : aligned_kinds()) {
    CAPTURE(each.engine.name);
    std::uint64_t calls = 0;
    const auto index =
        each.stocked(pile(each.engine, 3000), {everything}).build({{}}, {.keep = [&](auto, auto) {
                                                                    return ++calls > 0;
                                                                  }});
    for (std::uint32_t at = 0; at < 3000; ++at) index->insert(only, {at}, {});
    calls = 0;
    CHECK(index->any(0));
    CHECK(calls <= 8);
  }
}

TEST_CASE("an erased pile beside a larger one costs its windows nothing") {
  for (const aligned_kind& each : aligned_kinds()) {
    CAPTURE(each.engine.name);
    scene objects = pile(each.engine, 400);
    for (const box& object : pile(each.engine, 2000, 5000)) objects.push_back(object);
    const auto index =
        each.stocked(objects, {{{{0, 0, 0}, {1000, 1000, 1000}}}}).build({from_to(0, 2400)}, {});
    for (std::uint32_t at = 3; at < 400; ++at) index->erase(only, {at});
    CHECK(oracle::sorted(index->pairs(0)) == pair_list{{0, 1}, {0, 2}, {1, 2}});
    CHECK(effort(index->explain(0)) < 100);
  }
}

TEST_CASE("queries that newcomers slow down build a fresh index, and list no pair twice") {
  for (const aligned_kind& each : aligned_kinds()) {
    CAPTURE(each.engine.name);
    // One group, but for two objects.
    constexpr std::size_t count = 2800;
    tag_list tags(2000, {.group = 1});
    tags[0] = {};
    const auto index = each.stocked(pile(each.engine, count), {everything})
                           .build({from_to(0, 2000)}, {.tags = tags});
    index->insert(only, {2000}, {});
    for (std::uint32_t at = 2001; at < count; ++at) index->insert(only, {at}, {{.group = 1}});
    index->erase(only, {1});
    pair_list expected;
    for (std::uint32_t at = 2; at < count; ++at) {
      expected.push_back({0, at});
      if (at != 2000) expected.push_back({std::min(at, 2000U), std::max(at, 2000U)});
    }
    const auto other = index->copy();
    CHECK(oracle::sorted(index->pairs(0)) == oracle::sorted(expected));
    const pairscope::query_work first = other->explain(0);
    CHECK(first.pairs == expected.size());
    CHECK(effort(first) < 300 * count);
    CHECK(effort(other->explain(0)) < 20 * count);
    index->erase(only, {0});
    CHECK(index->count(0) == count - 3);
  }
}

TEST_CASE("memory follows the live objects") {
  for (const aligned_kind& each : aligned_kinds()) {
    if (each.coordinates != type::float64) continue;
    CAPTURE(each.engine.name);
    dice roll(1);
    constexpr std::size_t count = 4000;
    const auto index = each.stocked(even_scene(each.engine, 2 * count, 4, roll), {everything})
                           .build({from_to(0, count)}, {});
    const std::size_t built = index->memory_usage();
    for (int move = 0; move < 20000; ++move)
      index->replace(only, {7}, {static_cast<std::uint32_t>(roll.below(2 * count))}, {});
    CHECK(index->memory_usage() < built + built / 8);
    for (std::uint32_t at = 40; at < count; ++at) index->erase(only, {at});
    CHECK(index->memory_usage() < built / 8 + 8 * count);
  }
}

}  // namespace growth_test
