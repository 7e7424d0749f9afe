// --min-depth.

#include <algorithm>
#include <array>
#include <random>
#include <string>
#include <vector>

#include "scenes/real_data.hpp"
#include "tool/workspace.hpp"

namespace depth_test {

TEST_CASE("a pair counts only if it is deeper, for the decimals as they are written") {
  // In each table, the two objects overlap by 0.3.
  for (const auto& [table, kind] :
       {std::pair{"xmin,ymin,xmax,ymax\n0,0,0.4,9\n0.1,1,5,2\n", ""},
        {"x1,y1,x2,y2\n0,0,9,0\n4,-0.3,4,5\n", ""},
        {"x1,y1,x2,y2\n-9,0,9,0\n0,-0.3,1,5\n", ""},
        {"x,y,r\n0,0,0.1\n0.3,0.4,0.7\n", ""},
        {"x1,y1,x2,y2,r\n0,0,9,0,0.1\n4,0.5,4,5,0.7\n", " --kind capsules"},
        {"xmin,ymin,zmin,xmax,ymax,zmax\n0,0,0,9,9,0.4\n1,1,0.1,2,2,5\n", ""},
        {"x,y,z,r\n0,0,0,0.3\n0.2,0.3,0.6,0.7\n", ""},
        {"x1,y1,z1,x2,y2,z2,r\n0,0,0,9,0,0,0.1\n4,-5,0,4,5,0,0.2\n", ""},
        {"x1,y1,z1,x2,y2,z2,x3,y3,z3\n-9,-9,0,9,-9,0,0,9,0\n0,0,-0.3,1,0,5,0,1,5\n", ""}}) {
    CAPTURE(table);
    const std::string more = kind;
    CHECK(pairs_of(table, "--min-depth 0.3" + more).empty());
    CHECK(pairs_of(table, "--min-depth 0.29999999999999" + more) == lines{"0,1"});
    const outcome measured = run_on(table, "--min-depth 0 --gaps" + more);
    CHECK(measured.header().ends_with(",depth"));
    CHECK(measured.out.ends_with(",0.3\n"));
  }
}

TEST_CASE("the depths of rectangles agree with their sides, by every route") {
  std::mt19937 random(28);
  std::vector<std::array<int, 4>> all(150);
  std::string table = "xmin,ymin,xmax,ymax,floor\n";
  for (std::size_t id = 0; id < all.size(); ++id) {
    const auto below = [&](unsigned most) { return static_cast<int>(random() % most); };
    auto& [left, low, right, high] = all[id];
    right = (left = below(20)) + 1 + below(8);
    high = (low = below(20)) + 1 + below(8);
    for (const int side : all[id]) table += std::to_string(side) + ",";
    table += std::to_string(id / 2) + "\n";
  }
  lines expected;
  lines on_one_floor;
  for (std::size_t a = 0; a < all.size(); ++a) {
    for (std::size_t b = a + 1; b < all.size(); ++b) {
      if (std::min({all[a][2] - all[b][0], all[b][2] - all[a][0], all[a][3] - all[b][1],
                    all[b][3] - all[a][1]}) <= 2)
        continue;
      expected.push_back(std::to_string(a) + "," + std::to_string(b));
      if (a / 2 == b / 2) on_one_floor.push_back(expected.back());
    }
  }
  std::ranges::sort(expected);
  std::ranges::sort(on_one_floor);
  REQUIRE(!on_one_floor.empty());
  const workspace here;
  here.write("in", table);
  const std::string everywhere = " --window 0,0,99,99";
  for (const std::string& route :
       {std::string("in"), "in" + everywhere, std::string("in --save saved"), std::string("saved"),
        "saved" + everywhere}) {
    CAPTURE(route);
    CHECK(here.run(route + " --min-depth 2").rows() == expected);
    CHECK(here.run(route + " --min-depth 2.5 --count").out ==
          std::to_string(expected.size()) + "\n");
  }
  CHECK(here.run("saved").rows() == here.run("in").rows());
  CHECK(here.run("in --layer floor --min-depth 2").rows() == on_one_floor);
  CHECK(here.run("in --layer floor --min-depth 2" + everywhere).rows() == on_one_floor);
}

TEST_CASE("the depth of two faces is that of their deepest triangles") {
  const std::string mesh =
      "v -9 -9 0\nv 9 -9 0\nv 0 9 0\nf 1 2 3\nv 0 0 -1\nv 0 0 5\nv 1 0 5\nv 1 0 -2\nf 4 5 6 7\n";
  CHECK(run_on(mesh, "--min-depth 1.5 --gaps").out.ends_with(",2\n"));
  CHECK(pairs_of(mesh, "--min-depth 2").empty());
  CHECK(pairs_of("x,y,z,r\n0,0,0,2\n0,2,0,2\n", "--min-depth 1 --hits \"POINT Z (0 0.5 0)\"") ==
        lines{"0,"});
}

TEST_CASE("what has no depth is a bad command line") {
  const std::string disks = "x,y,r,gap\n0,0,1,1\n";
  check_misused(disks, "--min-depth -1", "--min-depth must not be negative");
  check_misused(disks, "--min-depth 2mm", "--min-depth: '2mm' is not a number");
  check_misused(disks, "--min-depth 9007199254740993", "an integer that no double holds");
  check_misused(disks, "--min-depth 1 --clearance 1", "does not go with --clearance");
  check_misused(disks, "--min-depth 1 --clearance-column gap",
                "does not go with --clearance-column");
  check_misused("wkt\nPOINT (0 0)\n", "--min-depth 0", "in holds geometries");
}

TEST_CASE("the clinic's elements that meet, cross, and cross by over 2 mm", "[data]") {
  const auto folder = real_data::folder();
  if (!folder) return;
  const workspace here;
  const std::string clinic =
      "\"" + (*folder / "clinic_triangles.csv.gz").string() + "\" --group group --by-group ";
  CHECK(here.run(clinic + "--count").out == "13545\n");
  CHECK(here.run(clinic + "--min-depth 0 --count").out == "3095\n");
  CHECK(here.run(clinic + "--min-depth 2").rows().size() == 2764);
}

}  // namespace depth_test
