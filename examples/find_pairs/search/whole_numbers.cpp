#include "find_pairs/search/whole_numbers.hpp"

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "find_pairs/read/common_unit.hpp"
#include "find_pairs/read/tasks.hpp"
#include "find_pairs/search/wide_clearance.hpp"

namespace find_pairs {
namespace {

bool is_infinite(const literal& bound) { return std::isinf(bound.value.nearest); }

/// Requires that the unit is one that `common_unit` found for the value.
number scaled(decimal value, std::int32_t unit) {
  return whole_number(magnitude_in(value, unit).value_or(0), value.negative);
}

/// The numbers of --min-depth and --cell, which the library takes only as doubles.
std::vector<std::pair<const char*, literal>> plain_doubles_of(const question& asked) {
  std::vector<std::pair<const char*, literal>> all;
  if (asked.min_depth) all.emplace_back("--min-depth", *asked.min_depth);
  for (const literal& part : asked.cell) all.emplace_back("--cell", part);
  return all;
}

/// The finite numbers of the files and of the command line.
struct all_numbers {
  const question& asked;
  std::span<const literal> window;
  const literal& clearance;

  /// Where the first is that passes the test, if any does.
  template <std::predicate<const literal&> Test>
  std::optional<std::string> find(Test test) const {
    for (const scene* objects : asked.scenes()) {
      for (std::size_t at = 0; at < objects->numbers.size(); ++at) {
        if (test(objects->literal_at(at))) return objects->place_of(at);
      }
      for (std::size_t id = 0; id < objects->clearances.size(); ++id) {
        if (test(objects->clearances[id])) return objects->source.at(objects->objects[id].line);
      }
    }
    for (const literal& bound : window) {
      if (!is_infinite(bound) && test(bound)) return "--window";
    }
    if (test(clearance)) return "--clearance";
    for (const auto& [flag, given] : plain_doubles_of(asked)) {
      if (test(given)) return flag;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool are_small_integers() const {
    const auto is_plain = [](const literal& bound) {
      return is_small_integer(bound) || is_infinite(bound);
    };
    return std::ranges::all_of(asked.scenes(),
                               [](const scene* objects) {
                                 return objects->decimals.empty() &&
                                        std::ranges::all_of(objects->clearances, is_small_integer);
                               }) &&
           std::ranges::all_of(window, is_plain) && is_small_integer(clearance) &&
           std::ranges::all_of(plain_doubles_of(asked), is_small_integer,
                               &std::pair<const char*, literal>::second);
  }

  [[nodiscard]] common_unit survey() const {
    common_unit seen;
    for (const scene* objects : asked.scenes()) {
      std::vector<common_unit> parts(ranges_in(objects->numbers.size()));
      for_each_range(objects->numbers.size(), [&](std::size_t begin, std::size_t end) {
        common_unit part;
        for (std::size_t at = begin; at < end; ++at) part.see(objects->literal_at(at).written);
        parts[begin / positions_in_range] = part;
      });
      for (const common_unit& part : parts) seen.see(part);
      for (const literal& own : objects->clearances) seen.see(own.written);
    }
    for (const literal& bound : window) {
      if (!is_infinite(bound)) seen.see(bound.written);
    }
    seen.see(clearance.written);
    for (const auto& [flag, given] : plain_doubles_of(asked)) seen.see(given.written);
    return seen;
  }
};

/// Why the library could not be given the lengths that it takes as doubles, in that unit. The
/// objects may be able to take their part of a clearance that is wide.
std::optional<std::string> why_too_wide(const all_numbers& numbers, std::int32_t unit,
                                        bool is_signed) {
  for (const auto& [flag, given] : plain_doubles_of(numbers.asked)) {
    if (!fits<double>(scaled(given.written, unit)))
      return std::string("a number of ") + flag + " would be an integer that no double holds";
  }
  for (const scene* objects : numbers.asked.scenes()) {
    for (std::size_t id = 0; id < objects->clearances.size(); ++id) {
      if (fits<double>(scaled(objects->clearances[id].written, unit))) continue;
      return "a clearance would be an integer that no double holds (" +
             objects->source.at(objects->objects[id].line) + ")";
    }
  }
  const std::uint64_t growth = split_clearance(scaled(numbers.clearance.written, unit)).growth;
  if (growth == 0) return std::nullopt;
  if (!can_grow(numbers.asked)) return "the clearance would be an integer that no double holds";
  const std::uint64_t most = std::numeric_limits<std::uint64_t>::max() >> (is_signed ? 1 : 0);
  for (const scene* objects : numbers.asked.scenes()) {
    for (std::size_t id = 0; id < objects->size() && facts_of(objects->kind).has_radius; ++id) {
      if (objects->numbers_of(id).empty()) continue;
      const std::size_t radius = objects->objects[id].numbers_end - 1;
      if (magnitude_in(objects->literal_at(radius).written, unit) > most - growth) {
        return "a radius is too large with half the clearance (" + objects->place_of(radius) + ")";
      }
    }
  }
  return std::nullopt;
}

std::string why_no_unit(const all_numbers& numbers, const common_unit& seen) {
  if (const auto place = numbers.find([](const literal& each) { return !each.written.exact; })) {
    return "a number is too long (" + *place + ")";
  }
  decimal depth = seen.least();
  depth.negative = false;
  const decimal largest =
      std::is_gt(compare(depth, seen.greatest())) ? seen.least() : seen.greatest();
  const auto large = numbers.find([&](const literal& each) { return each.written == largest; });
  const auto fine = numbers.find([&](const literal& each) {
    return each.written.digits != 0 && each.written.exponent == seen.finest();
  });
  return "the largest number (" + large.value_or("") + ") is too far from the finest digit (" +
         fine.value_or("") + ")";
}

void scale(question& asked, std::span<const literal> window, const literal& clearance,
           std::int32_t unit) {
  for (scene* objects : asked.scenes()) {
    for_each_range(objects->numbers.size(), [&](std::size_t at, std::size_t end) {
      for (; at < end; ++at) objects->numbers[at] = scaled(objects->literal_at(at).written, unit);
    });
    for (literal& own : objects->clearances) own.value = scaled(own.written, unit);
  }
  for (std::size_t at = 0; at < window.size(); ++at) {
    if (!is_infinite(window[at])) asked.window[at] = scaled(window[at].written, unit);
  }
  asked.clearance = scaled(clearance.written, unit);
  if (asked.min_depth) asked.min_depth->value = scaled(asked.min_depth->written, unit);
  for (literal& part : asked.cell) part.value = scaled(part.written, unit);
  asked.unit = unit;
}

}  // namespace

std::optional<std::string> make_whole(question& asked, std::span<const literal> window,
                                      const literal& clearance) {
  asked.window.clear();
  for (const literal& bound : window) asked.window.push_back(bound.value);
  asked.clearance = clearance.value;
  const all_numbers numbers{asked, window, clearance};
  if (numbers.are_small_integers()) return std::nullopt;

  const common_unit seen = numbers.survey();
  const std::optional<std::int32_t> unit = seen.exponent();
  std::optional<std::string> cause;
  if (!unit) {
    if (numbers.find([](const literal& each) { return !is_held_integer(each); })) {
      cause = why_no_unit(numbers, seen);
    }
  } else {
    cause = why_too_wide(numbers, *unit, seen.least().negative);
    if (!cause) scale(asked, window, clearance, *unit);
  }
  for (const auto& [flag, given] : plain_doubles_of(asked)) {
    if (!fits<double>(given.value))
      throw failure(exit_code::bad_usage,
                    std::string(flag) + " has an integer that no double holds");
  }
  asked.is_rounded = !unit || cause;
  for (scene* objects : asked.scenes()) objects->decimals = large_array<decimal>();
  if (!cause || (asked.first.is_binary && asked.second().is_binary)) return std::nullopt;
  return "decimals are rounded to the nearest doubles, since no one power of ten makes 64-bit "
         "integers of all numbers: " +
         *cause;
}

}  // namespace find_pairs
