#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <vector>

#include "fixtures/mixed_shapes.hpp"
#include "fixtures/saved_files.hpp"
#include "fixtures/shape_checks.hpp"
#include "pairscope/storage.hpp"

// `shape_index` on every built-in kind of shape, in the plane and in space.

namespace mixed_shapes_test {

/// The points of a box with x + y + z at most some sum.
struct cut_box {
  pairscope::aabb<double, 3> bounds;
  double sum;
};

}  // namespace mixed_shapes_test

template <>
struct pairscope::shape_traits<mixed_shapes_test::cut_box> {
  using shape = mixed_shapes_test::cut_box;
  static aabb<double, 3> bounds(const shape& own) { return own.bounds; }
  static bool meet(const shape& a, const shape& b, const aabb<double, 3>& window,
                   bool /*touching*/) {
    return window.lo[0] + window.lo[1] + window.lo[2] <= std::min(a.sum, b.sum);
  }
};

namespace mixed_shapes_test {
namespace {

using namespace checks;
using mixed_shapes::generator;
using mixed_shapes::number;
using mixed_shapes::rounding_generator;
using pairscope::rounded;
using point = mixed_shapes::point<double>;
using figure = mixed_shapes::figure<double>;
using solid = mixed_shapes::solid<double>;
using ball = compiled::ball_of<double>;
using triangle = compiled::triangle_of<double>;
using box = user::box<double>;
using box_3d = user::box<double, 3>;
using polygon = mixed_shapes::polygon<double>;

const options as_drawn{.strict_polygons = false};
const options open_as_drawn{.touching = false, .strict_polygons = false};

/// With a `Kind`, the index is on that alternative of the variant alone.
template <class T, std::size_t D, int Kind = -1, class Generator = generator<T, D>>
void agree_on_scene(std::uint32_t seed, const random_shapes::placement<T>& place,
                    std::size_t count) {
  CAPTURE(seed, place.origin, place.step, Kind);
  Generator random(seed, D == 2 ? static_cast<int>(count / 4) : 7, place);
  const number clearance = seed % 2 == 1 ? 1 + random.below(3) : 0;
  std::vector<decltype(random.next())> samples;
  while (samples.size() < count) {
    samples.push_back(samples.empty() || random.below(10) > 0 ? random.next(Kind)
                                                              : samples[samples.size() / 2]);
  }
  std::vector<grid_oracle::window<D>> ranges{random.everything()};
  while (ranges.size() < 8) ranges.push_back(random.window());

  std::vector<user::box<T, D>> windows;
  std::vector<expected_pairs> answers;
  for (const auto& range : ranges) {
    windows.push_back(random.placed(range));
    answers.emplace_back(samples.size(), [&](std::uint32_t i, std::uint32_t j) {
      const bool may_meet = answers.empty() ||
                            std::ranges::binary_search(answers[0].closed, pairscope::id_pair{i, j});
      return may_meet ? grid_oracle::meet(samples[i].drawn, samples[j].drawn, range, clearance)
                      : exact::verdict{};
    });
  }
  const auto held = [](const auto& any) {
    if constexpr (Kind < 0) {
      return any;
    } else {
      return std::get<Kind>(any);
    }
  };
  std::vector<decltype(held(samples[0].placed))> shapes;
  shapes.reserve(samples.size());
  for (const auto& each : samples) shapes.push_back(held(each.placed));
  agree_with_answers(
      shapes, windows, answers,
      {.clearance = static_cast<double>(clearance * place.step), .strict_polygons = false});
}

template <class T, std::size_t D, int Kind = -1, class Generator = generator<T, D>>
void agree_when_placed(std::uint32_t seed) {
  for (const auto& place : mixed_shapes::exact_placements<T>())
    agree_on_scene<T, D, Kind, Generator>(seed++, place, 20);
}

polygon drawn(const std::string& rings) {
  polygon made;
  for (const char* at = rings.c_str(); *at != '\0'; at += *at == ',' ? 1 : 0) {
    char* end = nullptr;
    const double x = std::strtod(at, &end);
    const double y = std::strtod(end, &end);
    made.outer().emplace_back(x, y);
    at = end;
  }
  return made;
}

template <class Shape, class... Window>
void expect(const std::vector<Shape>& shapes, const options& settings, const pair_list& pairs,
            const Window&... window) {
  with_each_index<Shape>(
      settings, [&](const auto& index) { CHECK(sorted(index.pairs(window...)) == pairs); }, shapes);
}

}  // namespace

TEST_CASE("mixed shapes of the plane agree with the oracle") {
  for (std::uint32_t seed = 0; seed < 4; ++seed)
    agree_on_scene<double, 2>(seed, {}, seed < 2 ? 36 : 80);
  agree_when_placed<double, 2>(10);
  agree_when_placed<std::uint64_t, 2>(20);
  agree_when_placed<std::int16_t, 2, 9>(30);
}

TEST_CASE("rounded shapes agree with the oracle in every index") {
  for (std::uint32_t seed = 0; seed < 4; ++seed)
    agree_on_scene<double, 2, -1, rounding_generator<double, 2>>(seed, {}, seed < 2 ? 36 : 80);
  agree_when_placed<double, 2, -1, rounding_generator<double, 2>>(10);
  agree_when_placed<std::int64_t, 2, -1, rounding_generator<std::int64_t, 2>>(20);
}

TEST_CASE("rounded shapes keep their radii through edits, probes and files") {
  using shape = mixed_shapes::rounded_figure<double>;
  using board = pairscope::editable<shape_index<shape>>;
  const saved_files::folder here;
  for (const options& settings : {as_drawn, open_as_drawn}) {
    rounding_generator<double, 2> random(7, 12);
    std::vector<rounding_generator<double, 2>::sample> samples;
    board edited(settings);
    while (samples.size() < 40) edited.insert(samples.emplace_back(random.next()).placed);
    std::vector<shape> shapes;
    for (std::uint32_t id = 0; id < samples.size(); ++id) {
      if (id % 2 == 0) edited.replace(id, (samples[id] = random.next()).placed);
      shapes.push_back(samples[id].placed);
    }
    const pair_list expected =
        expected_pairs(samples.size(), [&](std::uint32_t i, std::uint32_t j) {
          return grid_oracle::meet(samples[i].drawn, samples[j].drawn, {{-9, -9}, {99, 99}});
        }).select(settings.touching, 0);
    CHECK(expected.size() > samples.size());
    CHECK(sorted(edited.pairs()) == expected);
    const shape_index<shape> built(shapes, settings);
    for (const auto& [drawn, placed] : {random.next(), random.next(), random.next()}) {
      std::vector<std::uint32_t> truth;
      for (std::uint32_t id = 0; id < samples.size(); ++id) {
        const auto verdict = grid_oracle::meet(drawn, samples[id].drawn, {{-9, -9}, {99, 99}}, 1);
        if (settings.touching ? verdict.touching : verdict.interiors) truth.push_back(id);
      }
      CHECK(std::ranges::is_permutation(built.hits(placed, {.clearance = 1}), truth));
      CHECK(std::ranges::is_permutation(edited.hits(placed, {.clearance = 1}), truth));
    }
    save(edited, here / "edited");
    CHECK(sorted(pairscope::load<board>(here / "edited").pairs()) == expected);
    save(built, here / "built");
    for (const auto check : {pairscope::file_check::every_byte, pairscope::file_check::rebuild})
      CHECK(sorted(pairscope::load<shape_index<shape>>(here / "built", {}, check).pairs()) ==
            expected);
  }
  save(shape_index(std::vector{rounded{box{{0, 0}, {1, 1}}, 1.0}}), here / "pads");
  CHECK(saved_files::word_at(saved_files::bytes_of(here / "pads"), 8) == 2);
  CHECK_THROWS_WITH(pairscope::load<shape_index<box>>(here / "pads"),
                    contains_text("rounded 2D boxes"));
}

TEST_CASE("a rounded box has round corners and a Euclidean clearance, in one pass too") {
  std::vector pads{rounded{box{{0, 0}, {1, 1}}, 0.0}, rounded{box{{4, 5}, {6, 6}}, 0.0}};
  CHECK(pairscope::one_pass(pads, {.clearance = 5}).any());
  CHECK_FALSE(pairscope::one_pass(pads, {.clearance = 4.5}).any());
  pads[1].radius = 5;
  expect(pads, {}, {{0, 1}});
  expect(pads, {.touching = false}, {});
  pads[1].radius = std::nextafter(5.0, 6.0);
  expect(pads, {.touching = false}, {{0, 1}});
  pads[1].radius = std::nextafter(5.0, 0.0);
  expect(pads, {}, {});
}

TEST_CASE("mixed shapes of space agree with the oracle") {
  for (std::uint32_t seed = 0; seed < 4; ++seed) agree_on_scene<double, 3>(seed, {}, 70);
  agree_when_placed<double, 3>(10);
  agree_when_placed<std::int64_t, 3>(20);
  agree_when_placed<float, 3, 1>(30);
}

TEST_CASE("points, lines, pipes and rounded solids agree with the oracle") {
  using mixed_shapes::space_generator;
  for (std::uint32_t seed = 0; seed < (thinning > 1 ? 4 : 40); ++seed)
    agree_on_scene<double, 3, -1, space_generator<double, 3>>(seed, {}, 50);
  agree_when_placed<double, 3, -1, space_generator<double, 3>>(10);
  agree_when_placed<std::int64_t, 3, -1, space_generator<std::int64_t, 3>>(20);
  agree_when_placed<double, 3, 0, space_generator<double, 3>>(31);
}

TEST_CASE("a pair with a swept solid counts in a window that each of the two meets") {
  using pipe = pairscope::capsule<compiled::point_of<double, 3>>;
  const std::vector<pipe> cross{{{-9, -9, 0}, {9, 9, 0}, 1}, {{-9, 9, 0}, {9, -9, 0}, 1}};
  expect(cross, {}, {{0, 1}}, box_3d{{5, -6, 0}, {6, 6, 0}});
  expect(cross, {}, {}, box_3d{{5, 0, 0}, {6, 6, 0}});
  const std::vector<pipe> axes{{{-9, -9, 0}, {9, 9, 0}, 0}, {{-9, 9, 0}, {9, -9, 0}, 0}};
  expect(axes, {}, {}, box_3d{{5, -6, 0}, {6, 6, 0}});
}

TEST_CASE("balls agree with the oracle") {
  for (std::uint32_t seed = 0; seed < 2; ++seed) agree_on_scene<double, 3, 0>(seed, {}, 70);
  agree_when_placed<double, 3, 0>(1);
  agree_when_placed<std::int64_t, 3, 0>(10);
}

TEST_CASE("polygons are taken as drawn only when asked") {
  const std::vector<figure> keyhole{drawn("0 0,9 0,9 9,0 9,0 4,3 4,3 6,6 6,6 3,3 3,3 4,0 4,0 0"),
                                    box{{4, 4}, {5, 5}}, box{{1, 3}, {2, 5}}};
  expect(keyhole, as_drawn, {{0, 2}});
  expect(keyhole, open_as_drawn, {{0, 2}}, box{{1.5, 4}, {1.5, 4}});
  CHECK_THROWS_AS(shape_index(keyhole), pairscope::invalid_object);

  expect<figure>({drawn("0 0,6 6,6 0,0 6,0 0"), box{{0, 2}, {1, 4}}, box{{2.5, 0}, {3.5, 1}}},
                 as_drawn, {{0, 1}});

  const std::vector<figure> collapsed{drawn("0 1,5 1,0 1,0 1"), drawn("0 0,2 0,2 2,0 2")};
  expect(collapsed, as_drawn, {{0, 1}});
  expect(collapsed, open_as_drawn, {});
}

TEST_CASE("points, lines and polygons mix") {
  expect<figure>({point(1, 1), mixed_shapes::line<double>{{0, 0}, {4, 4}}, drawn("3 0,5 0,5 2,3 0"),
                  mixed_shapes::line<double>{}},
                 {}, {{0, 1}});
}

TEST_CASE("a clearance is the Euclidean distance, and exact at ties") {
  for (const std::vector<figure>& squares :
       {std::vector<figure>{drawn("0 0,1 0,1 1,0 1"), drawn("4 5,6 5,6 6,4 6")},
        std::vector<figure>{box{{0, 0}, {1, 1}}, box{{4, 5}, {6, 6}}}}) {
    expect(squares, {.clearance = 5}, {{0, 1}});
    expect(squares, {.touching = false, .clearance = 5}, {});
    expect(squares, {.clearance = 4.5}, {});
    expect(squares, {.clearance = std::nextafter(5.0, 0.0)}, {});
  }
  const std::vector<ball> atoms{{{0, 0, 0}, 0}, {{2, 3, 6}, 0}};
  expect(atoms, {.clearance = 7}, {{0, 1}});
  expect(atoms, {.clearance = 6.5}, {});
}

TEST_CASE("a clean mesh has no pairs without touching") {
  std::vector<triangle> mesh;
  const auto vertex = [](int around, int along) {
    const double ring = 3 + std::cos(around % 24 * M_PI / 12);
    return compiled::point_of<double, 3>(ring * std::cos(along % 24 * M_PI / 12),
                                         ring * std::sin(along % 24 * M_PI / 12),
                                         std::sin(around % 24 * M_PI / 12));
  };
  for (int cell = 0; cell < 24 * 24; ++cell) {
    const int i = cell / 24;
    const int j = cell % 24;
    mesh.push_back({vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1)});
    mesh.push_back({vertex(i, j), vertex(i + 1, j + 1), vertex(i, j + 1)});
  }
  expect(mesh, {.touching = false}, {});
  CHECK(shape_index(mesh).count() == 6 * mesh.size());  // each has twelve neighbours
  mesh.push_back(mesh[7]);
  expect(mesh, {.touching = false}, {{7, 1152}});
}

