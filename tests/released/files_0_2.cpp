// Opens the files in files_0_2/, which release 0.2.0 saved on x86-64 from the indexes below. Each
// must give the pairs of a new index, whether it is mapped or built again.

#include <algorithm>
#include <array>
#include <cstdint>
#include <exception>
#include <filesystem>
#include <iostream>
#include <string>
#include <variant>
#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/linestring.hpp>
#include <boost/geometry/geometries/multi_polygon.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/geometries/polygon.hpp>
#include <boost/geometry/geometries/segment.hpp>
#include <pairscope/pairscope.hpp>
#include <pairscope/storage.hpp>

namespace {

namespace model = boost::geometry::model;
using pairscope::policy::worst_case;

template <class T, std::size_t D = 2>
using point = model::point<T, D, boost::geometry::cs::cartesian>;
template <class T, std::size_t D = 2>
using box = model::box<point<T, D>>;

/// The objects `make(0)` to `make(count - 1)`.
template <class Make>
auto each(int count, const Make& make) {
  std::vector<decltype(make(0))> all;
  all.reserve(static_cast<std::size_t>(count));
  for (int at = 0; at < count; ++at) all.push_back(make(at));
  return all;
}

bool keeps(std::uint32_t first, std::uint32_t second) { return (first + 2 * second) % 5 != 0; }

class checker {
 public:
  explicit checker(std::filesystem::path folder) : folder_(std::move(folder)) {}

  template <std::size_t D, class Index>
  Index same(const std::string& name, const Index& fresh, std::uint64_t pairs,
             const pairscope::options& settings = {}) {
    const std::filesystem::path file = folder_ / (name + ".pairscope");
    Index loaded;
    for (const auto check : {pairscope::file_check::rebuild, pairscope::file_check::header_only,
                             pairscope::file_check::every_byte}) {
      loaded = pairscope::load<Index>(file, settings, check);
      expect(loaded.size() == fresh.size() && loaded.count() == pairs,
             name + ": its size or count");
      for (int from = -2; from < 30; ++from) {
        box<double, D> window;
        boost::geometry::set<0, 0>(window, from);
        boost::geometry::set<1, 0>(window, from + 0.5 * (from % 3 + 3));
        boost::geometry::set<0, 1>(window, from % 4);
        boost::geometry::set<1, 1>(window, 4 + from % 4);
        if constexpr (D == 3) {
          boost::geometry::set<0, 2>(window, from % 2);
          boost::geometry::set<1, 2>(window, 3);
        }
        auto found = loaded.pairs(window);
        auto expected = fresh.pairs(window);
        std::ranges::sort(found);
        std::ranges::sort(expected);
        expect(found == expected, name + ": the window from " + std::to_string(from));
      }
    }
    return loaded;
  }

  void expect(bool holds, const std::string& what) {
    if (!holds) std::cerr << "wrong: " << what << '\n';
    passed &= holds;
  }

  bool passed = true;

