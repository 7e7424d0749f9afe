#include <filesystem>
#include <string>

#include "fixtures/catch.hpp"
#include "tool/workspace.hpp"

namespace failures_test {

using find_pairs::exit_code;

namespace {

const std::string two_squares = "xmin,ymin,xmax,ymax\n0,0,2,2\n1,1,3,3\n";

void check_fails(const workspace& here, const std::string& arguments, exit_code code,
                 const std::string& message) {
  const outcome failed = here.run(arguments);
  INFO(arguments);
  CHECK(failed.code == code);
  CHECK(failed.out.empty());
  CHECK_THAT(failed.error, contains_text(message));
}

}  // namespace

TEST_CASE("a bad command line") {
  const workspace here;
  here.write("in", two_squares);
  const auto check = [&](const std::string& arguments, const std::string& message) {
    check_fails(here, arguments, exit_code::bad_usage, message);
  };
  check("in --colour", "--colour");
  check("in in", "not expected");
  check("in --window", "--window");
  check("in --window 0,0,1", "--window needs 4 numbers, or 6 in 3D, but has 3");
  check("in --window 0,0,0,1,1,1", "--window needs 4 numbers for rectangles");
  check("in --window 0,,0,1,1", "--window: '' is not a number");
  check("in --window 0,nan,1,1", "--window: 'nan' is not a number");
  check("in --window 0,3,3,0", "--window is inverted in y");
  check("in --window 0,0,1,1 --window 0,0,2,2", "--window");
  check("in --clearance -1", "--clearance must not be negative");
  check("in --clearance 0,5", "--clearance: '0,5' is not a number");
  check("in --file-layer roads", "--file-layer is for map files");
  check("in --against-layer roads", "--against");
  check("in --kind squares", "--kind");
  check("in --decimal dot", "--decimal");
  check("in --memory-limit lots", "--memory-limit");
  check("in --memory-limit -1", "--memory-limit");
  check("--against in", "--against needs a FILE");
  check("- --against -", "standard input can be read only once");
  check("in --svg ./in", "--svg would overwrite the input");
  check("in --svg -", "--svg needs the name of a file");
}

TEST_CASE("the window may come before the file, in any spelling") {
  const workspace here;
  here.write("in", two_squares);
  for (const std::string window : {" -1,-1,1,1", "=-1,-1,1,1", " -inf -.5 1 1", " -1, -1, 1, 1"}) {
    CHECK(here.run("--window" + window + " in --count").out == "1\n");
  }
}

TEST_CASE("--help and --version") {
  const workspace here;
  const outcome help = here.run("--help");
  CHECK(help.code == exit_code::success);
  CHECK_THAT(help.out, contains_text("--no-touching"));
  CHECK_THAT(here.run("--version").out, contains_text("find_pairs " EXPECTED_VERSION "\n"));
}

TEST_CASE("a bad object is named by its file and line") {
  const workspace here;
  here.write("good", two_squares);
  const auto check = [&](const std::string& table, const std::string& message) {
    here.write("in", "Title\n\n" + table);
    check_fails(here, "in --strict", exit_code::bad_input,
                "find_pairs: in, line 5: the object " + message);
  };
  check("x,y,z,r\n0,0,0,1\n0,0,0,-1\n", "has a negative radius");
  check("x,y,r\n0,0,1\n0,0,-1\n", "has a negative radius");
  check("wkt\nPOLYGON EMPTY\nPOLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))\n", "crosses itself");
  check("wkt\nNULL\nPOLYGON ((0 0, 2 2, 2 0))\n", "has a ring that does not end");
  check("xmin,ymin,xmax,ymax\n0,0,1,1\n0,1,1,0\n", "is an inverted box");
  check_fails(here, "good --against in", exit_code::bad_input, "in, line 5:");
  check_fails(here, "in --against good", exit_code::bad_input, "in, line 5:");

  here.write("balls", "x,y,z,r\n");
  check_fails(here, "good --against balls", exit_code::bad_input,
              "good holds rectangles but balls holds balls");
  here.write("degrees", "SRID=4326;POINT (0 0)");
  here.write("metres", "SRID=3857;POINT (0 0)");
  check_fails(here, "degrees --against metres", exit_code::bad_input, "reference systems differ");
}

TEST_CASE("files that cannot be read or written, and too little memory") {
  const workspace here;
  here.write("in", two_squares);
  check_fails(here, "absent", exit_code::file_error, "cannot open absent: ");
  check_fails(here, ".", exit_code::file_error, "cannot read .: ");
  check_fails(here, "in --svg absent/picture", exit_code::file_error,
              "cannot write absent/picture");
  check_fails(here, "in --memory-limit 10", exit_code::too_large, "--memory-limit");
  check_fails(here, "in --memory-limit 0.01k", exit_code::too_large, "--memory-limit");
  for (const std::string size : {"100M", "0.5gb", "99999999999T"}) {
    CHECK(here.run("in --count --memory-limit " + size).out == "1\n");
  }
}

TEST_CASE("a picture is replaced only by a whole one, through a link") {
  const workspace here;
  here.write("picture", "old");
  std::filesystem::create_symlink("picture", "link");
  here.write("in", two_squares + "3,3,0,0\n");
  check_fails(here, "in --svg link", exit_code::bad_input, "line 4");
  CHECK(here.contents("picture") == "old");
  here.write("in", two_squares);
  CHECK(here.run("in --svg link").code == exit_code::success);
  CHECK(here.contents("picture").ends_with("</svg>\n"));
}

TEST_CASE("progress is shown only on a terminal, and is erased") {
  const workspace here;
  std::string table = "x1,y1,x2,y2\n";
  for (int row = 0; row < 5000; ++row) table += "0,0,0,0\n";
  here.write("in", table);
  CHECK(here.run("in --count").error.empty());
  const outcome shown = here.run("in --count", true);
  CHECK(shown.out == "12497500\n");
  CHECK_THAT(shown.error, contains_text("reading 81%"));
  CHECK_THAT(shown.error, contains_text("counting 100%"));
  CHECK_THAT(here.run("in --count --window 0,0,1,1", true).error, contains_text("indexing 100%"));
  CHECK(shown.error.ends_with("\r\x1b[K"));

  here.write("in", table + "oops\n");
  CHECK_THAT(here.run("in", true).error, contains_text("%\r\x1b[Kfind_pairs: in, line 5002"));
}

}  // namespace failures_test
