// A program written against release 0.1, which uses every public name. Never edit this file: a
// change that breaks it breaks users. It assumes nothing of messages, the order of pairs, the cost
// of a query, or the size of anything.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <iostream>
#include <limits>
#include <list>
#include <ranges>
#include <span>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/multi_polygon.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/geometries/polygon.hpp>
#include <boost/geometry/geometries/ring.hpp>
#include <boost/geometry/geometries/segment.hpp>
#include <pairscope/pairscope.hpp>
#include <pairscope/version.hpp>

namespace bg = boost::geometry;
namespace ps = pairscope;

template <class T, std::size_t D = 2>
using point_of = bg::model::point<T, D, bg::cs::cartesian>;
template <class T, std::size_t D = 2>
using box_of = bg::model::box<point_of<T, D>>;

using point = point_of<double>;
using rectangle = box_of<double>;
using cuboid = box_of<double, 3>;
using segment = bg::model::segment<point_of<int>>;
using disk = ps::disk<point>;
using ring = bg::model::ring<point>;
using polygon = bg::model::polygon<point>;
using multi_polygon = bg::model::multi_polygon<polygon>;
using pair_list = std::vector<ps::id_pair>;

PAIRSCOPE_EXTERN_INDEX(pairscope::rectangle_index<rectangle, pairscope::policy::packed>);

/// A square of side 4 on the x axis, as a shape of the user's.
struct plate {
  double left;
};

/// One that gives no boundary.
struct plain_plate : plate {};

template <>
struct pairscope::shape_traits<plain_plate> {
  static aabb<double, 2> bounds(const plate& p) { return {{p.left, -2}, {p.left + 4, 2}}; }

  static bool meet(const plate& a, const plate& b, const aabb<double, 2>& window, bool touching) {
    const double left = std::max(a.left, b.left);
    const double right = std::min(a.left, b.left) + 4;
    if (touching) return left <= right && left <= window.hi[0] && window.lo[0] <= right;
    return left < right && left < window.hi[0] && window.lo[0] < right && window.lo[1] < 2 &&
           window.hi[1] > -2;
  }
};

template <>
struct pairscope::shape_traits<plate> : shape_traits<plain_plate> {
  // Neither part alone holds the plate.
  static void boundary(const plate& p, shape_boundary& arcs) {
    const double x = p.left;
    const std::vector<shape_boundary::point> right{
        {x + 1, -2}, {x + 4, -2}, {x + 4, 2}, {x + 1, 2}};
    arcs.inside_polygon({{x, -2}, {x + 2, -2}, {x + 2, 2}, {x, 2}})
        .inside_circle({x + 2, 0}, 3)
        .next_part()
        .inside_polygon(right)
        .outside_circle({x + 2, 9}, 1);
  }
};

namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

int passed = 0;
int failed = 0;
const char* subject = "";

void check(bool holds, const char* claim) {
  ++(holds ? passed : failed);
  if (!holds) std::cout << "FAILED: " << subject << ": " << claim << '\n';
}

template <class Error, class Action>
bool throws(const Action& action) {
  try {
    action();
  } catch (const Error&) {
    return true;
  }
  return false;
}

template <class Action>
bool rejects(ps::input_set set, std::size_t position, const Action& action) {
  try {
    action();
  } catch (const ps::invalid_object& error) {
    return error.set() == set && error.position() == position && !error.cause().empty();
  }
  return false;
}

bool same(pair_list found, const pair_list& wanted) {
  std::ranges::sort(found);
  return found == wanted;
}

// Each object covers [x, x + 4] of the x axis, so that one scene serves every engine.
segment segment_at(int x) { return {{x + 4, 0}, {x, 0}}; }
rectangle rectangle_at(int x) { return {{x + 0.0, -2}, {x + 4.0, 2}}; }
cuboid cuboid_at(int x) { return {{x + 0.0, -2, -2}, {x + 4.0, 2, 2}}; }
disk disk_at(int x) { return {.center = {x + 2.0, 0}, .radius = 2}; }
ring ring_at(int x) { return {{x + 0.0, 0}, {x + 2.0, 2}, {x + 4.0, 0}, {x + 2.0, -2}}; }
polygon polygon_at(int x) { return {ring_at(x)}; }
multi_polygon multi_polygon_at(int x) { return {polygon_at(x)}; }
plate plate_at(int x) { return {x + 0.0}; }
plain_plate plain_plate_at(int x) { return {plate_at(x)}; }

