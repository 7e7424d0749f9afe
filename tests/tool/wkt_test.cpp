#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "find_pairs/read/text.hpp"
#include "fixtures/catch.hpp"
#include "tool/reading.hpp"
#include "tool/wkb_writer.hpp"

namespace wkt_test {

TEST_CASE("WKT is read with quotes or without, alone or among columns") {
  const std::string triangle = "POLYGON ((0 0, 4.5 0, 0 -3, 0 0))";
  for (const std::string& bytes :
       {"wkt\n" + triangle, triangle + "\r\n", "\"" + triangle + "\"", "WKT,id\n" + triangle + ",a",
        "id,wkt,area\n(a,\"" + triangle + "\",7", "id;geometry\na;" + triangle,
        "Geometry of the site\n\nid\twkt\na\t" + triangle,
        std::string("wkt\n\"polygon((0 0,4.5 0,\n0 -3e0,0 0))\"")}) {
    INFO(bytes);
    const find_pairs::scene objects = read(bytes);
    CHECK(objects.kind == find_pairs::object_kind::geometries);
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
  CHECK(objects.chains_of(0).empty());
  CHECK(objects.chains_of(2).empty());
  const auto rings = objects.chains_of(1);
  REQUIRE(rings.size() == 3);
  using enum find_pairs::chain_role;
  CHECK(std::vector{rings[0].role, rings[1].role, rings[2].role} ==
        std::vector{shell, hole, further_shell});
  CHECK(find_pairs::as<std::int64_t>(objects.numbers_of(rings[2])[0]) == 9007199254740993);
}

TEST_CASE("bad WKT is refused with its line") {
  const auto check = [](const std::string& text, const std::string& cause) {
    CHECK_THAT(refusal("wkt\n" + text), contains_text("line 2: " + cause));
  };
  check("BLOB (0 0, 1 1)", "expected a type such as POINT, LINESTRING or POLYGON in the WKT");
  check("CIRCULARSTRING (0 0, 1 1, 2 0)", "the geometry is a CIRCULARSTRING, and curves are not");
  check("SRID=99999999999;POINT (0 0)", "'SRID=99999999999;' names no reference system");
  check("POLYGON ((0 0, 1, 0 1, 0 0))", "expected a coordinate in the WKT, but found ','");
  check("POLYGON ((0 0, 1 0, 0 1, 0 0)", "expected ',' or ')' in the WKT, but found its end");
  check("POLYGON (0 0, 1 0, 0 1, 0 0)", "expected '(' or EMPTY in the WKT, but found '0'");
  check("POLYGON ((0 0, 1 0, 0 1, 0 0)) x", "expected nothing after the last ')'");
  check("POLYGON ((0 0, 1 0 0 1, 0 0))", "a vertex has 4 numbers, but the one before has 2");
  check("POLYGON (EMPTY, (0 0, 1 0, 0 1, 0 0))", "a polygon has a hole, but no shell");
  check("POINT (1 2 3 4 5)", "expected ')'");
  check("POLYGON ((0 0, nan 0, 0 1, 0 0))", "'nan' is not a number");
  check("POLYGON ((0 0, 1,5 0, 0 1, 0 0))", "expected a coordinate");
}

TEST_CASE("a database's forms of a polygon are the plain one") {
  const std::vector<double> ring{0, 0, 4.5, 0, 0, -3, 0, 0};
  std::vector<std::string> cells{
      "SRID=4326;POLYGON((0 0,4.5 0,0 -3,0 0))",
      "POLYGON Z ((0 0 1,4.5 0 1,0 -3 NaN,0 0 1))",
      "polygonm((0 0 7,4.5 0 7,0 -3 7,0 0 7))",
      "POLYGON ZM ((0 0 1 2,4.5 0 1 2,0 -3 1 2,0 0 1 2))",
      "POLYGON ((0 0 1,4.5 0 1,0 -3 1,0 0 1))",
      "POLYGON ((0 0,4.5 0,0 -3,0 0),EMPTY,())",
      "TIN (((0 0,4.5 0,0 -3,0 0)))",
      "GEOMETRYCOLLECTION (POINT EMPTY,TRIANGLE ((0 0,4.5 0,0 -3,0 0)))"};
  for (const bool big_endian : {false, true}) {
    for (const std::uint32_t type :
         {3U, 1003U, 2003U, 3003U, 0x20000003U, 0xa0000003U, 0xe0000003U}) {
      cells.push_back(wkb_writer(big_endian).begin(type).count(2).line(ring).count(0).hex);
    }
  }
  cells.push_back("\\x" + find_pairs::lower_case(cells.back()));
  for (const std::string& cell : cells) {
    for (const std::string& bytes : {cell, "wkt\n" + cell, "n;the_geom\n1;" + cell,
                                     "ST_AsText(shape),n\n" + cell + ",1", "7\t" + cell + "\t"}) {
      INFO(bytes);
      const find_pairs::scene objects = read(bytes);
      CHECK(objects.size() == 1);
      CHECK(objects.chains.size() == 1);
      CHECK(values_of(objects) == ring);
    }
  }
  CHECK(read(cells[0]).system.is_geographic);
  CHECK(read(cells[0]).notes.empty());
  CHECK(read(cells[1] + "\n" + cells[2]).notes.size() == 1);
  CHECK_THAT(read(cells.back()).notes.at(0),
             contains_text("line 1: Z and M ordinates are dropped"));
}

TEST_CASE("WKB and WKT agree on points, lines and collections") {
  wkb_writer all(false);
  all.begin(7).count(4).begin(1).vertices({0.1, 2});
  all.begin(1).vertices({std::nan(""), std::nan("")});
  all.begin(4).count(2).begin(1).vertices({3, 4}).begin(1).vertices({5, 6});
  all.begin(7).count(1).begin(5).count(1).begin(2).line({7, 8, 9, 1e22});
  const find_pairs::scene binary = read(all.hex);
  const find_pairs::scene text = read(
      "GEOMETRYCOLLECTION (POINT (0.1 2), POINT (nan nan), MULTIPOINT (3 4, (5 6)),"
      "GEOMETRYCOLLECTION (MULTILINESTRING ((7 8, 9 1e22))))");
  CHECK(values_of(binary) == std::vector<double>{0.1, 2, 3, 4, 5, 6, 7, 8, 9, 1e22});
  CHECK(binary.numbers == text.numbers);
  CHECK(binary.decimals == text.decimals);
  CHECK(binary.chains.size() == 4);
  CHECK(text.chains.size() == 4);
  for (std::size_t size = 18; size < all.hex.size(); ++size) {
    CHECK_THAT(refusal("wkt\n" + all.hex.substr(0, size)), contains_text("line 2: the WKB "));
  }
}

TEST_CASE("bad WKB, and nesting past the limit") {
  const auto check = [](const std::string& cell, const std::string& cause) {
    CHECK_THAT(refusal("wkt\n" + cell), contains_text("line 2: " + cause));
  };
  check(wkb_writer(false).begin(2).count(0xffffffff).hex, "the WKB is cut short");
  check(wkb_writer(false).begin(2).count(0).hex + "00", "the WKB goes on");
  check(wkb_writer(false).begin(8).count(0).hex, "the geometry is a curved type");
  check(wkb_writer(false).begin(6).count(1).begin(6).count(0).hex, "a multi-geometry");
  check(wkb_writer(true).begin(2).line({0, HUGE_VAL}).hex, "a coordinate is not finite");
  for (const std::size_t depth : {32U, 33U, 100'000U}) {
    wkb_writer binary(false);
    std::string text;
    for (std::size_t level = 0; level < depth; ++level) {
      binary.begin(7).count(1);
      text += "GEOMETRYCOLLECTION(";
    }
    text += "POINT(1 2)" + std::string(depth, ')');
    for (const std::string& cell : {text, binary.begin(1).vertices({1, 2}).hex}) {
      CHECK_THAT(refusal(cell), contains_text(depth == 32 ? "accepted 1" : "nested more than 32"));
    }
  }
  CHECK_THAT(refusal("SRID=4326;POINT(0 0)\nPOINT(0 0)\nSRID=3857;POINT(0 0)"),
             contains_text("line 3: the geometry is in EPSG:3857, but those before it are in"));
}

TEST_CASE("the one column of geometries is found under any name, and no row is lost above it") {
  const auto lines_of = [](const std::string& bytes, const find_pairs::read_settings& told = {}) {
    std::vector<std::size_t> lines;
    for (const auto& object : read(bytes, told).objects) lines.push_back(object.line);
    return lines;
  };
  using lines = std::vector<std::size_t>;
  CHECK(lines_of("Parcels,\nn,shape\n1,NULL\n2,\n3,POINT(0 0)\n") == lines{3, 4, 5});
  CHECK(lines_of("1\t\\N\n2\tPOINT(0 0)\n") == lines{1, 2});
  CHECK(lines_of("NULL\nPOINT(0 0)\n") == lines{1, 2});
  CHECK(lines_of("kind,x,y,shape\ngeometry,0,0,POINT(0 0)\n") == lines{2});
  CHECK(lines_of("geom,wkt\npoint,POINT(0 0)\n") == lines{2});
  CHECK(lines_of("n,the_geom\n1,NULL\n") == lines{2});
  CHECK_THAT(refusal("shape\nunknown\nPOINT(0 0)\n"), contains_text("line 2: expected a type"));
  CHECK_THAT(refusal("POINT(0 0\nPOINT(0 0)\n"), contains_text("line 1: expected"));

  const std::string two = "outline,centre\nPOINT(1 1),\nPOINT(2 2),POINT(3 3)\n";
  CHECK_THAT(refusal(two), contains_text("line 3: the columns 'outline' and 'centre' both hold"));
  CHECK(values_of(read(two, {.geometry_heading = "Centre"})) == std::vector<double>{3, 3});
  CHECK_THAT(refusal(two, {.geometry_heading = "middle"}), contains_text("no header has it"));
}

}  // namespace wkt_test
