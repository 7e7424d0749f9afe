#include <array>
#include <cmath>
#include <cstddef>
#include <exception>
#include <iostream>
#include <random>
#include <string>
#include <vector>

#include "engines/spatial.hpp"
#include "stopwatch.hpp"
#include "table.hpp"

// Weighs the paper's way to index fat boxes, which covers each by cubes, against `fat_box_index`.
// The cover is itself a `fat_box_index`, of cubes, and is not charged for merging its pairs.

namespace {

using box = compiled::box_of<double>;
using index_type = pairscope::fat_box_index<box, pairscope::policy::worst_case>;
using triple = std::array<double, 3>;

box box_at(const triple& low, const triple& size) {
  return {{low[0], low[1], low[2]}, {low[0] + size[0], low[1] + size[1], low[2] + size[2]}};
}

/// Boxes whose shortest side is 1, whole and cut into unit cubes.
struct scene {
  void add(const triple& low, const triple& size) {
    boxes.push_back(box_at(low, size));
    const auto [wide, deep, high] = size;
    for (int cube = 0; cube < wide * deep * high; ++cube) {
      cubes.push_back(
          box_at({low[0] + std::fmod(cube, wide), low[1] + std::fmod(std::floor(cube / wide), deep),
                  low[2] + std::floor(cube / wide / deep)},
                 {1, 1, 1}));
    }
  }

  std::vector<box> boxes;
  std::vector<box> cubes;
  std::vector<box> windows;
};

/// Rods and plates at random, with about one pair each.
scene scattered(double aspect) {
  constexpr std::size_t count = 5000;
  const double side = std::cbrt(count * std::pow(aspect + 1, 3));
  std::mt19937_64 random(count);
  const auto anywhere = [&] {
    triple place{};
    for (double& each : place)
      each = std::floor(side * static_cast<double>(random() % 4096) / 256) / 16;
    return place;
  };
  scene made;
  for (std::size_t at = 0; at < count; ++at) {
    triple size{1, 1, 1};
    size[at % 3] = aspect;
    if (at % 2 == 0) size[(at + 1) % 3] = aspect;
    made.add(anywhere(), size);
  }
  while (made.windows.size() < 64)
    made.windows.push_back(box_at(anywhere(), {aspect, aspect, aspect}));
  return made;
}

/// The worst case for stabs: a forest of rods passes through a flat window, into a pile of large
/// cubes just above it.
scene forest(double aspect) {
  scene made;
  for (int row = 0; row < 70; ++row) {
    for (int column = 0; column < 70; ++column) {
      made.add({1.25 * column, 1.25 * row, 0}, {1, 1, aspect});
    }
  }
  for (int layer = 0; layer < 16; ++layer) {
    made.boxes.push_back(box_at({-1.0 - layer, -1, aspect - 0.125}, {120, 120, 120}));
    made.cubes.push_back(made.boxes.back());
  }
  const double height = aspect - 0.5;
  made.windows = {box_at({0.5, 0.5, 0.25}, {aspect * height, aspect * height, height})};
  return made;
}

/// The seconds of the build, the bytes, and the seconds of a query.
triple weigh(const std::vector<box>& objects, const std::vector<box>& windows) {
  index_type index;
  const double build =
      bench::build_seconds(index, [&] { return index_type(objects, {.touching = false}); });
  std::vector<pairscope::id_pair> pairs;
  const auto ask = [&] {
    for (std::size_t at = 0; at < 256; ++at) index.pairs(windows[at % windows.size()], pairs);
  };
  return {build, static_cast<double>(index.memory_usage()), bench::best_in_turns(ask)[0] / 256};
}

}  // namespace

int main() try {
  bench::print_header({"scene", "α", "build", "memory", "query", "our query, µs"});
  for (const auto make : {scattered, forest}) {
    for (const int aspect : {2, 4, 8}) {
      const scene each = make(aspect);
      const triple ours = weigh(each.boxes, each.windows);
      const triple papers = weigh(each.cubes, each.windows);
      bench::print_row(
          (make == forest ? "forest | " : "scattered | ") + std::to_string(aspect),
          {papers[0] / ours[0], papers[1] / ours[1], papers[2] / ours[2], ours[2] * 1e6});
    }
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << "benchmark: " << error.what() << '\n';
  return 1;
}
