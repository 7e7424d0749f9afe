// Points and capsules in space, and a clearance for every kind there.

#include <array>
#include <string>
#include <utility>

#include "fixtures/saved_files.hpp"
#include "tool/workspace.hpp"

namespace space_test {

using find_pairs::exit_code;

namespace {

const std::string triangle = "x1,y1,z1,x2,y2,z2,x3,y3,z3\n";
const std::string pipe = "x1,y1,z1,x2,y2,z2,r\n";
const std::string box = "xmin,ymin,zmin,xmax,ymax,zmax\n";

}  // namespace

TEST_CASE("points and capsules in space are tables of their own") {
  check_noted("x,y,z\n0,0,0\n0,0,5\n0,0,0\n", "", {"0,2"}, "read as points");
  CHECK(pairs_of("0,0,0\n0,0,5\n0,0,0\n", "--kind points3d") == lines{"0,2"});
  check_noted("0,0,1\n0,3,5\n", "", {"0,1"}, "read as disks");
  const std::string crossing = "0,0,0,10,0,0,0.1\n5,-5,0.3,5,5,0.3,0.2\n";
  CHECK(pairs_of(pipe + crossing) == lines{"0,1"});
  CHECK(pairs_of(pipe + crossing, "--no-touching").empty());
  CHECK(pairs_of(pipe + crossing, "--window 5,0,0.1,5,0,0.1") == lines{"0,1"});
  CHECK(pairs_of(pipe + crossing, "--window 0,-9,-9,4,9,9").empty());
  CHECK(pairs_of(crossing, "--kind capsules3d") == lines{"0,1"});
  const std::string by_diameter = "x1,y1,z1,x2,y2,z2,diameter\n" + crossing;
  CHECK(pairs_of(by_diameter, "--kind capsules3d --clearance 0.15") == lines{"0,1"});
  CHECK(pairs_of(by_diameter, "--kind capsules3d --clearance 0.149").empty());
  check_refused(pipe + "0,0,0,1,1,1,-1\n", "", "line 2: the object has a negative radius");
}

TEST_CASE("any two kinds in space take a clearance, which is a distance") {
  // The low ones end at the origin, and the high ones begin 0.7 away, at (0.2, 0.3, 0.6).
  const std::array<std::pair<std::string, std::string>, 5> kinds{
      {{"x,y,z\n0,0,0\n", "x,y,z\n0.2,0.3,0.6\n"},
       {"x,y,z,r\n-2,-3,-6,7\n", "x,y,z,r\n0.4,0.6,1.2,0.7\n"},
       {pipe + "-2,-3,-6,-9,-9,-9,7\n", pipe + "9,9,9,0.4,0.6,1.2,0.7\n"},
       {triangle + "3,-2,0,-3,2,0,0,0,-1\n", triangle + "0.2,0.3,0.6,5,1,1,1,5,1\n"},
       {box + "-1,-1,-1,0,0,0\n", box + "0.2,0.3,0.6,1,1,1\n"}}};
  const workspace here;
  for (const auto& low : kinds) {
    for (const auto& high : kinds) {
      if (low.first.starts_with(box) && high.second.starts_with(box)) continue;
      CAPTURE(low.first, high.second);
      here.write("low", low.first);
      here.write("high", high.second);
      const std::string both = "low --against high --clearance ";
      CHECK(here.run(both + "0.7 --gaps").rows() == lines{"0,0,0.7,0.1,0.15,0.3"});
      CHECK(here.run(both + "0.7 --no-touching --count").out == "0\n");
      CHECK(here.run(both + "0.699999999999999999 --count").out == "0\n");
      CHECK(here.run(both + "0.7 --count --save saved").out == "1\n");
      CHECK(here.run("saved --count --window 0,0,0,1,1,1").out == "1\n");
      CHECK(here.run("saved --count --window 2,2,2,3,3,3").out == "0\n");
    }
    const std::string probe =
        "low --count --hits \"LINESTRING Z (0.2 0.3 0.6,1 1 1)\" --clearance ";
    CHECK(here.run(probe + "0.7").out == "1\n");
    CHECK(here.run(probe + "0.69").out == "0\n");
  }
  here.write("high", kinds[3].second);
  CHECK_THAT(here.run("low --against high --clearance 1").error,
             contains_text("is a distance here"));
}

TEST_CASE("triangles take clearances of their own") {
  const std::string floors =
      "x1,y1,z1,x2,y2,z2,x3,y3,z3,gap\n0,0,0,1,0,0,0,1,0,\n0,0,2,1,0,2,0,1,2,\n0,0,5,1,0,5,0,1,5,"
      "3\n";
  CHECK(pairs_of(floors, "--clearance-column gap") == lines{"1,2"});
}

TEST_CASE("triangles that an earlier release saved are indexed again") {
  const workspace here;
  here.write("mesh", triangle + "0,0,0,4,0,0,0,4,0\n1,1,-1,1,1,1,2,1,1\n");
  REQUIRE(here.run("mesh --save saved").code == exit_code::success);
  // Version 1 had no flag after its number.
  std::string bytes = here.contents("saved");
  const auto [start, size] = saved_files::section_of(bytes, "+find_pairs");
  bytes.replace(start, size, "\1" + bytes.substr(start + 2, size - 2) + '\0');
  here.write("old", saved_files::resealed(bytes));
  for (const std::string options : {"", "--window 0,0,0,2,2,2"}) {
    const outcome result = here.run("old " + options);
    CHECK(result.rows() == lines{"0,1"});
    CHECK_THAT(result.error, contains_text("--save renews it"));
  }
  CHECK(here.run("old --save new").error.empty());
  CHECK(here.run("new").error.empty());
}

}  // namespace space_test
