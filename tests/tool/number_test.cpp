#include "find_pairs/read/literal.hpp"

#include <compare>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <random>
#include <string>
#include <vector>

#include "fixtures/catch.hpp"

namespace number_test {

using find_pairs::as;
using find_pairs::decimal;
using find_pairs::fits;
using find_pairs::number;

namespace {

number parsed(const std::string& text) {
  const find_pairs::parsed_literal result = find_pairs::parse_number(text);
  INFO(text);
  REQUIRE(result.fault == nullptr);
  return result.value;
}

decimal written(const std::string& text) { return find_pairs::parse_number(text).written; }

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
  for (const char* text : {"", "-", "+-1", "--1", "1 2", "1e", "0x10", "nan", "(5)", "5-", "1,5",
                           ".", "e5", "1e+", "1.2.3", "1e2.5", "infinit"}) {
    INFO(text);
    CHECK(fault_of(text) == "is not a number");
  }
  CHECK(fault_of("Infinity") == "is not finite");
  CHECK(fault_of("1e999") == "is beyond the range of a double");
  CHECK(fault_of("1e99999999999999999999999") == "is beyond the range of a double");
}

TEST_CASE("a number that underflows has the double zero") {
  for (const char* text : {"1e-999", "-1e-999", "2.4e-324", "0.1e-99999999999999999999999"}) {
    CHECK(parsed(text) == number{0});
  }
  CHECK(parsed("0." + std::string(400, '0') + "1") == number{0});
  CHECK(parsed("0e99999999999999999999999") == number{0});
  CHECK(parsed("2.5e-324") == number{std::numeric_limits<double>::denorm_min()});
}

TEST_CASE("any decimal rounds as the C library rounds it") {
  std::mt19937_64 random(2);
  for (int draw = 0; draw < 20'000; ++draw) {
    std::string text = std::to_string(random() >> (random() % 64));
    if (draw % 4 == 0) text += std::to_string(random());
    text.insert(random() % (text.size() + 1), ".");
    const int reach = draw % 2 == 0 ? 30 : 370;
    text += "e" + std::to_string(static_cast<int>(random() % 600) % (2 * reach) - reach);
    REQUIRE(parsed(text) == number{std::strtod(text.c_str(), nullptr)});
  }
}

TEST_CASE("the digits are kept as far as 64 bits hold them") {
  CHECK(written("-001.2500e3") == decimal{125, 1, true});
  CHECK(written("-0.0") == decimal{});
  CHECK(written("1.8446744073709551615000") == decimal{18446744073709551615U, -19});
  CHECK(written("1" + std::string(30, '0') + "e-31") == decimal{1, -1});
  CHECK_FALSE(written("1.8446744073709551616").exact);
  CHECK_FALSE(written("1.00000000000000000000001").exact);
}

TEST_CASE("decimals are compared and added exactly") {
  const std::vector<std::string> rising = {
      "-1e300", "-0.3", "-1e-999", "0", "1e-999", "0.3", "0.30000000000000001", "1e300"};
  for (std::size_t a = 0; a < rising.size(); ++a) {
    for (std::size_t b = 0; b < rising.size(); ++b) {
      CHECK((compare(written(rising[a]), written(rising[b])) == (a <=> b)));
    }
  }
  CHECK(sum(written("0.1"), written("0.9")) == written("1"));
  CHECK(sum(written("-0.1"), written("0.1")) == written("0"));
  CHECK(sum(written("-1"), written("1e-3")) == written("-0.999"));
  CHECK_FALSE(sum(written("18446744073709551615"), written("2")).exact);
  CHECK_FALSE(sum(written("1"), written("1e-30")).exact);
}

}  // namespace number_test