rectangle window_2d(double from, double to) { return {{from, -1}, {to, 1}}; }
cuboid window_3d(double from, double to) { return {{from, -1, -1}, {to, 1, 1}}; }

/// 0 and 1 overlap on [3, 4], 1 and 2 touch at 7, and 2 and 3 are 2 apart.
template <class Geometry>
std::vector<Geometry> row(Geometry (*at)(int)) {
  return {at(0), at(3), at(7), at(13)};
}

/// 200 objects, of which i and i + 1 overlap on [3i + 3, 3i + 4].
template <class Geometry>
std::vector<Geometry> chain(Geometry (*at)(int)) {
  std::vector<Geometry> objects;
  objects.reserve(200);
  for (int x = 0; x < 600; x += 3) objects.push_back(at(x));
  return objects;
}

template <class Index, class Geometry, class Window>
void check_answers(const char* name, Geometry (*at)(int), Window (*window)(double, double)) {
  subject = name;
  const Index index(row(at));
  check(same(index.pairs(), {{0, 1}, {1, 2}}), "objects that touch are a pair");
  check(same(index.pairs(window(4, 6)), {{0, 1}}), "the window is closed");
  check(index.pairs(window(5, 6)).empty(), "the overlap must reach the window");
  check(same(Index(row(at), {.touching = false}).pairs(), {{0, 1}}), "without touching");
  for (const ps::options& settings : {ps::options{.threads = 2}, ps::options{.threads = 0},
                                      ps::options{.cache_bytes_per_object = 0}}) {
    const Index larger(chain(at), settings);
    check(larger.count() == 199, "a chain, in all");
    check(same(larger.pairs(window(31, 36)), {{9, 10}, {10, 11}, {11, 12}}),
          "a chain, in a window");
  }
}

template <class Index, class Window>
void check_members(const Index& index, Window (*window)(double, double)) {
  const pair_list both{{0, 1}, {1, 2}};
  const Window left = window(-infinity, 5);
  const Window gap = window(11.5, 12.5);

  static_assert(std::is_same_v<decltype(index.pairs(left)), pair_list>);
  static_assert(std::is_same_v<decltype(index.count(left)), std::uint64_t>);
  static_assert(std::is_same_v<decltype(index.any(left)), bool>);
  static_assert(std::is_same_v<decltype(index.explain(left)), ps::query_work>);
  static_assert(std::is_same_v<decltype(index.size()), std::size_t>);
  static_assert(std::is_same_v<decltype(index.memory_usage()), std::size_t>);
  static_assert(noexcept(index.size()) && noexcept(index.empty()));

  pair_list out{{8, 9}};
  index.pairs(left, out);
  check(same(out, {{0, 1}}), "pairs(window, out)");
  index.pairs(out);
  check(same(out, both), "pairs(out)");

  const auto collect = [&](std::uint32_t a, std::uint32_t b) { out.push_back({a, b}); };
  out.clear();
  index.for_each_pair(left, collect);
  check(same(out, {{0, 1}}), "for_each_pair(window, f)");
  out.clear();
  index.for_each_pair(collect);
  check(same(out, both), "for_each_pair(f)");
  int calls = 0;
  index.for_each_pair([&](std::uint32_t, std::uint32_t) { return ++calls < 1; });
  check(calls == 1, "false stops a query");
  check(
      throws<std::domain_error>([&] {
        index.for_each_pair([](std::uint32_t, std::uint32_t) { throw std::domain_error("mine"); });
      }),
      "a callback's exception propagates");

  check(index.count() == 2 && index.count(left) == 1 && index.count(gap) == 0, "count");
  check(index.any() && index.any(left) && !index.any(gap), "any");
  check(index.explain().pairs == 2 && index.explain(left).pairs == 1, "explain");
  check(index.size() == 4 && !index.empty(), "size and empty");
  check(index.memory_usage() > Index().memory_usage(), "memory_usage");

  const std::vector<Window> windows{gap, left};
  const std::vector<pair_list> lists{{}, {{0, 1}}};
  const std::vector<std::uint64_t> counts{0, 1};
  check(index.pairs_per_window(windows) == lists && index.pairs_per_window(windows, 2) == lists,
        "pairs_per_window");
  check(index.count_per_window(windows) == counts && index.count_per_window(windows, 2) == counts,
        "count_per_window");

  check(throws<std::invalid_argument>([&] { return index.count(window(2, 1)); }),
        "an inverted window");
  check(throws<std::invalid_argument>([&] { return index.count(window(not_a_number, 1)); }),
        "a window with a NaN");

  static_assert(std::is_nothrow_move_constructible_v<Index>);
  Index copy = index;
  const Index moved = std::move(copy);
  // NOLINTNEXTLINE(bugprone-use-after-move): a moved-from index is empty by contract
  check(copy.empty() && moved.count() == 2, "copying and moving");
  copy = moved;
  check(copy.count() == 2, "assignment");
}

