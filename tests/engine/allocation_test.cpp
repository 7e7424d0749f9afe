#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>
#include <numeric>
#include <stdexcept>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/compiled_indexes.hpp"
#include "fixtures/edit_history.hpp"
#include "fixtures/random_scenes.hpp"
#include "pairscope/detail/support/attempt.hpp"
#include "pairscope/errors.hpp"

// This program replaces `operator new`, to see what the library really holds and to make it fail.

namespace {

std::atomic<std::size_t> held = 0;
std::atomic<std::size_t> peak = 0;
std::atomic<long> allocations = 0;
std::atomic<long> failing = -1;

constexpr std::size_t header = 64;  // keeps the size, and the greatest alignment in use

void* allocate(std::size_t size) {
  if (allocations++ == failing) throw std::bad_alloc();
  auto* const block = static_cast<char*>(std::aligned_alloc(header, (size / header + 2) * header));
  if (block == nullptr) throw std::bad_alloc();
  std::memcpy(block, &size, sizeof size);
  peak = std::max(peak.load(), held += size);
  return block + header;
}

void release(void* memory) noexcept {
  if (memory == nullptr) return;
  char* const block = static_cast<char*>(memory) - header;
  std::size_t size = 0;
  std::memcpy(&size, block, sizeof size);
  held -= size;
  std::free(block);
}

/// The most that `work` holds at once.
template <class Work>
std::size_t peak_of(const Work& work) {
  const std::size_t before = held;
  peak = before;
  work();
  return peak - before;
}

/// Runs `work` some 60 times, with a later allocation failing each time.
template <class Work>
void fail_allocations_in(const Work& work) {
  allocations = 0;
  work();
  const long total = allocations;
  long failures = 0;
  for (long nth = 0; nth < total; nth += 1 + total / 60) {
    const std::size_t before = held;
    allocations = 0;
    failing = nth;
    try {
      work();
    } catch (const std::bad_alloc&) {
      ++failures;
    }
    failing = -1;
    const std::size_t after = held;
    CAPTURE(nth);
    REQUIRE(after == before);
  }
  REQUIRE(failures > 25);
}

}  // namespace