 private:
  std::filesystem::path folder_;
};

void check_aligned(checker& check) {
  const auto across =
      each(6, [](int at) { return model::segment<point<int>>{{at, at % 3}, {at + 5, at % 3}}; });
  const auto upright =
      each(5, [](int at) { return model::segment<point<int>>{{2 * at, 4}, {2 * at, at % 2}}; });
  check.same<2>("segments", pairscope::segment_index(across, upright, {.touching = false}), 6);

  const auto bars =
      each(9, [](int at) { return box<double>{{1.25 * at, at % 3 * 0.5}, {1.25 * at + 3, 2}}; });
  const auto tags = each(9, [](int at) {
    return at % 4 == 0 ? pairscope::object_tag{} : pairscope::object_tag{at % 2, 1U + (at > 5)};
  });
  check.same<2>("rectangles", pairscope::rectangle_index(bars, {.clearance = 0.75, .tags = tags}),
                16);

  const auto pile = each(64, [](int place) {
    const auto at = static_cast<std::uint64_t>(place);
    return box<std::uint64_t>{{at % 5, at % 3}, {at % 7 + 4, 5}};
  });
  check.same<2>("pile", pairscope::rectangle_index(pile), 2016);

  const auto rods =
      each(6, [](int at) { return box<std::int64_t, 3>{{at, at % 2, 0}, {at + 2, 5, at % 3}}; });
  check.same<3>("boxes",
                pairscope::box_index<box<std::int64_t, 3>, worst_case>(rods, {.keep = keeps}), 7,
                {.keep = keeps});

  const auto cubes = each(6, [](int at) {
    const auto low = 1.5F * static_cast<float>(at);
    return box<float, 3>{{low, 1, 0}, {low + 2, 3, 2}};
  });
  check.same<3>(
      "fat_boxes",
      pairscope::fat_box_index(cubes, {.cache_bytes_per_object = 0, .direct_joins = false}), 5);

  using pairscope::input_set;
  const std::span all(bars);
  pairscope::editable<pairscope::rectangle_index<box<double>>> edited(all.first(4), all.last(5),
                                                                      {.tags = tags});
  edited.erase(input_set::first, 1);
  edited.erase(input_set::second, 4);
  edited.replace(input_set::second, 3, bars[0]);
  edited.insert(input_set::first, bars[5], {.group = 1});
  auto loaded = check.same<2>("editable", edited, 5);
  check.expect(!loaded.contains(input_set::first, 1) && loaded.contains(input_set::first, 4),
               "erased ids");
  check.expect(loaded.insert(input_set::second, bars[1]) == 5, "the next id");
}

void check_shapes([[maybe_unused]] checker& check) {
#if !defined(ALIGNED_ONLY)
  using whole = point<std::int64_t>;
  auto disks = each(
      7, [](int at) { return pairscope::disk<whole>{{std::int64_t{3} * at, at % 2}, 1 + at % 3}; });
  disks.push_back({{(std::int64_t{1} << 60) + 1, 0}, (std::int64_t{1} << 60) - 17});
  check.same<2>(
      "disks",
      pairscope::shape_index<pairscope::disk<whole>, worst_case>(disks, {.direct_joins = false}),
      5);

  using flat = point<double>;
  using polygon = model::polygon<flat>;
  using figure = std::variant<flat, model::linestring<flat>, polygon, model::multi_polygon<polygon>,
                              box<double>, pairscope::disk<flat>, pairscope::capsule<flat>>;
  const polygon holed{{{0, 0}, {0, 8}, {8, 8}, {8, 0}, {0, 0}},
                      {{2, 2}, {6, 2}, {6, 6}, {2, 6}, {2, 2}}};
  const polygon bow_tie{{{7, 0}, {13, 6}, {13, 0}, {7, 6}, {7, 0}}};
  const polygon slab{{{11, 1}, {11, 5}, {20, 5}, {20, 1}, {11, 1}}};
  const std::vector<figure> figures{holed,
                                    flat{4, 4},
                                    flat{12.5, 3},
                                    model::linestring<flat>{{3, 3}, {9, 3}, {9, 9}},
                                    model::multi_polygon<polygon>{bow_tie, slab},
                                    polygon{},
                                    box<double>{{19, 0}, {22, 2}},
                                    pairscope::disk<flat>{{4, 5}, 1},
                                    pairscope::capsule<flat>{{21, 3}, {26, 7}, 1.25}};
  check.same<2>("figures", pairscope::shape_index(figures, {.strict_polygons = false}), 9);

  using place = point<double, 3>;
  const auto balls = each(6, [](int at) { return pairscope::ball<place>{{2.5 * at, 2, 1}, 1}; });
  check.same<3>("balls", pairscope::shape_index(balls, {.clearance = 0.5}), 5);

  const std::vector<
      std::variant<pairscope::ball<place>, pairscope::triangle<place>, box<double, 3>>>
      solids{balls[1], box<double, 3>{{3, 0, 0}, {6, 4, 2}},
             pairscope::triangle<place>{{0, 2, 1}, {9, 0, 1}, {9, 5, 2}},
             pairscope::triangle<place>{{5, 2, 0}, {5, 2, 1}, {5, 2, 3}}};
  check.same<3>("solids", pairscope::shape_index(solids), 5);
#endif
}

}  // namespace

int main(int argc, char** argv) try {
  checker check(argc > 1 ? argv[1] : "");
  check_aligned(check);
  check_shapes(check);
  return check.passed ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