template <class Geometry>
struct record {
  Geometry shape;
};

/// `deduce` passes its arguments to the engine's template, with no template arguments.
template <class Index, class Geometry, class Deduce>
void check_constructors(Geometry (*at)(int), const Deduce& deduce) {
  const auto gives = [](const auto& index, const pair_list& wanted) {
    static_assert(std::is_same_v<decltype(index), const Index&>);
    return same(index.pairs(), wanted);
  };
  const ps::options open{.touching = false};
  const std::vector<Geometry> objects = row(at);
  const std::vector<Geometry> others{at(11), at(1)};
  const std::list<int> places{0, 3, 7, 13};
  const std::list<int> other_places{11, 1};
  const std::vector<record<Geometry>> records{{at(11)}, {at(1)}};

  const Index nothing;
  check(nothing.empty() && !nothing.any() && nothing.pairs().empty(), "()");
  check(gives(deduce(objects), {{0, 1}, {1, 2}}), "(range)");
  check(gives(deduce(objects, open), {{0, 1}}), "(range, options)");
  check(gives(deduce(places, open, at), {{0, 1}}), "(range, options, projection)");
  check(gives(deduce(places, at), {{0, 1}, {1, 2}}), "(range, projection)");
  check(gives(deduce(places, at, open), {{0, 1}}), "(range, projection, options)");

  const pair_list across{{0, 1}, {1, 1}, {3, 0}};
  check(gives(deduce(objects, others), {{0, 1}, {1, 1}, {2, 0}, {3, 0}}), "(first, second)");
  check(gives(deduce(objects, others, open), across), "(first, second, options)");
  check(gives(deduce(places, other_places, open, at), across), "two sets, one projection");
  check(gives(deduce(places, records, open, at, &record<Geometry>::shape), across),
        "two sets, two projections");
  check(Index(objects, others).size() == 6, "size is over both sets");
}

template <class Index, class Geometry, class Window, class Deduce>
void check_engine(const char* name, Geometry (*at)(int), Window (*window)(double, double),
                  const Deduce& deduce) {
  check_answers<Index>(name, at, window);
  check_members(Index(row(at)), window);
  check_constructors<Index>(at, deduce);
  check(same(Index(row(at), {.clearance = 2}).pairs(), {{0, 1}, {1, 2}, {2, 3}}),
        "a gap equal to the clearance");
  check(same(Index(row(at), {.touching = false, .clearance = 2}).pairs(), {{0, 1}, {1, 2}}),
        "the same gap, without touching");
}

template <class Index, class Geometry, class Window>
void check_tiles(Geometry (*at)(int), Window (*window)(double, double)) {
  const Index index(row(at));
  const auto owned_by = [&](Window tile) {
    bg::set<bg::min_corner, 1>(tile, -infinity);
    if constexpr (bg::dimension<Window>::value == 3) bg::set<bg::min_corner, 2>(tile, -infinity);
    pair_list owned;
    index.for_each_owned_pair(tile,
                              [&](std::uint32_t a, std::uint32_t b) { owned.push_back({a, b}); });
    return owned;
  };
  check(same(owned_by(window(3, 7)), {{0, 1}}), "a tile is half open");
  check(same(owned_by(window(3.5, infinity)), {{1, 2}}), "a tile owns by the lowest corner");
}

