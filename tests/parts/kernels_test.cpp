#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

#include "fixtures/arithmetic_modes.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/instruction_sets.hpp"
#include "fixtures/oracle.hpp"
#include "pairscope/detail/join/ball_sweep.hpp"
#include "pairscope/detail/simd/box_scaler.hpp"
#include "pairscope/detail/support/arithmetic_mode.hpp"

// Each kernel of each instruction set, against its definition.

using namespace pairscope;
using namespace pairscope::detail;

namespace {

template <class Check>
void on_each_set(const Check& check, int trials = 1000) {
  const instruction_sets sets;
  for (std::size_t turn = 0; turn < sets.all.size(); ++turn) {
    sets.use(turn);
    CAPTURE(name_of(active_instruction_set()));
    std::mt19937_64 random(turn);
    for (int trial = 0; trial < trials; ++trial) check(random);
  }
}

/// Values near 0 and both ends of the type.
template <std::size_t D, bool Strict>
void check_bounded(std::mt19937_64& random) {
  using T = key;
  using limits = std::numeric_limits<T>;
  constexpr std::size_t count = lanes_of<T>;
  const std::array<T, 7> values{limits::min(),     limits::min() + 1, -1, 0, 1,
                                limits::max() - 1, limits::max()};
  const auto low = [&] { return values[std::min(random() % 7, random() % 7)]; };
  const auto high = [&] { return values[std::max(random() % 7, random() % 7)]; };
  box_lanes<T, D> lanes{};
  aabb<T, D> box{};
  std::uint64_t expected = ~std::uint64_t{0} >> (64 - count);
  for (std::size_t axis = 0; axis < D; ++axis) {
    box.lo[axis] = low();
    box.hi[axis] = high();
    for (std::size_t lane = 0; lane < count; ++lane) {
      lanes.lo[axis][lane] = low();
      lanes.hi[axis][lane] = high();
      const std::int64_t margin = std::min(std::int64_t{box.hi[axis]} - lanes.lo[axis][lane],
                                           std::int64_t{lanes.hi[axis][lane]} - box.lo[axis]);
      if (margin < (Strict ? 1 : 0)) {
        expected &= ~(std::uint64_t{1} << lane);
      }
    }
  }
  const std::uint64_t found = with_kernels(
      [&](auto kernels) { return kernels.template bounded<Strict>(lanes.lo, lanes.hi, box); });
  REQUIRE(found == expected);
}

/// Bounds in ranges of every width, and limits on, beside and far from them.
template <class Code, std::size_t D, std::size_t First, std::size_t Count>
void check_codes(std::mt19937_64& random) {
  constexpr std::size_t count = lanes_of<Code>;
  constexpr std::int64_t top = std::numeric_limits<key>::max() - 15;
  code_lanes<Code, D> codes{};
  code_frame<D> frame{};
  bound_list<D> limits{};
  rows<key, 2 * D, count> bounds{};
  for (std::size_t row = 0; row < 2 * D; ++row) {
    const auto below = [&](std::int64_t end) {
      return static_cast<std::int64_t>(random() % static_cast<std::uint64_t>(end));
    };
    const std::int64_t width = top >> random() % 31;
    const std::int64_t least = below(top - width + 1);
    const auto stored = [&](std::int64_t value) {
      return static_cast<key>(row < D ? value : ~value);
    };
    for (key& bound : bounds[row]) bound = stored(least + below(width + 1));
    bounds[row][0] = stored(least);
    bounds[row][1] = stored(least + width);
    const auto [low, high] = std::ranges::minmax(bounds[row]);
    frame.template fit<Code>(row, low, high);
    for (std::size_t lane = 0; lane < count; ++lane) {
      const key steps = frame.steps_to(row, bounds[row][lane]);
      REQUIRE(steps > std::numeric_limits<Code>::min());
      REQUIRE(steps < std::numeric_limits<Code>::max());
      codes.at[row][lane] = static_cast<Code>(steps);
    }
    const key far = row < D ? stored(top) : stored(-1);
    const key near = bounds[row][random() % count] + static_cast<key>(below(3)) - 1;
    limits[row] = std::array{far, far, far, near, near, stored(below(top))}[random() % 6];
  }

  const lane_order found = with_kernels([&](auto kernels) {
    return kernels.template compare_codes<First, Count>(codes, frame, limits);
  });
  lane_order expected{};
  std::uint64_t truly_below = 0;
  std::uint64_t truly_not_above = 0;
  for (std::size_t lane = 0; lane < count; ++lane) {
    std::int64_t coded = std::numeric_limits<key>::min();
    std::int64_t exact = coded;
    for (std::size_t row = First; row < First + Count; ++row) {
      const std::int64_t steps =
          (std::int64_t{limits[row]} - frame.origin[row]) >> frame.shift[row];
      coded = std::max(coded, codes.at[row][lane] - steps);
      exact = std::max(exact, std::int64_t{bounds[row][lane]} - limits[row]);
    }
    expected.below |= std::uint64_t{coded < 0} << lane;
    expected.not_above |= std::uint64_t{coded <= 0} << lane;
    truly_below |= std::uint64_t{exact < 0} << lane;
    truly_not_above |= std::uint64_t{exact <= 0} << lane;
  }
  REQUIRE(found.below == expected.below);
  REQUIRE(found.not_above == expected.not_above);
  REQUIRE((found.below & ~truly_below) == 0);
  REQUIRE((truly_not_above & ~found.not_above) == 0);
}

std::uint64_t random_mask(std::mt19937_64& random) {
  const std::uint64_t bits = random();
  return std::array{bits, bits & random(), bits & random() & random() & random(), std::uint64_t{0},
                    ~std::uint64_t{0}}[random() % 5];
}

}  // namespace

