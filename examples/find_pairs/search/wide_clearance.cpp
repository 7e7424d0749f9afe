#include "find_pairs/search/wide_clearance.hpp"

#include <algorithm>
#include <concepts>
#include <limits>
#include <span>
#include <utility>

#include "find_pairs/failure.hpp"
#include "find_pairs/search/coordinate_type.hpp"

namespace find_pairs {
namespace {

[[noreturn]] void reject() {
  throw failure(
      exit_code::bad_usage,
      "--clearance: an integer that no double holds needs objects with a radius or of "
      "one axis-aligned kind, none with a clearance of its own, and all numbers, and each radius "
      "with half of it added, to be 64-bit integers of one type");
}

template <std::integral T>
bool all_fit(const question& asked) {
  return window_fits<T>(asked) && std::ranges::all_of(asked.scenes(), [](const scene* each) {
           return std::ranges::all_of(each->numbers, fits<T>);
         });
}

/// The integers of `T`, counted from its lowest.
template <std::integral T>
struct ladder {
  static constexpr std::uint64_t zero = std::signed_integral<T> ? std::uint64_t{1} << 63 : 0;

  static std::uint64_t step_of(number value) {
    return static_cast<std::uint64_t>(as<T>(value)) + zero;
  }
  static number at(std::uint64_t step) {
    return step < zero ? whole_number(zero - step, true) : whole_number(step - zero, false);
  }
};

/// A box stops growing at the ends of the type's range. That loses nothing, since the rest of the
/// clearance is positive and no finite bound of the window lies beyond them.
template <std::integral T>
void grow(scene& objects, std::uint64_t growth) {
  constexpr std::uint64_t top = std::numeric_limits<std::uint64_t>::max();
  using steps = ladder<T>;
  const std::size_t dimension = dimension_of(objects.kind);
  for (std::size_t id = 0; id < objects.size(); ++id) {
    const std::span<number> own =
        std::span(objects.numbers)
            .subspan(objects.first_number_of(id), objects.numbers_of(id).size());
    if (own.empty()) continue;
    if (facts_of(objects.kind).has_radius) {
      const std::uint64_t radius = steps::step_of(own.back());
      if (radius > top - growth) reject();
      own.back() = steps::at(radius + growth);
      continue;
    }
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      const auto [low, high] =
          std::minmax({steps::step_of(own[axis]), steps::step_of(own[dimension + axis])});
      own[axis] = steps::at(low - std::min(growth, low));
      own[dimension + axis] = steps::at(high + std::min(growth, top - high));
    }
  }
  if (objects.kind == object_kind::segments) objects.kind = object_kind::rectangles;
}

}  // namespace

clearance_parts split_clearance(number clearance) {
  if (fits<double>(clearance)) return {clearance.nearest, 0};
  const auto whole = as<std::uint64_t>(clearance);
  const std::uint64_t growth = (whole - 1) / 2;
  return {static_cast<double>(whole - 2 * growth), growth};
}

bool can_grow(const question& asked) {
  if (asked.has_own_clearances()) return false;
  return asked.is_aligned() ||
         (facts_of(asked.first.kind).has_radius && facts_of(asked.second().kind).has_radius);
}

question with_grown_objects(question asked) {
  const bool is_unsigned = all_fit<std::uint64_t>(asked);
  if (!can_grow(asked) || (!is_unsigned && !all_fit<std::int64_t>(asked))) reject();
  const auto [rest, growth] = split_clearance(asked.clearance);
  for (scene* objects : asked.scenes()) {
    (is_unsigned ? grow<std::uint64_t> : grow<std::int64_t>)(*objects, growth);
  }
  asked.clearance = {rest};
  return asked;
}

}  // namespace find_pairs
