#include "find_pairs/read/scene.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "find_pairs/failure.hpp"

namespace find_pairs {
namespace {

decimal from_small_integer(number value) {
  return make_decimal(static_cast<std::uint64_t>(std::abs(value.nearest)), 0, value.nearest < 0);
}

}  // namespace

void scene::append(const literal& next) {
  if (!decimals.empty()) {
    decimals.push_back(next.written);
  } else if (!is_small_integer(next)) {
    decimals.reserve(numbers.capacity());
    for (const number earlier : numbers) decimals.push_back(from_small_integer(earlier));
    decimals.push_back(next.written);
  }
  numbers.push_back(next.value);
}

literal scene::literal_at(std::size_t position) const {
  const number value = numbers[position];
  return {value, decimals.empty() ? from_small_integer(value) : decimals[position]};
}

std::string scene::place_of(std::size_t position) const {
  const auto owner = std::ranges::upper_bound(objects, position, {}, &entry::numbers_end);
  return at_line(source, owner->line);
}

}  // namespace find_pairs
