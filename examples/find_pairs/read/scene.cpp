#include "find_pairs/read/scene.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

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

std::string_view scene::label_of(std::size_t id) const {
  if (!labels.empty()) return labels[id];
  std::array<std::uint64_t, 2> ends{};
  if (id + 2 > saved_labels.size() / sizeof ends[0]) return {};
  std::memcpy(ends.data(), &saved_labels[id * sizeof ends[0]], sizeof ends);
  return saved_labels.substr(
      static_cast<std::size_t>(std::min<std::uint64_t>(ends[0], saved_labels.size())),
      static_cast<std::size_t>(ends[1] - ends[0]));
}

void scene::note_once(const std::string& topic, std::size_t line, const std::string& text) {
  if (std::ranges::count(topics, topic) != 0) return;
  topics.push_back(topic);
  note(line, text);
}

scene scene::only(std::span<const std::uint32_t> ids) const {
  scene some;
  some.source = source;
  some.kind = kind;
  for (const std::uint32_t id : ids) {
    for (chain run : chains_of(id)) {
      run.first_number += some.numbers.size() - first_number_of(id);
      some.chains.push_back(run);
    }
    some.numbers.insert(some.numbers.end(), numbers_of(id).begin(), numbers_of(id).end());
    some.end_object(objects[id].line);
    if (!tags.empty()) some.tags.push_back(tags[id]);
    if (!clearances.empty()) some.clearances.push_back(clearances[id]);
  }
  return some;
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
