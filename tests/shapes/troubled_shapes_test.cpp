#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "fixtures/random_scenes.hpp"
#include "fixtures/shape_checks.hpp"

// Scenes that reach what only trouble does: groups of one scale, loose shapes, dividing lines, and
// the count of a pile.

namespace troubled_shapes {

using namespace checks;
using compiled::disk;
using compiled::ring;
using engines::dice;
using box = oracle::box<double>;

/// Rectangles as polygons, which the oracle for boxes can judge in any number.
void agree_as_boxes(const std::vector<box>& boxes, dice& roll) {
  std::vector<ring> rings;
  rings.reserve(boxes.size());
  for (const auto& [lo, hi] : boxes)
    rings.push_back({{lo[0], lo[1]}, {hi[0], lo[1]}, {hi[0], hi[1]}, {lo[0], hi[1]}});
  std::vector<user::box<double>> windows;
  std::vector<expected_pairs> answers;
  for (int turn = 0; turn < 12; ++turn) {
    const box& a = boxes[roll.below(boxes.size())];
    const box& b = turn % 2 == 0 ? a : boxes[roll.below(boxes.size())];
    box range = a;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const double other = (roll.one_in(2) ? b.lo : b.hi)[axis];
      range.lo[axis] = turn == 0 ? -1e300 : std::min(a.hi[axis], other);
      range.hi[axis] = turn == 0 ? 1e300 : std::max(a.hi[axis], other);
    }
    windows.push_back({{range.lo[0], range.lo[1]}, {range.hi[0], range.hi[1]}});
    answers.emplace_back(boxes.size(), [&](std::uint32_t i, std::uint32_t j) {
      return exact::verdict{oracle::meet(boxes[i], boxes[j], range, {2, true}),
                            oracle::meet(boxes[i], boxes[j], range, {2, false})};
    });
  }
  agree_with_answers(rings, windows, answers, {});
}

void scatter(std::vector<box>& to, int count, double x, double y, double unit, dice& roll) {
  while (count-- > 0) {
    const double left = x + unit * roll.between(0, 30);
    const double bottom = y + unit * roll.between(0, 30);
    to.push_back(
        {{left, bottom}, {left + unit * roll.between(1, 6), bottom + unit * roll.between(1, 6)}});
  }
}

void shuffle(std::vector<box>& boxes, dice& roll) {
  for (std::size_t at = boxes.size(); at > 1; --at) std::swap(boxes[at - 1], boxes[roll.below(at)]);
}

const options seeds_alone{.cache_bytes_per_object = 0, .direct_joins = false};

ring square_at(double x, double y, double side) {
  return {{x, y}, {x + side, y}, {x + side, y + side}, {x, y + side}};
}

TEST_CASE("each bar of a lattice brings its own peg") {
  constexpr std::size_t bars = 190;
  std::vector<ring> shapes(3 * bars);
  for (std::size_t at = 0; at < bars; ++at) {
    const double side = 4.0 * static_cast<double>(at);
    shapes[at] = {{-9, side}, {760, side}, {760, side + 1}, {-9, side + 1}};
    shapes[bars + at] = {{side, 0}, {side + 1, 0}, {side + 1, 760}, {side, 760}};
    shapes[2 * bars + at] = square_at(-8, side, 2);
  }
  using index = shape_index<ring, worst_case>;
  const std::span all(shapes);
  CHECK(index(all, seeds_alone).pairs().size() == bars * bars + bars);
  CHECK(index(all.first(bars), all.subspan(bars), seeds_alone).pairs().size() ==
        bars * bars + bars);
}

TEST_CASE("a pair is found beside many overlaps that only touch the window") {
  std::vector<ring> squares{square_at(50, 50, 4), square_at(52, 52, 4)};
  for (int at = 0; at < 400; ++at) squares.push_back(square_at(-4, 2 * at, 4));
  options open = seeds_alone;
  open.touching = false;
  CHECK(shape_index<ring, worst_case>(squares, open).pairs(user::box<double>{{0, 0}, {99, 800}}) ==
        pair_list{{0, 1}});
}

