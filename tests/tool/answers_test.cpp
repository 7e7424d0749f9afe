#include <string>

#include <pairscope/instruction_set.hpp>

#include "fixtures/catch.hpp"
#include "scenes/real_data.hpp"
#include "tool/workspace.hpp"

namespace answers_test {

namespace {

/// Three objects: the first overlaps the second and touches the third.
void check_contacts(const std::string& table, const std::string& engine,
                    const std::string& around_the_touch) {
  const workspace here;
  here.write("in", table);
  INFO(table);
  const outcome all = here.run("in --explain");
  CHECK(all.header() == "first,second");
  CHECK(all.rows() == lines{"0,1", "0,2"});
  CHECK_THAT(all.error, contains_text("engine: " + engine + "\n"));
  CHECK(here.run("in --count").out == "2\n");
  CHECK(here.run("in --no-touching").rows() == lines{"0,1"});
  CHECK(here.run("in --window " + around_the_touch).rows() == lines{"0,2"});
}

}  // namespace

TEST_CASE("every kind of object") {
  check_contacts("x1,y1,x2,y2\n9,0,0,0\n1,-1,1,1\n9,0,9,5\n", "segment_index", "9,0,9,0");
  check_contacts("xmin,ymin,xmax,ymax\n0,0,4,4\n-1,-1,1,1\n4,4,5,5\n", "rectangle_index",
                 "2 2 inf inf");
  const std::string boxes = "xmin,ymin,zmin,xmax,ymax,zmax\n0,0,0,4,4,4\n-1,-1,-1,1,1,1\n";
  check_contacts(boxes + "0,0,4,1,1,5\n", "fat_box_index", "-inf -inf 2 inf inf 9");
  check_contacts(boxes + "0,0,4,1,1,50\n", "box_index", "0,0,4,0,0,4");
  check_contacts("x,y,r\n0,0,5\n-5,0,1\n6,8,5\n", "shape_index", "3,4,3,4");
  check_contacts(
      "wkt\nPOLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (2 2, 7 2, 7 7, 2 7, 2 2))\n"
      "MULTIPOLYGON (((20 0, 21 0, 20 1, 20 0)), ((-1 -1, -1 3, 3 -1, -1 -1)))\n"
      "POLYGON ((7 4, 5 3, 5 5, 7 4))\nPOLYGON EMPTY\n",
      "shape_index", "4,4,8,8");
}

TEST_CASE("two sets and clearance") {
  const workspace here;
  here.write("ducts", "name,xmin,ymin,xmax,ymax\na,0,0,2,2\nb,1,1,5,3\n");
  here.write("beams", "xmin,ymin,xmax,ymax\n4,0,6,9\n5,0,6,1\n");
  const outcome across = here.run("ducts --against beams");
  CHECK(across.header() == "first,second,first_name");
  CHECK(across.rows() == lines{"1,0,\"b\"", "1,1,\"b\""});
  CHECK(here.run("beams --against ducts --no-touching").out ==
        "first,second,second_name\n0,1,\"b\"\n");
  CHECK(here.run("ducts --against beams --count --clearance 2").out == "3\n");
  CHECK(here.run("ducts --against beams --count --clearance 2 --no-touching").out == "2\n");

  here.write("disks", "x,y,r\n0,0,1\n3,4,1.5\n");
  CHECK(here.run("disks --count --clearance 2.5").out == "1\n");
  CHECK(here.run("disks --count --clearance 2.4999").out == "0\n");
}

TEST_CASE("integers past 2^53 stay exact") {
  const workspace here;
  for (const std::string far : {"900719925474099", "922337203685477580", "1844674407370955161"}) {
    // As doubles, the gap between ...2 and ...3 would close.
    const auto row = [&](char from, char to, const char* low, const char* high) {
      std::ostringstream text;
      text << far << from << ',' << low << ',' << far << to << ',' << high << '\n';
      return text.str();
    };
    const char* low = far.size() < 19 ? "-1" : "0";
    here.write("in", "xmin,ymin,xmax,ymax\n" + row('0', '2', low, "1") + row('3', '4', low, "1") +
                         row('4', '5', low, "1"));
    INFO(far);
    CHECK(here.run("in").rows() == lines{"1,2"});
    CHECK(here.run("in --count --window " + row('4', '4', "0", "0")).out == "1\n");
    CHECK(here.run("in --count --window " + row('5', '5', "0", "0")).out == "0\n");
    CHECK(here.run("in --count --window -inf,0.5,inf,0.5").out == "1\n");
  }
  here.write("in", "x,y,r\n0,0,9007199254740992\n9007199254740993,0,0\n-9007199254740993,0,1\n");
  CHECK(here.run("in").rows() == lines{"0,2"});

  here.write("in", "x,y,r\n0,0,0.5\n9007199254740993,0,9007199254740992.5\n");
  CHECK(here.run("in").rows() == lines{"0,1"});
  CHECK(here.run("in --no-touching").out == "first,second\n");

  here.write("in", "x,y,r\n0,0,0.00005\n9007199254740993,0,1\n");
  const outcome mixed = here.run("in");
  CHECK(mixed.code == find_pairs::exit_code::bad_input);
  CHECK_THAT(mixed.error, contains_text("in, line 3: an integer past 2^53"));
  CHECK_THAT(mixed.error, contains_text("not a signed integer (in, line 2)"));
}

TEST_CASE("labels are quoted and are never formulas") {
  const workspace here;
  here.write("probe", "x,y,r\n0,0,1\n");
  here.write(
      "in", "ID;x;y;r\n007;0;0;1\n=1+1;0;0;1\n\" +1\";0;0;1\n-1;0;0;1\n@A1;0;0;1\na,\"b\";0;0;1\n");
  const outcome listed = here.run("in --against probe");
  CHECK(listed.header() == "first,second,first_id");
  CHECK(listed.rows() == lines{R"(0,0,"007")", R"(1,0,"'=1+1")", R"(2,0,"'+1")", R"(3,0,"'-1")",
                               R"(4,0,"'@A1")", R"(5,0,"a,""b""")"});
}

TEST_CASE("a feature with no geometry keeps its id") {
  const workspace here;
  const std::string square = "\"POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))\"";
  const auto run = [&](const std::string& start, const std::string& row, const std::string& gap) {
    here.write("in", start + row + "\n" + gap + "\n" + row + "\n");
    return here.run("in");
  };
  for (const char* gap : {"\"\"", "\" \"", "\"\"\r", " \"\" ,", ","}) {
    CHECK(run("wkt\n", square, gap).rows() == lines{"0,2"});
    CHECK(run("", square, gap).rows() == lines{"0,2"});
  }
  CHECK(run("wkt\n\"\"\n", square, "\"\"").rows() == lines{"1,3"});
  CHECK(run("\"\"\n", square, "\"\"").rows() == lines{"1,3"});
  for (const char* gap : {"b,", "b,\"\"", ",\"\"", R"("","")", "\"\","}) {
    const outcome listed = run("id,wkt\n", "a," + square, gap);
    CHECK(listed.rows() == lines{R"(0,2,"a","a")"});
    CHECK(listed.error ==
          "find_pairs: in, line 3: this object has no geometry, and meets nothing\n");
  }

  for (const outcome& skipped : {run("wkt\n", square, ""), run("wkt,note\n", square + ",a", ","),
                                 run("x,y,r\n", "0,0,1", R"("","","")")}) {
    CHECK(skipped.rows() == lines{"0,1"});
    CHECK_THAT(skipped.error, contains_text("in, line 3: blank rows are not counted"));
  }
}

TEST_CASE("rectangles by corner and size") {
  check_contacts("x,y,w,h\n0,0,4,4\n-1,-1,2,2\n4,4,1,1\n", "rectangle_index", "4,4,4,4");
  check_contacts("Height,Width,Y,X\n4,5,0,0\n2,2,-1,-1\n1,1,4,5\n", "rectangle_index", "5,4,5,4");
}

TEST_CASE("names in a code page come out in UTF-8") {
  const workspace here;
  here.write("in", "name,x,y,r\nSt\xfctze,0,0,1\n\xd1\xf2\xe5\xed\xe0,0,0,1\n");
  const outcome assumed = here.run("in");
  CHECK(assumed.rows() == lines{R"(0,1,"Stütze","Ñòåíà")"});
  CHECK_THAT(assumed.error, contains_text("in, line 2: the name 'Stütze' is not UTF-8"));
  const outcome stated = here.run("in --encoding windows-1251");
  CHECK(stated.rows() == lines{R"(0,1,"Stьtze","Стена")"});
  CHECK(stated.error.empty());
  CHECK(here.run("in --encoding no-such-page").code == find_pairs::exit_code::bad_usage);
}

TEST_CASE("a long list is whole") {
  const workspace here;
  std::string pile = "xmin,ymin,xmax,ymax\n";
  lines expected;
  for (int second = 0; second < 300; ++second) {
    pile += "0,0,1,1\n";
    for (int first = 0; first < second; ++first) {
      expected.push_back(std::to_string(first) + "," + std::to_string(second));
    }
  }
  std::ranges::sort(expected);
  here.write("in", pile);
  CHECK((here.run("in").rows() == expected));
}

TEST_CASE("no objects, no file and no header") {
  const workspace here;
  here.write("none", "x1,y1,x2,y2\n");
  CHECK(here.run("none").out == "first,second\n");

  const outcome built_in = here.run("");
  CHECK_THAT(built_in.out, contains_text(R"(1,5,"beam B","main duct")"));
  CHECK_THAT(built_in.error, contains_text("the built-in scene"));
  CHECK(here.run("--count --window 0,0,12,12").out == "1\n");

  here.write("bare", "0,0,2,2\n1,1,3,3\n");
  CHECK_THAT(here.run("bare").error, contains_text("no header, so it is read as rectangles"));
  CHECK(here.run("bare --kind rectangles").error.empty());
}

TEST_CASE("--explain names the instruction set and counts the work") {
  const workspace here;
  here.write("in", "xmin,ymin,xmax,ymax\n0,0,2,2\n1,1,3,3\n7,7,8,8\n");
  const outcome explained = here.run("in --count --explain");
  CHECK(explained.out == "1\n");
  const std::string set(name_of(pairscope::active_instruction_set()));
  CHECK_THAT(explained.error, contains_text("\ninstruction set: " + set + "\nobjects: 3\n"));
  CHECK_THAT(explained.error, contains_text("\npairs: 1\n"));
}

TEST_CASE("one real file of each kind gives the reference answer", "[data]") {
  const auto folder = real_data::folder();
  if (!folder) return;
  const workspace here;
  for (const char* name :
       {"chip_layers_rects.csv.gz", "chip_wires_segments.csv.gz", "clinic_element_boxes.csv.gz",
        "ribosome_atom_cubes.csv.gz", "moon_craters_disks.csv.gz", "tokyo_buildings.wkt.gz"}) {
    const real_data::answer last = real_data::answers(*folder, name).back();
    std::ostringstream arguments;
    arguments.precision(17);
    arguments << name << (last.touching ? "" : " --no-touching") << " --window";
    for (const double value : last.window) arguments << ' ' << value;
    std::filesystem::create_symlink(*folder / name, name);

    const lines rows = here.run(arguments.str()).rows();
    const std::uint64_t objects = real_data::lines(name).size();
    std::uint64_t checksum = 0;
    for (const std::string& row : rows) {
      checksum += std::stoull(row) * objects + std::stoull(row.substr(row.find(',') + 1));
    }
    INFO(arguments.str());
    CHECK(rows.size() == last.pairs);
    CHECK(checksum == last.checksum);
  }
}

}  // namespace answers_test
