// One table, saved in the ways that people and programs save it.

#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "fixtures/catch.hpp"
#include "tool/reading.hpp"
#include "tool/resaving.hpp"

namespace saved_forms_test {

using find_pairs::object_kind;

namespace {

const std::string header = "name,xmin,ymin,xmax,ymax\n";
const std::string rows = "Café 😀,0.5,0,2.25,2\nwall,-1500,1,3000.5,3\n";
const std::string clean = header + rows;
const std::vector<double> values = {0.5, 0, 2.25, 2, -1500, 1, 3000.5, 3};

void check_same_as_clean(const std::string& bytes) {
  INFO(bytes);
  const find_pairs::scene objects = read(bytes);
  CHECK(objects.kind == object_kind::rectangles);
  CHECK(values_of(objects) == values);
  CHECK(objects.labels == std::vector<std::string>{"Café 😀", "wall"});
}

template <std::unsigned_integral Unit>
std::string bytes_of(std::basic_string_view<Unit> units, bool big_endian) {
  std::string bytes;
  for (const Unit unit : units) {
    for (std::size_t place = 0; place < sizeof(Unit); ++place) {
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof(Unit) - 1 - place : place)));
    }
  }
  return bytes;
}

}  // namespace

TEST_CASE("encodings") {
  check_same_as_clean(clean);
  check_same_as_clean("\ufeff" + clean);
  const std::u16string_view utf16 =
      u"\ufeffname\txmin\tymin\txmax\tymax\r\nCafé "
      u"😀\t0.5\t0\t2.25\t2\r\nwall\t-1500\t1\t3000.5\t3";
  const std::u32string_view utf32 =
      U"\ufeffname,xmin,ymin,xmax,ymax\nCafé 😀,0.5,0,2.25,2\nwall,-1500,1,3000.5,3\n";
  for (const bool big_endian : {false, true}) {
    for (const std::size_t start : {0U, 1U}) {  // with the mark, and without
      check_same_as_clean(bytes_of(utf16.substr(start), big_endian));
      check_same_as_clean(bytes_of(utf32.substr(start), big_endian));
    }
  }
  CHECK(refusal(bytes_of(utf16, false) + "5") ==
        "in.csv, line 3: the UTF-16 text is damaged or cut short");
  CHECK(refusal(with(bytes_of(utf16, true), "\xde", "a")) ==
        "in.csv, line 2: the UTF-16 text is damaged or cut short");
}

TEST_CASE("a label that is not UTF-8 is Windows-1252, with one note") {
  const find_pairs::scene objects = read("name,x,y,r\né,0,0,1\n\x80\xe9,0,0,1\n\x9c,0,0,1\n");
  CHECK(objects.labels == std::vector<std::string>{"é", "€é", "œ"});
  REQUIRE(objects.notes.size() == 1);
  CHECK_THAT(objects.notes[0], contains_text("in.csv, line 3: the name '€é'"));

  const std::string latin = with(clean, "é 😀", "\xe9");
  CHECK(read(with(latin, "name", "note")).notes ==
        std::vector<std::string>{"in.csv, line 1: the column 'note' is ignored"});
  CHECK_THAT(refusal("\ufeff" + latin), contains_text("line 2: the name 'Caf\ufffd' is not UTF-8"));
  CHECK_THAT(refusal(with(latin, "\xe9", "\x81")), contains_text("neither UTF-8 nor Windows-1252"));
}

TEST_CASE("a stated encoding holds for the whole text, unless that has a byte-order mark") {
  // The second byte of this letter is the separator.
  CHECK(read("name|x|y|r\n\x83||0|0|1\n", {.encoding = "CP932"}).labels.at(0) == "ポ");
  CHECK(read("x,y,r,name\n0,0,1,\xe0", {.encoding = "CP1255"}).labels.at(0) == "\u05d0");
  CHECK(read(header + std::string(5000, '\n') + rows, {.encoding = "UTF-8"}).size() == 2);
  CHECK(read("\ufeff" + clean, {.encoding = "CP1251"}).labels.at(0) == "Café 😀");
  CHECK_THAT(refusal(header + "\n\xff" + rows, {.encoding = "UTF-8"}),
             contains_text("line 3: the text is not 'UTF-8'"));
}

