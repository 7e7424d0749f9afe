#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "pairscope/shape_index.hpp"
#include "shape_scenes.hpp"
#include "shapes/compiled_indexes.hpp"
#include "shapes/random_shapes.hpp"
#include "support/arithmetic_modes.hpp"
#include "support/catch.hpp"
#include "support/oracle.hpp"
#include "support/real_data.hpp"
#include "support/user_types.hpp"

// Checks that every kind of shape goes through.

namespace checks {

using oracle::pair_list;
using pairscope::options;
using pairscope::shape_index;
using pairscope::policy::packed;
using pairscope::policy::worst_case;
namespace exact = rational_oracle;

inline pair_list sorted(pair_list pairs) {
  std::ranges::sort(pairs);
  return pairs;
}

template <class T>
user::box<T> window_as(const exact::window& box) {
  return {{static_cast<T>(box.lo[0]), static_cast<T>(box.lo[1])},
          {static_cast<T>(box.hi[0]), static_cast<T>(box.hi[1])}};
}

/// Calls `check` on an index under each policy, and with the cache on, nearly full and off.
/// Each is built in another arithmetic mode.
template <class Shape, class Check, class... Ranges>
void with_each_index(options settings, const Check& check, const Ranges&... ranges) {
  std::uint64_t mode = (ranges.size() + ...);
  {
    INFO("worst_case, touching " << settings.touching);
    check(modes::under(mode, [&] { return shape_index<Shape, worst_case>(ranges..., settings); }));
  }
  for (const std::size_t cache :
       {options().cache_bytes_per_object, std::size_t{24}, std::size_t{0}}) {
    INFO("packed, touching " << settings.touching << ", cache " << cache);
    settings.cache_bytes_per_object = cache;
    check(modes::under(mode += 5, [&] { return shape_index<Shape, packed>(ranges..., settings); }));
  }
}

using judge = std::function<exact::verdict(std::size_t, std::size_t, const exact::window&)>;

/// The oracle's pairs in one window.
struct expected_pairs {
  expected_pairs(std::size_t count, const exact::window& window, const judge& meet) {
    for (std::uint32_t i = 0; i < count; ++i) {
      for (std::uint32_t j = i + 1; j < count; ++j) {
        const exact::verdict found = meet(i, j, window);
        if (found.touching) closed.push_back({i, j});
        if (found.interiors) open.push_back({i, j});
      }
    }
  }

  /// With a split, only the pairs across it, numbered as two sets.
  pair_list select(bool touching, std::uint32_t split) const {
    pair_list chosen;
    for (const auto [i, j] : touching ? closed : open) {
      if (split == 0 || (i < split && j >= split)) chosen.push_back({i, j - split});
    }
    return chosen;
  }

