// --layer with any number of layers, and names that were probably meant otherwise.

#include <algorithm>
#include <array>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "tool/workspace.hpp"

namespace layers_test {

struct row {
  int x;
  int group;
  std::set<int> layers;  ///< None for every layer.
};

/// Objects of any kind that meet if their x are at most 2 apart.
std::string table_of(const std::vector<row>& rows, std::size_t kind) {
  const std::array headers{"xmin,ymin,xmax,ymax", "x,y,r", "wkt", "xmin,ymin,zmin,xmax,ymax,zmax"};
  std::string text = std::string(headers[kind]) + ",net,sheet\n";
  for (const auto& [x, group, layers] : rows) {
    const std::string low = std::to_string(x - 1);
    const std::string high = std::to_string(x + 1);
    const std::array<std::vector<std::string>, 4> cells{
        {{low, ",0,", high, ",1"},
         {std::to_string(x), ",0,1"},
         {"\"LINESTRING (", low, " 0,", high, " 0)\""},
         {low, ",0,0,", high, ",1,1"}}};
    for (const std::string& piece : cells[kind]) text += piece;
    text += "," + std::to_string(group) + ",";
    for (const int layer : layers)
      text += (layer == *layers.begin() ? "s" : "+s") + std::to_string(layer);
    text += "\n";
  }
  return text;
}

lines brute_force(const std::vector<row>& first, const std::vector<row>& second) {
  lines pairs;
  for (std::size_t i = 0; i < first.size(); ++i) {
    for (std::size_t j = &first == &second ? i + 1 : 0; j < second.size(); ++j) {
      const row& a = first[i];
      const row& b = second[j];
      const bool share =
          a.layers.empty() || b.layers.empty() ||
          std::ranges::any_of(a.layers, [&](int layer) { return b.layers.contains(layer); });
      if (share && a.group != b.group && std::abs(a.x - b.x) <= 2)
        pairs.push_back(std::to_string(i) + "," + std::to_string(j));
    }
  }
  std::ranges::sort(pairs);
  return pairs;
}

std::size_t work_in(const outcome& explained) {
  std::size_t work = 0;
  for (const std::string counter : {"seeds: ", "nodes visited: "}) {
    work += std::stoul(explained.error.substr(explained.error.find(counter) + counter.size()));
  }
  return work;
}

TEST_CASE("any number of layers gives the pairs of brute force, also through a saved file") {
  const workspace here;
  std::mt19937 random(64);
  const auto below = [&](unsigned limit) { return static_cast<int>(random() % limit); };
  std::size_t trial = 0;
  for (const unsigned layers : {64U, 65U, 130U, 300U, 65U, 130U, 300U, 64U}) {
    const auto some_rows = [&] {
      std::vector<row> rows(600);
      for (row& each : rows) {
        each = {below(12), below(5), {below(layers)}};
        if (below(8) == 0) each.layers.insert(*each.layers.begin() / 5 * 5);
        if (below(60) == 0) each.layers.clear();
      }
      return rows;
    };
    const std::vector<row> first = some_rows();
    const std::vector<row> second = some_rows();
    here.write("a", table_of(first, trial % 4));
    here.write("b", table_of(second, trial++ % 4));
    for (const bool has_two : {false, true}) {
      CAPTURE(layers, trial, has_two);
      const lines wanted = brute_force(first, has_two ? second : first);
      const std::string options =
          std::string("a --group net --layer sheet") + (has_two ? " --against b" : "");
      CHECK(here.run(options + " --save saved --svg picture").rows() == wanted);
      CHECK(here.run("saved").rows() == wanted);
      CHECK(here.run(options + " --count").out == std::to_string(wanted.size()) + "\n");
      const std::string window = trial % 4 == 0 ? " --window 2.5,0,0,4,1,1" : " --window 2.5,0,4,1";
      CHECK(here.run("saved --gaps" + window).rows() ==
            here.run((options + " --gaps").append(window)).rows());
      CHECK(here.run("saved" + window).rows().size() < wanted.size());
    }
  }
}

TEST_CASE("boxes in 5,000 images cost the pairs within each") {
  const auto work_for = [](int images) {
    std::vector<row> rows;
    rows.reserve(4 * static_cast<std::size_t>(images));
    for (int box = 0; box < 4 * images; ++box) rows.push_back({box % 2, box, {box % images}});
    const outcome result =
        run_on(table_of(rows, 0), "--layer sheet --count --explain --window 0,0,1,1");
    CHECK(result.out == std::to_string(6 * images) + "\n");
    return work_in(result);
  };
  CHECK(work_for(5000) <= 11 * work_for(500));
}

TEST_CASE("rows may join up to 64 layers together") {
  std::vector<row> stairs;
  for (int storey = 1; storey < 64; ++storey) stairs.push_back({0, storey, {storey - 1, storey}});
  stairs.push_back({0, 0, {99}});
  CHECK(pairs_of(table_of(stairs, 0), "--layer sheet").size() == 62);
  stairs.push_back({0, 0, {63, 64}});
  check_refused(table_of(stairs, 0), "--layer sheet --skip-invalid",
                "line 66: with 's63+s64', rows that are on several layers join more than 64");
}

std::string disks_named(const lines& cells) {
  std::string text = "x\ty\tr\tc\n";
  for (const std::string& cell : cells) text += "0\t0\t1\t" + cell + "\n";
  return text;
}

TEST_CASE("a list of layers is read as JSON, Python and GDAL write it") {
  for (const std::string list : {R"(["top", "bottom"])", "['bottom', 'top']", "(2:top,bottom)"}) {
    CHECK(pairs_of(disks_named({list, "top", "inner"}), "--layer c") == lines{"0,1"});
  }
  CHECK(pairs_of(disks_named({"[]", "top", "[top", "(2:top)"}), "--layer c") ==
        lines{"0,1", "0,2", "0,3"});
}

TEST_CASE("names are compared exactly, with a note where that may surprise") {
  check_noted(disks_named({"\"F.Cu,B.Cu\"", "F.Cu"}), "--layer c", {},
              "'F.Cu,B.Cu' is one name; if it is several, put + between");
  check_noted(disks_named({"*.Cu", "F.Cu"}), "--layer c", {}, "'*.Cu' is a name, and no pattern");
  for (const lines& twins : {lines{"F.Cu", "f.cu"},
                             {"f.cu", "F.Cu"},
                             {"Level 1", "LEVEL_1"},
                             {"1", "1.0"},
                             {"007", "7"}}) {
    const std::string note = "'" + twins[1] + "' is not the same as '" + twins[0] + "'";
    check_noted(disks_named(twins), "--layer c", {}, "the layer " + note);
    check_noted(disks_named(twins), "--group c", {"0,1"}, "the group " + note);
  }
  check_noted(disks_named({"NULL", "NULL"}), "--group c", {},
              "only an empty cell rules out no pair");
  check_noted(disks_named({"1.23457E+18", "1.23457E+18"}), "--group c", {},
              "a spreadsheet has rounded");
  check_noted(disks_named({"12:00+01:00", "12:01+01:00"}), "--layer c", {"0,1"},
              "every object is on the layer '01:00'");
  CHECK(run_on(disks_named({"F.Cu", "B.Cu+F.Cu", "In1.Cu"}), "--layer c --group c").error.empty());
}

}  // namespace layers_test