TEST_CASE("one overlap is found among slanted strips whose bounds all cover it") {
  const auto strip = [](double x) {
    return ring{{x, 0}, {x + 2, 0}, {x + 60002, 60000}, {x + 60000, 60000}};
  };
  // The window lies on the first two strips. Either every strip has such a twin, or no other has.
  for (const bool all_have_twins : {false, true}) {
    std::vector<ring> strips;
    for (int at = 0; at < 2400; ++at) {
      const double x = 8 * ((at + 1200) % 2400);
      strips.push_back(strip(x));
      if (at == 0 || all_have_twins) strips.push_back(strip(x + 1));
    }
    CAPTURE(all_have_twins);
    CHECK(
        shape_index(strips, seeds_alone).pairs(user::box<double>{{39601, 30000}, {39602, 30000}}) ==
        pair_list{{0, 1}});
  }
}

TEST_CASE("a ball keeps its one partner among hundreds that only meet its bounds") {
  using ball = compiled::ball_of<double>;
  std::vector<ball> balls{{{0, 0, 0}, 1000}, {{0, 0, 0}, 1}};
  for (int at = 0; at < 4000; ++at) {
    const auto side = [&](int bit) { return (at & bit) != 0 ? 1.0 : -1.0; };
    const int step = at / 8;
    balls.push_back({{side(1) * (800 + 0.25 * step), side(2) * 900, side(4) * 900}, 0.1});
  }
  const std::span all(balls);
  CHECK(shape_index(all, seeds_alone).pairs() == pair_list{{0, 1}});
  CHECK(shape_index(all.first(1), all.subspan(1), seeds_alone).pairs() == pair_list{{0, 0}});
}

TEST_CASE("crowds at very different scales agree with brute force") {
  dice roll(1);
  std::vector<box> boxes;
  scatter(boxes, 70, 0, 0, 1e-100, roll);
  scatter(boxes, 70, -10, -10, 1, roll);
  scatter(boxes, 70, 1e9, 0, 1, roll);
  scatter(boxes, 50, -1e101, -1e101, 1e100, roll);
  boxes.push_back({{5, -1e150}, {1e150, 8}});
  boxes.push_back({{-3, -3}, {9e-100, 3}});
  boxes.push_back(boxes.back());
  shuffle(boxes, roll);
  agree_as_boxes(boxes, roll);
}

TEST_CASE("a lattice among other shapes agrees with brute force") {
  dice roll(2);
  std::vector<box> boxes;
  for (int at = 0; at < 190; ++at) {
    boxes.push_back({{0, 1.0 * at}, {190, at + 0.5}});
    boxes.push_back({{1.0 * at, 0}, {at + 0.5, 190}});
  }
  scatter(boxes, 80, -20, -20, 1, roll);
  scatter(boxes, 40, 500, 0, 1, roll);
  shuffle(boxes, roll);
  agree_as_boxes(boxes, roll);
}

/// The pairs without touching, as one set and as two, against the exact test of every two.
template <class Shape, class Exact>
void agree_on_interiors(const std::vector<Shape>& shapes, const std::vector<Exact>& numbers) {
  const auto half = static_cast<std::ptrdiff_t>(shapes.size() / 2);
  const std::vector<Shape> first(shapes.begin(), shapes.begin() + half);
  const std::vector<Shape> second(shapes.begin() + half, shapes.end());
  for (const exact::window& range :
       {exact::window{{-2, -2}, {2, 2}}, exact::window{{-1e4, -1e4}, {1e4, 1e4}}}) {
    const expected_pairs expected(shapes.size(), [&](std::uint32_t i, std::uint32_t j) {
      return exact::meet(numbers[i], numbers[j], range);
    });
    std::uint32_t split = 0;
    const auto check = [&](const auto& index) {
      REQUIRE(sorted(index.pairs(window_as<double>(range))) == expected.select(false, split));
    };
    REQUIRE(expected.open.size() < expected.closed.size());
    REQUIRE(!expected.select(false, static_cast<std::uint32_t>(half)).empty());
    with_each_index<Shape>({.touching = false}, check, shapes);
    split = static_cast<std::uint32_t>(half);
    with_each_index<Shape>({.touching = false}, check, first, second);
  }
}