void check_aligned_engines() {
  using segments = ps::segment_index<segment, ps::policy::packed>;
  check_engine<segments>("segment_index", segment_at, window_2d,
                         [](const auto&... arguments) { return ps::segment_index(arguments...); });
  check_tiles<segments>(segment_at, window_2d);
  const std::vector<segment> cross{{{0, 5}, {9, 5}}, {{4, 9}, {4, 0}}};
  check(segments(cross).count(rectangle{{4, 5}, {4, 5}}) == 1, "a crossing, in a point window");
  check(rejects(ps::input_set::only, 0,
                [] { return segments(std::vector<segment>{{{0, 0}, {1, 1}}}); }),
        "a slanted segment");

  using rectangles = ps::rectangle_index<rectangle, ps::policy::packed>;
  check_engine<rectangles>(
      "rectangle_index", rectangle_at, window_2d,
      [](const auto&... arguments) { return ps::rectangle_index(arguments...); });
  check_tiles<rectangles>(rectangle_at, window_2d);

  using boxes = ps::box_index<cuboid, ps::policy::packed>;
  check_engine<boxes>("box_index", cuboid_at, window_3d,
                      [](const auto&... arguments) { return ps::box_index(arguments...); });
  check_tiles<boxes>(cuboid_at, window_3d);
  const boxes blocked(chain(cuboid_at), {.cache_bytes_per_object = 0, .block_size = 16});
  check(blocked.count() == 199 && blocked.block_size() > 0 && boxes().block_size() == 0,
        "block_size");

  using fat_boxes = ps::fat_box_index<cuboid, ps::policy::packed>;
  check_engine<fat_boxes>("fat_box_index", cuboid_at, window_3d,
                          [](const auto&... arguments) { return ps::fat_box_index(arguments...); });
  check_tiles<fat_boxes>(cuboid_at, window_3d);
}

void check_shapes() {
  using disks = ps::shape_index<disk, ps::policy::packed>;
  check_engine<disks>("disks", disk_at, window_2d,
                      [](const auto&... arguments) { return ps::shape_index(arguments...); });
  static_assert(std::is_same_v<decltype(ps::disk{point{0, 0}, 5.0}), disk>);
  static_assert(std::is_same_v<decltype(ps::disk<point_of<int>>::radius), int>);
  const ps::shape_index craters(std::vector<disk>{{{0, 0}, 5}, {{8, 0}, 5}});
  check(craters.any(rectangle{{0, 3}, {8, 6}}) && !craters.any(rectangle{{0, 4}, {8, 6}}),
        "the overlap decides, not its bounds");
  check(rejects(ps::input_set::only, 0, [] { return disks(std::vector<disk>{{{0, 0}, -1}}); }),
        "a negative radius");

  check_answers<ps::shape_index<ring>>("rings", ring_at, window_2d);
  const std::vector<ring> bow_tie{{{0, 0}, {2, 2}, {2, 0}, {0, 2}}};
  check(rejects(ps::input_set::only, 0, [&] { return ps::shape_index(bow_tie); }),
        "edges that cross");
  check_answers<ps::shape_index<multi_polygon>>("multi-polygons", multi_polygon_at, window_2d);
  check_answers<ps::shape_index<polygon>>("polygons", polygon_at, window_2d);
  const polygon frame{{{-9, -9}, {-9, 9}, {20, 9}, {20, -9}}, {{-1, -3}, {5, -3}, {5, 3}, {-1, 3}}};
  const std::vector<polygon> framed{frame, polygon_at(0), polygon(), polygon_at(10)};
  check(same(ps::shape_index(framed).pairs(), {{0, 3}}), "a hole, and an empty polygon");

  static_assert(ps::custom_shape<plate> && ps::outlined_shape<plate>);
  static_assert(ps::custom_shape<plain_plate> && !ps::outlined_shape<plain_plate>);
  static_assert(!ps::custom_shape<std::string>);
  check_answers<ps::shape_index<plate>>("an outlined shape", plate_at, window_2d);
  check_answers<ps::shape_index<plain_plate>>("a custom shape", plain_plate_at, window_2d);
}