void* operator new(std::size_t size) { return allocate(size); }
void* operator new(std::size_t size, std::align_val_t /*alignment*/) { return allocate(size); }
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return allocate(size);
}
void operator delete(void* memory) noexcept { release(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { release(memory); }
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { release(memory); }
void operator delete(void* memory, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
  release(memory);
}

using namespace engines;

TEST_CASE("an allocation that fails anywhere in a build or a query leaks nothing") {
  for (const kind& engine : all_kinds()) {
    dice roll(1);
    const scene objects = even_scene(engine, 150, 10, roll);
    for (const unsigned threads : {1U, 2U}) {
      CAPTURE(engine.name, threads);
      fail_allocations_in([&] {
        engine.build(objects, {.threads = threads, .cache_bytes_per_object = 40})
            ->pairs(everything);
      });
    }
  }
}

TEMPLATE_TEST_CASE("an allocation that fails in an index of shapes leaks nothing", "",
                   pairscope::policy::packed, pairscope::policy::worst_case) {
  dice roll(1);
  std::vector<compiled::disk> disks;
  std::vector<compiled::ring> triangles;
  for (int shape = 0; shape < 120; ++shape) {
    const double x = roll.between(0, 60);
    const double y = roll.between(0, 60);
    disks.push_back({{x, y}, 5});
    triangles.push_back({{x, y}, {x + 13, y + 1}, {x + 5, y + 11}});
  }
  for (const unsigned threads : {1U, 2U}) {
    const pairscope::options settings{.threads = threads, .cache_bytes_per_object = 20};
    CAPTURE(threads);
    fail_allocations_in(
        [&] { return pairscope::shape_index<compiled::disk, TestType>(disks, settings).pairs(); });
    fail_allocations_in([&] {
      return pairscope::shape_index<compiled::ring, TestType>(triangles, settings).pairs();
    });
  }
}

TEST_CASE("an edit in which any allocation fails leaves the index as it was") {
  using edits::numbers;
  constexpr auto only = pairscope::input_set::only;
  for (const edits::aligned_kind& each : edits::aligned_kinds()) {
    if (each.coordinates != type::float64) continue;
    CAPTURE(each.engine.name);
    dice roll(1);
    const edits::stock from = each.stocked(even_scene(each.engine, 300, 9, roll), {everything});
    const std::size_t before = held;
    long failures = 0;
    {
      const auto index = from.build({{}}, {.cache_bytes_per_object = 200});
      const auto twin = index->copy();
      for (std::uint32_t next = 0, step = 0; next < 300; ++step) {
        numbers objects(std::min(step == 40 ? 90 : 1 + step % 3, 300 - next));
        for (std::uint32_t& object : objects) object = next++;
        const auto edit = [&](edits::any_editable& target) {
          if (step % 4 != 3) return static_cast<void>(target.insert(only, objects, {}));
          numbers ids(objects.size());
          std::iota(ids.begin(), ids.end(), step / 4);
          target.replace(only, ids, objects, {});
        };
        const pair_list old_pairs = oracle::sorted(twin->pairs(0));
        for (long nth = 0;; ++nth) {
          allocations = 0;
          failing = nth;
          const bool is_done = pairscope::detail::attempt([&] { edit(*index); });
          failing = -1;
          if (is_done) break;
          ++failures;
          REQUIRE(index->size() == twin->size());
          REQUIRE(oracle::sorted(index->pairs(0)) == old_pairs);
        }
        edit(*twin);
      }
      CHECK(oracle::sorted(index->pairs(0)) == oracle::sorted(twin->pairs(0)));
    }
    const std::size_t after = held;
    CHECK(after <= before + 1024);  // what the test framework keeps
    CHECK(failures > 200);
  }
}

TEST_CASE("cancelling and a throwing callback leak nothing") {
  for (const kind& engine : all_kinds()) {
    dice roll(1);
    const scene objects = even_scene(engine, 500, 10, roll);
    const std::size_t before = held;
    int caught = 0;
    try {
      engine.build(objects, {.threads = 2, .progress = [](double done) { return done < 0.3; }});
    } catch (const pairscope::build_cancelled&) {
      ++caught;
    }
    try {
      engine.build(objects, cache_off)->for_each_pair(everything, [](auto, auto) -> bool {
        throw std::domain_error("from a callback");
      });
    } catch (const std::domain_error&) {
      ++caught;
    }
    const std::size_t after = held;
    CHECK(caught == 2);
    CHECK(after == before);
  }
}

TEST_CASE("memory_usage is what an index holds, and memory_limit is never passed") {
  for (const kind& engine : all_kinds()) {
    dice roll(1);
    const scene objects = even_scene(engine, 3000, 10, roll);
    const std::size_t before = held;
    std::unique_ptr<any_index> index;
    const std::size_t needed =
        peak_of([&] { index = engine.build(objects, {.cache_bytes_per_object = 60}); });
    const std::size_t kept = held - before;
    CAPTURE(engine.name, kept, needed);
    CHECK(index->memory_usage() <= kept);
    CHECK(index->memory_usage() + 64 >= kept);

    constexpr std::size_t fixed_part = 8192;  // the index object itself, and an error's text
    int refused = 0;
    for (const std::size_t limit : {needed / 30, needed / 4, needed / 2, needed}) {
      const std::size_t most = peak_of([&] {
        try {
          engine.build(objects, {.memory_limit = limit});
        } catch (const std::length_error&) {
          ++refused;
        }
      });
      CHECK(most <= limit + fixed_part);
    }
    CHECK(refused > 0);
  }
}

TEST_CASE("streaming the pairs of a pile takes little memory") {
  for (const kind& engine : all_kinds()) {
    const scene pile(20000, box{{0, 0, 0}, {2, engine.segments() ? 0.0L : 2, 2}});
    const auto index = engine.build(pile);
    long calls = 0;
    const std::size_t most = peak_of(
        [&] { index->for_each_pair(everything, [&](auto, auto) { return ++calls < 1000000; }); });
    CAPTURE(engine.name);
    CHECK(calls == 1000000);
    CHECK(most < 16 * pile.size());
  }
}
