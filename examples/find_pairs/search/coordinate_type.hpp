#pragma once

#include <algorithm>
#include <cmath>

#include "find_pairs/search/question.hpp"

namespace find_pairs {

/// Saved files hold these numbers.
enum class coordinate_type { doubles, signed_integer, unsigned_integer };

/// The window is given as doubles if they lose nothing, and else in the objects' type, where its
/// infinities are `clamped`. That loses no pair: clamping a point takes it no further from any
/// point within the type's range.
bool window_fits_double(const question& asked);

/// Whether `T` holds every finite bound.
template <number_type T>
bool window_fits(const question& asked) {
  return std::ranges::all_of(
      asked.window, [](number bound) { return fits<T>(bound) || std::isinf(bound.nearest); });
}

/// The first of `double`, `int64_t` and `uint64_t` that holds every number exactly. If none does,
/// throws a `failure` that names the numbers at odds.
coordinate_type exact_type(const question& asked);

/// Calls `use` with a zero of a type.
template <std::invocable<double> Use>
std::invoke_result_t<Use, double> with_type(coordinate_type type, const Use& use) {
  switch (type) {
    case coordinate_type::doubles:
      return use(double{});
    case coordinate_type::signed_integer:
      return use(std::int64_t{});
    default:
      return use(std::uint64_t{});
  }
}

}  // namespace find_pairs
