// --cell.

#include <algorithm>
#include <array>
#include <limits>
#include <random>
#include <string>
#include <vector>

#include "tool/workspace.hpp"

namespace cell_test {
namespace {

/// In tenths.
using place = std::array<int, 3>;

std::string tenths(int value) { return std::to_string(value) + "e-1"; }

int least_square(const place& a, const place& b, const std::array<place, 3>& cell) {
  int least = std::numeric_limits<int>::max();
  for (int all = 0; all < 11 * 11 * 11; ++all) {
    const place shift{all % 11 - 5, all / 11 % 11 - 5, all / 121 - 5};
    int square = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      int way = b[axis] - a[axis];
      for (std::size_t at = 0; at < 3; ++at) way += shift[at] * cell[at][axis];
      square += way * way;
    }
    least = std::min(least, square);
  }
  return least;
}

/// Balls or disks of radius 0.3, some of them outside the cell.
void check_against_images(std::size_t dimension, const std::array<place, 3>& cell) {
  std::mt19937 random(11);
  std::vector<place> centres(40);
  std::string table = dimension == 2 ? "x,y,r\n" : "x,y,z,r\n";
  for (place& centre : centres) {
    for (std::size_t axis = 0; axis < dimension; ++axis)
      table += tenths(centre[axis] = static_cast<int>(random() % 24) - 8) + ",";
    table += "0.3\n";
  }
  std::string flag = "--cell ";
  for (std::size_t at = 0; at < dimension * dimension; ++at)
    flag += (at == 0 ? "" : ",") + tenths(cell[at / dimension][at % dimension]);
  const auto within = [&](int most_square) {
    lines pairs;
    for (std::size_t a = 0; a < centres.size(); ++a) {
      for (std::size_t b = a + 1; b < centres.size(); ++b) {
        if (least_square(centres[a], centres[b], cell) <= most_square)
          pairs.push_back(std::to_string(a) + "," + std::to_string(b));
      }
    }
    std::ranges::sort(pairs);
    return pairs;
  };
  CAPTURE(flag);
  CHECK(pairs_of(table, flag) == within(36));
  CHECK(pairs_of(table, flag + " --clearance 0.1 --no-touching") == within(48));
  CHECK(pairs_of(table, flag + " --min-depth 0.1") == within(24));
}

}  // namespace

TEST_CASE("the pairs in a cell agree with a search of all images") {
  check_against_images(3, {{{15, 0, 0}, {0, 17, 0}, {0, 0, 19}}});
  check_against_images(3, {{{15, 1, 0}, {-7, 17, 2}, {5, 6, 11}}});
  check_against_images(3, {{{15, 0, 3}, {0, 0, 0}, {4, 0, 9}}});
  check_against_images(2, {{{21, 2, 0}, {9, 17, 0}, {}}});
}

TEST_CASE("a gap in a cell is that to the nearest image, beside the first object") {
  CHECK(pairs_of("x,y\n0.1,5\n29.8,5.4\n", "--cell 10,0 --clearance 0.5 --gaps") ==
        lines{"0,1,0.5,-0.05,5.2"});
  const std::string balls = "x,y,z,r\n1,1,0.5,1\n1,1,9,1\n";
  CHECK(run_on(balls, "--cell 0,0,10 --min-depth 0 --gaps").out.ends_with(",0.5\n"));
  // No double holds these two places, which are 32 short of a whole number of cells apart.
  const std::string far = "x,y\n1152921504606846982,0\n-1152921504606846986,0\n";
  CHECK(pairs_of(far, "--cell 1000,0 --clearance 32 --gaps").at(0).starts_with("0,1,32,"));
  CHECK(pairs_of(far, "--cell 1000,0 --clearance 31").empty());

  const workspace here;
  here.write("balls", balls);
  here.write("point", "x,y,z\n1,1,-0.25\n");
  CHECK(here.run("balls --against point --cell 0,0,10").rows() == lines{"0,0", "1,0"});
  here.write("disks", "x,y,r\n0,0,1\n9,0,1\n");
  REQUIRE(here.run("disks --cell 10,10 --svg across").rows() == lines{"0,1"});
  CHECK_THAT(here.contents("across"), contains_text("<mask"));
}

TEST_CASE("a cell that cannot be used is a bad command line") {
  const std::string points = "x,y,z\n0,0,0\n";
  check_misused(points, "--cell 5", "--cell needs 2 or 3 lengths");
  check_misused(points, "--cell 5,5", "points3d need 3 lengths, or 9 numbers");
  check_misused(points, "--cell 5,inf,5", "--cell: 'inf' is not finite");
  check_misused(points, "--cell 5,-5,5", "a length must not be negative");
  check_misused(points, "--cell 1,2,3,2,4,6,0,0,1", "the vectors are dependent");
  check_misused(points, "--cell file", "in has no periodic cell");
  check_misused("x,y,w,h\n0,0,1,1\n", "--cell 5,5", "in holds rectangles");
  check_misused("x,y,r\n1e-30,1,1\n", "--cell 5,5 --min-depth 0", "numbers that are not rounded");
  for (const char* other :
       {"--window 0,0,0,1,1,1", "--save out.pairscope", "--explain", "--hits \"POINT Z (0 0 0)\""})
    check_misused(points, std::string("--cell 5,5,5 ") + other, "excludes");
  const workspace here;
  here.write("a", "1\nLattice=\"5 0 0 0 5 0 0 0 5\"\nC 0 0 0\n");
  here.write("b", "1\nLattice=\"5 0 0 0 5 0 0 0 6\"\nC 0 0 0\n");
  CHECK_THAT(here.run("a --against b --cell file").error,
             contains_text("a and b have different cells"));
  REQUIRE(here.run("a --save saved").code == find_pairs::exit_code::success);
  CHECK_THAT(here.run("saved --cell file").error, contains_text("a saved index keeps no cell"));
}

}  // namespace cell_test
