#include <string>
#include <utility>

#include "fixtures/catch.hpp"
#include "tool/workspace.hpp"

// --hits.

namespace hits_test {

using find_pairs::exit_code;

namespace {

const std::string pads =
    "name,xmin,ymin,xmax,ymax,net,gap\na,0,0,2,2,1,\n=b,4,0,6,2,1,1.5\nc,0,4,6,6,2,\n";

std::string flag_for(const std::string& wkt) { return " --hits \"" + wkt + "\" "; }

/// The first digit of each id that is hit.
std::string hits_of(const std::string& table, const std::string& wkt,
                    const std::string& more = "") {
  std::string ids;
  for (const std::string& row : pairs_of(table, flag_for(wkt) + more)) ids += row.front();
  return ids;
}

}  // namespace

TEST_CASE("hits are listed by position and name") {
  const std::string line = flag_for("LINESTRING (1 1, 5 1)");
  CHECK(run_on(pads, line).header() == "id,name");
  CHECK(pairs_of(pads, line) == lines{"0,\"a\"", "1,\"'=b\""});
  CHECK(pairs_of(pads, line + "--raw-names --name net") == lines{"0,\"1\"", "1,\"1\""});
  CHECK(run_on(pads, line + "--count").out == "2\n");
  CHECK(run_on("x,y,r\n9,9,1\n1,1,1\n", line).out == "id,name\n1,\n");
  CHECK(run_on(pads, flag_for("POINT (3 3)")).out == "id,name\n");
  CHECK(run_on(pads, flag_for("POINT (1 3.5)") + "--clearance 1 --gaps").out ==
        "id,name,distance,x,y\n2,\"c\",0.5,1,3.75\n");
}

TEST_CASE("any geometry of the plane hits any kind of the plane") {
  for (const auto& [table, kind] : {std::pair{"xmin,ymin,xmax,ymax\n0,0,1,1\n5,5,6,6\n", ""},
                                    {"x1,y1,x2,y2\n0,1,1,1\n5,5,5,6\n", ""},
                                    {"x1,y1,x2,y2\n0,0,1,1\n5,5,6,6\n", ""},
                                    {"x,y\n1,1\n5,5\n", ""},
                                    {"x,y,r\n1,0,1\n5,6,1\n", ""},
                                    {"x1,y1,x2,y2,r\n0,0,1,0,1\n5,6,6,6,1\n", "--kind capsules"},
                                    {"wkt\nPOINT (1 1)\n\"POLYGON ((5 5,6 5,6 6,5 5))\"\n", ""}}) {
    CAPTURE(table);
    CHECK(hits_of(table, "POINT (1 1)", kind) == "0");
    CHECK(hits_of(table, "POINT M (5 5 7)", kind) == "1");
    CHECK(hits_of(table, "MULTILINESTRING ((1 1,3 3),(5 5,4 4))", kind) == "01");
    CHECK(hits_of(table, "POLYGON ((-9 -9,9 -9,9 9,-9 9,-9 -9),(3 3,8 3,8 8,3 8,3 3))", kind) ==
          "0");
    CHECK(hits_of(table, "GEOMETRYCOLLECTION (POINT (5 5),POLYGON ((1 1,3 2,2 3,1 1)))", kind) ==
          "01");
  }
}

TEST_CASE("any geometry in space hits any kind in space, once") {
  for (const char* table :
       {"x,y,z\n1,1,1\n5,5,1\n", "x1,y1,z1,x2,y2,z2,r\n0,1,0,1,1,0,1\n5,5,2,6,6,2,1\n",
        "x,y,z,r\n1,1,0,1\n5,5,2,1\n", "xmin,ymin,zmin,xmax,ymax,zmax\n0,0,0,1,1,1\n5,5,1,6,6,2\n",
        "x1,y1,z1,x2,y2,z2,x3,y3,z3\n1,1,1,0,0,0,1,0,0\n5,5,1,6,6,2,5,6,2\n"}) {
    CAPTURE(table);
    CHECK(hits_of(table, "POINT Z (1 1 1)") == "0");
    CHECK(hits_of(table, "POINT (1.1 1 1.1)").empty());
    CHECK(hits_of(table, "LINESTRING ZM (3 3 9 0,5 5 1 0,9 0 0 0)") == "1");
    CHECK(hits_of(table, "MULTIPOINT Z (1 1 1,5 5 1,1 1 1)") == "01");
    CHECK(
        hits_of(
            table,
            "POLYGON Z ((-9 -9 1,9 -9 1,9 9 1,-9 9 1,-9 -9 1),(3 3 1,8 3 1,8 8 1,3 8 1,3 3 1))") ==
        "0");
    CHECK(hits_of(table, "POLYGON Z ((9 -9 1,9 9 1,-9 9 1,-9 3 1,3 3 1,3 -9 1,9 -9 1))") == "1");
    CHECK(hits_of(table, "TIN Z (((1 1 1,3 1 4,1 3 4,1 1 1)),((5 5 1,4 4 0,4 5 0,5 5 1)))") ==
          "01");
  }
}

TEST_CASE("hits heed touching, clearances and the window, also in a saved index") {
  CHECK(hits_of(pads, "LINESTRING (1 1,4 1)", "--no-touching") == "0");
  CHECK(hits_of(pads, "POINT (2.3 2.4)", "--clearance 0.5") == "0");
  CHECK(hits_of(pads, "POINT (2.3 2.4)", "--clearance 0.49").empty());
  CHECK(hits_of(pads, "POINT (2.5 1)", "--clearance-column gap") == "1");
  CHECK(hits_of(pads, "LINESTRING (1 1,5 1)", "--window 3,0,9,9") == "1");

  const workspace here;
  here.write("pads", pads);
  const std::string probe = flag_for("LINESTRING (2.501 1,2.501 5)");
  const lines expected{"1,\"'=b\"", "2,\"c\""};
  CHECK(here.run("pads --clearance-column gap --save saved" + probe).rows() == expected);
  CHECK(here.run("saved" + probe + "--svg picture").rows() == expected);
  CHECK_THAT(here.contents("picture"), contains_text("2 hits"));
  CHECK(here.run("saved").rows().empty());
  REQUIRE(here.run("pads --group net --layer name --save saved").code == exit_code::success);
  CHECK(here.run("saved" + probe).rows() == lines{"2,\"c\""});
  REQUIRE(here.run("pads --against pads --save saved").code == exit_code::success);
  CHECK_THAT(here.run("saved" + probe).error, contains_text("was saved with --against"));
}

TEST_CASE("a geometry or a flag that --hits cannot take is a bad command line") {
  const std::string ball = "x,y,z,r\n0,0,0,1\n";
  check_misused(pads, flag_for("POINT (1"), "--hits: expected a coordinate");
  check_misused(pads, flag_for("POINT EMPTY"), "--hits: the geometry is empty");
  check_misused(pads, flag_for("POINT Z (1 1 1)"), "in holds rectangles in the plane");
  check_misused(ball, flag_for("POINT M (1 1 1)"), "every vertex needs a z");
  check_misused(ball, flag_for("POLYGON Z ((0 0 0,2 2 0,2 0 0,0 2 0,0 0 0))"), "crosses itself");
  for (const char* other : {"--against in", "--group net", "--layer net", "--layer-mask net"})
    check_misused(pads, flag_for("POINT (1 1)") + other, "excludes");
}

}  // namespace hits_test
