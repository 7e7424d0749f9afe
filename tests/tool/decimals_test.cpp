// Decimal text means what it says.

#include <string>

#include "fixtures/catch.hpp"
#include "tool/workspace.hpp"

namespace decimals_test {

namespace {

const std::string rectangles = "xmin,ymin,xmax,ymax\n";

/// The count, and then any message.
std::string count_of(const std::string& table, const std::string& arguments = "") {
  const workspace here;
  here.write("in", table);
  const outcome counted = here.run("in --count " + arguments);
  return counted.out + counted.error;
}

/// Two objects that touch exactly.
void check_touch(const std::string& table, const std::string& arguments = "") {
  INFO(table << arguments);
  CHECK(count_of(table, arguments) == "1\n");
  CHECK(count_of(table, arguments + " --no-touching") == "0\n");
}

std::string tenths(int count) {
  return std::to_string(count / 10) + "." + std::to_string(count % 10);
}

}  // namespace

TEST_CASE("a rule of 0.2 is met by gaps of 0.2") {
  std::string table = rectangles;
  for (int i = 0; i <= 1000; ++i) table += tenths(5 * i) + ",0," + tenths(5 * i + 3) + ",1\n";
  CHECK(count_of(table, "--clearance 0.2 --no-touching") == "0\n");
  CHECK(count_of(table, "--clearance 0.2") == "1000\n");
}

TEST_CASE("decimals touch exactly, in every kind and at any scale") {
  check_touch("x,y,w,h\n0.1,0,0.2,1\n0.3,0,1,1\n");
  check_touch("x,y,r\n0,0,0.1\n0.3,0,0.2\n");
  check_touch("x,y,r\n0,0,1e-401\n3e-401,0,2e-401\n");
  check_touch("x,y,r\n0,0,1e40\n3e40,4e40,4e40\n");
  check_touch("x,y,r\n0,0,0.1000000000000000000000000\n0.3,0,0.2\n");
  check_touch("x;y;r\n0;0;0,1\n0,3;0;0,2\n");
  check_touch("x1,y1,x2,y2\n0.1,0,0.1,1\n0.4,0,0.4,1\n", "--clearance 3e-1");
  check_touch("POLYGON ((0 0,0.3 0,0 0.3,0 0))\nPOLYGON ((0.1 0.2,1 1,0.1 1,0.1 0.2))\n");
}

TEST_CASE("both files, the window and the clearance share one unit") {
  const workspace here;
  here.write("whole", rectangles + "0,0,1,1\n");
  here.write("fine", rectangles + "1.001,0,2,1\n");
  CHECK(here.run("whole --against fine --count --clearance 0.001 --no-touching").out == "0\n");
  CHECK(here.run("fine --against whole --count --clearance 0.001 --window 1.0005,0,9,9").out ==
        "1\n");
  CHECK(here.run("fine --against whole --count --clearance 0.001 --window 1.00051,0,9,9").out ==
        "0\n");
}

TEST_CASE("a window may have both infinite bounds and bounds that no double holds") {
  const std::string table = rectangles + "0,0,0.3,1\n0.3,0,1,1\n";
  CHECK(count_of(table, "--window -inf,-inf,0.29999999999999999,inf") == "0\n");
  CHECK(count_of(table, "--window 0.29999999999999999,-inf,inf,inf") == "1\n");
  CHECK(count_of(table, "--window 0.30000000000000001,-inf,inf,inf") == "0\n");
  CHECK_THAT(count_of(table, "--window 0.30000000000000001,0,0.3,1"), contains_text("inverted"));

  const std::string top = "1844674407370955161.5";
  const std::string corner = top + ",0," + top + "," + top + "\n";
  CHECK(count_of(rectangles + corner + corner, "--window 0," + top + ",inf,inf") == "1\n");
  CHECK(count_of(rectangles + corner + corner, "--window inf," + top + ",inf,inf") == "0\n");
}

TEST_CASE("a clearance that no double holds, up to the ends of the range") {
  const std::string ends = rectangles + "-9.223372036854775808,0,-0.000000000000000001,0\n" +
                           "9.223372036854775806,0,9.223372036854775807,0\n";
  check_touch(ends, "--clearance 9.223372036854775807");
  CHECK(count_of(ends, "--clearance 9.223372036854775806") == "0\n");
  check_touch("x,y,r\n0,0,0\n18446744073709551615,0,0\n", "--clearance 18446744073709551615");

  const std::string wide = "--clearance 0.9007199254740993";
  CHECK_THAT(count_of(rectangles + "0,0,1,1\n0.2,0,0.1,1\n", wide),
             contains_text("line 3: the object is an inverted box"));
  CHECK_THAT(count_of("x,y,r\n0,0,-0.1\n", wide), contains_text("negative radius"));
  CHECK_THAT(count_of("x1,y1,x2,y2\n0,0,0.1,0.1\n", wide), contains_text("slanted"));
  const std::string overgrown = count_of("x,y,r\n-1,0,922.3\n0,0,1\n", wide);
  CHECK(overgrown.starts_with("1\n"));
  CHECK_THAT(overgrown,
             contains_text("a radius is too large with half the clearance (in, line 2)"));
}

TEST_CASE("numbers with no common unit are doubles, with a note") {
  const std::string touching = "x,y,r\n0,0,0.1\n0.3,0,0.2\n";
  const auto check = [](const std::string& result, const std::string& cause) {
    CHECK(result.starts_with("1\nfind_pairs: decimals are rounded to the nearest doubles"));
    CHECK_THAT(result, contains_text(cause));
  };
  check(count_of(touching + "-1e30,0,1\n", "--no-touching"),
        "the largest number (in, line 4) is too far from the finest digit (in, line 2)");
  check(count_of(touching + "9,9,1e-999\n"), "the finest digit (in, line 4)");
  check(count_of(touching + "9,9,0.123456789012345678901\n"), "too long (in, line 4)");
  check(count_of(touching, "--window 0,0,1e300,1"), "the largest number (--window)");
  check(count_of(touching, "--clearance 1e-30"), "the finest digit (--clearance)");
  check(count_of("x,y,w,h\n0,0,1,1\n1,1e-30,1,1\n"), "too long (in, line 3)");
  CHECK(count_of("x,y,r\n18446744073709551615,0,1\n", "--window -1,0,1,1") == "0\n");
}

TEST_CASE("the unit does not show in a picture") {
  const workspace here;
  here.write("whole", "x,y,r\n29,0,29\n65,0,29\n");
  here.write("fine", "x,y,r\n0.29,0,0.29\n0.65,0,0.29\n");
  REQUIRE(here.run("whole --count --clearance 2 --window 9,-9,80,inf --svg a").out == "1\n");
  REQUIRE(here.run("fine --count --clearance .02 --window .09,-.09,.8,inf --svg b").out == "1\n");
  CHECK(here.contents("a") == here.contents("b"));
}

}  // namespace decimals_test