TEST_CASE("lines that part touching slices lose no overlap") {
  dice roll(3);
  std::vector<ring> slices;
  std::vector<exact::polygon> numbers;
  for (int at = 0; at < 90; ++at) {
    const double from = at * 37 % 90;
    const double to = from + (roll.one_in(5) ? 2.5 : 1);
    slices.push_back({{0, 0}, {to + 90, 90}, {from + 90, 90}});
    numbers.push_back({{{0, 0}, {to + 90, 90}, {from + 90, 90}}});
  }
  agree_on_interiors(slices, numbers);
}

TEST_CASE("lines that part touching disks lose no overlap") {
  std::vector<disk> disks;
  std::vector<exact::disk> numbers;
  for (int at = 1; at <= 120; ++at) {
    const double size = at <= 60 ? at : 60 - at;
    const double radius = 5 * std::abs(size) + (at == 17 ? 0.125 : 0);
    disks.push_back({{3 * size, 4 * size}, radius});
    numbers.push_back({{3 * size, 4 * size}, radius});
  }
  agree_on_interiors(disks, numbers);
}

TEST_CASE("a query divides the slices that touch in its window and overlap elsewhere") {
  const auto effort = [](int count) {
    std::vector<ring> slices;
    slices.reserve(static_cast<std::size_t>(count) + 1);
    const double height = count;
    for (int at = 0; at < count; ++at)
      slices.push_back({{0, 0}, {height + at + 1, height}, {height + at, height}});
    slices.push_back(
        {{0, height - 1}, {3 * height, height - 1}, {3 * height, height}, {0, height}});
    const shape_index index(slices, {.touching = false, .cache_bytes_per_object = 0});
    const auto work = index.explain(user::box<double>{{-1, -1}, {1, 1}});
    CHECK(work.pairs == 0);
    CHECK(index.count() == slices.size() - 1);
    return work.nodes_visited;
  };
  CHECK(effort(3000) <= 12 * effort(400));
}

template <class Shape, std::size_t D, class Make>
void count_piles(const Make& make) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    dice roll(seed);
    std::array<std::vector<Shape>, 2> sets;
    for (auto& set : sets) {
      while (set.size() < 700) {
        // One pile or three, copies, and strays.
        const double x = seed % 3 == 1 ? 14.0 * roll.between(0, 2) : 0;
        const double spread = roll.one_in(20) ? 12 : 1;
        set.push_back(!set.empty() && roll.one_in(10)
                          ? set[roll.below(set.size())]
                          : make(x + spread * roll.between(-64, 64) / 16,
                                 spread * roll.between(-64, 64) / 16,
                                 roll.between(90, 130) / 16.0));
      }
    }
    const options settings{.touching = seed % 2 == 0, .cache_bytes_per_object = 0};
    for (const auto& index :
         {shape_index<Shape>(sets[0], settings), shape_index<Shape>(sets[0], sets[1], settings)}) {
      for (const double side : {0.0, 2.0, 100.0}) {
        user::box<double, D> window{};
        window.lo.fill(1);
        window.hi.fill(1 + side);
        CAPTURE(seed, side);
        CHECK(index.count(window) == index.explain(window).pairs);
      }
    }
  }
}

TEST_CASE("counting piles of shapes gives the listed number") {
  count_piles<disk, 2>([](double x, double y, double radius) { return disk{{x, y}, radius}; });
  count_piles<ring, 2>([](double x, double y, double size) {
    return ring{{x - size, y - size}, {x + 2 * size, y - size}, {x, y + 2 * size}};
  });
  using ball = compiled::ball_of<double>;
  count_piles<ball, 3>(
      [](double x, double y, double radius) { return ball{{x, y, x / 4}, radius}; });
}

}  // namespace troubled_shapes
