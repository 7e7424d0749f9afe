#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <random>
#include <vector>

#include "fixtures/arithmetic_modes.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/fixed_point.hpp"
#include "pairscope/detail/exact/exact_number.hpp"
#include "pairscope/detail/support/sort.hpp"

using namespace pairscope::detail;

namespace {

/// Values of `T` at and beside the places where types part ways.
template <class T>
std::vector<T> awkward_values() {
  using limits = std::numeric_limits<T>;
  std::vector<T> values{limits::lowest(), limits::max(), limits::min(), limits::denorm_min()};
  for (const long double size : {0.0L, 0.1L, 1.5L, 0x1p53L, 0x1p62L, 0x1p63L, 0x1p64L}) {
    for (const long double near : {size, -size}) {
      for (const int step : {-1025, -1, 0, 1, 3}) {
        const long double value = near + step;
        if (value < limits::lowest() || value > limits::max()) continue;
        values.push_back(static_cast<T>(value));
      }
    }
  }
  return values;
}

template <class T, class From>
void check_floor() {
  for (const From number : awkward_values<From>()) {
    const auto exact = static_cast<long double>(number);
    const floor_value<T> floor = floor_to<T>(real(number));
    CAPTURE(number);
    REQUIRE(floor.exists == (exact >= std::numeric_limits<T>::lowest()));
    if (!floor.exists) continue;
    const auto value = static_cast<long double>(floor.value);
    CHECK(value <= exact);
    CHECK(floor.exact == (value == exact));
    if (floor.value == std::numeric_limits<T>::max()) continue;
    CHECK((std::is_integral_v<T> ? value + 1
                                 : std::nextafter(static_cast<double>(value), HUGE_VAL)) > exact);
  }
}

template <class A, class B>
void check_shifted() {
  std::size_t ties = 0;
  for (const A a : awkward_values<A>()) {
    for (const B b : awkward_values<B>()) {
      const fixed_point difference = exact_value(a) - exact_value(b);
      const double gap =
          std::min(std::abs(static_cast<double>(static_cast<long double>(a) - b)), 8e307);
      for (const double length : {gap, 2 * gap, std::nextafter(gap, 0), 5e-324}) {
        for (const int halves : {-2, -1, 1, 2}) {
          const int expected = (difference + halves * exact_value(length) / 2).sign();
          if (compare_shifted(real(a), real(b), length, halves) != expected) {
            FAIL(a << " - " << b << " + " << halves << " * " << length << " / 2");
          }
          ties += expected == 0 ? 1 : 0;
        }
      }
    }
  }
  CHECK(ties > 100);
}

}  // namespace

TEST_CASE("floor_to gives the greatest value not above a number of any other type") {
  check_floor<double, std::int64_t>();
  check_floor<double, std::uint64_t>();
  check_floor<std::int64_t, double>();
  check_floor<std::int64_t, std::uint64_t>();
  check_floor<std::uint64_t, double>();
  check_floor<std::uint64_t, std::int64_t>();
}

TEMPLATE_TEST_CASE("split rounds as the standard mode does, in every mode", "", std::int64_t,
                   std::uint64_t) {
  std::vector<TestType> numbers = awkward_values<TestType>();
  std::mt19937_64 random(1);
  while (numbers.size() < 2000) {
    numbers.push_back(static_cast<TestType>(random() >> random() % 12 & ~0ULL << random() % 12));
  }
  std::uint64_t mode = 0;
  for (const TestType number : numbers) {
    split_number parts{};
    modes::under(++mode, [&] { call_apart([&] { parts = split(number); }); });
    REQUIRE(parts.nearest == static_cast<double>(number));
    REQUIRE(static_cast<long double>(parts.nearest) + parts.rest == number);
  }
}

TEST_CASE("compare_shifted agrees with big integers") {
  check_shifted<double, double>();
  check_shifted<std::int64_t, double>();
  check_shifted<std::uint64_t, std::int64_t>();
}

TEST_CASE("sorted_by is a stable sort however the values are spread") {
  std::mt19937_64 random(1);
  for (const std::size_t count : {0U, 1U, 25U, 3000U, 40000U}) {
    for (int spread = 0; spread < 5; ++spread) {
      std::vector<std::pair<double, std::uint32_t>> expected;
      for (std::uint32_t index = 0; index < count; ++index) {
        const auto even = static_cast<double>(random() >> 11);
        const double sign = random() % 2 == 0 ? 1 : -1;
        expected.emplace_back(
            std::array{
                even, static_cast<double>(random() % 7), index == 9 ? 1e300 : even,
                std::ldexp(sign, static_cast<int>(random() % 2097) - 1073),
                static_cast<double>(random() % 900) * 5e-324}[static_cast<std::size_t>(spread)],
            index);
      }
      const auto sorted = sorted_by(count, [&](std::size_t at) { return expected[at].first; });
      std::ranges::sort(expected);
      CAPTURE(count, spread);
      CHECK(std::ranges::equal(sorted, expected, {}, &indexed<double>::index,
                               &std::pair<double, std::uint32_t>::second));
    }
  }
}
