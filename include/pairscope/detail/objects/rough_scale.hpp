#pragma once

// Rough keys, which steer the pair cache. They come from scaling a coordinate, so a build needs no
// sort for them and a query no look-up.

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <limits>

#include "pairscope/detail/exact/real.hpp"
#include "pairscope/detail/simd/box_scaler.hpp"
#include "pairscope/detail/support/sort.hpp"

namespace pairscope::detail {

/// Maps boxes and windows to rough keys. A number is rounded at most once, to the nearest double,
/// so of two numbers with different keys, the one with the lower key is the lower. Equal keys prove
/// nothing. `of_window` works in any arithmetic mode.
template <std::size_t D>
class rough_scale {
 public:
  /// Fits the scale to boxes that will grow by half the clearance. `fits` stays false if the keys
  /// would be too coarse to tell the boxes apart, as with a far outlier, or if growing a box would
  /// round twice.
  template <wide_coordinate T>
  PAIRSCOPE_NOINLINE void fit(const buffer<aabb<T, D>>& boxes, double clearance,
                              const build_step& step) {
    if (boxes.empty() || (clearance > 0 && clearance < 0x1p-1000)) return;
    const aabb<double, D> bounds =
        real_bounds<D>(step.reduce(
                           boxes.size(), [&](std::size_t at) { return boxes[at]; },
                           [](const aabb<T, D>& a, const aabb<T, D>& b) { return hull(a, b); }))
            .rounded();
    for (std::size_t axis = 0; axis < D; ++axis) {
      const double least = bounds.lo[axis];
      const double greatest = bounds.hi[axis];
      if (std::integral<T> && clearance > 0 && std::max(-least, greatest) >= 0x1p53) return;
      fit_axis(axis, least - clearance / 2, greatest + clearance / 2);
      if (!is_fine(boxes, axis)) return;
    }
    fits_ = true;
  }

  [[nodiscard]] bool fits() const { return fits_; }

  [[nodiscard]] PAIRSCOPE_INLINE key_box<D> of_window(const bounds_in<D>& window) const {
    return scaler_(window);
  }

  template <wide_coordinate T>
  [[nodiscard]] PAIRSCOPE_INLINE key_box<D> of_object(const aabb<T, D>& object,
                                                      double clearance) const {
    aabb<double, D> box = real_bounds<D>(object).rounded();
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      box.lo[axis] -= clearance / 2;
      box.hi[axis] += clearance / 2;
    }
    return scaler_(box);
  }

  void fields(field_visitor auto& visit) const { visit(scaler_, fits_); }

 private:
  /// Leaves a margin, so that a window around everything ties with nothing.
  void fit_axis(std::size_t axis, double least, double greatest) {
    constexpr double most = std::numeric_limits<double>::max();
    const double length = greatest > least ? greatest - least : 1;
    const double margin = length * 0x1p-20 + std::max(-least, greatest) * 0x1p-51;
    scaler_.fit(axis, std::max(least - margin, -most), std::min(greatest + margin, most));
  }

  /// Estimates from a sample of up to 64 boxes whether an axis has a key for every eight ends or
  /// fewer. One gap between neighbours in the sample may be more crowded than that.
  template <wide_coordinate T>
  [[nodiscard]] bool is_fine(const buffer<aabb<T, D>>& boxes, std::size_t axis) const {
    const std::size_t stride = boxes.size() / 64 + 1;
    const auto sample = sorted_by((boxes.size() - 1) / stride + 1,
                                  [&](std::size_t at) { return boxes[at * stride].lo[axis]; });
    const auto key_at = [&](std::size_t at) {
      return scaler_(axis, split(sample[at].value).nearest);
    };
    std::size_t crowded = 0;
    for (std::size_t at = 1; at < sample.size(); ++at) {
      const auto apart = static_cast<std::size_t>(key_at(at) - key_at(at - 1));
      if (sample[at].value != sample[at - 1].value && 2 * stride > 8 * (apart + 1)) ++crowded;
    }
    return crowded <= 1;
  }

  box_scaler<D> scaler_;
  bool fits_ = false;
};

}  // namespace pairscope::detail