TEST_CASE("the widest supported instruction set is the default, and no other can be forced") {
  const instruction_sets sets;
  CHECK(active_instruction_set() == sets.all.back());
  const auto foreign =
      is_supported(instruction_set::neon) ? instruction_set::avx2 : instruction_set::neon;
  CHECK_THROWS_WITH(use_instruction_set(foreign), contains_text("not supported"));
#if defined(__aarch64__)
  CHECK(active_instruction_set() == instruction_set::neon);
#endif
}

TEST_CASE("bounded compares keys") {
  on_each_set(check_bounded<2, false>);
  on_each_set(check_bounded<2, true>);
  on_each_set(check_bounded<3, false>);
  on_each_set(check_bounded<3, true>);
}

TEST_CASE("compare_codes never contradicts the bounds behind the codes") {
  on_each_set(check_codes<std::int16_t, 2, 0, 4>, 100);
  on_each_set(check_codes<std::int16_t, 3, 0, 6>, 100);
  on_each_set(check_codes<std::int16_t, 2, 2, 1>, 100);
  on_each_set(check_codes<std::int8_t, 2, 0, 4>, 100);
  on_each_set(check_codes<std::int8_t, 3, 0, 6>, 100);
  on_each_set(check_codes<std::int8_t, 2, 3, 1>, 100);
}

TEST_CASE("select_pairs keeps the chosen pairs in order") {
  on_each_set([](std::mt19937_64& random) {
    const auto chosen = static_cast<std::uint32_t>(random_mask(random));
    oracle::pair_list pairs;
    oracle::pair_list expected;
    for (std::uint32_t lane = 0; lane < selection_size; ++lane) {
      pairs.push_back({lane, static_cast<std::uint32_t>(random())});
      if ((chosen >> lane & 1) != 0) expected.push_back(pairs.back());
    }
    oracle::pair_list out(selection_size);
    out.resize(with_kernels(
        [&](auto kernels) { return kernels.select_pairs(out.data(), pairs.data(), chosen); }));
    REQUIRE(out == expected);
  });
}

