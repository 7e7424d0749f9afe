#include <cstddef>
#include <memory>
#include <new>
#include <stdexcept>
#include <thread>
#include <type_traits>
#include <vector>

#include "fixtures/catch.hpp"
#include "pairscope/detail/support/buffer.hpp"
#include "pairscope/detail/support/parallel.hpp"

using namespace pairscope::detail;

TEST_CASE("a buffer makes and destroys each element once") {
  const auto token = std::make_shared<int>(7);
  {
    buffer<std::shared_ptr<int>> held(3, token);
    for (int turn = 0; turn < 20; ++turn) held.push_back(held.front());
    CHECK(token.use_count() == 24);
    buffer<std::shared_ptr<int>> copy = held;
    copy.resize(30);
    CHECK(token.use_count() == 47);
    copy.erase_if([](const auto& each) { return each != nullptr; });
    CHECK(copy.size() == 7);
    held.resize(5);
    held.shrink_to_fit();
    CHECK(held.capacity() == 5);
    copy = held;
    copy.append(held);
    copy.pop_back();
    CHECK(token.use_count() == 15);
  }
  CHECK(token.use_count() == 1);
}

TEST_CASE("copying a class that holds a buffer is known to throw") {
  struct holder {
    buffer<int> numbers;
  };
  STATIC_REQUIRE(!std::is_nothrow_copy_assignable_v<holder>);
  STATIC_REQUIRE(std::is_nothrow_move_assignable_v<holder>);
}

TEST_CASE("a buffer refuses a size whose bytes would wrap around") {
  CHECK_THROWS_AS(buffer<double>((~std::size_t{0} >> 3) + 2), std::bad_alloc);
}

TEST_CASE("a team runs each task once, step after step, and survives one that throws") {
  thread_team team(4);
  const auto no_tick = [](std::size_t /*begun*/) {};
  for (std::size_t step = 0; step < 400; ++step) {
    std::vector<int> runs(step % 9, 0);
    team.run(runs.size(), [&](std::size_t task) { ++runs[task]; }, no_tick);
    REQUIRE(runs == std::vector<int>(runs.size(), 1));
    if (step % 50 != 0) continue;
    const auto fail = [](std::size_t task) {
      if (task == 3) throw std::domain_error("third");
    };
    REQUIRE_THROWS_AS(team.run(8, fail, no_tick), std::domain_error);
  }
}

#if defined(CPU_COUNT)
TEST_CASE("all cores are those that the thread may run on") {
  unsigned size = 0;
  std::thread([&] {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    if (sched_setaffinity(0, sizeof one, &one) == 0) size = thread_team(0).size();
  }).join();
  CHECK(size == 1);
}
#endif
