#include "find_pairs/read/number.hpp"

#include <cstdint>
#include <limits>
#include <random>
#include <string>

#include "support/catch.hpp"

using find_pairs::as;
using find_pairs::fits;
using find_pairs::number;

namespace {

number parsed(const std::string& text) {
  const auto [value, fault] = find_pairs::parse_number(text);
  INFO(text);
  REQUIRE(fault == nullptr);
  return value;
}

std::string fault_of(const std::string& text) {
  const char* fault = find_pairs::parse_finite_number(text).fault;
  return fault == nullptr ? "none" : fault;
}

}  // namespace

TEST_CASE("decimals are read as the nearest double") {
  CHECK(parsed("0.1") == number{0.1});
  CHECK(parsed("+.5") == number{0.5});
  CHECK(parsed("-1.5E+03") == number{-1500});
  CHECK(parsed("\u22122") == number{-2});
  CHECK(parsed("5e-324") == number{std::numeric_limits<double>::denorm_min()});
  CHECK(parsed("9007199254740993e0") == number{0x1p53});
  CHECK(parsed("-inf") == number{-std::numeric_limits<double>::infinity()});
}

TEST_CASE("every 64-bit integer is read exactly, and in order") {
  std::mt19937_64 random(1);
  std::vector<std::uint64_t> samples;
  for (const std::uint64_t edge : {1ULL << 53, 1ULL << 63, 0ULL - (1ULL << 53), 0ULL}) {
    for (std::uint64_t step = 0; step < 2100; ++step) samples.push_back(edge + step - 1050);
  }
  for (int draw = 0; draw < 2000; ++draw) samples.push_back(random());
  for (const std::uint64_t bits : samples) {
    const number value = parsed(std::to_string(bits));
    REQUIRE(fits<std::uint64_t>(value));
    REQUIRE(as<std::uint64_t>(value) == bits);
    REQUIRE(fits<std::int64_t>(value) == (bits >> 63 == 0));
    if (bits != 0) REQUIRE(parsed(std::to_string(bits - 1)) < value);

    const auto whole = static_cast<std::int64_t>(bits);
    const number signed_value = parsed(std::to_string(whole) + ".00");
    REQUIRE(fits<std::int64_t>(signed_value));
    REQUIRE(as<std::int64_t>(signed_value) == whole);
    REQUIRE(fits<std::uint64_t>(signed_value) == (whole >= 0));
  }
}

TEST_CASE("a type fits only the numbers that it holds") {
  CHECK(fits<double>(parsed("9007199254740992")));
  CHECK_FALSE(fits<double>(parsed("9007199254740993")));
  CHECK_FALSE(fits<std::int64_t>(parsed("0.5")));
  CHECK_FALSE(fits<std::int64_t>(parsed("inf")));
  CHECK_FALSE(fits<std::uint64_t>(parsed("18446744073709551616")));
  CHECK(as<std::uint64_t>(parsed("-0")) == 0);
}

TEST_CASE("an integer past 64 bits is read only if a double holds it") {
  CHECK(parsed("99999999999999991611392.000000") == number{1e23});
  CHECK_THAT(fault_of("18446744073709551617"), contains_text("more than 64 bits"));
  CHECK_THAT(fault_of("-9223372036854775809"), contains_text("below -2^63"));
}

TEST_CASE("what is not a finite number is refused") {
  for (const char* text : {"", "-", "+-1", "--1", "1 2", "1e", "0x10", "nan", "(5)", "5-", "1,5"}) {
    INFO(text);
    CHECK(fault_of(text) == "is not a number");
  }
  CHECK(fault_of("Infinity") == "is not finite");
  CHECK(fault_of("1e999") == "is beyond the range of a double");
  CHECK(fault_of("1e-999") == "is beyond the range of a double");
}