TEST_CASE("a user's own shape may be in space") {
  const std::vector<cut_box> shapes{
      {{{0, 0, 0}, {4, 4, 4}}, 6}, {{{1, 1, 1}, {5, 5, 5}}, 15}, {{{3, 3, 3}, {6, 6, 6}}, 18}};
  for (const std::size_t cache : {0U, 1024U}) {
    const shape_index index(shapes, {.cache_bytes_per_object = cache});
    CHECK(sorted(index.pairs()) == pair_list{{0, 1}, {1, 2}});
    CHECK(index.pairs(box_3d{{0, 0, 4.5}, {9, 9, 9}}) == pair_list{{1, 2}});
    CHECK(index.pairs(box_3d{{2, 2, 2}, {2, 2, 2}}) == pair_list{{0, 1}});
    CHECK_FALSE(index.any(box_3d{{2, 2, 2.5}, {2, 2, 2.5}}));
  }
}

TEST_CASE("piles of copies are counted and not listed") {
  handle_pile<figure>(pairscope::capsule<point>{{0, 0}, {2, 2}, 1});
  handle_pile<ball, 3>({{0, 0, 0}, 2});
  handle_pile<triangle, 3>({{0, 0, 0}, {3, 1, 1}, {0, 2, 2}});
}

TEST_CASE("grown shapes keep the bound on near misses", "[growth]") {
  const auto two_planted = [](std::size_t count, std::size_t /*planted*/) {
    return shape_scenes::near_miss_disks(count, 2);
  };
  stay_output_sensitive<figure>(two_planted, [](const std::array<double, 3>& disk) -> figure {
    return pairscope::capsule<point>{{disk[0], disk[1]}, {disk[0], disk[1] * 1.25 + 0.2}, disk[2]};
  });
}

