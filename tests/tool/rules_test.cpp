#include <string>

#include "fixtures/catch.hpp"
#include "scenes/real_data.hpp"
#include "tool/workspace.hpp"

// --group, --layer, --layer-mask and --gaps.

namespace rules_test {

using find_pairs::exit_code;

namespace {

const char* const board =
    "xmin,ymin,xmax,ymax,Net,layer,mask\n"
    "0,0,2,2,GND,top,1\n"
    "1,1,3,3,GND,top + bottom,0x3\n"
    "1,0,2,3,VCC,bottom,0b10\n"
    "0,1,3,2,,top,1.0\n"
    "1,1,2,2,,,\n";

}  // namespace

TEST_CASE("groups and layers rule out pairs, and only when they are asked for") {
  const workspace here;
  here.write("board.csv", board);
  CHECK(here.run("board.csv --count").out == "10\n");
  CHECK(here.run("board.csv --group Net --count").out == "9\n");
  CHECK(here.run("board.csv --layer layer --count").out == "8\n");
  const lines wanted{"0,3", "0,4", "1,2", "1,3", "1,4", "2,4", "3,4"};
  CHECK(here.run("board.csv --group net --layer layer").rows() == wanted);
  CHECK(here.run("--group Net --layer-mask mask board.csv").rows() == wanted);
}

TEST_CASE("a name means the same in both files, whatever their order and code page") {
  const workspace here;
  here.write("a.csv",
             "x,y,r,net,layer\n0,0,1,S\xc3\xbc"
             "d,top\n0,0,1,Nord,bottom\n");
  here.write("b.csv",
             "layer,net,x,y,r\nbottom,S\xfc"
             "d,0,0,1\ntop,S\xfc"
             "d,0,0,1\n");
  const outcome result = here.run("a.csv --against b.csv --group net --layer layer");
  CHECK(result.rows() == lines{"1,0"});
  CHECK_THAT(result.error, contains_text("Windows-1252"));
}

TEST_CASE("a missing column and a bad mask are named") {
  const workspace here;
  const auto fails_with = [&](const std::string& arguments, const std::string& message) {
    const outcome result = here.run(arguments);
    CHECK(result.code == exit_code::bad_input);
    CHECK(result.out.empty());
    CHECK_THAT(result.error, contains_text(message));
  };
  here.write("board.csv", board);
  here.write("bare.csv", "0,0,1,1\n");
  here.write("twice.csv", "x,y,r,net,net\n0,0,1,a,b\n");
  fails_with("board.csv --group signal", "board.csv, line 1: --group names the column 'signal'");
  fails_with("board.csv --layer-mask bits", "'Net', 'layer', 'mask'");
  fails_with("board.csv --against bare.csv --layer layer", "bare.csv, line 1: --layer names");
  fails_with("twice.csv --group net", "more than one");
  fails_with("board.csv --layer-mask layer", "line 2: layer 'top' is not a mask");
  for (const std::string mask :
       {"-1", "0.5", "18446744073709551616", "0x", "0x10000000000000000", "0b2"}) {
    here.write("mask.csv", "x,y,r,m\n0,0,1," + mask + "\n");
    fails_with("mask.csv --layer-mask m", "'" + mask + "' is not a mask");
  }
  here.write("plus.csv", "x,y,r,layer\n0,0,1,top+\n");
  fails_with("plus.csv --layer layer", "lack a name");

  CHECK(here.run("board.csv --layer layer --layer-mask mask").code == exit_code::bad_usage);
  CHECK(here.run("board.csv --gaps --count").code == exit_code::bad_usage);
}

TEST_CASE("gaps are in the file's unit, for every kind of object") {
  const workspace here;
  const auto gaps = [&](const std::string& text, const std::string& options = "") {
    here.write("in.csv", text);
    return here.run("in.csv --gaps " + options).out;
  };
  const std::string header = "first,second,distance,x,y\n";
  CHECK(gaps("id,xmin,ymin,xmax,ymax\na,0,0,0.3,1\nb,0.5,0,0.8,1\n", "--clearance 0.2") ==
        "first,second,first_id,second_id,distance,x,y\n0,1,\"a\",\"b\",0.2,0.4,0.5\n");
  CHECK(gaps("x1,y1,x2,y2\n-4,-1,0,-1\n-2,-5,-2,5\n") == header + "0,1,0,-2,-1\n");
  CHECK(gaps("x,y,r\n0,0,100\n1000,0,300\n", "--clearance 600") == header + "0,1,600,400,0\n");
  CHECK(gaps("x,y,r\n0,0,0\n0,3e-400,0\n", "--clearance 1e-399") ==
        header + "0,1,3e-400,0,1.5e-400\n");
  CHECK(gaps("wkt\n\"POLYGON ((0 0,2 0,2 1.5,0 0))\"\n\"POLYGON ((2 1.5,4 2,4 4,2 1.5))\"\n") ==
        header + "0,1,0,2,1.5\n");
  CHECK(gaps("xmin,ymin,zmin,xmax,ymax,zmax\n0,0,0,0,0,0\n0.02,0.03,0.06,1,1,1\n",
             "--clearance 1") == "first,second,distance,x,y,z\n0,1,0.07,0.01,0.015,0.03\n");
  // A clearance that no double holds grows the objects, and the gap is still theirs as written.
  CHECK(gaps("x,y,r\n0,0,1\n12,0,1\n", "--clearance 9007199254740993") == header + "0,1,10,6,0\n");
}

TEST_CASE("the chip's nets never meet on one layer", "[data]") {
  const auto folder = real_data::folder();
  if (!folder) return;
  const workspace here;
  std::filesystem::copy_file(*folder / "chip_nets_segments.csv.gz", "nets.csv.gz");
  for (const real_data::answer& row : real_data::answers(*folder, "chip_nets_segments.csv.gz")) {
    if (row.window[0] >= 0) continue;
    const std::string tags = row.tags ? " --group group --layer-mask layers" : "";
    CHECK(here.run("nets.csv.gz --count" + tags).out == std::to_string(row.pairs) + "\n");
  }
}

TEST_CASE("gaps are the same from copies, from an index and from a saved one") {
  // The empty row makes the positions in an index differ from those in the file.
  const std::string others =
      "\"\"\n\"GEOMETRYCOLLECTION(POLYGON((0 9,1 9,0 10,0 9)),LINESTRING(4 3,4 9))\"\nPOINT(9 "
      "-2)\n";
  std::string long_line = "0 0";
  for (int x = 1; x < 300; ++x) long_line += "," + std::to_string(x) + " 0";
  const workspace here;
  for (const std::string& line : {std::string("0 0,299 0"), long_line}) {
    const std::string row = "\"LINESTRING(" + line + ")\"\n";
    here.write("line", "wkt\n" + row);
    here.write("others", "wkt\n" + others);
    here.write("plain", "wkt\nPOINT(4 3)\nPOINT(9 -2)\n");
    here.write("all", ("wkt\n" + others).append(row));
    const auto check = [&](const std::string& files, const lines& expected) {
      for (const char* more : {"", " --explain", " --save saved"})
        CHECK(here.run(files + " --gaps --clearance 3.5" + more).rows() == expected);
      CHECK(here.run("saved --gaps").rows() == expected);
    };
    check("all", {"1,3,3,4,1.5", "2,3,2,9,-1"});
    check("line --against others", {"0,1,3,4,1.5", "0,2,2,9,-1"});
    check("plain --against line --no-touching", {"0,0,3,4,1.5", "1,0,2,9,-1"});
  }
}

}  // namespace rules_test