void check_coordinates() {
  subject = "coordinates";
  static_assert(ps::coordinate<float> && ps::coordinate<double> && ps::coordinate<std::int8_t> &&
                ps::coordinate<std::int64_t> && ps::coordinate<std::uint64_t>);
  static_assert(!ps::coordinate<bool> && !ps::coordinate<std::string>);
  static_assert(std::is_same_v<ps::key, std::int32_t>);
  constexpr ps::aabb<int, 2> unit{.lo = {0, 0}, .hi = {1, 1}};
  static_assert(unit == ps::aabb<int, 2>{{0, 0}, {1, 1}} && unit != ps::aabb<int, 2>{});
  static_assert(std::is_same_v<decltype(unit.lo), std::array<int, 2>>);

  const ps::rectangle_index floats(
      std::vector<box_of<float>>{{{0, 0}, {0.1F, 1}}, {{0.1F, 0}, {1, 1}}});
  check(floats.any(window_2d(0.1, 1)) && !floats.any(window_2d(0, 0.1)), "0.1F is above 0.1");

  // No double lies between these two, so a rounded window would reach the pair.
  constexpr std::int64_t edge = std::int64_t{1} << 53;
  const ps::rectangle_index large(std::vector<rectangle>(2, {{0, 0}, {0x1p53, 1}}));
  check(large.any(box_of<std::int64_t>{{edge, 0}, {edge + 2, 1}}) &&
            !large.any(box_of<std::int64_t>{{edge + 1, 0}, {edge + 2, 1}}),
        "signed windows are exact");
  constexpr std::uint64_t most = std::numeric_limits<std::uint64_t>::max();
  check(large.any(box_of<std::uint64_t>{{edge, 0}, {most, 1}}) &&
            !large.any(box_of<std::uint64_t>{{edge + 1, 0}, {most, 1}}),
        "unsigned windows are exact");
}

void check_options() {
  subject = "options";
  const ps::options usual;
  check(usual.touching && usual.clearance == 0 && usual.threads == 1 &&
            usual.cache_bytes_per_object == 1024 && usual.memory_limit >= std::size_t{1} << 31 &&
            !usual.progress && usual.block_size == 0,
        "defaults");
  static_assert(std::is_same_v<decltype(usual.clearance), double>);
  static_assert(std::is_same_v<decltype(usual.threads), unsigned>);
  static_assert(std::is_same_v<decltype(usual.progress), std::function<bool(double)>>);

  std::vector<double> fractions;
  const auto watch = [&](double done) {
    fractions.push_back(done);
    return true;
  };
  const ps::options named{.touching = false,
                          .clearance = 2.5,
                          .threads = 3,
                          .cache_bytes_per_object = 400,
                          .memory_limit = 500'000'000,
                          .progress = watch,
                          .block_size = 60};
  const ps::options placed{false, 2.5, 3, 400, 500'000'000, watch, 60};
  for (const ps::options& given : {named, placed}) {
    check(!given.touching && given.clearance == 2.5 && given.threads == 3 &&
              given.cache_bytes_per_object == 400 && given.memory_limit == 500'000'000 &&
              given.block_size == 60,
          "the order of the members");
    fractions.clear();
    check(ps::rectangle_index(row(rectangle_at), given).count() == 3, "all at once");
    check(!fractions.empty() && std::ranges::is_sorted(fractions) && fractions.back() == 1,
          "progress rises to 1");
  }

  const std::vector<rectangle> objects = row(rectangle_at);
  check(ps::rectangle_index(objects, {.touching = false}).count() == 1, "braces, for one set");
  check(ps::rectangle_index(objects, {false, 1.0}).count() == 2, "braces, by position");
  check(ps::rectangle_index(objects, objects, {.touching = false}).count() == 6,
        "braces, for two sets");
  check(ps::rectangle_index(std::list{0, 3, 7}, rectangle_at, {.touching = false}).count() == 1,
        "braces, after a projection");
}

void check_results() {
  subject = "results";
  constexpr ps::id_pair pair{.first = 1, .second = 9};
  static_assert(pair == ps::id_pair{1, 9} && pair < ps::id_pair{2, 0} && pair > ps::id_pair{1, 8});
  const auto [first, second] = pair;
  static_assert(std::is_same_v<decltype(first), const std::uint32_t>);
  static_assert(std::is_same_v<decltype(second), const std::uint32_t>);
  check(first == 1 && second == 9, "structured bindings");

  constexpr ps::query_work work{.seeds = 1, .nodes_visited = 2, .cached_pairs = 3, .pairs = 4};
  static_assert(work == ps::query_work{1, 2, 3, 4} && work != ps::query_work{});
  const ps::query_work uncached =
      ps::rectangle_index(chain(rectangle_at), {.cache_bytes_per_object = 0}).explain();
  check(uncached.pairs == 199 && uncached.cached_pairs == 0 && uncached.seeds > 0, "no cache");
}