TEST_CASE("write_pairs writes a matrix row by row, either way round") {
  on_each_set([](std::mt19937_64& random) {
    const auto order = static_cast<pair_order>(random() % 3);
    std::vector<std::uint32_t> own(lane_count);
    std::vector<std::uint32_t> others(lane_count);
    for (auto* ids : {&own, &others})
      std::ranges::generate(*ids, [&] { return static_cast<std::uint32_t>(random()); });
    pair_matrix matrix{};
    oracle::pair_list expected;
    const bool is_full = random() % 16 == 0;
    for (std::size_t row = 0; row < lane_count; ++row) {
      matrix[row] = static_cast<std::uint16_t>(is_full ? all_lanes : random_mask(random));
      for (std::size_t lane = 0; lane < lane_count; ++lane) {
        if ((matrix[row] >> lane & 1) == 0) continue;
        const bool own_first = order == pair_order::own_first ||
                               (order == pair_order::ascending && own[row] < others[lane]);
        expected.push_back(own_first ? id_pair{own[row], others[lane]}
                                     : id_pair{others[lane], own[row]});
      }
    }
    oracle::pair_list out(matrix_size);
    out.resize(with_kernels([&](auto kernels) {
      return kernels.write_pairs(out.data(), matrix, own.data(), others.data(), order);
    }));
    REQUIRE(out == expected);
    REQUIRE(pairs_in(matrix) == expected.size());
  });
}

TEST_CASE("box_scaler keeps the order of numbers, and gives them the same keys in every mode") {
  constexpr double most = std::numeric_limits<double>::max();
  const std::array numbers{-2 * most, -most,  -1e300, -3e9,      -2e9,  -20.3, -1e-20,  -5e-324,
                           0.0,       1e-310, 3e-308, 0.1,       0.3,   0.4,   9.6,     10.0,
                           2e9,       3e9,    0x1p60, 0x1.01p60, 1e308, most,  2 * most};
  for (std::size_t low = 1; low + 1 < numbers.size(); ++low) {
    for (std::size_t high = low; high + 1 < numbers.size(); ++high) {
      CAPTURE(numbers[low], numbers[high]);
      box_scaler<3> scale;
      for (std::size_t axis = 0; axis < 3; ++axis) scale.fit(axis, numbers[low], numbers[high]);
      const key last = scale(0, numbers[high]);
      REQUIRE(scale(0, numbers[0]) == 0);
      REQUIRE(last <= (1 << 30) + 1);
      if (numbers[high] - numbers[low] > 1e-200) REQUIRE(last >= (1 << 29) - 1);
      key before = 0;
      for (const double number : numbers) {
        const key own = scale(0, number);
        REQUIRE(std::exchange(before, own) <= own);
        const aabb<double, 3> box{{number, number, number}, {most, number, most}};
        for (std::uint64_t mode = 0; mode < modes::count; ++mode) {
          key_box<3> keys{};
          modes::under(mode, [&] { call_apart([&] { keys = scale(box); }); });
          if (keys != key_box<3>{{own, own, own}, {last, own, last}}) FAIL(number << ", " << mode);
        }
      }
    }
  }
}

namespace {

/// Nine objects in rows: the one at 0, and the eight lanes after it.
template <std::size_t D>
struct nine_objects {
  explicit nine_objects(const std::array<key_box<D>, 9>& boxes) {
    for (std::size_t axis = 0; axis < D; ++axis) {
      rows.lo[axis] = ends[axis].data();
      rows.hi[axis] = ends[D + axis].data();
      ends[axis].fill(beyond_all_keys);
      for (std::size_t at = 0; at < boxes.size(); ++at) {
        rows.lo[axis][at] = boxes[at].lo[axis];
        rows.hi[axis][at] = boxes[at].hi[axis];
      }
    }
    rows.marks = marks.data();
    rows.slots = slots.data();
    rows.size = boxes.size();
    std::fill(marks.begin() + 9, marks.end(), padding_mark);
    std::iota(slots.begin(), slots.end(), 0U);
  }

