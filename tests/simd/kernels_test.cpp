#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <random>
#include <vector>

#include "pairscope/simd/dispatch.hpp"
#include "support/catch.hpp"
#include "support/instruction_sets.hpp"
#include "support/oracle.hpp"

// Each kernel of each instruction set, against its definition.

using namespace pairscope;
using namespace pairscope::detail;

namespace {

template <class Check>
void on_each_set(const Check& check) {
  const instruction_sets sets;
  for (std::size_t turn = 0; turn < sets.all.size(); ++turn) {
    sets.use(turn);
    CAPTURE(name_of(active_instruction_set()));
    std::mt19937_64 random(turn);
    for (int trial = 0; trial < 1000; ++trial) check(random);
  }
}

/// Values near 0 and both ends of the type.
template <class T, std::size_t D, bool Strict>
void check_bounded(std::mt19937_64& random) {
  using limits = std::numeric_limits<T>;
  constexpr std::size_t count = lanes_of<T>;
  const std::array<T, 7> values{limits::min(),     limits::min() + 1, -1, 0, 1,
                                limits::max() - 1, limits::max()};
  const auto low = [&] { return values[std::min(random() % 7, random() % 7)]; };
  const auto high = [&] { return values[std::max(random() % 7, random() % 7)]; };
  box_lanes<T, D, count> lanes{};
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

std::uint64_t random_mask(std::mt19937_64& random) {
  const std::uint64_t bits = random();
  return std::array{bits, bits & random(), std::uint64_t{0}, ~std::uint64_t{0}}[random() % 4];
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

TEST_CASE("bounded compares keys and codes") {
  on_each_set(check_bounded<key, 2, false>);
  on_each_set(check_bounded<key, 3, true>);
  on_each_set(check_bounded<std::int16_t, 2, false>);
  on_each_set(check_bounded<std::int16_t, 3, true>);
  on_each_set(check_bounded<std::int8_t, 2, false>);
  on_each_set(check_bounded<std::int8_t, 3, true>);
}

TEST_CASE("select_pairs keeps the chosen pairs in order") {
  on_each_set([](std::mt19937_64& random) {
    const std::uint64_t chosen = random_mask(random);
    oracle::pair_list pairs;
    oracle::pair_list expected;
    for (std::uint32_t lane = 0; lane < 64; ++lane) {
      pairs.push_back({lane, static_cast<std::uint32_t>(random())});
      if ((chosen >> lane & 1) != 0) expected.push_back(pairs.back());
    }
    oracle::pair_list out(64);
    out.resize(with_kernels([&](auto kernels) {
      return kernels.template select_pairs<64>(out.data(), pairs.data(), chosen);
    }));
    REQUIRE(out == expected);
  });
}

TEST_CASE("write_row pairs one id with the chosen others, either way round") {
  on_each_set([](std::mt19937_64& random) {
    const auto chosen = static_cast<lane_mask>(random_mask(random) & all_lanes);
    const auto order = static_cast<pair_order>(random() % 3);
    const auto own = static_cast<std::uint32_t>(random());
    std::vector<std::uint32_t> others;
    oracle::pair_list expected;
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      const std::uint32_t other = others.emplace_back(static_cast<std::uint32_t>(random()));
      const bool own_first =
          order == pair_order::own_first || (order == pair_order::ascending && own < other);
      if ((chosen >> lane & 1) == 0) continue;
      expected.push_back(own_first ? id_pair{own, other} : id_pair{other, own});
    }
    oracle::pair_list out(lane_count);
    out.resize(with_kernels([&](auto kernels) {
      return kernels.write_row(out.data(), own, others.data(), chosen, order);
    }));
    REQUIRE(out == expected);
  });
}
