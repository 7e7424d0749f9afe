// Every shape through the tool, alone and against other kinds, and rows that are skipped.

#include <algorithm>
#include <random>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "fixtures/catch.hpp"
#include "scenes/real_data.hpp"
#include "tool/workspace.hpp"

namespace shapes_test {

using find_pairs::exit_code;

namespace {

std::string square(double x0, double y0, double x1, double y1) {
  std::ostringstream text;
  text << "POLYGON ((" << x0 << ' ' << y0 << ',' << x1 << ' ' << y0 << ',' << x1 << ' ' << y1 << ','
       << x0 << ' ' << y1 << ',' << x0 << ' ' << y0 << "))\n";
  return text.str();
}

}  // namespace

TEST_CASE("polygons that are not valid are taken as drawn") {
  const std::string keyhole = "POLYGON ((0 0,9 0,9 9,0 9,0 4,3 4,3 6,6 6,6 3,3 3,3 4,0 4,0 0))\n" +
                              square(4, 4, 5, 5) + square(1, 3, 2, 5);
  CHECK(pairs_of(keyhole) == lines{"0,2"});
  CHECK(pairs_of(keyhole, "--no-touching --window 1.5,4,1.5,4") == lines{"0,2"});
  const std::string bow_tie = "POLYGON ((0 0,6 6,6 0,0 6,0 0))\n";
  CHECK(pairs_of(bow_tie + square(0, 2, 1, 4) + square(2.5, 0, 3.5, 1)) == lines{"0,1"});
  const std::string collapsed = "POLYGON ((0 1,5 1,0 1,0 1))\n" + square(0, 0, 2, 2);
  CHECK(pairs_of(collapsed) == lines{"0,1"});
  CHECK(pairs_of(collapsed, "--no-touching").empty());

  const std::string all = collapsed + bow_tie + "POLYGON ((0 0,1 0,0 1))\n" + square(1, 1, 3, 3);
  const std::string note = run_on(all).error;
  CHECK(std::ranges::count(note, '\n') == 1);
  CHECK_THAT(note, contains_text("3 polygons are not valid, and are taken as drawn; the first, "
                                 "object 0 on line 1"));
  CHECK(run_on(all, "--strict").code == exit_code::bad_input);
  CHECK(pairs_of(all, "--strict --skip-invalid") == lines{"1,4"});
}

TEST_CASE("each kind of shape") {
  CHECK(pairs_of("POINT (1 1)\nLINESTRING (0 0,4 4)\nPOLYGON ((3 0,5 0,5 2,3 0))") == lines{"0,1"});
  const std::string apart = square(0, 0, 1, 1) + square(4, 5, 6, 6);
  CHECK(pairs_of(apart, "--clearance 5 --gaps") == lines{"0,1,5,2.5,3"});
  CHECK(pairs_of(apart, "--clearance 5 --no-touching").empty());
  CHECK(pairs_of(apart, "--clearance 4.5").empty());
  const std::string atoms = "x,y,z,r\n0,0,0,0\n2,3,6,0\n";
  CHECK(pairs_of(atoms, "--clearance 7 --gaps") == lines{"0,1,7,1,1.5,3"});
  CHECK(pairs_of(atoms, "--clearance 6.5").empty());
  CHECK(pairs_of("0,0,0,4,0,0,0,4,0\n1,1,-1,1,1,1,9,9,9\n3,3,0,4,4,0,3,4,0\n") == lines{"0,1"});

  const std::string slanted = "x1,y1,x2,y2\n0,0,0.4,0.4\n0,0.4,0.1,0.3\n0.3,0.3,1,0\n";
  CHECK(pairs_of(slanted) == lines{"0,2"});
  CHECK_THAT(run_on(slanted).error, contains_text("line 2: this is read as a slanted segment"));
  const std::string tracks = "x1,y1,x2,y2,r\n0,0,4,0,0.1\n0,0.3,4,0.3,0.2\n";
  CHECK(pairs_of(tracks).empty());
  CHECK_THAT(run_on(tracks).error, contains_text("the column 'r' is ignored"));
  CHECK(pairs_of(tracks, "--kind capsules") == lines{"0,1"});
  CHECK(pairs_of(tracks, "--kind capsules --no-touching").empty());
  const outcome cities = run_on("lat,lon\n0,0\n4,3\n", "--clearance 5");
  CHECK(cities.rows() == lines{"0,1"});
  CHECK_THAT(cities.error, contains_text("the clearance is in degrees"));

  // The forms of space do not take over a header that already names a kind.
  CHECK(pairs_of("x,y,z,r,xmin,ymin,xmax,ymax\n0,0,0,1,0,0,1,1\n9,9,9,1,1,1,2,2\n") ==
        lines{"0,1"});
}

TEST_CASE("any two kinds of one dimension are set against each other") {
  const workspace here;
  // Each of these is nearest to the origin at (3, 4), or in space at (2, 3, 6).
  const std::vector<std::string> plane = {
      "x,y\n3,4\n",         "x,y,r\n6,8,5\n",   "x1,y1,x2,y2\n3,4,3,9\n", "x1,y1,x2,y2\n3,4,9,9\n",
      "x,y,w,h\n3,4,1,1\n", square(3, 4, 5, 5), "MULTIPOINT (9 9,3 4)"};
  const std::vector<std::string> origins = {"x,y\n0,0\n", "x,y,r\n-3,-4,5\n", "POINT (0 0)"};
  for (const std::string& one : plane) {
    for (const std::string& other : origins) {
      INFO(one << other);
      here.write("a", one);
      here.write("b", other);
      CHECK(here.run("a --against b --clearance 5 --gaps --svg p").rows() == lines{"0,0,5,1.5,2"});
      CHECK(here.run("b --against a --clearance 4.99 --count").out == "0\n");
    }
  }
  here.write("ball", "x,y,z,r\n0,0,0,7\n0,0,0,6.9\n");
  for (const std::string solid : {"2,3,6,9,9,9", "2,3,6,9,9,9,2,3,9"}) {
    here.write("solid", solid);
    CHECK(here.run("solid --against ball --gaps --svg p").rows() == lines{"0,0,0,2,3,6"});
    CHECK(here.run("ball --against solid --no-touching --count").out == "0\n");
    CHECK(here.run("ball --against solid --clearance 0.1").rows() == lines{"0,0", "1,0"});
  }
}

TEST_CASE("a clearance that no double holds is exact for shapes with a radius") {
  const std::string gap = "--clearance 9007199254740993 ";
  CHECK(pairs_of("x,y,z,r\n0,0,0,0\n0,0,9007199254740993,0\n", gap) == lines{"0,1"});
  const std::string tracks = "0,0,5,0,0\n0,9007199254740994,5,9007199254740994,1\n";
  CHECK(pairs_of(tracks, gap + "--kind capsules") == lines{"0,1"});
  CHECK(pairs_of(tracks, gap + "--kind capsules --no-touching").empty());
  CHECK(run_on("POINT (0 0)", gap).code == exit_code::bad_usage);
}

TEST_CASE("a collection meets what one of its members does, once") {
  std::mt19937 random(5);
  const auto place = [&] {
    const auto x = random() % 9;
    return std::to_string(x) + " " + std::to_string(random() % 9);
  };
  const auto member = [&](int kind) {
    const std::string start = place();
    if (kind == 0) return "POINT (" + start + ")";
    std::string path = start + "," + place();
    path += "," + place();
    return kind == 1 ? "LINESTRING (" + path + ")" : "POLYGON ((" + path + "," + start + "))";
  };
  for (int trial = 0; trial < 12; ++trial) {
    std::string members;
    std::string collections;
    std::vector<int> owners;
    for (int id = 0; id < 12; ++id) {
      std::string own = "POINT EMPTY";
      for (int kind = 0; kind < 3; ++kind) {
        if (random() % 3 == 0) continue;
        const std::string next = member(kind);
        own += "," + next;
        members += next + "\n";
        owners.push_back(id);
      }
      collections += "GEOMETRYCOLLECTION (" + own + ")\n";
    }
    for (std::string options : {"", "--no-touching", "--no-touching --clearance 1"}) {
      if (trial % 2 == 0) options += " --window 2,3,5," + std::to_string(3 + trial / 2);
      std::set<std::string> wanted;
      for (const std::string& row : pairs_of(members, options)) {
        const int a = owners[std::stoul(row)];
        const int b = owners[std::stoul(row.substr(row.find(',') + 1))];
        if (a != b) wanted.insert(std::to_string(a) + "," + std::to_string(b));
      }
      INFO(collections << options);
      CHECK(pairs_of(collections, options) == lines(wanted.begin(), wanted.end()));
      CHECK(run_on(collections, options + " --count").out == std::to_string(wanted.size()) + "\n");
    }
  }
  const std::string overlapping =
      "GEOMETRYCOLLECTION (POLYGON ((0 0,4 0,0 4,0 0)),POLYGON ((0 0,5 0,0 3,0 0)))\nPOINT (1 1)";
  CHECK(pairs_of(overlapping, "--strict") == lines{"0,1"});
}

TEST_CASE("skipped rows keep their ids, on every engine") {
  const auto check = [](const std::string& header, const std::string& good, const lines& bad,
                        const std::string& options = "") {
    std::string table = header + ",name,net\n" + good + ",a,1\n";
    for (const std::string& row : bad) table += row + ",b,2\n";
    table += good + ",c,3\n" + good + ",\"cut sho";
    INFO(table);
    CHECK(run_on(table, options).code == exit_code::bad_input);
    const outcome result = run_on(table, options + " --skip-invalid --group net --svg p");
    const std::string last = std::to_string(bad.size() + 1);
    CHECK(result.rows() == lines{"0," + last + ",\"a\",\"c\""});
    CHECK_THAT(
        result.error,
        contains_text("skipped " + last + " rows, the objects 1-" + std::to_string(bad.size()) +
                      ", " + std::to_string(bad.size() + 2) + "; the first is object 1"));
  };
  check("x1,y1,x2,y2", "0,0,0,1", {"0,0,0.5,oops", "0,0,0", "0,0,0,0,0", "\"0\"0,0,0,0"});
  check("xmin,ymin,xmax,ymax", "0,0,1,1", {"1,1,0,0", ",,,", "0,0,1,nan"});
  check("x,y,w,h", "0,0,1,1", {"0.5,0,1,-1", "0,0,1,"}, "--clearance 9007199254740993");
  check("xmin,ymin,zmin,xmax,ymax,zmax", "0,0,0,1,1,1", {"0,0,1,1,1,0", "x,0,0,0,0,0"});
  check("x,y,r", "0,0,1", {"0,0,-1", "0,inf,1"});
  check("x,y,z,r", "0,0,0,1", {"0,0,0,-1", "0,0,0"});
  check("wkt", "POINT (0 0)", {"\"LINESTRING (0 0,0.5 0,\"", "0101000000FF", "POINT (0 0"});

  CHECK(pairs_of("the_geom\nPOINT (0 0)\nNULL\n\"\"\nPOINT (0 0)\n") == lines{"0,3"});
  // Here it is not clear how many rows there are.
  CHECK(run_on("x,y,r\n\"0,0,1\n0,0,1\n\"0\",0,1\n", "--skip-invalid").code ==
        exit_code::bad_input);
}

TEST_CASE("real shapes give the reference counts", "[data]") {
  const auto folder = real_data::folder();
  if (!folder) return;
  const workspace here;
  for (const std::string name :
       {"board_tracks_capsules.csv.gz", "ribosome_balls.csv.gz", "clinic_triangles.csv.gz",
        "rivers_rails_lines.wkt.gz", "regions_lakes_polygons.wkt.gz"}) {
    std::filesystem::copy_file(*folder / name, name);
    const real_data::answer row = real_data::answers(*folder, name).back();
    std::ostringstream options;
    options.precision(15);
    options << name << " --count --clearance " << row.clearance
            << (row.touching ? "" : " --no-touching");
    if (name.starts_with("board"))
      options << " --kind capsules" << (row.tags ? " --layer-mask layers" : "");
    options << (row.tags ? " --group group" : "") << " --window";
    for (const double bound : row.window) options << ' ' << bound;
    INFO(options.str());
    CHECK(here.run(options.str()).out == std::to_string(row.pairs) + "\n");
  }
  const outcome board = here.run(
      "board_tracks_capsules.csv.gz --kind capsules --group group --layer-mask layers "
      "--clearance 149900 --no-touching --svg p");
  CHECK(board.rows() == lines{"1625,2038", "1693,1733", "1695,1732", "1695,1733"});
  CHECK_THAT(here.contents("p"), contains_text("class='mark'"));
}

}  // namespace shapes_test
