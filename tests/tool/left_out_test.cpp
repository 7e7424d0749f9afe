// Whatever a table holds is used, or a note says that it is not.

#include <string>

#include "tool/workspace.hpp"

namespace left_out_test {

TEST_CASE("a dimension is dropped only by --kind, and with a note") {
  const std::string pipes = "x1,y1,z1,x2,y2,z2,r\n0,0,0,10,0,0,1\n5,-5,9,5,5,9,1\n";
  check_noted(pipes, "--kind capsules", {"0,1"},
              "the columns 'z1', 'z2' are ignored, so the objects are flattened");
  CHECK(pairs_of(pipes).empty());
  check_refused("x1,y1,z1,x2,y2,r\n", "",
                "capsules are 2D, but the header has z1; pass --kind capsules");
  const std::string points = "x,y,z\n0,0,0\n0,0,5\n";
  check_noted(points, "--kind points --clearance 1", {"0,1"}, "the column 'z' is ignored");
  CHECK(pairs_of(points, "--clearance 1").empty());
  check_refused("lon,lat,z\n0,0,0\n", "", "points in space");
  check_noted("x,y,z,r\n0,0,0,1\n0,0,5,1\n", "--kind disks", {"0,1"}, "pass --kind balls");
  check_noted("xmin,ymin,zmin,xmax,ymax,zmax\n0,0,0,1,1,1\n0,0,5,1,1,6\n", "--kind rectangles",
              {"0,1"}, "'zmin', 'zmax' are ignored");
}

TEST_CASE("every column that is not used is named") {
  check_noted("x,y,w,h,Winkel\n0,0,9,1,90\n5,0,1,1,0\n", "", {"0,1"},
              "the column 'Winkel' is ignored");
  check_noted(",x,y,r\n0,0,0,1\n", "", {}, "the column '#1' is ignored");
  check_noted("wkt,radius\nPOINT (0 0),5\nPOINT (1 0),5\n", "", {},
              "the column 'radius' is ignored");
  check_noted("a,POINT (0 0),5\n", "", {}, "the columns '#1', '#3' are ignored");
  CHECK(run_on("id,x,y,r,net,side\n7,0,0,1,a,b\n", "--group net --layer side").error.empty());
}

TEST_CASE("a width or a diameter is half a radius's worth, exactly, once --kind asks for it") {
  const std::string tracks = "x1,y1,x2,y2,width\n0,0,10,0,0.4\n0,0.3,10,0.3,0.4\n";
  check_noted(
      tracks, "", {},
      "the column 'width' is ignored, and the objects are read as segments; pass --kind capsules");
  CHECK(pairs_of(tracks, "--kind capsules") == lines{"0,1"});
  const std::string holes = "x,y,diameter\n0,0,1\n2,0,3\n5,0,2\n";
  check_noted(holes, "", {}, "pass --kind disks");
  CHECK(pairs_of(holes, "--kind disks") == lines{"0,1"});
  CHECK(pairs_of(holes, "--kind disks --no-touching").empty());
  const std::string wide = "x,y,z,diameter\n0,0,0,18014398509481986\n9007199254740993,0,0,0\n";
  CHECK(pairs_of(wide, "--kind balls") == lines{"0,1"});
  CHECK(pairs_of(wide, "--kind balls --no-touching").empty());
}

TEST_CASE("lines that are no objects are named") {
  check_noted("Site plan\nScale,100\nx,y,r\n0,0,1\n", "", {},
              "line 1: 'Site plan' and all else above the header on line 3");
  for (const std::string units : {"mm,mm,mm", "[mm],(mm),MM", "µm,µm,"}) {
    check_noted("x,y,r\n" + units + "\n0,0,1\n1,0,1\n", "", {"0,1"},
                "line 2: this row is taken for the columns' units");
  }
  check_refused("x,y,r\nkm,km,m\n0,0,1\n", "", "different units, 'km' and 'm'");
  check_noted("x,y,r\nmm,mm,mm\n0,0,1\n1,0,1\n", "--skip-invalid", {"1,2"}, "skipped 1 row");
  check_noted("wkt\nNULL\nPOINT (0 0)\nPOLYGON EMPTY\n", "", {},
              "line 2: this object and 1 more have no geometry");
}

TEST_CASE("rows that look like comments or sums are objects, with a note") {
  check_noted("net,x,y,r\na,0,0,1\n#b,0,0,1\n", "--group net", {"0,1"},
              "line 3: the row begins like a comment");
  CHECK(run_on("id,x,y,r\n#12,0,0,1\n#13,0,0,1\n").error.empty());
  check_noted("net,x,y,r\na,0,0,1\nSubtotal,0,0,1\nb,9,9,1\n", "--group net", {"0,1"},
              "line 3: the row says 'Subtotal'");
  check_refused(std::string("x,y,r\n0,0,1\n") + std::string(40, '\0'), "", "line 3");
}

TEST_CASE("layers that look alike, or like none, are noted") {
  const std::string header = "x,y,r,on\n";
  check_noted(header + "0,0,1,top a\n0,0,1,top\u00a0a\n", "--layer on", {}, "is not the same as");
  check_noted(header + "0,0,1,\u00e9\n0,0,1,e\u0301\n", "--layer on", {},
              "an accent apart from its letter");
  check_noted(header + "0,0,1,F\n0,0,1,B\n0,0,1,F B\n", "--layer on", {}, "'F B' is one name");
  check_noted(header + "0,0,1,0\n0,0,1,1\n", "--layer-mask on", {}, "a mask of 0 is on no layer");
}

TEST_CASE("an edge across the antimeridian is an edge of the plane, with a note") {
  const std::string point = R"({"type":"Point","coordinates":[0,0,1,2,3]})";
  check_noted(R"({"type":"LineString","coordinates":[[179,0],[-179,0]]})"
              "\n" +
                  point,
              "", {"0,1"}, "over 180 degrees");
}

TEST_CASE("a lost comma is a bad row") {
  for (const std::string broken :
       {"LINESTRING (0 0 10 10)", "LINESTRING Z (0 0 10 10)", "MULTILINESTRING ((0 0 10 10))",
        "POLYGON ((0 0 9 0, 9 9 0 0))", "LINESTRING (0 0, 5 5 10 10)"}) {
    check_refused(broken + "\nPOINT (5 5)\n", "", "line 1: a vertex has 4 numbers");
  }
  for (const std::string line : {"LINESTRING (0 0 1 2, 10 10 1 2)", "LINESTRING ZM (5 5 1 2)"}) {
    check_noted(line + "\nPOINT (5 5)\n", "", {"0,1"}, "Z and M ordinates are dropped");
  }
}

TEST_CASE("an id that looks like WKB is an id") {
  CHECK(pairs_of("id,x,y\n000000000100000123,1,2\n000000000200000000,1,2\n") ==
        lines{"0,1,\"000000000100000123\",\"000000000200000000\""});
  CHECK(pairs_of("key,shape\n000000000100000123,POINT (1 2)\nb,POINT (1 2)\n") == lines{"0,1"});
}

TEST_CASE("a name that gets an apostrophe is noted once, and --raw-names leaves it out") {
  const std::string table = "id,x,y,r\n-62422,0,0,1\n=A1,0,0,1\n";
  check_noted(table, "", {R"(0,1,"'-62422","'=A1")"}, "names such as '-62422' get an apostrophe");
  CHECK(std::ranges::count(run_on(table).error, '\n') == 1);
  CHECK(pairs_of(table, "--raw-names") == lines{R"(0,1,"-62422","=A1")"});
  CHECK(run_on(table, "--raw-names").error.empty());
  CHECK(run_on(table, "--count").error.empty());
}

TEST_CASE("a mesh's neighbours are pairs, with a note") {
  const std::string mesh =
      "x1,y1,z1,x2,y2,z2,x3,y3,z3,part\n0,0,0,1,0,0,0,1,0,a\n0,0,0,1,0,0,0,0,1,a\n"
      "0,0,0,0,1,0,0,0,1,a\n1,0,0,0,1,0,0,0,1,a\n";
  check_noted(mesh, "", {"0,1", "0,2", "0,3", "1,2", "1,3", "2,3"},
              "--no-touching leaves them out");
  for (const std::string options : {"--no-touching --name part", "--group part"}) {
    CHECK(pairs_of(mesh, options).empty());
    CHECK(run_on(mesh, options).error.empty());
  }
}

TEST_CASE("a refusal gives the real cause") {
  const std::string towers = "lon,lat,radius\n0,0,1\n1,0,1\n";
  check_refused(towers, "", "longitude and latitude are in degrees, and a radius seldom is");
  CHECK(pairs_of(towers, "--kind disks") == lines{"0,1"});
  for (const std::string table :
       {"xmin,ymin,xmax,ymax\n0,0,2,2\n", "x,y,w,h\n0,0,2,2\n", "0,0,2,2\n"}) {
    check_refused(table, "--kind disks",
                  "--kind says disks, which need x,y,r, but the columns are those of rectangles");
  }
  std::string late = "key,shape\n";
  for (int row = 0; row < 12'000; ++row) late += "a,\n";
  CHECK(pairs_of(late + "b,POINT (0 0)\nc,POINT (0 0)\n") == lines{"12000,12001"});
}

}  // namespace left_out_test
