// Runs each engine once, after the macros that other libraries define. With an argument, it gives
// one of them a bad object.

#include <cstdio>
#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/geometries/ring.hpp>
#include <boost/geometry/geometries/segment.hpp>

#if defined(_WIN32)
#include <windows.h>
#endif

#include "foreign_macros.hpp"

#include <pairscope/pairscope.hpp>

static_assert(min(1, 2) == 1 && max(1, 2) == 2, "the user's macros must survive");

#if defined(__MINGW32__)
static_assert(!pairscope::detail::vectors_are_safe);
#endif

namespace {

namespace model = boost::geometry::model;
using point = model::point<double, 2, boost::geometry::cs::cartesian>;
using point_3d = model::point<double, 3, boost::geometry::cs::cartesian>;

/// Three copies of an object make three pairs, from the cache, from seeds, and in one pass.
template <class Index, class Object, class Window>
bool finds_three(const Object& object, const Window& window) {
  const std::vector<Object> copies(3, object);
  return pairscope::one_pass(copies, {.threads = 2}).pairs().size() == 3 &&
         Index(copies, {.threads = 2}).pairs(window).size() == 3 &&
         Index(copies, {.cache_bytes_per_object = 0}).pairs(window).size() == 3;
}

}  // namespace

int main(int arguments, char** /*values*/) {  // NOLINT(bugprone-exception-escape)
  using namespace pairscope;
  using rectangle = model::box<point>;
  using box = model::box<point_3d>;
  using segment = model::segment<point>;
  using ring = model::ring<point>;
  const rectangle square{{0, 0}, {2, arguments > 1 ? -2.0 : 2.0}};
  const box cube{{0, 0, 0}, {2, 2, 2}};
  editable<rectangle_index<rectangle>> board(std::vector<rectangle>(100, square));
  board.erase(board.insert(square) - 1);
  const bool right =
      board.count() == 4950 && finds_three<rectangle_index<rectangle>>(square, square) &&
      finds_three<segment_index<segment, policy::worst_case>>(segment{{0, 1}, {3, 1}}, square) &&
      finds_three<box_index<box>>(cube, cube) && finds_three<fat_box_index<box>>(cube, cube) &&
      finds_three<shape_index<disk<point>>>(disk<point>{{1, 1}, 2}, square) &&
      finds_three<shape_index<ring, policy::worst_case>>(ring{{0, 0}, {0, 3}, {3, 0}}, square);
  std::puts(right ? "right" : "wrong");
}