  pair_list closed;
  pair_list open;
};

/// Compares every kind of index on the shapes, as one set and as two, with the oracle.
template <class T, class Shape>
void agree_with_oracle(const std::vector<Shape>& shapes, const std::vector<exact::window>& windows,
                       const judge& meet, double clearance = 0) {
  std::vector<expected_pairs> answers;
  answers.reserve(windows.size());
  for (const exact::window& window : windows) answers.emplace_back(shapes.size(), window, meet);
  const auto third = static_cast<std::uint32_t>(shapes.size() / 3 + 1);
  const std::vector<Shape> first(shapes.begin(), shapes.begin() + third);
  const std::vector<Shape> second(shapes.begin() + third, shapes.end());

  for (const bool touching : {true, false}) {
    std::uint32_t split = 0;
    const auto check = [&](const auto& index) {
      for (std::size_t at = 0; at < windows.size(); ++at) {
        INFO("window " << at << ", split " << split);
        const user::box<T> window = window_as<T>(windows[at]);
        const pair_list expected = answers[at].select(touching, split);
        REQUIRE(sorted(modes::under(at, [&] { return index.pairs(window); })) == expected);
        REQUIRE(index.count(window) == expected.size());
        REQUIRE(index.any(window) == !expected.empty());
      }
    };
    const options settings{.touching = touching, .clearance = clearance};
    with_each_index<Shape>(settings, check, shapes);
    split = third;
    with_each_index<Shape>(settings, check, first, second);
  }
}

template <class T>
std::vector<exact::window> windows_for(random_shapes::generator& random,
                                       const random_shapes::placement<T>& place, int count) {
  std::vector<exact::window> windows{
      {place({0, 0}), place({random_shapes::extent, random_shapes::extent})}};
  while (--count > 0) {
    const exact::window box = random.window();
    windows.push_back({place(box.lo), place(box.hi)});
  }
  return windows;
}

/// `parse` turns the numbers of one line into a shape.
template <class Shape, class Parse>
void match_reference_answers(const std::string& file, const Parse& parse) {
  const auto folder = real_data::folder();
  if (!folder) return;
  std::vector<Shape> shapes;
  for (const std::string& line : real_data::lines(*folder / file)) {
    shapes.push_back(parse(real_data::numbers(line)));
  }
  for (const bool touching : {true, false}) {
    const auto check = [&](const auto& index) {
      for (const real_data::answer& row : real_data::answers(*folder, file)) {
        if (row.touching != touching) continue;
        const std::vector<double>& w = row.window;
        const pair_list pairs = index.pairs(user::box<double>{{w[0], w[1]}, {w[2], w[3]}});
        std::uint64_t checksum = 0;
        for (const auto [i, j] : pairs) checksum += i * shapes.size() + j;
        INFO(file << ", window from " << w[0] << ' ' << w[1]);
        CHECK(pairs.size() == row.pairs);
        CHECK(checksum == row.checksum);
      }
    };
    with_each_index<Shape>({.touching = touching}, check, shapes);
  }
}

/// Ten times the shapes, on a near-miss scene, may cost little more work and 15 times the memory.
template <class Shape, class Policy, class Scene, class Convert>
void grow_slowly(const Scene& make_scene, const Convert& convert, const options& settings,
                 double most_work) {
  std::vector<double> work;
  std::vector<double> memory;
  for (const std::size_t count : {std::size_t{2000}, std::size_t{20000}}) {
    const auto scene = make_scene(count, 4);
    const shape_index<Shape, Policy> index(scene.shapes, settings, convert);
    const auto [x0, y0, x1, y1] = scene.window;
    const pairscope::query_work done = index.explain(user::box<double>{{x0, y0}, {x1, y1}});
    CHECK(done.pairs == scene.pairs_in_window);
    CHECK(done.seeds <= 64 * done.pairs);
    work.push_back(static_cast<double>(done.nodes_visited + done.seeds));
    memory.push_back(static_cast<double>(index.memory_usage()));
    // Just beside the window, the pairs are quadratically many.
    if (count == 2000)
      CHECK(index.count(user::box<double>{{x0, y0}, {x1, 1}}) > count * count / 10);
  }
  CHECK(work[1] <= most_work * work[0]);
  CHECK(memory[1] <= 15 * memory[0]);
}

template <class Shape, class Scene, class Convert>
void stay_output_sensitive(const Scene& make_scene, const Convert& convert) {
  grow_slowly<Shape, worst_case>(make_scene, convert, {}, 2.5);
  grow_slowly<Shape, packed>(make_scene, convert, {}, 5);
  grow_slowly<Shape, packed>(make_scene, convert, {.cache_bytes_per_object = 0}, 5);
}

/// 100,000 copies of one shape, which holds the point (1, 1).
template <class Shape>
void handle_pile(const Shape& shape) {
  const auto check = [](const auto& index) {
    CHECK(index.count() == 4'999'950'000);
    CHECK(index.count(user::box<int>{{1, 1}, {1, 1}}) == 4'999'950'000);
    CHECK(index.explain().nodes_visited < 100);
    int calls = 0;
    index.for_each_pair([&](std::uint32_t /*first*/, std::uint32_t /*second*/) {
      ++calls;
      return false;
    });
    CHECK(calls == 1);
  };
  with_each_index<Shape>({}, check, std::vector<Shape>(100'000, shape));
}

}  // namespace checks
