#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/compiled_indexes.hpp"
#include "pairscope/pairscope.hpp"

// What probes, watches and clearances cost, by counters.

namespace probe_growth {
namespace {

using box = compiled::rectangle_of<double>;
using index = pairscope::rectangle_index<box>;
using board = pairscope::editable<index>;

/// Squares of side 1, at a pitch of 3.
std::vector<box> lattice(int side) {
  std::vector<box> all;
  for (int row = 0; row < side; ++row) {
    for (int column = 0; column < side; ++column)
      all.push_back({{3.0 * column, 3.0 * row}, {3.0 * column + 1, 3.0 * row + 1}});
  }
  return all;
}

std::uint64_t steps_for(const auto& work) {
  const std::uint64_t before = pairscope::detail::probe_steps;
  work();
  return pairscope::detail::probe_steps - before;
}

TEMPLATE_TEST_CASE("one huge clearance slows nothing that it does not reach", "[growth]", index,
                   board) {
  const std::vector<box> all = lattice(150);
  std::vector<double> own(all.size());
  own[0] = 150;
  for (const std::size_t cache : {1024U, 0U}) {
    pairscope::options settings{.clearance = 2, .cache_bytes_per_object = cache};
    const TestType plain(all, settings);
    settings.clearances = own;
    const TestType wide(all, settings);
    CHECK(wide.partners(0).size() == 51 * 51 - 1);
    CHECK(wide.memory_usage() < 2 * plain.memory_usage());

    const box window{{400, 400}, {407, 407}};
    CHECK(wide.count(window) == plain.count(window));
    CHECK(wide.explain(window).nodes_visited <= 2 * plain.explain(window).nodes_visited + 16);
    const auto probe_cost = [&](const TestType& built) {
      return steps_for([&] { CHECK(built.hits(window).size() == 16); });
    };
    CHECK(probe_cost(wide) <= 2 * probe_cost(plain));
  }
}

TEST_CASE("a watch costs the moved object's pairs, whatever the size of the index", "[growth]") {
  const auto cost = [](int side) {
    board edited(lattice(side), {.clearance = 2});
    edited.watch();
    return steps_for([&] {
      edited.replace(0, {{31.5, 31.5}, {32.5, 32.5}});
      const pairscope::pair_changes changes = edited.take_changes();
      CHECK(changes.appeared.size() == 4);
      CHECK(changes.vanished.size() == 3);
    });
  };
  CHECK(cost(200) <= 3 * cost(20));
}

TEST_CASE("an edit and a query in a pile of one group cost a logarithm", "[growth]") {
  const auto cost = [](std::uint32_t count) {
    const auto square = [&](std::uint32_t at) {
      const double shift = static_cast<double>(at * 7919 % count) / count;
      return box{{shift, -shift}, {shift + 4, 4 - shift}};
    };
    std::vector<box> pile;
    while (pile.size() < count) pile.push_back(square(static_cast<std::uint32_t>(pile.size())));
    board edited(pile, {.tags = std::vector<pairscope::object_tag>(count, {.group = 7})});
    std::uint64_t work = 0;
    for (std::uint32_t id = 0; id < 20; ++id) {
      edited.replace(id, square(id + 50));
      work += edited.explain(box{{2, 2}, {2.1, 2.1}}).nodes_visited;
    }
    edited.replace(0, square(0), {.group = 8});
    edited.replace(1, square(1));
    CHECK(edited.count(box{{2, 2}, {2.1, 2.1}}) == count - 1);
    return work;
  };
  CHECK(cost(20000) <= 2 * cost(2000) + 40);
}

TEST_CASE("those who never watch or probe pay for neither", "[growth]") {
  const std::vector<box> all = lattice(100);
  board edited(all);
  CHECK(steps_for([&] { edited.replace(0, all[1]); }) == 0);

  const index built(all);
  const std::size_t before = built.memory_usage();
  CHECK(built.hits(all[7]) == std::vector<std::uint32_t>{7});
  CHECK(built.memory_usage() > before);
  CHECK(built.memory_usage() <= before + 24 * all.size());
}

TEST_CASE("a pile whose clearances all differ takes near-linear memory", "[growth]") {
  const auto bytes_each = [](std::size_t count) {
    const std::vector<box> pile(count, {{0, 0}, {1, 1}});
    std::vector<double> own(count);
    for (std::size_t id = 0; id < count; ++id) own[id] = 1 + static_cast<double>(id) / 64;
    const index built(pile, {.clearances = own});
    CHECK(built.partners(0).size() == count - 1);
    return built.memory_usage() / count;
  };
  CHECK(bytes_each(16000) <= 3 * bytes_each(2000));
}

}  // namespace
}  // namespace probe_growth
