#pragma once

// The `object_list` of the four axis-aligned engines. Its tests compare coordinates exactly, and so
// decide what exact keys would. A clearance is never added to a coordinate, which might round.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include "pairscope/detail/exact/exact_number.hpp"
#include "pairscope/detail/objects/object_list.hpp"
#include "pairscope/detail/simd/dispatch.hpp"
#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

/// Boxes, or axis-aligned segments, which are stored as their bounds.
template <wide_coordinate T, std::size_t D, bool AreSegments>
class box_list {
 public:
  static constexpr std::size_t dimension = D;

  box_list() = default;
  explicit box_list(const options& settings)
      : clearance_(settings.clearance), touching_(settings.touching) {}

  void reserve(std::size_t count) { boxes.reserve(count); }
  void put(std::size_t slot, const box_list& from, std::size_t at) {
    boxes.put(slot, from.boxes[at]);
  }
  static void release(std::size_t /*slot*/) noexcept {}
  [[nodiscard]] static bool is_wasteful() { return false; }
  static void compact() {}

  [[nodiscard]] double clearance() const { return clearance_; }
  [[nodiscard]] bool touching() const { return touching_; }

  /// Without `touching`, a flat box and a point have no interior, and so can meet nothing.
  [[nodiscard]] bool is_void(std::size_t slot) const {
    if (touching_) return false;
    std::size_t open_axes = 0;
    for (std::size_t axis = 0; axis < D; ++axis) open_axes += is_open(boxes[slot], axis) ? 1U : 0U;
    return open_axes != (AreSegments && clearance_ == 0 ? 1 : D);
  }

  [[nodiscard]] bounds_in<D> bounds(std::size_t slot) const {
    if (is_void(slot)) return no_bounds_in<D>;
    const bounds_in<D> outer = real_bounds<D>(boxes[slot]).outer();
    return clearance_ == 0 ? outer : widened_by(outer, rounded_up_sum(0, clearance_ / 2));
  }

  /// Whether two objects that are not void meet.
  [[nodiscard]] bool meet(id_pair slots) const {
    const aabb<T, D>& a = boxes[slots.first];
    const aabb<T, D>& b = boxes[slots.second];
    for (std::size_t axis = 0; axis < D; ++axis) {
      const int least = is_open(a, axis) || is_open(b, axis) ? 1 : 0;
      if (compare_ends(a.hi[axis], b.lo[axis]) < least ||
          compare_ends(b.hi[axis], a.lo[axis]) < least)
        return false;
    }
    return true;
  }

  [[nodiscard]] std::size_t keep_meeting(std::span<id_pair> pairs) const {
    if (touching_ && clearance_ == 0)
      return keep_passing(
          pairs, [&](id_pair pair) { return meets(boxes[pair.first], boxes[pair.second]); });
    return keep_passing(pairs, [&](id_pair pair) { return meet(pair); });
  }

  /// Keeps the pairs that meet in the window. Two boxes do so if they meet each other and each
  /// meets the window.
  [[nodiscard]] std::size_t keep_in(const real_bounds<D>& window, std::span<id_pair> pairs,
                                    std::uint32_t second_start = 0) const {
    const aabb<T, D>* const seconds = boxes.data() + second_start;
    if constexpr (std::same_as<T, double>) {
      if (are_own_bounds()) {
        return keep_passing(pairs, [&, inner = window.inner()](id_pair pair) {
          const bounds_in<D> common = overlap(boxes[pair.first], seconds[pair.second]);
          return meets(common, common) && meets(common, inner);
        });
      }
    }
    return keep_passing(pairs, [&](id_pair pair) {
      return meet({pair.first, pair.second + second_start}) && reaches(boxes[pair.first], window) &&
             reaches(seconds[pair.second], window);
    });
  }

