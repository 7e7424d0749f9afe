// A program written against release 0.2.0, on the names that it added. As that release's manual
// said, <pairscope/storage.hpp> brings every engine with it.

#include <array>
#include <cstdint>
#include <exception>
#include <filesystem>
#include <iostream>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/linestring.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/geometries/polygon.hpp>
#include <boost/geometry/geometries/segment.hpp>
#include <pairscope/closest.hpp>
#include <pairscope/storage.hpp>
#include <pairscope/validate.hpp>

namespace {

namespace ps = pairscope;
namespace model = boost::geometry::model;
using point = model::point<double, 2, boost::geometry::cs::cartesian>;
using point_3d = model::point<double, 3, boost::geometry::cs::cartesian>;
using box = model::box<point>;
using box_3d = model::box<point_3d>;
using polygon = model::polygon<point>;
using pairs = std::vector<ps::id_pair>;

}  // namespace

PAIRSCOPE_EXTERN_EDITABLE(pairscope::rectangle_index<box>);
PAIRSCOPE_INSTANTIATE_EDITABLE(pairscope::rectangle_index<box>);

namespace {

int failures = 0;

void expect(bool holds, const char* what) {
  if (holds) return;
  ++failures;
  std::cerr << "broken: " << what << '\n';
}

template <class Error, class Work>
bool throws(const Work& work) {
  try {
    work();
  } catch (const Error&) {
    return true;
  }
  return false;
}

const std::vector<box> pile{{{0, 0}, {4, 4}}, {{1, 1}, {5, 5}}, {{2, 2}, {6, 6}}};

void rules() {
  const std::array<ps::object_tag, 3> tags{
      {{.group = 1}, {.group = 1, .layers = 1}, {std::nullopt, 2}}};
  expect(ps::rectangle_index(pile, {.tags = tags}).pairs() == pairs{{0, 2}}, "tags");
  const auto neighbours = [](std::uint32_t a, std::uint32_t b) { return a + 1 == b; };
  expect(ps::rectangle_index(pile, {.keep = neighbours}).count() == 2, "keep");
  const ps::options in_order{true, 0, 1, 0, 1 << 30, nullptr, 0, {}, nullptr, true, false};
  expect(ps::rectangle_index(pile, in_order).explain().seeds > 0, "the order of the options");

  const std::vector<model::segment<point>> cross{{{0, 1}, {2, 1}}, {{1, 0}, {1, 2}}};
  const std::vector<box_3d> cubes{{{0, 0, 0}, {2, 2, 2}}, {{1, 1, 1}, {3, 3, 3}}};
  expect(ps::segment_index(cross).any() && ps::box_index(cubes).any() &&
             ps::fat_box_index(cubes).any(),
         "the engines that storage.hpp includes");
}

void shapes() {
  using figure =
      std::variant<ps::disk<point>, ps::capsule<point>, model::linestring<point>, polygon>;
  const polygon bow_tie{{{0, 0}, {2, 2}, {2, 0}, {0, 2}, {0, 0}}};
  const ps::capsule<point> track{{0, 4}, {9, 4}, 1};
  const std::vector<figure> figures{bow_tie, track, ps::disk<point>{{9, 7}, 1},
                                    model::linestring<point>{{20, 0}, {30, 0}}};
  expect(ps::shape_index(figures, {.clearance = 1, .strict_polygons = false}).count() == 2,
         "mixed shapes");
  expect(throws<ps::invalid_object>([&] { ps::validate(bow_tie); }), "validate");
  const ps::closest_points<2> gap = ps::closest(track, point{3, 8});
  expect(gap.distance == 3 && gap.on_first == std::array{3.0, 5.0} &&
             gap.on_second == std::array{3.0, 8.0},
         "closest");

  using solid = std::variant<ps::ball<point_3d>, ps::triangle<point_3d>>;
  const std::vector<solid> solids{ps::ball<point_3d>{{0, 0, 1}, 1},
                                  ps::triangle<point_3d>{{-1, -1, 0}, {2, 0, 0}, {0, 2, 0}}};
  expect(ps::shape_index(solids).any() && !ps::shape_index(solids, {.touching = false}).any(),
         "solids");
}

using editable = ps::editable<ps::rectangle_index<box>>;

void edits() {
  editable board({.clearance = 1});
  expect(board.insert_range(pile) == 0 && board.insert({{7, 7}, {8, 8}}, {.group = 3}) == 3,
         "insert");
  board.replace(0, {{20, 20}, {21, 21}});
  board.replace(1, pile[1], {.layers = 0});
  expect(board.pairs() == pairs{{2, 3}}, "replace");
  const editable copy = board;
  const std::array<std::uint32_t, 2> ids{0, 1};
  board.replace_range(ids, std::span(pile).first(2));
  board.erase(3);
  board.erase_range(std::span(ids).last(1));
  expect(board.pairs() == pairs{{0, 2}} && !board.contains(3) && copy.size() == 4, "erase");
  expect(throws<std::out_of_range>([&] { board.erase(3); }), "an erased id");

  editable two(pile, std::vector<box>());
  expect(two.insert(ps::input_set::second, {{6, 6}, {7, 7}}) == 0 && two.pairs() == pairs{{2, 0}},
         "two sets");
}

void files(const std::filesystem::path& path) {
  const std::string names = "abc";
  const std::array<ps::attachment, 1> more{{{"names", std::as_bytes(std::span(names))}}};
  ps::save(ps::rectangle_index(pile, {.clearance = 2}), path, more);
  const ps::index_file file(path, {}, ps::file_check::header_only);
  const auto bytes = file.attachment("names");
  expect(bytes && bytes->size() == 3 && file.saved_options().clearance == 2, "index_file");
  expect(ps::load<ps::rectangle_index<box>>(file).count() == 3, "load");
  expect(throws<ps::bad_file>([&] { static_cast<void>(ps::load<editable>(path)); }), "bad_file");

  ps::save(editable(pile), path);
  auto again = ps::load<editable>(path, {.threads = 2}, ps::file_check::rebuild);
  expect(again.insert(pile[0]) == 3 && again.count() == 6, "an editable index from a file");
  std::filesystem::remove(path);
}

}  // namespace

int main() try {
  rules();
  shapes();
  edits();
  files("library_0_2.pairscope");
  return failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
