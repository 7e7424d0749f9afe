#pragma once

// Checks on the user's coordinates, boxes, windows and clearance, with their error messages. The
// checks work in every floating-point mode.

#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <string>

#include "pairscope/detail/support/number_bits.hpp"
#include "pairscope/errors.hpp"
#include "pairscope/options.hpp"

namespace pairscope::detail {

/// Where an object stands in the input, for error messages.
struct object_position {
  input_set set;
  std::size_t position;

  /// `cause` completes the sentence "the object ...".
  [[noreturn]] PAIRSCOPE_COLD void reject(const std::string& cause) const {
    fail(invalid_object(set, position, cause));
  }

  /// This keeps the making of a string out of the callers, so that they are small enough to inline.
  [[noreturn]] PAIRSCOPE_COLD void reject(const char* cause) const { reject(std::string(cause)); }
};

PAIRSCOPE_COLD inline std::string axis_name(std::size_t axis) {
  return axis < 3 ? std::string{static_cast<char>('x' + axis)} : "axis " + std::to_string(axis);
}

template <coordinate T>
void require_finite(T value, const object_position& where) {
  if (is_finite(widened(value))) return;
  where.reject(is_nan(widened(value)) ? "has a NaN coordinate" : "has an infinite coordinate");
}

template <coordinate T, std::size_t D>
void require_finite(const aabb<T, D>& corners, const object_position& where) {
  PAIRSCOPE_UNROLL
  for (std::size_t axis = 0; axis < D; ++axis) {
    require_finite(corners.lo[axis], where);
    require_finite(corners.hi[axis], where);
  }
}

template <coordinate T, std::size_t D>
PAIRSCOPE_COLD void reject_box(const aabb<T, D>& box, const object_position& where) {
  require_finite(box, where);
  for (std::size_t axis = 0; axis < D; ++axis) {
    if (ordinal(widened(box.lo[axis])) > ordinal(widened(box.hi[axis]))) {
      where.reject("is an inverted box: its low " + axis_name(axis) + " is above its high one");
    }
  }
}

template <coordinate T, std::size_t D>
PAIRSCOPE_INLINE void require_valid(const aabb<T, D>& box, const object_position& where) {
  using range = std::numeric_limits<wide_type<T>>;
  PAIRSCOPE_UNROLL
  for (std::size_t axis = 0; axis < D; ++axis) {
    const auto lo = ordinal(widened(box.lo[axis]));
    const auto hi = ordinal(widened(box.hi[axis]));
    if (lo < ordinal(range::lowest()) || lo > hi || hi > ordinal(range::max()))
      reject_box(box, where);
  }
}

inline void require_clearance(const options& settings) {
  if (is_finite(settings.clearance) && ordinal(settings.clearance) >= 0) return;
  fail(std::invalid_argument("pairscope: the clearance must be finite and not negative"));
}

[[noreturn]] PAIRSCOPE_COLD inline void reject_size() {
  fail(std::length_error("pairscope: an index holds at most " + std::to_string(max_objects) +
                         " objects; cut the input into tiles and index each"));
}

[[noreturn]] PAIRSCOPE_COLD inline void reject_window(bool inverted, std::size_t axis) {
  fail(std::invalid_argument(inverted ? "pairscope: the window is inverted: its low " +
                                            axis_name(axis) + " is above its high one"
                                      : "pairscope: the window has a NaN " + axis_name(axis)));
}

/// Throws if the window has a NaN or is inverted. Infinite bounds are allowed. `last_may_invert` is
/// for searches that give a meaning to an inverted last axis.
template <coordinate T, std::size_t D>
PAIRSCOPE_INLINE void require_window(const aabb<T, D>& window, bool last_may_invert = false) {
  PAIRSCOPE_UNROLL
  for (std::size_t axis = 0; axis < D; ++axis) {
    const bool plain = std::floating_point<T> ? std::isless(window.lo[axis], window.hi[axis])
                                              : window.lo[axis] <= window.hi[axis];
    if (plain) [[likely]]
      continue;
    const auto lo = widened(window.lo[axis]);
    const auto hi = widened(window.hi[axis]);
    if (is_nan(lo) || is_nan(hi)) reject_window(false, axis);
    if (ordinal(lo) > ordinal(hi) && (!last_may_invert || axis != D - 1)) reject_window(true, axis);
  }
}

}  // namespace pairscope::detail