TEST_CASE("gzip") {
  check_same_as_clean(gzipped(clean));
  check_same_as_clean(gzipped(header) + gzipped(rows));
  check_same_as_clean(gzipped(header + std::string(300'000, '\n') + rows));
  const std::string packed = gzipped(clean);
  for (const std::size_t size : {1U, 512U, 200'000U}) {
    const std::string zeros(size, '\0');
    check_same_as_clean(packed + zeros);
    check_same_as_clean(gzipped(header).append(zeros).append(gzipped(rows)).append(zeros));
    CHECK_THAT(refusal(std::string(packed).append(zeros).append(rows)), contains_text("damaged"));
  }
  for (std::size_t size = 2; size < packed.size(); ++size) {
    CHECK(refusal(packed.substr(0, size)) == "in.csv: the gzip data is damaged or cut short");
  }
}

TEST_CASE("line ends and blank rows") {
  for (const char* end : {"\r\n", "\r", "\n\n", "\r\r\n", "\n   \n", "\n,,,,\n", ",\n"}) {
    check_same_as_clean(with(clean, "\n", end));
  }
  check_same_as_clean(header + with(rows, "\n", "\r\n"));
  check_same_as_clean(header + with(rows, "\n", ",,\n"));
  check_same_as_clean(clean.substr(0, clean.size() - 1));
}

TEST_CASE("separators, decimal marks and quotes") {
  for (const char* separator : {";", "\t", "|", ", ", " ;\t"}) {
    check_same_as_clean(with(clean, ",", separator));
    if (separator[0] != ',') check_same_as_clean(with(with(clean, ",", separator), ".", ","));
  }
  check_same_as_clean(with(with(clean, "Café 😀", "\"Café 😀\""), ",", " \t "));
  check_same_as_clean("# " + with(with(clean, "Café 😀", "\"Café 😀\""), ",", " "));
  const std::string quoted = "\"" + with(with(clean, ",", "\",\""), "\n", "\"\n\"") + "\"";
  check_same_as_clean(quoted);
  check_same_as_clean(with(quoted, ".", ","));
}

TEST_CASE("text above the header") {
  for (const char* title :
       {"Site plan\n\n", "sep=,\n", "Exported,2024-05-01\nScale,100\n", "Geometry\n",
        "WKT was not exported\n", ",Low,,High,\n", "\"Pipes of 12\" and up\n", "\"open quote\n"}) {
    check_same_as_clean(title + clean);
  }
}

TEST_CASE("headers") {
  for (const char* names :
       {"NAME,XMIN,YMIN,XMAX,YMAX\n", "Name ,X min,Y_min,Max-X,maxy\n",
        "# name,xmin,ymin,xmax,ymax\n", "name,xmin (mm),ymin [mm],xmax(mm),ymax\n"}) {
    check_same_as_clean(names + rows);
  }
  check_same_as_clean("ymax,xmax,ymin,xmin,name\n2,2.25,0,0.5,Café 😀\n3,3000.5,1,-1500,wall\n");
  check_same_as_clean(
      ",name,xmin,\"area\n(m2)\",ymin,xmax,ymax,note\n0,Café 😀,0.5,7,0,2.25,2,\"a, \"\"b\"\"\"\n"
      "1,wall,-1500,,1,3000.5,3,\n");
}

TEST_CASE("the header gives the kind") {
  CHECK(read("x1,y1,x2,y2\n").kind == object_kind::segments);
  CHECK(read("xmin,ymin,zmin,xmax,ymax,zmax\n").kind == object_kind::boxes);
  CHECK(read("X,Y,Radius\n").kind == object_kind::disks);
  CHECK(read("id,geometry\n").kind == object_kind::geometries);
  CHECK(read("x1,y1,x2,y2\n", {object_kind::rectangles}).kind == object_kind::rectangles);
  CHECK(values_of(read("xmin,xmax,ymin,ymax,zmin,zmax\n1,2,3,4,5,6\n")) ==
        std::vector<double>{1, 3, 5, 2, 4, 6});
  CHECK(values_of(read("x,y,z,r\n1,2,3,4\n", {object_kind::disks})) ==
        std::vector<double>{1, 2, 4});
}

TEST_CASE("a corner and a size are read only if no other columns make objects") {
  check_same_as_clean("name,x,y,W (mm),H\nCafé 😀,0.5,0,1.75,2\nwall,-1500,1,4500.5,2\n");
  CHECK(values_of(read("x,y,w,h\n0.1,1e-30,0.2,1\n")) == std::vector<double>{0.1, 1e-30, 0.3, 1});
  CHECK(read("x,y,r,w,h\n").kind == object_kind::disks);
  CHECK(read("x,y,width,height,wkt\n").kind == object_kind::geometries);
  CHECK(values_of(read("x,y,r,w,h\n1,2,9,3,4\n", {object_kind::rectangles})) ==
        std::vector<double>{1, 2, 4, 6});
}

TEST_CASE("without a header, the numbers give the kind") {
  for (const char* bare : {"0.5,0,2.25,2\n-1500,1,3000.5,3", "\n0,5;0;2,25;2\n-1500;1;3000,5;3\n",
                           "0,5 0 2,25 2\n-1500 1 3000,5 3\n"}) {
    const find_pairs::scene objects = read(bare);
    CHECK(objects.kind == object_kind::rectangles);
    CHECK(objects.kind_is_guessed);
    CHECK(values_of(objects) == values);
  }
  CHECK(read("0,0,5,0\n1,3,1,-2\n").kind == object_kind::segments);
  CHECK(read("0,0,5\n").kind == object_kind::disks);
  CHECK(read("0,0,0,1,1,1\n").kind == object_kind::boxes);
  const find_pairs::scene told = read("0,0,5,0\n", {object_kind::rectangles});
  CHECK(told.kind == object_kind::rectangles);
  CHECK_FALSE(told.kind_is_guessed);
}

TEST_CASE("a table of each kind, saved in any mix of ways, is read right or refused") {
  struct table {
    object_kind kind;
    std::vector<std::string> rows;
  };
  const std::vector<table> tables = {
      {object_kind::segments, {"x1~y1~x2~y2", "0^5~0~1250^5~0", "1~-1~1~1"}},
      {object_kind::slanted_segments, {"x1~y1~x2~y2", "0^5~0~1250^5~3", "1~-1~1~1"}},
      {object_kind::rectangles, {"xmin~ymin~xmax~ymax", "0^5~0~1250^5~2", "1~-1~3~3"}},
      {object_kind::rectangles, {"x~y~width~height", "0^5~0~1250^5~2", "1~-1~3~3"}},
      {object_kind::boxes, {"xmin~ymin~zmin~xmax~ymax~zmax", "0^5~0~0~1250^5~2~2", "1~-1~1~3~3~3"}},
      {object_kind::points, {"x~y", "0^5~1250^5", "1~-1"}},
      {object_kind::disks, {"x~y~r", "0^5~1250^5~2", "1~-1~3"}},
      {object_kind::capsules, {"x1~y1~x2~y2~r", "0^5~0~1250^5~3~1", "1~-1~1~1~2"}},
      {object_kind::balls, {"x~y~z~r", "0^5~1250^5~7~2", "1~-1~0~3"}},
      {object_kind::triangles,
       {"x1~y1~z1~x2~y2~z2~x3~y3~z3", "0^5~0~0~1250^5~0~0~0~4~0", "1~-1~1~1~1~1~9~9~9"}},
      {object_kind::geometries, {"wkt", "\"LINESTRING (0.5 0, 1250.5 2)\"", "\"POINT (1 -1)\""}}};
  std::mt19937 random(24);
  const auto one_of = [&](const std::vector<std::string>& choices) {
    return choices[random() % choices.size()];
  };
  for (const auto& [kind, lines] : tables) {
    const auto saved_as = [&, &own = lines](bool is_clean) {
      const auto pick = [&](const std::vector<std::string>& choices) {
        return is_clean ? choices[0] : one_of(choices);
      };
      const std::string end = pick({"\n", "\r\n", "\r", "~\r\n", " \n", "\n\n"});
      const std::string quote = own[0] == "wkt" ? "" : pick({"", "", "\""});
      const std::string spare = pick({"", "", "note~", "~"});
      const auto row = [&](const std::string& name, const std::string& cells) {
        const std::string between = (quote + "~").append(quote);
        return (spare + name)
            .append("~" + quote)
            .append(with(cells, "~", between))
            .append(quote + end);
      };
      std::string text = pick({"", "\ufeff"});
      text += pick({"", "", "Plan of 2024~~\n", "sep=~\n", "# exported\n\n"});
      text += row(pick({"name", "Name", "NAME "}), own[0]);
      if (own[0] != "wkt" && pick({"", "", "units"}) == "units") {
        std::string units = "mm";
        for (const char byte : own[0]) units += byte == '~' ? "~mm" : "";
        text += row("-", units);
      }
      text += row("Café", with(own[1], "1250^",
                               own[0] == "wkt" ? ""
                                               : pick({"1250^", "1250^", "1250^", "1'250^",
                                                       "1 250^", "1,250^", "1.250^"})));
      text += row("wall", with(own[2], "-", own[0] == "wkt" ? "-" : pick({"-", "-", "\u2212"})));
      text += pick({"", "", "~~~\r\n", "\x1a"});
      text = with(text, "^", pick({".", ".", ","}));
      return with(text, "~", pick({",", ";", "\t", "|", " ", ", "}));
    };
    const find_pairs::read_settings settings{kind == object_kind::capsules ? std::optional(kind)
                                                                           : std::nullopt};
    const std::vector<double> wanted = values_of(read(saved_as(true), settings));
    int accepted = 0;
    for (int trial = 0; trial < 400; ++trial) {
      const std::string text = saved_as(false);
      INFO(text);
      if (!refusal(text, settings).starts_with("accepted")) continue;
      ++accepted;
      const find_pairs::scene objects = read(text, settings);
      CHECK(objects.kind == kind);
      CHECK(values_of(objects) == wanted);
      CHECK(objects.labels == std::vector<std::string>{"Café", "wall"});
    }
    CHECK(accepted > 60);
  }
}

TEST_CASE("labels are text") {
  const find_pairs::scene objects =
      read("name,id,x,y,r\na,007,0,0,1\nb,\"two\r\nlines\",0,0,1\nc,12\" \x1b[31m,0,0,1\nd,,0,0,1");
  CHECK(objects.label_column == "id");
  CHECK(objects.labels == std::vector<std::string>{"007", "two\r\nlines", "12\" ␛[31m", ""});
  CHECK(objects.objects.back().line == 6);
}

}  // namespace saved_forms_test