  std::array<std::array<key, 9 + sweep_padding>, 2 * D> ends{};
  std::array<std::uint32_t, 9 + sweep_padding> marks{};
  std::array<std::uint32_t, 9 + sweep_padding> slots{};
  sweep_rows<D> rows{};
};

template <std::size_t D>
void check_sweep(std::mt19937_64& random) {
  const key origin = random() % 2 == 0 ? 0 : std::numeric_limits<key>::max() - 8;
  std::array<key_box<D>, 9> boxes;
  for (key_box<D>& box : boxes) {
    for (std::size_t axis = 0; axis < D; ++axis) {
      box.lo[axis] = origin + static_cast<key>(random() % 4);
      box.hi[axis] = box.lo[axis] + static_cast<key>(random() % 4);
    }
  }
  nine_objects<D> objects(boxes);
  for (std::uint32_t& marks : objects.marks) marks = 1U << random() % 6;
  lane_mask meeting = 0;
  lane_mask tied = 0;
  std::vector<id_pair> partners;
  const std::array<std::uint32_t, 8> slots{9, 0, 1U << 28, 6, 4, 77, 3, 8};
  for (std::size_t lane = 0; lane < sweep_lanes; ++lane) {
    bool meet = objects.marks[0] != objects.marks[lane + 1];
    for (std::size_t axis = 0; axis < D; ++axis) {
      const key gap = std::max(boxes[lane + 1].lo[axis] - boxes[0].hi[axis],
                               boxes[0].lo[axis] - boxes[lane + 1].hi[axis]);
      meet = meet && gap <= 0;
      tied |= (gap == 0 ? 1U : 0U) << lane;
    }
    meeting |= (meet ? 1U : 0U) << lane;
    if (meet) partners.push_back({std::min(5U, slots[lane]), std::max(5U, slots[lane])});
  }
  std::vector<id_pair> written(sweep_lanes);
  const auto found = with_kernels([&](auto kernels) PAIRSCOPE_INLINE_LAMBDA {
    written.resize(kernels.write_partners(written.data(), 5, slots.data(), meeting));
    return std::pair(kernels.sweep(objects.rows, 0, 1), kernels.ties(objects.rows, 0, 1) & meeting);
  });
  REQUIRE(found == std::pair(meeting, tied & meeting));
  REQUIRE(written == partners);
}

/// Each key is up to 1 from the true end of a ball. The first is swept against eight others.
template <std::size_t D>
void check_balls(std::mt19937_64& random) {
  std::uniform_real_distribution<double> unit(-1, 1);
  const double size = std::ldexp(1.0, static_cast<int>(random() % 27));
  std::array<key_box<D>, 9> boxes;
  std::array<double, 9> excess{};
  for (std::size_t at = 0; at < boxes.size(); ++at) {
    const double radius = at == 0 ? size : size * std::abs(unit(random));
    std::array<double, 3> way{unit(random), unit(random), D == 3 ? unit(random) : 0};
    excess[at] = unit(random) * std::min(size + radius, at % 2 == 0 ? 40 : size) / 2;
    const double stretch =
        at == 0 ? 0 : (size + radius + excess[at]) / std::hypot(way[0], way[1], way[2]);
    for (std::size_t axis = 0; axis < D; ++axis) {
      const double centre = 7e8 + way[axis] * stretch;
      boxes[at].lo[axis] = static_cast<key>(std::floor(centre - radius + (unit(random) + 1) / 2));
      boxes[at].hi[axis] =
          std::max(boxes[at].lo[axis],
                   static_cast<key>(std::floor(centre + radius + (unit(random) + 1) / 2)));
    }
  }
  const nine_objects<D> objects(boxes);
  std::array<id_pair, list_size> sure;
  std::array<id_pair, list_size> doubtful;
  std::array<int, 9> verdicts{};  // 1 for a doubt, and 2 for a pair
  ball_room room;
  ball_sweep<D>::run(objects.rows, 0, room, {sure.data(), doubtful.data()}, [&](pair_ends ends) {
    for (const id_pair pair : std::span(sure.data(), ends.sure))
      verdicts[pair.second] += pair.first == 0 ? 2 : 0;
    for (const id_pair pair : std::span(doubtful.data(), ends.doubtful))
      verdicts[pair.second] += pair.first == 0 ? 1 : 0;
  });
  for (std::size_t at = 1; at < boxes.size(); ++at) {
    REQUIRE(verdicts[at] != (excess[at] < 0 ? 0 : 2));
    if (std::abs(excess[at]) > 14 && boxes[at].hi[0] - boxes[at].lo[0] > 2)
      REQUIRE(verdicts[at] != 1);
  }
}

}  // namespace

TEST_CASE("the kernels of the column join agree with their definitions") {
  on_each_set(check_sweep<2>);
  on_each_set(check_sweep<3>);
  on_each_set(check_balls<2>);
  on_each_set(check_balls<3>);
}
