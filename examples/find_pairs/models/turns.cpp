#include "find_pairs/models/turns.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include <boost/multiprecision/cpp_int.hpp>

namespace find_pairs {
namespace {

using long_integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                                   boost::multiprecision::et_off>;

/// `digits * 10^exponent`.
struct long_decimal {
  long_integer digits;
  int exponent;
};

/// A number that is too long, or far below the range of doubles, counts as its double.
long_decimal as_long_decimal(const literal& given) {
  const decimal& written = given.written;
  if (written.exact && written.exponent > -400)
    return {long_integer(written.digits) * (written.negative ? -1 : 1), written.exponent};
  int power = 0;
  const long_integer bits(
      static_cast<std::int64_t>(std::ldexp(std::frexp(given.value.nearest, &power), 53)));
  power -= 53;
  return {bits * pow(long_integer(power < 0 ? 5 : 2), static_cast<unsigned>(std::abs(power))),
          std::min(power, 0)};
}

/// How far `b` and `c` are from `a` along an axis, in a unit of their own.
std::array<long_integer, 2> offsets(const vertex& a, const vertex& b, const vertex& c,
                                    std::size_t axis) {
  std::array all{as_long_decimal(a[axis]), as_long_decimal(b[axis]), as_long_decimal(c[axis])};
  const int unit = std::min({all[0].exponent, all[1].exponent, all[2].exponent});
  for (long_decimal& each : all)
    each.digits *= pow(long_integer(10), static_cast<unsigned>(each.exponent - unit));
  return {all[1].digits - all[0].digits, all[2].digits - all[0].digits};
}

}  // namespace

int turn_of(const vertex& a, const vertex& b, const vertex& c, axis_pair seen) {
  double size = 0;
  double spread = 0;
  const auto offset = [&](const vertex& to, std::size_t axis) {
    const double start = a[axis].value.nearest;
    const double end = to[axis].value.nearest;
    size = std::max({size, std::abs(start), std::abs(end)});
    spread += std::abs(end - start);
    return end - start;
  };
  const double area = offset(b, seen.x) * offset(c, seen.y) - offset(b, seen.y) * offset(c, seen.x);
  // Each offset is within 2^-51 * size of the true one, and underflow loses less than 2^-1000.
  if (std::isfinite(area) &&
      std::abs(area) > 0x1p-48 * size * (spread + 0x1p-48 * size) + 0x1p-1000)
    return area > 0 ? 1 : -1;
  const auto across = offsets(a, b, c, seen.x);
  const auto up = offsets(a, b, c, seen.y);
  return (across[0] * up[1] - up[0] * across[1]).sign();
}

}  // namespace find_pairs
