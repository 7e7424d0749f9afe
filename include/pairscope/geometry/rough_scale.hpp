#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/support/buffer.hpp"
#include "pairscope/support/build_step.hpp"

namespace pairscope::detail {

/// Keys by arithmetic alone, to steer the pair cache with no look-up in rank space. Every step
/// rounds the same way for all numbers, so of two numbers with different rough keys the lower key
/// has the lower number. Equal keys prove nothing.
template <std::size_t D>
class rough_scale {
 public:
  /// Fits a scale to boxes that will grow by half the clearance. There is none if it would be much
  /// coarser than their exact `keys`, as with a far outlier, or if growing them would round twice.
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
      scale.origin_[axis] = least - scale.growth_;
      scale.factor_[axis] = length > 0 ? top / length : 1;
      if (!std::isfinite(scale.origin_[axis]) || !std::isnormal(scale.factor_[axis]) ||
          !scale.is_fine(boxes, keys, axis)) {
        return std::nullopt;
      }
    }
    return scale;
  }

  template <coordinate T>
  [[nodiscard]] key_box<D> of_window(const aabb<T, D>& window) const {
    key_box<D> keys;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      keys.lo[axis] = key_of(axis, static_cast<double>(window.lo[axis]));
      keys.hi[axis] = key_of(axis, static_cast<double>(window.hi[axis]));
    }
    return keys;
  }

  template <coordinate T>
  [[nodiscard]] buffer<key_box<D>> of_objects(std::span<const aabb<T, D>> boxes,
                                              const build_step& step) const {
    buffer<key_box<D>> keys(boxes.size());
    step.for_each_item(boxes.size(), [&](std::size_t at) { keys[at] = of_object(boxes[at]); });
    return keys;
  }

 private:
  static constexpr double top = 0x1p30;

  template <coordinate T>
  [[nodiscard]] key_box<D> of_object(const aabb<T, D>& box) const {
    aabb<double, D> grown;
    for (std::size_t axis = 0; axis < D; ++axis) {
      grown.lo[axis] = static_cast<double>(box.lo[axis]) - growth_;
      grown.hi[axis] = static_cast<double>(box.hi[axis]) + growth_;
    }
    return of_window(grown);
  }

  [[nodiscard]] key key_of(std::size_t axis, double number) const {
    const double scaled = (number - origin_[axis]) * factor_[axis];
    const double floored = scaled > -2 ? scaled : -2;
    return static_cast<key>(floored < top + 2 ? floored : top + 2);
  }

  /// Whether nearly all neighbours in a sample lie as many rough keys apart as they need to.
  template <coordinate T>
  [[nodiscard]] bool is_fine(std::span<const aabb<T, D>> boxes, std::span<const key_box<D>> keys,
                             std::size_t axis) const {
    buffer<std::pair<std::int64_t, std::int64_t>> sample;
    for (std::size_t at = 0; at < boxes.size(); at += boxes.size() / 64 + 1) {
      sample.emplace_back(keys[at].lo[axis], of_object(boxes[at]).lo[axis]);
    }
    std::ranges::sort(sample);
    std::size_t crowded = 0;
    for (std::size_t at = 1; at < sample.size(); ++at) {
      const std::int64_t marks = (sample[at].first - sample[at - 1].first) / 2;
      if (marks > 8 * (sample[at].second - sample[at - 1].second + 1)) ++crowded;
    }
    return crowded <= 1;
  }

  std::array<double, D> origin_{};
  std::array<double, D> factor_{};
  double growth_ = 0;
};

}  // namespace pairscope::detail
