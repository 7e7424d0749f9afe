#include "find_pairs/search/coordinate_type.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <string>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/tasks.hpp"

namespace find_pairs {
namespace {

/// Where the first number is that `T` cannot hold, if there is one.
template <number_type T>
std::optional<std::string> first_misfit(const question& asked) {
  for (const scene* objects : asked.scenes()) {
    const std::span numbers = objects->numbers;
    const std::size_t misfit =
        first_position(numbers.size(), [&](std::size_t at) { return !fits<T>(numbers[at]); });
    if (misfit != numbers.size()) return objects->place_of(misfit);
  }
  if (window_fits_double(asked) || window_fits<T>(asked)) {
    return std::nullopt;
  }
  return "--window";
}

/// Such a window holds no point, however its other bounds are rounded.
bool lies_at_infinity(const std::vector<number>& window) {
  const std::size_t dimension = window.size() / 2;
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    if (std::isinf(window[axis].nearest) && window[axis] == window[dimension + axis]) return true;
  }
  return false;
}

}  // namespace

bool window_fits_double(const question& asked) {
  return std::ranges::all_of(asked.window, fits<double>) || lies_at_infinity(asked.window);
}

coordinate_type exact_type(const question& asked) {
  const auto not_double = first_misfit<double>(asked);
  if (!not_double) return coordinate_type::doubles;
  const auto not_signed = first_misfit<std::int64_t>(asked);
  if (!not_signed) return coordinate_type::signed_integer;
  const auto not_unsigned = first_misfit<std::uint64_t>(asked);
  if (!not_unsigned) return coordinate_type::unsigned_integer;
  throw failure(exit_code::bad_input,
                *not_double + ": an integer past 2^53 stays exact only if all numbers are 64-bit " +
                    "integers of one type, but one is not a signed integer (" + *not_signed +
                    ") and one is not an unsigned integer (" + *not_unsigned + ")");
}

}  // namespace find_pairs
