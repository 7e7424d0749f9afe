// --clusters and --by-group, against what follows from the list of all pairs.

#include <algorithm>
#include <numeric>
#include <random>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "fixtures/saved_files.hpp"
#include "scenes/real_data.hpp"
#include "tool/resaving.hpp"
#include "tool/workspace.hpp"

namespace summaries_test {
namespace {

constexpr std::size_t count = 300;
constexpr std::size_t nets = 40;

/// It has over 64 layers, some objects on all of them, and some in no group.
std::string random_table(bool are_disks) {
  std::mt19937 random(5);
  std::string table = are_disks ? "x,y,r,net,floor\n" : "x,y,w,h,net,floor\n";
  for (std::size_t id = 0; id < count; ++id) {
    for (int axis = 0; axis < 2; ++axis) table += std::to_string(random() % 90) + ",";
    table += are_disks ? "2," : "3,4,";
    table += (id % nets == 0 ? "" : std::to_string(id % nets)) + ",";
    table += (id % 3 == 0 ? "" : std::to_string(id % 100)) + "\n";
  }
  return table;
}

std::vector<std::size_t> numbers_in(const std::string& row) {
  const std::vector<double> values = real_data::numbers(row);
  return {values.begin(), values.end()};
}

lines clusters_from(const lines& pairs) {
  std::vector<std::size_t> least(count);
  std::iota(least.begin(), least.end(), 0U);
  for (const std::string& row : pairs) {
    const auto ids = numbers_in(row);
    const auto [low, high] = std::minmax({least[ids[0]], least[ids[1]]});
    std::ranges::replace(least, high, low);
  }
  lines rows;
  for (std::size_t id = 0; id < count; ++id)
    rows.push_back(std::to_string(id) + "," + std::to_string(least[id]));
  std::ranges::sort(rows);
  return rows;
}

void check_groups(const lines& rows, const lines& pairs, bool has_two_files) {
  std::set<std::pair<std::size_t, std::size_t>> ids;
  std::set<std::pair<std::size_t, std::size_t>> groups;
  for (const std::string& row : pairs) {
    auto own = numbers_in(row);
    if (!has_two_files && own[0] % nets > own[1] % nets) std::swap(own[0], own[1]);
    ids.emplace(own[0], own[1]);
    if (own[0] % nets != 0 && own[1] % nets != 0) groups.emplace(own[0] % nets, own[1] % nets);
  }
  REQUIRE(!groups.empty());
  for (const std::string& row : rows) {
    const auto own = numbers_in(row);
    CAPTURE(row);
    CHECK(groups.erase({own[0], own[1]}) == 1);
    CHECK(ids.contains({own[2], own[3]}));
    CHECK(std::pair(own[2] % nets, own[3] % nets) == std::pair(own[0], own[1]));
  }
  CHECK(groups.empty());
}

}  // namespace

TEST_CASE("clusters and pairs of groups follow from the pairs, by every route") {
  const workspace here;
  for (const bool are_disks : {false, true}) {
    here.write("in", random_table(are_disks));
    lines routes = {"in",
                    "in --window 10,10,70,70",
                    "in --layer floor",
                    "in --layer floor --window 0,0,70,70",
                    "in --min-depth 1",
                    "in --min-depth 1 --window 0,0,70,70",
                    "in --save saved",
                    "saved",
                    "saved --window 0,0,70,70"};
    if (are_disks)
      routes.insert(routes.end(),
                    {"in --cell 50,60", "saved --cell 50,0", "in --cell 50,60 --layer floor"});
    for (const std::string& route : routes) {
      CAPTURE(are_disks, route);
      const std::string asked = route + " --group net";
      const lines pairs = here.run(asked).rows();
      CHECK(here.run(asked + " --clusters").rows() == clusters_from(pairs));
      const lines groups = here.run(asked + " --by-group").rows();
      check_groups(groups, pairs, false);
      CHECK(here.run(asked + " --by-group --count").out == std::to_string(groups.size()) + "\n");
    }
    const std::string both = "in --against in --group net";
    check_groups(here.run(both + " --by-group").rows(), here.run(both).rows(), true);
  }
}

TEST_CASE("clusters and groups are printed in order") {
  const std::string table =
      "wkt,net\nPOINT (0 0),=b\n,c\nPOINT (9 9),c\nPOINT (1 0),\"a \"\"1\"\"\"\nPOINT (2 0),\n";
  CHECK(run_on(table, "--clusters --clearance 1").out == "id,cluster\n0,0\n1,1\n2,2\n3,0\n4,0\n");
  CHECK(run_on(table, "--clusters --clearance 1 --count").out == "3\n");
  CHECK(run_on("x,y\n", "--clusters").out == "id,cluster\n");
  const std::string by_net = "--group net --by-group --clearance 1";
  const outcome result = run_on(table, by_net);
  CHECK(result.out == "first_group,second_group,first,second\n\"'=b\",\"a \"\"1\"\"\",0,3\n");
  CHECK_THAT(result.error, contains_text("--raw-names leaves it out"));
  CHECK_THAT(result.error, contains_text("the objects that have no group, which number 1"));
  CHECK(pairs_of(table, by_net + " --raw-names") == lines{R"("=b","a ""1""",0,3)"});
}

TEST_CASE("a file that was saved without the names of its groups cannot list them") {
  const workspace here;
  here.write("in", "x,y,r,net\n0,0,1,a\n1,0,1,b\n");
  REQUIRE(here.run("in --group net --by-group --save saved").rows() == lines{R"("a","b",0,1)"});
  here.write("old", saved_files::resealed(
                        with(here.contents("saved"), "find_pairs groups", "find_pairs others")));
  CHECK(here.run("old --by-group --count").out == "1\n");
  CHECK_THAT(here.run("old --by-group").error, contains_text("lacks the names of its groups"));
}

TEST_CASE("a pile is one cluster at once") {
  std::string pile = "x,y,r\n";
  for (int id = 0; id < 100'000; ++id) pile += std::to_string(id) + ",0,100000\n";
  CHECK(run_on(pile, "--clusters --count").out == "1\n");
}

TEST_CASE("flags that do not go with a summary are a bad command line") {
  const std::string table = "x,y,r,net\n0,0,1,a\n";
  check_misused(table, "--by-group", "--by-group needs --group");
  check_misused(table, "--clusters --against in", "does not go with --against");
  for (const char* flags : {"--by-group --clusters", "--by-group --gaps", "--clusters --gaps"})
    check_misused(table, std::string("--group net ") + flags, "excludes");
  check_misused(table, "--clusters --hits \"POINT (0 0)\"", "excludes");
  const workspace here;
  here.write("in", table);
  REQUIRE(here.run("in --against in --save saved").code == find_pairs::exit_code::success);
  CHECK_THAT(here.run("saved --clusters").error, contains_text("does not go with --against"));
  CHECK_THAT(here.run("saved --by-group").error, contains_text("--by-group needs --group"));
}

}  // namespace summaries_test
