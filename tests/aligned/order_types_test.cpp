#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "fixtures/catch.hpp"
#include "fixtures/random_scenes.hpp"
#include "fixtures/small_failure.hpp"

// Random scenes rarely hold a pair that one rule alone must find. These hold nothing else: two
// boxes and a window in every order of their ends, among decoys that lie outside the window.

namespace order_types_test {

using namespace engines;

namespace {

/// Order `code` of 36 on each axis: who has the first, second and third low end, and high end.
std::array<box, 3> arranged(std::size_t code, std::size_t dimension) {
  std::array<box, 3> three{};
  for (std::size_t axis = 0; axis < dimension; ++axis, code /= 36) {
    std::array<number, 3> lows{20, 30, 40};
    std::array<number, 3> highs{60, 70, 80};
    for (std::size_t step = 0; step < code % 6; ++step) std::ranges::next_permutation(lows);
    for (std::size_t step = 0; step < code / 6 % 6; ++step) std::ranges::next_permutation(highs);
    for (std::size_t which = 0; which < 3; ++which) {
      three[which].lo[axis] = lows[which];
      three[which].hi[axis] = highs[which];
    }
  }
  return three;
}

/// The same with ties: ends that coincide or are neighbours, and window bounds between neighbours.
std::array<box, 3> crowded(dice& roll, std::size_t dimension) {
  std::array<box, 3> three{};
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    const int middle = roll.between(52, 54);
    for (box& each : three) {
      each.lo[axis] = middle - roll.between(0, 2);
      each.hi[axis] = middle + roll.between(0, 2);
    }
    three[2].lo[axis] -= roll.among({0.0, 0.5});
    three[2].hi[axis] += roll.among({0.0, 0.5});
  }
  return three;
}

/// A flat strip right across the scene, on the first whole number beyond each chosen side.
scene decoys(const box& window, std::size_t sides, std::size_t dimension) {
  scene strips;
  for (std::size_t side = 0; side < 2 * dimension; ++side) {
    if ((sides >> side & 1) == 0) continue;
    box strip{};
    std::fill_n(strip.hi.begin(), dimension, 100);
    const std::size_t axis = side / 2;
    strip.lo[axis] = strip.hi[axis] =
        side % 2 == 0 ? std::ceil(window.lo[axis]) - 1 : std::floor(window.hi[axis]) + 1;
    strips.push_back(strip);
  }
  return strips;
}

void require_the_pair(const kind& engine, const std::array<box, 3>& three, std::size_t sides) {
  const auto& [a, b, bounds] = three;
  const scene strips = decoys(bounds, sides, engine.dimension());
  const auto with_strips = [&](scene objects) {
    objects.insert(objects.end(), strips.begin(), strips.end());
    return objects;
  };
  const pairscope::options settings{
      .cache_bytes_per_object = 0, .block_size = 1, .direct_joins = false};
  // Repeats keep a 3D window from having so few boxes that they are all seeds.
  const bool spatial = engine.dimension() == 3;
  const auto across = engine.build(with_strips(spatial ? scene{a, a} : scene{a}),
                                   with_strips(spatial ? scene{b, b} : scene{b}), settings);
  const bool is_found =
      engine.build(with_strips({a, b}), settings)->pairs({bounds}) == pair_list{{0, 1}} &&
      across->sorted_pairs({bounds}) ==
          (spatial ? pair_list{{0, 0}, {0, 1}, {1, 0}, {1, 1}} : pair_list{{0, 0}});
  if (!is_found)
    FAIL(engine.name << ", with the first two as one set or as two:\n"
                     << small_failure::scene_text(with_strips({a, b}), {}, bounds, settings));
}

}  // namespace

TEST_CASE("every order of two rectangles and a window, with every choice of decoys") {
  for (const kind& engine : rectangle_kinds()) {
    for (std::size_t code = 0; code < std::size_t{36} * 36; ++code) {
      for (std::size_t sides = engine.packed ? 0 : 15; sides < 16; ++sides) {
        require_the_pair(engine, arranged(code, engine.dimension()), sides);
      }
    }
  }
  SUCCEED();
}

TEST_CASE("orders of two boxes and a window, with decoys") {
  for (const kind& engine : spatial_kinds()) {
    dice roll(5);
    // The strides share no factor with 36, so every order turns up on every axis.
    for (std::size_t code = 0; code < std::size_t{36} * 36 * 36;
         code += (engine.packed ? 11U : 47U) + 36 * (thinning - 1)) {
      const std::size_t sides = roll.one_in(2) ? 63 : roll.below(64);
      require_the_pair(engine, arranged(code, engine.dimension()), sides);
    }
  }
  SUCCEED();
}

TEST_CASE("orders with ties, with decoys") {
  for (const kind& engine : solid_kinds()) {
    dice roll(6);
    const std::size_t every_side = engine.dimension() == 2 ? 15 : 63;
    const int trials =
        (engine.dimension() == 2 ? 8000 : 1500) / (engine.packed ? 1 : 4) / int{thinning};
    for (int trial = 0; trial < trials; ++trial) {
      const std::size_t sides = roll.one_in(2) ? every_side : roll.below(every_side);
      require_the_pair(engine, crowded(roll, engine.dimension()), sides);
    }
  }
  SUCCEED();
}

TEST_CASE("a rectangle on the corner finds a partner of the other colour that only crosses it") {
  const scene red{{{1, 1}, {2, 7}}, {{4, 0}, {5, 6}}};
  const scene blue{{{0, 2}, {6, 5}}};
  for (const kind& engine : rectangle_kinds()) {
    CHECK(engine.build(red, blue, cache_off)->pairs({{{3, 3}, {7, 4}}}) == pair_list{{1, 0}});
  }
}

}  // namespace order_types_test
