#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>

#include "pairscope/detail/edits/object_slots.hpp"
#include "pairscope/detail/exact/exact_number.hpp"
#include "pairscope/detail/exact/proximity.hpp"
#include "pairscope/detail/objects/box_store.hpp"
#include "pairscope/detail/trees/dynamic_node.hpp"

namespace pairscope::detail {

/// Boxes, or axis-aligned segments, as `object_slots`. It decides on their coordinates what a
/// `box_store` decides on keys.
template <wide_coordinate T, std::size_t D, bool AreSegments>
class box_slots {
 public:
  using list = buffer<aabb<T, D>>;
  static constexpr std::size_t dimension = D;

  explicit box_slots(const options& settings)
      : clearance_(settings.clearance), touching_(settings.touching) {}

  void reserve(std::size_t count) { boxes_.reserve(count); }
  void put(std::size_t slot, const list& from, std::size_t at) { boxes_.put(slot, from[at]); }
  void put(std::size_t slot, const box_slots& from, std::size_t at) { put(slot, from.boxes_, at); }
  void append_to(list& boxes, std::size_t slot) const { boxes.push_back(boxes_[slot]); }
  static void release(std::size_t /*slot*/) noexcept {}

  [[nodiscard]] bounds_in<D> bounds(std::size_t slot) const {
    const aabb<T, D>& box = boxes_[slot];
    if (!touching_) {
      std::size_t open_axes = 0;
      for (std::size_t axis = 0; axis < D; ++axis) open_axes += is_open(box, axis) ? 1U : 0U;
      if (open_axes != (AreSegments && clearance_ == 0 ? 1 : D)) return no_bounds_in<D>;
    }
    return growth{0.0, clearance_}.around(real_bounds<D>(box).outer());
  }

  [[nodiscard]] std::size_t keep_meeting(std::span<id_pair> pairs) const {
    if (std::same_as<T, double> && touching_ && clearance_ == 0) return pairs.size();
    return keep_passing(pairs, [&](id_pair pair) { return meet(pair); });
  }

  /// Boxes that meet each other, and each the window, meet in it.
  template <wide_coordinate Number>
  [[nodiscard]] std::size_t keep_in(const aabb<Number, D>& window, std::span<id_pair> pairs) const {
    if constexpr (std::same_as<T, Number>) {
      if (touching_ && clearance_ == 0) {
        return keep_passing(pairs, [&](id_pair pair) {
          const aabb<T, D> common =
              overlap(overlap(boxes_[pair.first], boxes_[pair.second]), window);
          return meets(common, common);
        });
      }
    }
    return keep_passing(pairs, [&](id_pair pair) {
      return meet(pair) && reaches(boxes_[pair.first], window) &&
             reaches(boxes_[pair.second], window);
    });
  }

  /// The same for the pairs whose overlap starts in a half-open tile.
  template <wide_coordinate Number>
  [[nodiscard]] std::size_t keep_starting_in(const aabb<Number, D>& tile,
                                             std::span<id_pair> pairs) const {
    return keep_passing(pairs, [&](id_pair pair) {
      for (std::size_t axis = 0; axis < D; ++axis) {
        const T start = std::max(boxes_[pair.first].lo[axis], boxes_[pair.second].lo[axis]);
        if (compare(start, tile.lo[axis], -1) < 0 || compare(start, tile.hi[axis], -1) >= 0)
          return false;
      }
      return meet(pair);
    });
  }

  /// A side of `bounds` is off by less than 2^-48 of its size and the clearance together.
  template <wide_coordinate Number>
  [[nodiscard]] rough_window<D> rough(const aabb<Number, D>& window) const {
    const auto margin = [&](double side) {
      constexpr double most = std::numeric_limits<double>::max();
      return std::min(std::abs(side), most) * 0x1p-46 + clearance_ * 0x1p-46 + 0x1p-1000;
    };
    const bounds_in<D> outer = real_bounds<D>(window).outer();
    bounds_in<D> inner = outer;
    for (std::size_t axis = 0; axis < D; ++axis) {
      inner.lo[axis] += margin(outer.lo[axis]);
      inner.hi[axis] -= margin(outer.hi[axis]);
    }
    return {outer, inner, true};
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(boxes_); }

 private:
  /// Without `touching`, only a segment is closed, and only across its length.
  [[nodiscard]] bool is_open(const aabb<T, D>& box, std::size_t axis) const {
    return !touching_ && (clearance_ != 0 || box.lo[axis] != box.hi[axis]);
  }

  /// The sign of `end + halves * clearance / 2 - other`.
  template <wide_coordinate Number>
  [[nodiscard]] PAIRSCOPE_INLINE int compare(T end, Number other, int halves) const {
    if constexpr (std::same_as<T, Number>) {
      if (clearance_ == 0) return static_cast<int>(end > other) - static_cast<int>(end < other);
    }
    if (!is_finite(other)) return other > 0 ? -1 : 1;
    return compare_shifted(end, other, clearance_, halves);
  }

  [[nodiscard]] PAIRSCOPE_INLINE bool meet(id_pair pair) const {
    const aabb<T, D>& a = boxes_[pair.first];
    const aabb<T, D>& b = boxes_[pair.second];
    for (std::size_t axis = 0; axis < D; ++axis) {
      const int least = is_open(a, axis) || is_open(b, axis) ? 1 : 0;
      if (compare(a.hi[axis], b.lo[axis], 2) < least || compare(b.hi[axis], a.lo[axis], 2) < least)
        return false;
    }
    return true;
  }

  template <wide_coordinate Number>
  [[nodiscard]] PAIRSCOPE_INLINE bool reaches(const aabb<T, D>& box,
                                              const aabb<Number, D>& window) const {
    for (std::size_t axis = 0; axis < D; ++axis) {
      const int least = is_open(box, axis) ? 1 : 0;
      if (compare(box.hi[axis], window.lo[axis], 1) < least ||
          compare(box.lo[axis], window.hi[axis], -1) > -least)
        return false;
    }
    return true;
  }

  list boxes_;
  double clearance_;
  bool touching_;
};

template <wide_coordinate T, std::size_t D, bool AreSegments>
struct slots_for<box_store<T, D, AreSegments>> {
  using type = box_slots<T, D, AreSegments>;
};

}  // namespace pairscope::detail
