#include "find_pairs/read/scene.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace find_pairs {
namespace {

decimal from_small_integer(number value) {
  return make_decimal(static_cast<std::uint64_t>(std::abs(value.nearest)), 0, value.nearest < 0);
}

}  // namespace

void tally::add(std::size_t id, const std::string& cause) {
  if (ids.empty() || id < first_id) {
    first_id = id;
    first_cause = cause;
  }
  ids.push_back(id);
}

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

void scene::drop_unfinished() {
  numbers.resize(first_number_of(size()));
  decimals.resize(std::min(decimals.size(), numbers.size()));
  chains.resize(objects.empty() ? 0 : objects.back().chains_end);
}

void scene::skip(std::size_t id, const std::string& cause) {
  objects[id].is_skipped = true;
  skipped.add(id, cause);
}

literal scene::literal_at(std::size_t position) const {
  const number value = numbers[position];
  return {value, decimals.empty() ? from_small_integer(value) : decimals[position]};
}

std::string scene::place_of(std::size_t position) const {
  const auto owner = std::ranges::upper_bound(objects, position, {}, &entry::numbers_end);
  return source.at(owner->line);
}

}  // namespace find_pairs
