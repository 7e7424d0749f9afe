#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/simd/box_scaler.hpp"
#include "pairscope/support/buffer.hpp"
#include "pairscope/support/build_step.hpp"
#include "pairscope/support/sort.hpp"

namespace pairscope::detail {

/// Keys by arithmetic alone, to steer the pair cache with no look-up in rank space. Every step
/// rounds the same way for all numbers, so of two numbers with different rough keys the lower key
/// has the lower number. Equal keys prove nothing.
template <std::size_t D>
class rough_scale {
 public:
  /// Fits a scale to boxes that will grow by half the clearance. There is none if it would be too
  /// coarse to tell them apart, as with a far outlier, or if growing them would round twice.
  /// `keys` are their exact ones, or none if those are not known.
  template <coordinate T>
  static std::optional<rough_scale> fit(std::span<const aabb<T, D>> boxes,
                                        std::span<const key_box<D>> keys, double clearance,
                                        const build_step& step) {
    rough_scale scale;
    scale.growth_ = clearance / 2;
    if (boxes.empty() || (clearance > 0 && clearance < 0x1p-1000)) return std::nullopt;
    const aabb<T, D> bounds = step.reduce(
        boxes.size(), [&](std::size_t at) { return boxes[at]; },
        [](const aabb<T, D>& a, const aabb<T, D>& b) { return hull(a, b); });
    for (std::size_t axis = 0; axis < D; ++axis) {
      const auto least = static_cast<double>(bounds.lo[axis]);
      const auto greatest = static_cast<double>(bounds.hi[axis]);
      if (std::integral<T> && clearance > 0 && std::max(-least, greatest) >= 0x1p53) {
        return std::nullopt;
      }
      const double length = greatest - least + clearance;
      scale.scaler_.origin[axis] = least - scale.growth_;
      scale.scaler_.factor[axis] = length > 0 ? top / length : 1;
      if (!std::isfinite(scale.scaler_.origin[axis]) ||
          !std::isnormal(scale.scaler_.factor[axis]) || !scale.is_fine(boxes, keys, axis)) {
        return std::nullopt;
      }
    }
    return scale;
  }

  template <coordinate T>
  [[nodiscard]] PAIRSCOPE_INLINE key_box<D> of_window(const aabb<T, D>& window) const {
    return scaler_(rounded(window));
  }

  template <coordinate T>
  [[nodiscard]] buffer<key_box<D>> of_objects(std::span<const aabb<T, D>> boxes,
                                              const build_step& step) const {
    buffer<key_box<D>> keys(boxes.size());
    step.for_each_item(boxes.size(),
                       [&](std::size_t at) { keys[at] = of_object(rounded(boxes[at])); });
    return keys;
  }

 private:
  static constexpr double top = box_scaler<D>::greatest - 2;

  template <coordinate T>
  PAIRSCOPE_INLINE static aabb<double, D> rounded(const aabb<T, D>& box) {
    aabb<double, D> doubles;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      doubles.lo[axis] = static_cast<double>(box.lo[axis]);
      doubles.hi[axis] = static_cast<double>(box.hi[axis]);
    }
    return doubles;
  }

  [[nodiscard]] key_box<D> of_object(aabb<double, D> box) const {
    for (std::size_t axis = 0; axis < D; ++axis) {
      box.lo[axis] -= growth_;
      box.hi[axis] += growth_;
    }
    return scaler_(box);
  }

  /// Whether nearly all distinct neighbours in a sample have a rough key for every few ends
  /// between them. Without exact keys, that number is a guess.
  template <coordinate T>
  [[nodiscard]] bool is_fine(std::span<const aabb<T, D>> boxes, std::span<const key_box<D>> keys,
                             std::size_t axis) const {
    const std::size_t stride = boxes.size() / 64 + 1;
    const auto sample = sorted_by((boxes.size() - 1) / stride + 1,
                                  [&](std::size_t at) { return boxes[at * stride].lo[axis]; });
    const auto key_at = [&](std::size_t at) {
      return scaler_(axis, static_cast<double>(sample[at].value));
    };
    const auto exact_at = [&](std::size_t at) { return keys[sample[at].index * stride].lo[axis]; };
    std::size_t crowded = 0;
    for (std::size_t at = 1; at < sample.size(); ++at) {
      const auto apart = static_cast<std::size_t>(key_at(at) - key_at(at - 1));
      const std::size_t ends =
          keys.empty() ? 2 * stride : static_cast<std::size_t>(exact_at(at) - exact_at(at - 1)) / 2;
      if (sample[at].value != sample[at - 1].value && ends > 8 * (apart + 1)) ++crowded;
    }
    return crowded <= 1;
  }

  box_scaler<D> scaler_{};
  double growth_ = 0;
};

}  // namespace pairscope::detail