void check_errors() {
  subject = "errors";
  using index = ps::rectangle_index<rectangle>;
  const std::vector<rectangle> good = chain(rectangle_at);
  for (const rectangle& wrong :
       {window_2d(2, 1), window_2d(not_a_number, 1), window_2d(0, infinity)}) {
    const std::vector<rectangle> bad{rectangle_at(0), wrong};
    check(rejects(ps::input_set::only, 1, [&] { return index(bad); }), "in one set");
    check(rejects(ps::input_set::first, 1, [&] { return index(bad, good); }), "in the first set");
    check(rejects(ps::input_set::second, 1, [&] { return index(good, bad); }), "in the second set");
  }
  for (const double clearance : {-1.0, infinity, not_a_number}) {
    check(throws<std::invalid_argument>([&] { return index(good, {.clearance = clearance}); }),
          "a wrong clearance");
  }
  check(throws<std::length_error>([&] { return index(good, {.memory_limit = 64}); }),
        "memory_limit");
  check(throws<std::length_error>([] {
          return index(std::views::iota(std::size_t{0}, ps::max_objects + 1),
                       [](std::size_t) { return rectangle_at(0); });
        }),
        "max_objects");
  check(throws<ps::build_cancelled>(
            [&] { return index(good, {.progress = [](double) { return false; }}); }),
        "cancelling");

  const ps::invalid_object mine(ps::input_set::second, 7, "is mine");
  check(mine.set() == ps::input_set::second && mine.position() == 7 && mine.cause() == "is mine",
        "a user's invalid_object");
  check(throws<std::runtime_error>([] { throw ps::build_cancelled(); }),
        "a user's build_cancelled");
}

/// A structure of the user's, with no more than the concept asks for.
template <std::size_t D>
class box_list {
 public:
  box_list() = default;
  explicit box_list(std::span<const ps::aabb<ps::key, D>> boxes)
      : boxes_(boxes.begin(), boxes.end()) {}

  template <ps::item_visitor Visitor>
  ps::search_status stab(const std::array<ps::key, D>& at, Visitor&& visit) const {
    for (std::uint32_t item = 0; item < boxes_.size(); ++item) {
      bool inside = true;
      for (std::size_t axis = 0; axis < D; ++axis) {
        inside = inside && boxes_[item].lo[axis] <= at[axis] && at[axis] <= boxes_[item].hi[axis];
      }
      if (inside && !visit(item)) return {.nodes_visited = 1, .stopped = true};
    }
    return {1, false};
  }

  std::size_t memory_usage() const { return boxes_.capacity() * sizeof(ps::aabb<ps::key, D>); }

 private:
  std::vector<ps::aabb<ps::key, D>> boxes_;
};

struct own_policy : ps::policy::worst_case {
  template <std::size_t D>
  using enclosure_search = box_list<D>;
  static constexpr bool caches_pairs = true;
};

void check_policies() {
  using packed = ps::policy::packed;
  static_assert(std::is_same_v<packed::range_search<2>, ps::packed_point_tree<ps::key, 2>>);
  static_assert(std::is_same_v<packed::enclosure_search<3>, ps::packed_tree<ps::key, 3>>);
  static_assert(std::is_same_v<packed::intersection_search<2>, ps::packed_tree<ps::key, 2>>);
  using worst_case = ps::policy::worst_case;
  static_assert(std::is_same_v<worst_case::range_search<2>, ps::range_tree<ps::key, 2>>);
  static_assert(std::is_same_v<worst_case::enclosure_search<3>, ps::point_enclosure<ps::key, 3>>);
  static_assert(std::is_same_v<worst_case::intersection_search<2>, ps::segment_tree<ps::key, 2>>);
  static_assert(packed::caches_pairs && !worst_case::caches_pairs);
  static_assert(ps::search_policy<own_policy> && ps::search_policy<own_policy, 3> &&
                !ps::search_policy<int>);
  static_assert(ps::enclosure_structure<box_list<2>, 2> && !ps::range_structure<box_list<2>, 2>);

  check_answers<ps::rectangle_index<rectangle, worst_case>>("worst_case", rectangle_at, window_2d);
  check_answers<ps::rectangle_index<rectangle, own_policy>>("a user's policy", rectangle_at,
                                                            window_2d);
}