TEST_CASE("a bad shape of any kind is named") {
  const auto refuses = [](const auto& good, const auto& bad, const std::string& cause) {
    CHECK_THROWS_WITH(shape_index(std::vector{good, bad}, as_drawn),
                      contains_text("position 1 " + cause));
  };
  const figure dot = point(0, 0);
  refuses(dot, figure(pairscope::capsule<point>{{0, 0}, {1, 1}, -1}), "has a negative radius");
  refuses(dot, figure(mixed_shapes::line<double>{{0, 0}, {NAN, 1}}), "has a NaN coordinate");
  refuses(dot, figure(user::segment<double>{{0, 0}, {INFINITY, 1}}), "has an infinite coordinate");
  refuses(dot, figure(box{{0, 1}, {1, 0}}), "is an inverted box");
  refuses(dot, figure(drawn("0 0,1 nan,1 1")), "has a NaN coordinate");
  const rounded pad{box{{0, 0}, {1, 1}}, 1.0};
  refuses(pad, rounded{pad.shape, -1.0}, "has a negative radius");
  refuses(pad, rounded{pad.shape, std::nan("")}, "has a NaN radius");
  refuses(pad, rounded{pad.shape, HUGE_VAL}, "has an infinite radius");
  refuses(pad, rounded{box{{0, 1}, {1, 0}}, 1.0}, "is an inverted box");
  const solid atom = ball{{0, 0, 0}, 1};
  refuses(atom, solid(ball{{0, 0, 0}, NAN}), "has a NaN radius");
  refuses(atom, solid(triangle{{0, 0, 0}, {1, 1, 1}, {0, 0, INFINITY}}),
          "has an infinite coordinate");
  refuses(atom, solid(box_3d{{0, 0, 1}, {1, 1, 0}}), "is an inverted box: its low z");
  using pipe = pairscope::capsule<compiled::point_of<double, 3>>;
  refuses(pipe{}, pipe{{0, 0, 0}, {1, 1, 1}, -1}, "has a negative radius");
  using run = mixed_shapes::model::linestring<compiled::point_of<double, 3>>;
  refuses(run{}, run{{0, 0, 0}, {1, NAN, 1}}, "has a NaN coordinate");
}

}  // namespace mixed_shapes_test