  /// Like `keep_in`, for the pairs that a tile owns.
  [[nodiscard]] std::size_t keep_owned(const real_bounds<D>& tile, std::span<id_pair> pairs,
                                       std::uint32_t second_start = 0) const {
    return keep_passing(pairs, [&](id_pair pair) {
      pair.second += second_start;
      for (std::size_t axis = 0; axis < D; ++axis) {
        const T start = std::max(boxes[pair.first].lo[axis], boxes[pair.second].lo[axis]);
        if (compare(start, -1, tile.lo[axis]) < 0 || compare(start, -1, tile.hi[axis]) >= 0)
          return false;
      }
      return meet(pair);
    });
  }

  /// Each side of `bounds` is off by less than 2^-48 of the sum of its magnitude and the clearance.
  /// `inner` is the window less a wider margin than that, so a pair is in the window if the overlap
  /// of its bounds reaches into `inner`.
  [[nodiscard]] rough_window<D> rough(const real_bounds<D>& window) const {
    const auto margin = [&](double side) {
      constexpr double most = std::numeric_limits<double>::max();
      return std::min(std::abs(side), most) * 0x1p-46 + clearance_ * 0x1p-46 + 0x1p-1000;
    };
    const bounds_in<D> outer = window.outer();
    bounds_in<D> inner = outer;
    for (std::size_t axis = 0; axis < D; ++axis) {
      inner.lo[axis] += margin(outer.lo[axis]);
      inner.hi[axis] -= margin(outer.hi[axis]);
    }
    return {outer, inner, true};
  }

  /// Without `touching`, moves each end inward to the odd key beside it, so that the closed box of
  /// keys stands for the object's interior. A segment stays closed across its length. An object
  /// with no interior gets `no_keys`.
  PAIRSCOPE_NOINLINE void shrink_to_interiors(buffer<key_box<D>>& keys) const {
    if (touching_) return;
    const bool are_segments = AreSegments && clearance_ == 0;
    for (key_box<D>& box : keys) {
      std::size_t long_axes = 0;
      for (std::size_t axis = 0; axis < D; ++axis) {
        const key is_long = box.lo[axis] != box.hi[axis] ? 1 : 0;
        box.lo[axis] += is_long;
        box.hi[axis] -= is_long;
        long_axes += static_cast<std::size_t>(is_long);
      }
      if (long_axes != (are_segments ? 1 : D)) box = no_keys<D>;
    }
  }

  void fields(field_visitor auto& visit) const { visit(boxes, clearance_, touching_); }

  buffer<aabb<T, D>> boxes;

 private:
  /// Whether each object is exactly its `bounds`: closed, not grown, and in doubles.
  [[nodiscard]] bool are_own_bounds() const {
    return std::same_as<T, double> && touching_ && clearance_ == 0;
  }

  /// Whether the object excludes its two ends on an axis. Without `touching` it does, unless it has
  /// no extent there, as a segment has none across its length.
  [[nodiscard]] bool is_open(const aabb<T, D>& box, std::size_t axis) const {
    return !touching_ && (clearance_ != 0 || box.lo[axis] != box.hi[axis]);
  }

  /// The sign of `high + clearance - low`.
  [[nodiscard]] int compare_ends(T high, T low) const {
    if (clearance_ == 0) return static_cast<int>(high > low) - static_cast<int>(high < low);
    return compare_shifted(real(high), real(low), clearance_, 2);
  }

  /// The sign of `end + outward * clearance / 2 - side`, for a side of a window.
  [[nodiscard]] int compare(T end, int outward, const real& side) const {
    if (clearance_ != 0 && is_finite(side.nearest))
      return compare_shifted(real(end), side, clearance_, outward);
    return static_cast<int>(real(end) > side) - static_cast<int>(real(end) < side);
  }

  [[nodiscard]] bool reaches(const aabb<T, D>& box, const real_bounds<D>& window) const {
    for (std::size_t axis = 0; axis < D; ++axis) {
      const int least = is_open(box, axis) ? 1 : 0;
      if (compare(box.hi[axis], 1, window.lo[axis]) < least ||
          compare(box.lo[axis], -1, window.hi[axis]) > -least)
        return false;
    }
    return true;
  }

  double clearance_ = 0;
  bool touching_ = true;
};

}  // namespace pairscope::detail
