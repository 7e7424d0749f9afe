#include "find_pairs/models/faces.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <string>
#include <vector>

#include "fixtures/catch.hpp"

// Cutting polygons in space into triangles.

namespace faces_test {
namespace {

using grid_point = std::array<long, 2>;
using grid_ring = std::vector<grid_point>;

long cross(grid_point a, grid_point b, grid_point c) {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/// Whether the ring encloses a point that is on no line through two points of a small grid.
bool encloses(const grid_ring& ring, grid_point near) {
  const auto fine = [](grid_point at) { return grid_point{at[0] * 10007, at[1] * 10007}; };
  const grid_point sample{fine(near)[0] + 3001, fine(near)[1] + 7013};
  bool inside = false;
  for (std::size_t at = 0; at < ring.size(); ++at) {
    const grid_point a = fine(ring[at]);
    const grid_point b = fine(ring[(at + 1) % ring.size()]);
    if ((a[1] > sample[1]) != (b[1] > sample[1]) && (cross(a, b, sample) > 0) == (b[1] > a[1]))
      inside = !inside;
  }
  return inside;
}

/// A ring round a centre, with a corner on each of sixteen rays. Many are in line.
grid_ring star(std::mt19937& random, grid_point centre, long least, unsigned range) {
  grid_ring rays{{2, 0}, {2, 1}, {2, 2}, {1, 2}};
  while (rays.size() < 16) rays.push_back({-rays[rays.size() - 4][1], rays[rays.size() - 4][0]});
  for (grid_point& ray : rays) {
    const long length = least + static_cast<long>(random() % range);
    ray = {centre[0] + length * ray[0], centre[1] + length * ray[1]};
  }
  std::ranges::rotate(rays, rays.begin() + static_cast<long>(random() % 16));
  if (random() % 2 == 0) std::ranges::reverse(rays);
  return rays;
}

}  // namespace

TEST_CASE("the triangles of a face cover each of its points once, and no other") {
  std::mt19937 random(5);
  for (std::size_t trial = 0; trial < 60; ++trial) {
    std::vector<grid_ring> rings{trial % 2 == 0 ? star(random, {0, 0}, 1, 8)
                                                : star(random, {0, 0}, 6, 3)};
    if (trial % 2 == 1) {
      for (const grid_point centre : {grid_point{-5, 0}, {5, 1}})
        rings.push_back(star(random, centre, 1, 2));
    }
    // The plane is slanted, and so far out that doubles lose the tenths in which it is drawn.
    const long far = trial % 4 < 2 ? 0 : 10'000'000'000'000'000;
    const std::size_t x = trial % 3;
    const std::size_t y = (x + 1) % 3;
    std::vector<find_pairs::face_ring> face;
    for (const grid_ring& ring : rings) {
      face.emplace_back();
      for (const auto& [u, v] : ring) {
        for (std::size_t axis = x; const long tenths : {u, v, 2 * u - v}) {
          if (axis == x) face.back().emplace_back();
          const auto parsed = find_pairs::parse_number(std::to_string(far + tenths) + "e-1");
          face.back().back()[axis++ % 3] = {parsed.value, parsed.written};
        }
      }
    }
    find_pairs::scene cut;
    CAPTURE(trial);
    REQUIRE(find_pairs::append_face(face, cut));
    const auto tenths_at = [&](std::size_t at) {
      const find_pairs::decimal written = cut.literal_at(at).written;
      return static_cast<long>(find_pairs::magnitude_in(written, -1).value()) *
                 (written.negative ? -1 : 1) -
             far;
    };
    std::vector<grid_ring> triangles(cut.numbers.size() / 9);
    for (std::size_t at = 0; at < cut.numbers.size(); at += 3)
      triangles[at / 9].push_back({tenths_at(at + x), tenths_at(at + y)});
    int wrong = 0;
    for (long u = -17; u < 17; ++u) {
      for (long v = -17; v < 17; ++v) {
        const auto has_it = [&](const grid_ring& ring) { return encloses(ring, {u, v}); };
        if (std::ranges::count_if(triangles, has_it) != std::ranges::count_if(rings, has_it) % 2)
          ++wrong;
      }
    }
    CHECK(wrong == 0);
  }
}

}  // namespace faces_test
