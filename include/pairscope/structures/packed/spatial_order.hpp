#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/structures/packed/hilbert_curve.hpp"
#include "pairscope/support/build_step.hpp"
#include "pairscope/support/memory.hpp"
#include "pairscope/support/sort.hpp"

// Orders boxes so that each run of them has a small hull. The order affects speed alone.

namespace pairscope::detail {

template <class BoxAt, std::size_t D>
concept box_source =
    std::tuple_size_v<decltype(std::invoke_result_t<const BoxAt&, std::size_t>::lo)> == D;

inline constexpr int most_order_rounds = 6;

/// Codes boxes by the Hilbert position of their centre, on a grid fitted to a sample. Boxes much
/// longer than most, or far from the sample, would spoil their neighbours' hulls: those get one
/// code for each kind, past the end of the curve.
template <std::size_t D>
class spatial_coder {
 public:
  template <box_source<D> BoxAt>
  spatial_coder(std::size_t count, std::size_t leaf_size, const BoxAt& box_at) {
    const std::size_t samples = std::clamp<std::size_t>(count / 8, 8, most_samples);
    std::array<std::array<double, most_samples>, D> centres;
    std::array<std::array<double, most_samples>, D> lengths;
    for (std::size_t sample = 0; sample < samples; ++sample) {
      const std::uint64_t scattered = (sample + 1) * 0x9e3779b97f4a7c15 >> 32;
      const auto box = box_at(static_cast<std::size_t>(scattered * count >> 32));
      for (std::size_t axis = 0; axis < D; ++axis) {
        centres[axis][sample] = centre(box, axis);
        lengths[axis][sample] = length(box, axis);
      }
    }

    const double leaf_share =
        std::pow(static_cast<double>(leaf_size) / static_cast<double>(count), 1.0 / D);
    const double margin = 4 / static_cast<double>(samples);
    std::array<double, D> unit{};
    double widest = 1;
    for (std::size_t axis = 0; axis < D; ++axis) {
      const auto [least, greatest] = std::ranges::minmax(std::span(centres[axis]).first(samples));
      const double spread = greatest - least;
      double* const sorted = lengths[axis].data();
      std::nth_element(sorted, sorted + samples / 8, sorted + samples);
      const double typical = sorted[samples / 8];
      origin_[axis] = least - spread * margin;
      span_[axis] = spread * (1 + 2 * margin);
      too_long_[axis] = 3 * (typical + spread * leaf_share);
      // Cells take the boxes' own proportions, as far as the boxes are large beside a leaf.
      unit[axis] = std::max(typical + spread * leaf_share / 2, least_unit);
      widest = std::max(widest, span_[axis] / unit[axis]);
    }
    for (std::size_t axis = 0; axis < D; ++axis) {
      scale_[axis] = (hilbert_curve<D>::side - 1) / widest / unit[axis];
    }
  }

  template <coordinate T>
  std::uint32_t operator()(const aabb<T, D>& box) const {
    std::array<std::uint32_t, D> cell;
    std::uint32_t long_axes = 0;
    bool strays = false;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      const double offset = centre(box, axis) - origin_[axis];
      const double held = std::min(std::max(offset, 0.0), span_[axis]);
      cell[axis] = static_cast<std::uint32_t>(held * scale_[axis]);
      strays |= std::abs(held - offset) > too_long_[axis];
      long_axes |= static_cast<std::uint32_t>(length(box, axis) > too_long_[axis]) << axis;
    }
    const std::uint32_t position = curve_(cell);
    constexpr std::uint32_t cells = hilbert_curve<D>::cells;
    return strays || long_axes != 0 ? cells + long_axes * (cells / 256) : position;
  }

 private:
  static constexpr std::size_t most_samples = 256;
  static constexpr double least_unit = 1e-290;

  // Both are scaled by 1/64, so that no sum above can overflow.
  template <coordinate T>
  static double centre(const aabb<T, D>& box, std::size_t axis) {
    return static_cast<double>(box.lo[axis]) / 128 + static_cast<double>(box.hi[axis]) / 128;
  }

  template <coordinate T>
  static double length(const aabb<T, D>& box, std::size_t axis) {
    return static_cast<double>(box.hi[axis]) / 64 - static_cast<double>(box.lo[axis]) / 64;
  }

  const hilbert_curve<D>& curve_ = hilbert_curve<D>::instance();
  std::array<double, D> origin_{};
  std::array<double, D> span_{};
  std::array<double, D> scale_{};
  std::array<double, D> too_long_{};
};

/// Sorts `order` by code, then each long run of one code on a grid of its own.
template <std::size_t D, box_source<D> BoxAt>
void refine_order(std::span<std::uint32_t> order, std::size_t leaf_size, const BoxAt& box_at,
                  int rounds_left, const build_step& step) {
  const std::size_t count = order.size();
  if (count <= leaf_size || rounds_left == 0) return;
  const spatial_coder<D> code_of(count, leaf_size,
                                 [&](std::size_t at) { return box_at(order[at]); });
  buffer<std::uint32_t> scratch(count);
  step.part(0, 0.3).for_each_item(
      count, [&](std::size_t at) { scratch[at] = code_of(box_at(order[at])); });
  const auto sorted =
      sorted_by(count, [&](std::size_t at) { return scratch[at]; }, step.part(0.3, 0.8));
  if (sorted.front().value == sorted.back().value) return;

  const build_step rest = step.part(0.8, 1).unmeasured();
  const bool shuffled = rounds_left < most_order_rounds;
  if (shuffled) std::ranges::copy(order, scratch.begin());
  rest.for_each_item(count, [&](std::size_t at) {
    order[at] = shuffled ? scratch[sorted[at].index] : sorted[at].index;
  });

  for (std::size_t begin = 0; begin + leaf_size < count; begin += leaf_size) {
    const std::uint32_t code = sorted[begin].value;
    if (sorted[begin + leaf_size].value != code) continue;
    std::size_t end = begin + leaf_size;
    while (begin > 0 && sorted[begin - 1].value == code) --begin;
    while (end < count && sorted[end].value == code) ++end;
    refine_order<D>(order.subspan(begin, end - begin), leaf_size, box_at, rounds_left - 1, rest);
    begin = end - leaf_size;
  }
}

/// The indexes 0 to `count - 1`, ordered for leaves of `leaf_size` boxes. O(n log n).
template <std::size_t D, box_source<D> BoxAt>
buffer<std::uint32_t> spatial_order(std::size_t count, std::size_t leaf_size, const BoxAt& box_at,
                                    const build_step& step = {}) {
  buffer<std::uint32_t> order(count);
  step.unmeasured().for_each_item(
      count, [&](std::size_t index) { order[index] = static_cast<std::uint32_t>(index); });
  refine_order<D>(order, leaf_size, box_at, most_order_rounds, step);
  return order;
}

}  // namespace pairscope::detail
