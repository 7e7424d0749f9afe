#include <algorithm>
#include <cmath>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/compiled_indexes.hpp"
#include "fixtures/saved_files.hpp"
#include "pairscope/pairscope.hpp"
#include "pairscope/storage.hpp"

// The errors and the corner cases of probes, watches and clearances.

namespace probe_interface {
namespace {

using box = compiled::rectangle_of<double>;
using index = pairscope::rectangle_index<box>;
using board = pairscope::editable<index>;
using ids = std::vector<std::uint32_t>;
using pairs = std::vector<pairscope::id_pair>;
using pairscope::input_set;
using pairscope::invalid_object;

const std::vector<box> row{{{0, 0}, {1, 1}}, {{2, 0}, {3, 1}}, {{5, 0}, {6, 1}}};

ids sorted(ids all) {
  std::ranges::sort(all);
  return all;
}

TEMPLATE_TEST_CASE("a bad probe, id or clearance is named", "", index, board) {
  const TestType one(row);
  CHECK_THROWS_WITH(one.hits(box{{1, 0}, {0, 1}}), contains_text("inverted"));
  CHECK_THROWS_WITH(one.hits(box{{0, NAN}, {1, 1}}), contains_text("NaN"));
  for (const double bad : {-1.0, HUGE_VAL, std::nan("")}) {
    CHECK_THROWS_AS(one.hits(row[0], {.clearance = bad}), invalid_object);
    CHECK_THROWS_WITH(TestType(row, {.clearances = std::vector{0.0, 0.0, bad}}),
                      contains_text("position 2 has a clearance that is negative or not finite"));
  }
  CHECK_THROWS_AS(TestType(row, {.clearances = std::vector{1.0}}), std::invalid_argument);
  CHECK_THROWS_AS(one.partners(3), std::out_of_range);
  CHECK_THROWS_AS(one.hits(input_set::first, row[0]), std::invalid_argument);

  const TestType two(row, row);
  CHECK_THROWS_AS(two.hits(row[0]), std::invalid_argument);
  CHECK_THROWS_AS(two.partners(0), std::invalid_argument);
  CHECK_THROWS_AS(two.tag(0), std::invalid_argument);
  CHECK_THROWS_AS(two.clearance(0), std::invalid_argument);
}

TEMPLATE_TEST_CASE("an empty index is hit by nothing, and knows no id", "", index, board) {
  for (const TestType& none : {TestType(), TestType(std::vector<box>())}) {
    CHECK(none.hits(row[0], {.clearance = 1}).empty());
    CHECK_THROWS_AS(none.partners(0), std::out_of_range);
  }
  CHECK(TestType(std::vector{row[0]}).hits(row[1], {.clearance = 1}) == ids{0});
}

TEST_CASE("a probe is exact in another coordinate type, and a box may probe segments") {
  using whole = compiled::rectangle_of<std::int64_t>;
  constexpr std::int64_t far = std::int64_t{1} << 60;
  const index doubles(std::vector<box>{{{0, 0}, {0x1p60, 1}}});
  CHECK(doubles.hits(whole{{far, 0}, {far + 1, 1}}) == ids{0});
  CHECK(doubles.hits(whole{{far + 1, 0}, {far + 2, 1}}).empty());
  CHECK(doubles.hits(whole{{far + 1, 0}, {far + 2, 1}}, {.clearance = 1}) == ids{0});

  using segment = compiled::segment_of<double>;
  const std::vector<segment> wires{{{0, 0}, {4, 0}}, {{1, -1}, {1, 3}}, {{0, 2}, {4, 2}}};
  const box area{{0, 0}, {3, 1}};
  CHECK(sorted(pairscope::segment_index(wires).hits(area)) == ids{0, 1});
  CHECK(pairscope::segment_index(wires, {.touching = false}).hits(area) == ids{1});
}

TEST_CASE("a watch starts, ends and starts afresh") {
  board edited(row, {.clearance = 1});
  CHECK_THROWS_AS(edited.take_changes(), std::logic_error);
  CHECK_THROWS_AS(board().take_changes(), std::logic_error);
  edited.watch();
  edited.erase(edited.insert(row[0]));
  edited.set_clearance(2, 2);
  CHECK_THROWS_AS(edited.set_clearance(0, -1), invalid_object);
  CHECK_THROWS_AS(edited.erase_range(ids{0, 9}), std::out_of_range);
  const pairscope::pair_changes changes = edited.take_changes();
  CHECK(changes.appeared == pairs{{1, 2}});
  CHECK(changes.vanished.empty());
  edited.erase(0);
  edited.watch();
  CHECK(edited.take_changes().vanished.empty());
  edited.watch(false);
  CHECK_THROWS_AS(edited.take_changes(), std::logic_error);
}

TEST_CASE("one pass copies its clearances, and takes new ones") {
  std::vector own{0.0, 0.0, 2.0};
  pairscope::one_pass pass(row, {.clearances = own});
  own[2] = 0;
  CHECK(pass.pairs() == pairs{{1, 2}});
  pass.set_clearances(std::vector{1.0, 0.0, 0.0});
  CHECK(pass.pairs() == pairs{{0, 1}});
  CHECK(pass.clearance(0) == 1);
  pass.set_clearances({});
  CHECK_FALSE(pass.any());
}

TEST_CASE("only a file with own clearances is of format 2") {
  const saved_files::folder here;
  const auto version_of = [&](const index& built) {
    save(built, here / "row");
    return saved_files::word_at(saved_files::bytes_of(here / "row"), 8);
  };
  CHECK(version_of(index(row, {.clearance = 1})) == 1);
  CHECK(version_of(index(row, {.clearances = std::vector{0.0, 0.0, 0.0}})) == 1);
  CHECK(version_of(index(row, {.clearances = std::vector{0.0, 1.0, 0.0}})) == 2);
}

TEST_CASE("a flat box is kept for probes, unless an earlier release has lost it") {
  const saved_files::folder here;
  const std::vector<box> flat{row[2], {{0, 0}, {0, 0}}};
  save(index(flat, {.touching = false}), here / "flat");
  const auto opened = [&] {
    return pairscope::load<index>(here / "flat", {}, pairscope::file_check::rebuild);
  };
  CHECK(opened().hits(row[1], {.clearance = 2.5}).size() == 2);
  CHECK(closest(opened(), {0, 1}).distance == 5);

  // The earlier release wrote zeros for a flat box, and no section "whole".
  std::string bytes = saved_files::bytes_of(here / "flat");
  bytes.at(bytes.rfind("whole")) = 'x';
  saved_files::write(here / "flat", saved_files::resealed(bytes));
  CHECK(opened().hits(row[2]) == ids{0});
  CHECK_THROWS_WITH(opened().hits(row[1], {.clearance = 2.5}), contains_text("format 1"));
  CHECK_THROWS_WITH(closest(opened(), {0, 1}), contains_text("format 1"));
  CHECK(closest(opened(), {0, 0}).distance == 0);
  save(opened(), here / "flat");
  CHECK_THROWS_AS(opened().hits(row[1], {.clearance = 2.5}), std::invalid_argument);
}

}  // namespace
}  // namespace probe_interface
