#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <variant>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/geometry/scales.hpp"
#include "pairscope/support/build_step.hpp"

namespace pairscope::detail {

/// Maps boxes and windows to 32-bit keys, so that one set of kernels is exact for every coordinate
/// type: boxes meet each other, and a window, exactly when their key boxes do. Boxes get even keys
/// from 0 up, and any window's keys can move by 1 without overflow.
template <coordinate T, std::size_t D>
  requires(sizeof(T) == 8)
class key_space {
 public:
  key_space() = default;

  /// Writes the keys of `boxes`, each grown by half the clearance, to `keys`. O(n log n).
  key_space(std::span<const aabb<T, D>> boxes, double clearance, std::span<key_box<D>> keys,
            const build_step& step = {}) {
    for (std::size_t axis = 0; axis < D; ++axis) {
      const axis_ends<T, D> ends{boxes, keys, axis};
      const build_step part = step.share(axis, D);
      if (clearance > 0) {
        scales_[axis] = grown_scale<T>(ends, clearance, part);
      } else if (const auto lattice = lattice_scale<T>::fit(ends, part)) {
        scales_[axis] = *lattice;
      } else {
        scales_[axis] = ranked_scale<T>(ends, part);
      }
    }
  }

  /// The keys of a valid closed window.
  template <coordinate Number>
  [[nodiscard]] PAIRSCOPE_NOINLINE key_box<D> keys_of(const aabb<Number, D>& window) const {
    key_box<D> keys;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      std::visit(
          [&](const auto& scale) {
            keys.lo[axis] = scale.key_of(window.lo[axis]);
            keys.hi[axis] = scale.key_of(window.hi[axis]);
          },
          scales_[axis]);
    }
    return keys;
  }

  /// The keys of the low ends, closed or open, that lie in a half-open tile. Inverted if none can.
  template <coordinate Number>
  [[nodiscard]] key_box<D> keys_owned_by(const aabb<Number, D>& tile) const {
    key_box<D> keys = keys_of(tile);
    for (std::size_t axis = 0; axis < D; ++axis) {
      keys.lo[axis] = (keys.lo[axis] + 1) & ~1;
      keys.hi[axis] = ((keys.hi[axis] + 1) & ~1) - 1;
    }
    return keys;
  }

  /// The rounded place of the mark with key `2 * mark`, in one unit for all axes.
  [[nodiscard]] double position(std::size_t axis, std::size_t mark) const {
    return std::visit([&](const auto& scale) { return scale.position(mark); }, scales_[axis]);
  }

  [[nodiscard]] std::size_t memory_usage() const {
    std::size_t bytes = 0;
    for (const auto& each : scales_) {
      bytes += std::visit([](const auto& scale) { return scale.memory_usage(); }, each);
    }
    return bytes;
  }

 private:
  std::array<std::variant<lattice_scale<T>, ranked_scale<T>, grown_scale<T>>, D> scales_;
};

/// Shrinks a key box to its interior, by stepping each end onto the odd key beside it. Returns
/// false if it has none. A segment stays closed across its length, where it has no extent.
template <std::size_t D>
bool shrink_to_interior(key_box<D>& box, bool is_segment) {
  std::size_t flat_axes = 0;
  for (std::size_t axis = 0; axis < D; ++axis) {
    if (box.lo[axis] == box.hi[axis]) {
      ++flat_axes;
    } else {
      ++box.lo[axis];
      --box.hi[axis];
    }
  }
  return flat_axes == (is_segment ? D - 1 : 0);
}

}  // namespace pairscope::detail
