#include <zlib.h>

#include <string>
#include <vector>

#include <boost/archive/iterators/binary_from_base64.hpp>
#include <boost/archive/iterators/transform_width.hpp>

#include "fixtures/catch.hpp"
#include "tool/workspace.hpp"

// A scene 96 units wide is drawn at 10 pixels a unit, inside a border of 20, with y downwards.

namespace picture_test {

namespace {

std::string picture_of(const std::string& table, const std::string& arguments = "") {
  const workspace here;
  here.write("in", table);
  const outcome drawn = here.run("in --count --svg picture " + arguments);
  INFO(drawn.error);
  REQUIRE(drawn.code == find_pairs::exit_code::success);
  return here.contents("picture");
}

/// The last image of a picture that is 1000 pixels wide.
class last_image {
 public:
  explicit last_image(const std::string& svg) {
    namespace iterators = boost::archive::iterators;
    using byte = iterators::transform_width<iterators::binary_from_base64<const char*>, 8, 6>;
    REQUIRE(svg.rfind("base64,") != std::string::npos);
    const std::size_t begin = svg.rfind("base64,") + 7;
    const std::size_t size = (svg.find_first_of("='", begin) - begin) / 4 * 4;
    const std::string png(byte(svg.data() + begin), byte(svg.data() + begin + size));
    const std::string packed = png.substr(png.find("IDAT") + 4);
    uLongf length = rows_.size();
    REQUIRE(uncompress(rows_.data(), &length, reinterpret_cast<const Bytef*>(packed.data()),
                       packed.size()) == Z_OK);
  }

  [[nodiscard]] bool is_shaded(std::size_t x, std::size_t y) const {
    return rows_.at(y * 1001 + 1 + x) != 0;
  }