/// Of three items, `search` must match the first and the last.
template <class Structure, class Item, class Search>
void check_structure(const char* name, const std::vector<Item>& items, const Search& search) {
  subject = name;
  const Structure built(items);
  unsigned seen = 0;
  const ps::search_status whole = search(built, [&](std::uint32_t item) { seen += 1U << item; });
  check(seen == 0b101 && !whole.stopped, "each match once");
  int calls = 0;
  const ps::search_status cut = search(built, [&](std::uint32_t) { return ++calls < 1; });
  check(calls == 1 && cut.stopped, "false stops a search");
  check(built.size() == 3 && Structure().size() == 0, "size");
  check(built.memory_usage() > Structure().memory_usage(), "memory_usage");
}

void check_structures() {
  using range_tree = ps::range_tree<double, 2>;
  using point_tree = ps::packed_point_tree<double, 2>;
  using segment_tree = ps::segment_tree<double, 2>;
  using enclosure = ps::point_enclosure<double, 2>;
  using box_tree = ps::packed_tree<double, 2>;
  static_assert(ps::range_structure<range_tree, 2, double> &&
                ps::enclosure_structure<enclosure, 2, double> &&
                ps::intersection_structure<segment_tree, 2, double>);

  const std::vector<std::array<double, 2>> points{{1, 1}, {2, 5}, {4, 3}};
  const auto report = [](const auto& tree, auto visit) {
    return tree.report({{0, 0}, {4, 3}}, visit);
  };
  check_structure<range_tree>("range_tree", points, report);
  check_structure<point_tree>("packed_point_tree", points, report);

  const std::vector<ps::aabb<double, 2>> boxes{
      {{0, 0}, {4, 9}}, {{0, 4}, {9, 5}}, {{4, 3}, {6, 8}}};
  const auto stab = [](const auto& tree, auto visit) { return tree.stab({4, 3}, visit); };
  const auto span = [](const auto& tree, auto visit) {
    return tree.report({{0, 6}, {9, 4}}, visit);
  };
  check_structure<enclosure>("point_enclosure", boxes, stab);
  check_structure<segment_tree>("segment_tree", boxes, report);
  check_structure<segment_tree>("segment_tree, inverted probe", boxes, span);
  check_structure<box_tree>("packed_tree, stab", boxes, stab);
  check_structure<box_tree>("packed_tree, inverted probe", boxes, span);
  check_structure<box_tree>("packed_tree", boxes, report);
  const std::vector<ps::aabb<double, 2>> inverted{{{1, 1}, {0, 0}}};
  check(rejects(ps::input_set::only, 0, [&] { return box_tree(inverted); }), "an inverted item");
}

void check_instruction_sets() {
  subject = "instruction sets";
  using sets = ps::instruction_set;
  static_assert(ps::name_of(sets::portable) == "portable" && ps::name_of(sets::neon) == "NEON" &&
                ps::name_of(sets::avx2) == "AVX2" && ps::name_of(sets::avx512) == "AVX-512");
  const sets usual = ps::active_instruction_set();
  check(ps::is_supported(usual) && ps::is_supported(sets::portable), "what is always supported");
  const ps::rectangle_index index(chain(rectangle_at));
  const pair_list pairs = index.pairs();
  for (const sets set : {sets::portable, sets::neon, sets::avx2, sets::avx512}) {
    if (ps::is_supported(set)) {
      ps::use_instruction_set(set);
      check(ps::active_instruction_set() == set && index.pairs() == pairs,
            "the same pairs on each");
    } else {
      check(throws<std::invalid_argument>([&] { ps::use_instruction_set(set); }), "unsupported");
    }
  }
  ps::use_instruction_set(usual);
}

void check_version() {
  subject = "version";
  check(PAIRSCOPE_VERSION_STRING == std::to_string(PAIRSCOPE_VERSION_MAJOR) + '.' +
                                        std::to_string(PAIRSCOPE_VERSION_MINOR) + '.' +
                                        std::to_string(PAIRSCOPE_VERSION_PATCH),
        "the string holds the parts");
}

}  // namespace

int main() {
  for (const auto part :
       {check_aligned_engines, check_shapes, check_coordinates, check_options, check_results,
        check_errors, check_policies, check_structures, check_instruction_sets, check_version}) {
    try {
      part();
    } catch (const std::exception& error) {
      check(false, error.what());
    }
  }
  std::cout << passed << " passed, " << failed << " failed\n";
  return failed == 0 ? 0 : 1;
}
