#include <cstdint>
#include <string>
#include <vector>

#include "fixtures/catch.hpp"
#include "tool/reading.hpp"

TEST_CASE("WKT is read with quotes or without, alone or among columns") {
  const std::string triangle = "POLYGON ((0 0, 4.5 0, 0 -3, 0 0))";
  for (const std::string& bytes :
       {"wkt\n" + triangle, triangle + "\r\n", "\"" + triangle + "\"", "WKT,id\n" + triangle + ",a",
        "id,wkt,area\n(a,\"" + triangle + "\",7", "id;geometry\na;" + triangle,
        "Geometry of the site\n\nid\twkt\na\t" + triangle,
        std::string("wkt\n\"polygon((0 0,4.5 0,\n0 -3e0,0 0))\"")}) {
    INFO(bytes);
    const find_pairs::scene objects = read(bytes);
    CHECK(objects.kind == find_pairs::object_kind::polygons);
    CHECK(objects.size() == 1);
    CHECK(values_of(objects) == std::vector<double>{0, 0, 4.5, 0, 0, -3, 0, 0});
  }
}

TEST_CASE("holes, parts, empty polygons and large integers") {
  const find_pairs::scene objects = read(
      "POLYGON EMPTY\n"
      "MULTIPOLYGON (((0 0,9 0,0 9,0 0),(1 1,1 2,2 1,1 1)),EMPTY,"
      "((9007199254740993 0,20 0,20 1,9007199254740993 0)))\n"
      "MULTIPOLYGON EMPTY\n");
  REQUIRE(objects.size() == 3);
  CHECK(objects.rings_of(0).empty());
  CHECK(objects.rings_of(2).empty());
  const auto rings = objects.rings_of(1);
  REQUIRE(rings.size() == 3);
  CHECK(std::vector{rings[0].is_hole, rings[1].is_hole, rings[2].is_hole} ==
        std::vector{false, true, false});
  CHECK(find_pairs::as<std::int64_t>(objects.numbers_of(rings[2])[0]) == 9007199254740993);
}

TEST_CASE("bad WKT is refused with its line") {
  const auto check = [](const std::string& text, const std::string& cause) {
    CHECK_THAT(refusal("wkt\n" + text), contains_text("line 2: " + cause));
  };
  check("LINESTRING (0 0, 1 1)", "expected POLYGON or MULTIPOLYGON in the WKT, but found 'LINES");
  check("POLYGON ((0 0, 1, 0 1, 0 0))", "expected a coordinate in the WKT, but found ','");
  check("POLYGON ((0 0, 1 0, 0 1, 0 0)", "expected ',' or ')' in the WKT, but found its end");
  check("POLYGON (0 0, 1 0, 0 1, 0 0)", "expected '(' in the WKT, but found '0'");
  check("POLYGON ((0 0, 1 0, 0 1, 0 0)) x", "expected nothing after the last ')'");
  check("POLYGON ((0 0, 1 0, 1 1, 0 1))", "a ring does not end at its first vertex");
  check("POLYGON ((0 0, 1 0, 0 0))", "a ring has fewer than three corners");
  check("POLYGON ((0 0 0, 1 0 0, 0 1 0, 0 0 0))", "a vertex has more than x and y");
  check("POLYGON Z ((0 0 0, 1 0 0, 0 1 0, 0 0 0))", "a vertex has more than x and y");
  check("POLYGON ((0 0, nan 0, 0 1, 0 0))", "'nan' is not a number");
  check("POLYGON ((0 0, 1,5 0, 0 1, 0 0))", "expected a coordinate");
}