 private:
  std::vector<Bytef> rows_ = std::vector<Bytef>(std::size_t{1001} * 1000);
};

std::string repeated(const std::string& rows, int times) {
  std::string all;
  for (int copy = 0; copy < times; ++copy) all += rows;
  return all;
}

}  // namespace

TEST_CASE("objects, the window and the overlap inside it") {
  const std::string svg = picture_of(
      "name,xmin,ymin,xmax,ymax\n<b>&'\x01,0,0,60,30\nduct,40,20,96,48\n", "--window 10,0,50,48");
  CHECK_THAT(picture_of("xmin,ymin,xmax,ymax\n0,0,60,30\n40,20,96,48\n", "--window 0,25,90,inf"),
             contains_text("<path d='M420 200H620V250H420Z'><title>0 and 1</title>"));
  CHECK_THAT(svg, contains_text("<title>&#60;b&#62;&#38;&#39;␁ and duct</title>"));
  CHECK_THAT(svg, contains_text("class='window'"));
  CHECK_THAT(svg, contains_text(">1 pair</tspan> in the window"));
}

TEST_CASE("true shapes") {
  const std::string disks = picture_of("x,y,r\n30,0,30\n66,0,30\n");
  CHECK_THAT(disks, contains_text("<path d='M20 320a300 300 0 0 0 600 0a300 300 0 0 0 -600 0Z'/>"));
  CHECK_THAT(disks, contains_text("<use href='#s0' mask='url(#m0)'>"));
  CHECK_THAT(picture_of("POLYGON ((0 0, 96 0, 0 48, 0 0), (1 1, 1 9, 9 1, 1 1))"),
             contains_text("<path d='M20 500L980 500L20 20ZM30 490L30 410L110 490Z'/>"));
}

TEST_CASE("boxes are seen along z, and only those at the window's height") {
  const std::string svg =
      picture_of("name,xmin,ymin,zmin,xmax,ymax,zmax\nlow,0,0,0,96,48,1\nhigh,0,0,5,96,48,6\n",
                 "--window 0,0,0,96,48,2");
  CHECK_THAT(svg, contains_text("<path d='M20 20H980V500H20Z'/><title>low</title>"));
  CHECK_THAT(svg, !contains_text("high"));
}

TEST_CASE("many overlaps become an image of their true shapes") {
  const last_image lenses(
      picture_of("x,y,r\n" + repeated("30,0,30\n66,0,30\n", 80), "--against in "));
  CHECK(lenses.is_shaded(500, 320));
  CHECK(lenses.is_shaded(25, 320));
  CHECK_FALSE(lenses.is_shaded(40, 40));

  const last_image frames(
      picture_of(repeated("POLYGON ((0 0, 96 0, 0 48, 0 0), (1 1, 1 9, 9 1, 1 1))\n", 110) +
                 "POLYGON ((96 48, 96 20, 70 48, 96 48))\n"));
  CHECK(frames.is_shaded(300, 400));
  CHECK_FALSE(frames.is_shaded(50, 470));  // the hole
  CHECK_FALSE(frames.is_shaded(950, 50));  // the lone triangle
}

TEST_CASE("tracks, lines, points and grown outlines are drawn, and few pairs are ringed") {
  const std::string tracks =
      picture_of("x1,y1,x2,y2,r\n3,0,93,0,3\n48,6,48,6,3\n", "--kind capsules");
  CHECK_THAT(tracks, contains_text("d='M50 140l900 0a30 30 0 0 0 0 -60l-900 0a30 30 0 0 0 0 60Z'"));
  CHECK_THAT(tracks, contains_text("<path class='mark' d='M491 80a9 9"));
  const std::string mixed =
      picture_of("POINT (1 1)\nLINESTRING (1 1, 95 47, 95 1)\n", "--clearance 2");
  CHECK_THAT(mixed, contains_text("<path d='M30 490h0' fill='none' stroke-width='4'/>"));
  CHECK_THAT(mixed,
             contains_text("<path d='M30 490L970 30L970 490' fill='none' stroke-width='23'/>"));
  CHECK_THAT(picture_of("0,0,0,96,0,5,0,48,9\n"), contains_text("d='M20 500L980 500L20 20Z'"));

  const last_image lines(
      picture_of(repeated("LINESTRING (2 2, 94 46, 94 2)\n", 110), "--clearance 4"));
  CHECK(lines.is_shaded(500, 260));
  CHECK(lines.is_shaded(500, 275));
  CHECK_FALSE(lines.is_shaded(500, 290));
  CHECK_FALSE(lines.is_shaded(800, 400));  // which the line would enclose if it were a ring
  const last_image parts(picture_of(repeated(
      "GEOMETRYCOLLECTION (POLYGON ((0 0,60 0,60 48,0 0)),POLYGON ((30 0,96 0,30 48,30 0)))\n",
      110)));
  CHECK(parts.is_shaded(480, 400));  // in both parts
}

TEST_CASE("many objects become an image") {
  std::string table = "xmin,ymin,xmax,ymax\n95,95,96,96\n";
  for (int id = 0; id < 40'000; ++id) {
    const std::string corner = std::to_string(id % 200) + "e-1," + std::to_string(id / 200) + "e-1";
    table.append(corner).append(",").append(corner).append("\n");
  }
  const std::string svg = picture_of(table);
  CHECK(svg.size() < 100'000);
  CHECK_THAT(svg, contains_text("40,001 rectangles"));
  const last_image objects(svg);
  CHECK(objects.is_shaded(975, 25));
  CHECK(objects.is_shaded(100, 900));
  CHECK_FALSE(objects.is_shaded(500, 500));
}

TEST_CASE("any scale can be drawn") {
  for (const std::string rows : {"", "1,1,1,1\n1,1,1,1\n", "-1e308,-1e308,1e308,1e308\n0,0,1,1\n",
                                 "0,0,5e-324,5e-324\n0,0,0,0\n"}) {
    for (const char* window :
         {"", "--window 0,0,0,0", "--window inf,inf,inf,inf", "--window 0,0,1e-300,1e-300"}) {
      const std::string svg = picture_of("xmin,ymin,xmax,ymax\n" + rows, window);
      INFO(svg);
      CHECK(svg.find("nan") == std::string::npos);
      CHECK(svg.find("inf") == std::string::npos);
    }
  }
  const std::string far = "1844674407370955";
  CHECK_THAT(picture_of("x1,y1,x2,y2\n" + far + "1001,0," + far + "1097,0\n"),
             contains_text("d='M20 60H980V60H20Z'"));
}

}  // namespace picture_test
