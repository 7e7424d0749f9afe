// Tables that are wrong or have two readings. Each message gives the line and the cause.

#include <string>
#include <utility>
#include <vector>

#include "fixtures/catch.hpp"
#include "tool/reading.hpp"

namespace refusals_test {

using find_pairs::decimal_mark;

namespace {

void check_refusals(const std::vector<std::pair<std::string, std::string>>& cases) {
  for (const auto& [bytes, message] : cases) {
    INFO(bytes);
    CHECK_THAT(refusal(bytes), contains_text("in.csv, line " + message));
  }
}

}  // namespace

TEST_CASE("bad cells") {
  check_refusals({
      {"x,y,r\n1,2,3\n\n1,n/a,3\n", "4: y 'n/a' is not a number"},
      {"x,y,r\r\n1,2,3\r\nNaN,2,3\r\n", "3: x 'NaN' is not a number"},
      {"x,y,r\r1,2,inf\r", "2: r 'inf' is not finite"},
      {"x,y,w,h\n1,2,3,-1e-999\n", "2: height '-1e-999' is negative"},
      {"x,y,w,h\n1e308,2,1e308,4\n", "2: width '1e308' ends beyond the range of a double"},
      {"x,y,r\n1,,3\n", "2: y is empty"},
      {"x,y,r\n#DIV/0!,2,3\n", "2: x '#DIV/0!' is not a number"},
      {"x,y,r\n(1),2,3\n", "2: x '(1)' is not a number"},
      {"x,y,r\n１,2,3\n", "2: x '１' is not a number"},
      {"x,y,r\n1,2,3\nmm,mm,mm\n", "3: x 'mm' is not a number"},
      {"x,y,r\nn/a,n/a,n/a\n1,2,3\n", "2: x 'n/a' is not a number"},
      {"x,y,r\n1,2,3\nx,y,r\n1,2,3\n", "3: x 'x' is not a number"},
      {"x,y,r\n\x1b[2J,2,3\n", "2: x '␛[2J' is not a number"},
  });
}

TEST_CASE("bad rows") {
  check_refusals({
      {"x,y,r\n1,2\n", "2: the row has 2 cells, but the header names 3"},
      {"x,y,r\n1,5,2,3\n", "2: the row has 4 cells, but the header names 3"},
      {"x,y,r,\n1,5,2,3\n", "2: the row has 4 cells, but the header names 3"},
      {"x,y,r,note\n1,5,2,3,\n", "2: the row has 5 cells, but the header names 4"},
      {"x,y,r,layer\n1,3,7\n", "2: the row has 3 cells, but the header names 4"},
      {"1,2,3\n1,2,3,4\n", "2: the row has 4 cells, but the first row has 3"},
      {"id,x,y,r\n\"a,1,2,3\nb,1,2,3\n", "2: a quote is never closed"},
      {"id,x,y,r\n\"a,1,2,3\n\"b\",1,2,3\n", "2: the quoted text 'a,1,2,3...' is followed by"},
      {"name,x,y,r\na,1,2,3\nTotal,1,2,3\n,,,\n", "3: the last row says 'Total'"},
  });
}

TEST_CASE("thousands separators are never taken for decimal marks") {
  check_refusals({
      {"x,y,r\n\"1,234\",2,3\n", "2: the comma in '1,234' may mark decimals or thousands"},
      {"x;y;r\n1;2;3\n-12.345;2;3\n", "3: the point in '-12.345' may mark decimals or thousands"},
      {"x\ty\tr\n123,456\t2\t3\n", "2: the comma in '123,456' may mark decimals or thousands"},
      {"x;y;r\n1.234;2;3\n1;2,5;3\n", "3: '2,5' has a comma, but '1.234' on line 2 has a point"},
      {"x,y,r\n0.5,\"1,234\",3\n", "2: '1,234' has a comma, but '0.5' on line 2 has a point"},
      {"x;y;r\n1.234,5;2;3\n", "2: x '1.234,5' is not a number; thousands separators"},
      {"x;y;r\n1\u00a0234,5;2;3\n", "2: x '1\u00a0234,5' is not a number"},
  });
  const std::vector<double> settled = {1.234, 2, 0.125};
  CHECK(values_of(read("x;y;r\n1,234;2;0,125\n")) == settled);
  CHECK(values_of(read("x;y;r\n1.234;2;0.125\n")) == settled);
  CHECK(values_of(read("x,y,r\n1.234,2,3\n"))[0] == 1.234);
  CHECK(values_of(read("x;y;r\n1,234;2;3\n", {.decimal = decimal_mark::comma}))[0] == 1.234);
  CHECK_THAT(refusal("x;y;r\n1.234;2;3\n", {.decimal = decimal_mark::comma}),
             contains_text("line 2: '1.234' has a point, but --decimal says comma"));
}

TEST_CASE("bad headers") {
  check_refusals({
      {"", "1: the file is empty"},
      {"\ufeff\n,,\n", "1: the file is empty"},
      {"Plan\nxmin,ymin,xmax\n1,2,3\n", "2: the header lacks ymax; rectangles need"},
      {"left,bottom,right,top\n1,2,3,4\n", "1: no header was found"},
      {"x,y,r,radius\n", "1: more than one column stands for r"},
      {"x,y,r,wkt\n", "1: there are columns for both disks and geometries"},
      {"x,y,w\n", "1: the header lacks height"},
      {"x,y,z,w,h,d\n", "1: rectangles are 2D, but the header has z"},
      {"x,y,z,diameter\n", "1: pass --kind balls to read the diameter"},
      {"x1,y1,z1,x2,y2,z2\n", "1: segments are 2D, but the header has z1,z2"},
      {"xmin,ymin,zmin,xmax,ymax\n", "1: rectangles are 2D, but the header has zmin"},
      {"x (km),y (km),r (m)\n", "1: the columns 'x (km)' and 'r (m)' are in different units"},
  });
  CHECK_THAT(refusal("PK\x03\x04"), contains_text("save the table as CSV"));
}

TEST_CASE("no object is passed over as a title") {
  check_refusals({
      {"door,1,2,3\nname,x,y,r\nwall,1,2,3\n", "1: this looks like an object"},
      {"1,2,oops\n1,2,3\n", "1: no header was found"},
      {"wall,0,0,1,1\ndoor,0,0,1,1\n", "1: no header was found"},
  });
}

TEST_CASE("with no header, a kind is not guessed where two would fit") {
  check_refusals({
      {"0,0,5,0\n0,0,0,5\n0,0,1,1\n", "3: with no header, this may be a rectangle"},
      {"0,0,2,\n1,1,3,\n", "1: with no header, the empty last cell may be a missing number"},
      {"0,0,0,2,,\n", "1: with no header, the empty last cell may be a missing number"},
  });
  CHECK(read("0,0,2,\n", {find_pairs::object_kind::disks}).size() == 1);
  CHECK(read("0,0,2,2,\n").kind == find_pairs::object_kind::rectangles);
}

}  // namespace refusals_test
