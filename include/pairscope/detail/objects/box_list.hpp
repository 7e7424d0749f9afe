#pragma once

#include <algorithm>
#include <cstddef>

#include "pairscope/detail/exact/exact_number.hpp"
#include "pairscope/detail/support/boxes.hpp"
#include "pairscope/detail/support/buffer.hpp"
#include "pairscope/options.hpp"
#include "pairscope/results.hpp"

namespace pairscope::detail {

/// Boxes, or axis-aligned segments, with the exact tests on their coordinates. Those decide what
/// exact keys would, for pairs of positions here, and need the standard mode.
template <wide_coordinate T, std::size_t D, bool AreSegments>
class box_list {
 public:
  box_list() = default;
  explicit box_list(const options& settings)
      : clearance_(settings.clearance), touching_(settings.touching) {}

  [[nodiscard]] double clearance() const { return clearance_; }

  [[nodiscard]] bool touching() const { return touching_; }
  /// Whether the boxes are closed, and have not grown.
  [[nodiscard]] bool is_plain() const { return touching_ && clearance_ == 0; }

  /// Without `touching`, a flat box and a point can meet nothing.
  [[nodiscard]] bool is_void(std::size_t at) const {
    if (touching_) return false;
    std::size_t open_axes = 0;
    for (std::size_t axis = 0; axis < D; ++axis) open_axes += is_open(boxes[at], axis) ? 1U : 0U;
    return open_axes != (AreSegments && clearance_ == 0 ? 1 : D);
  }

  /// Requires two that are not void, here and below.
  [[nodiscard]] bool meet(id_pair pair) const {
    const aabb<T, D>& a = boxes[pair.first];
    const aabb<T, D>& b = boxes[pair.second];
    for (std::size_t axis = 0; axis < D; ++axis) {
      const int least = is_open(a, axis) || is_open(b, axis) ? 1 : 0;
      if (compare(a.hi[axis], b.lo[axis], 2) < least || compare(b.hi[axis], a.lo[axis], 2) < least)
        return false;
    }
    return true;
  }

  /// Boxes that meet each other, and each the window, meet in it.
  template <wide_coordinate Number>
  [[nodiscard]] PAIRSCOPE_INLINE bool meet_in(id_pair pair, const aabb<Number, D>& window) const {
    if constexpr (std::same_as<T, Number>) {
      if (is_plain()) {
        const aabb<T, D> common = overlap(overlap(boxes[pair.first], boxes[pair.second]), window);
        return meets(common, common);
      }
    }
    return meet(pair) && reaches(boxes[pair.first], window) && reaches(boxes[pair.second], window);
  }

  /// Whether they meet, and their overlap starts in a half-open tile.
  template <wide_coordinate Number>
  [[nodiscard]] bool start_in(id_pair pair, const aabb<Number, D>& tile) const {
    for (std::size_t axis = 0; axis < D; ++axis) {
      const T start = std::max(boxes[pair.first].lo[axis], boxes[pair.second].lo[axis]);
      if (compare(start, tile.lo[axis], -1) < 0 || compare(start, tile.hi[axis], -1) >= 0)
        return false;
    }
    return meet(pair);
  }

  void fields(field_visitor auto& visit) const { visit(boxes, clearance_, touching_); }

  buffer<aabb<T, D>> boxes;

 private:
  /// Without `touching`, only a segment is closed, and only across its length.
  [[nodiscard]] bool is_open(const aabb<T, D>& box, std::size_t axis) const {
    return !touching_ && (clearance_ != 0 || box.lo[axis] != box.hi[axis]);
  }

  /// The sign of `end + halves * clearance / 2 - other`.
  template <wide_coordinate Number>
  [[nodiscard]] int compare(T end, Number other, int halves) const {
    if constexpr (std::same_as<T, Number>) {
      if (clearance_ == 0) return static_cast<int>(end > other) - static_cast<int>(end < other);
    }
    if (!is_finite(other)) return other > 0 ? -1 : 1;
    return compare_shifted(end, other, clearance_, halves);
  }

  template <wide_coordinate Number>
  [[nodiscard]] bool reaches(const aabb<T, D>& box, const aabb<Number, D>& window) const {
    for (std::size_t axis = 0; axis < D; ++axis) {
      const int least = is_open(box, axis) ? 1 : 0;
      if (compare(box.hi[axis], window.lo[axis], 1) < least ||
          compare(box.lo[axis], window.hi[axis], -1) > -least)
        return false;
    }
    return true;
  }

  double clearance_ = 0;
  bool touching_ = true;
};

}  // namespace pairscope::detail
