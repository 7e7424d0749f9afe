#include <algorithm>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>

#include "fixtures/catch.hpp"
#include "tool/workspace.hpp"

// --clearance-column.

namespace clearances_test {

using find_pairs::exit_code;

namespace {

/// Its numbers are in tenths.
struct spot {
  int x, y, own, layer;
};

std::string tenths(int value) {
  return std::to_string(value / 10) + "." + std::to_string(value % 10);
}

std::vector<spot> scattered(unsigned seed) {
  std::mt19937 random(seed);
  const auto below = [&](unsigned end) { return static_cast<int>(random() % end); };
  std::vector<spot> all(160);
  for (int id = 0; spot & each : all) each = {below(40), below(40), below(3) * below(9), id++ % 70};
  return all;
}

/// In the row, X and Y stand for each spot's place.
std::string table_of(const std::string& header, const std::string& row,
                     const std::vector<spot>& spots) {
  std::string text = header + ",gap,layer\n";
  for (const spot& each : spots) {
    for (const char byte : row)
      text += byte == 'X' ? tenths(each.x) : byte == 'Y' ? tenths(each.y) : std::string(1, byte);
    text += "," + (each.own == 0 ? "" : tenths(each.own)) + "," + std::to_string(each.layer) + "\n";
  }
  return text;
}

struct rule {
  bool along_axes, touching, has_layers;
};

lines brute_force(const std::vector<spot>& first, const std::vector<spot>& second, rule wanted) {
  lines pairs;
  for (std::size_t a = 0; a < first.size(); ++a) {
    for (std::size_t b = &first == &second ? a + 1 : 0; b < second.size(); ++b) {
      const int gap = std::max({2, first[a].own, second[b].own});
      const int dx = std::abs(first[a].x - second[b].x);
      const int dy = std::abs(first[a].y - second[b].y);
      const int excess = wanted.along_axes ? std::max(dx, dy) - gap : dx * dx + dy * dy - gap * gap;
      if ((wanted.touching ? excess <= 0 : excess < 0) &&
          (!wanted.has_layers || first[a].layer == second[b].layer))
        pairs.push_back(std::to_string(a) + "," + std::to_string(b));
    }
  }
  std::ranges::sort(pairs);
  return pairs;
}

}  // namespace

TEST_CASE("a pair takes the greatest of three clearances, in one pass, an index and a file") {
  struct form {
    const char *header, *row;
    bool along_axes;
  };
  const workspace here;
  const std::vector<spot> first = scattered(1);
  const std::vector<spot> second = scattered(2);
  for (const auto& [header, row, along_axes] :
       {form{"xmin,ymin,xmax,ymax", "X,Y,X,Y", true}, form{"x1,y1,x2,y2", "X,Y,X,Y", true},
        form{"xmin,ymin,zmin,xmax,ymax,zmax", "X,Y,0,X,Y,0", true}, form{"x,y,r", "X,Y,0", false},
        form{"x,y,z,r", "X,Y,1,0", false}, form{"wkt", "POINT (X Y)", false}}) {
    here.write("a", table_of(header, row, first));
    here.write("b", table_of(header, row, second));
    for (unsigned choice = 0; choice < 8; ++choice) {
      const rule wanted{along_axes, choice % 2 == 0, choice / 2 % 2 == 1};
      const std::string question = std::string("a --clearance 0.2 --clearance-column gap") +
                                   (wanted.touching ? "" : " --no-touching") +
                                   (wanted.has_layers ? " --layer layer" : "") +
                                   (choice < 4 ? "" : " --against b");
      CAPTURE(header, question);
      const lines expected = brute_force(first, choice < 4 ? first : second, wanted);
      REQUIRE(expected.size() > 3);
      CHECK(here.run(question).rows() == expected);
      CHECK(here.run(question + " --save saved").rows() == expected);
      CHECK(here.run("saved").rows() == expected);
      CHECK(here.run("saved --save again --count").out == std::to_string(expected.size()) + "\n");
      CHECK((here.contents("again") == here.contents("saved")));
    }
  }
}

TEST_CASE("own clearances are exact decimals, with either mark, in tables and maps") {
  const std::string flag = "--clearance-column gap";
  CHECK(pairs_of("x,y,r,gap\n0,0,1,0.3\n2.3,0,1,\n", flag) == lines{"0,1"});
  CHECK(pairs_of("x,y,r,gap\n0,0,1,0.3\n2.3,0,1,\n", flag + " --no-touching").empty());
  CHECK(pairs_of("x;y;r;gap\n0;0;1;0,99\n3;0;1;0\n6;0;1;1,0\n", flag) == lines{"1,2"});
  const auto feature = [](const std::string& x, const std::string& gap) {
    return R"({"type":"Feature","geometry":{"type":"Point","coordinates":[)" + x +
           R"(,0]},"properties":{"gap":)" + gap + "}}\n";
  };
  CHECK(pairs_of(feature("0.1", "null") + feature("0.4", "0.3") + feature("0.8", "\"0.1\""),
                 flag) == lines{"0,1"});
  check_noted("x,y,r,gap\n0,0,1,0.12345678901234567\n2.1,0,1,\n", flag, {"0,1"},
              "a clearance would be an integer that no double holds (in, line 2)");
}

TEST_CASE("a bad clearance is named") {
  const std::string flag = "--clearance-column gap";
  const std::string start = "x;y;r;gap\n0;0;1;1\n";
  check_refused(start + "0;0;1;-1\n", flag, "line 3: gap '-1' is negative");
  check_refused(start + "0;0;1;2 mm\n", flag, "line 3: gap '2 mm' is not a number");
  check_refused(start + "0;0;1;inf\n", flag, "line 3: gap 'inf'");
  check_refused(start + "0;0;1;1,250\n", flag, "may mark decimals or thousands");
  check_refused(start + "0;0;1;9007199254740993\n", flag,
                "line 3: the clearance is an integer that no double holds");
  check_refused(start, "--clearance-column class", "--clearance-column names the column 'class'");
  check_noted(start + "0;0;1;-1\n3;0;1;\n", flag + " --skip-invalid", {"0,2"}, "skipped 1 row");
}

TEST_CASE(
    "a saved index keeps its column of clearances, and a picture grows each pair by its own") {
  const workspace here;
  here.write("in", "xmin,ymin,xmax,ymax,gap,other\n0,0,10,10,8,0\n14,0,24,10,,0\n");
  REQUIRE(here.run("in --clearance-column gap --save saved").rows() == lines{"0,1"});
  CHECK(here.run("saved --clearance-column other").code == exit_code::bad_usage);
  CHECK(here.run("saved --gaps").rows().at(0).starts_with("0,1,4,12,"));
  CHECK(here.run("saved --window 13.9,-9,30,30").rows() == lines{"0,1"});
  CHECK(here.run("saved --window 14.1,-9,30,30").rows().empty());
  here.write("even", "xmin,ymin,xmax,ymax\n0,0,10,10\n14,0,24,10\n");
  here.write("both", "xmin,ymin,xmax,ymax,gap\n0,0,10,10,8\n14,0,24,10,3\n");
  const auto picture = [&](const std::string& question) {
    REQUIRE(here.run(question + " --window 9,2,15,8 --svg picture").code == exit_code::success);
    const std::string text = here.contents("picture");
    return text.substr(text.find("class='overlaps'"));
  };
  CHECK(picture("both --clearance-column gap") == picture("even --clearance 8"));
  CHECK(picture("saved") == picture("even --clearance 8"));
  CHECK(picture("saved") != picture("even --clearance 6"));
}

}  // namespace clearances_test
