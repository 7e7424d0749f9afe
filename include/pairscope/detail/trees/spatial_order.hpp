#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "pairscope/detail/support/boxes.hpp"
#include "pairscope/detail/support/groups.hpp"
#include "pairscope/detail/support/sort.hpp"
#include "pairscope/detail/trees/hilbert_curve.hpp"

// Orders boxes so that each run of them has a small hull. The order affects speed alone.

namespace pairscope::detail {

template <class BoxAt, std::size_t D>
concept box_source =
    std::tuple_size_v<decltype(std::invoke_result_t<const BoxAt&, std::size_t>::lo)> == D;

/// A box as the order sees it. Both are scaled by 1/64, so that no sum of them can overflow.
template <std::size_t D>
struct sketch {
  std::array<double, D> centre;
  std::array<double, D> length;

  template <coordinate T>
  static sketch of(const aabb<T, D>& box) {
    sketch made;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      const double lo = static_cast<double>(box.lo[axis]) / 128;
      const double hi = static_cast<double>(box.hi[axis]) / 128;
      made.centre[axis] = lo + hi;
      made.length[axis] = 2 * (hi - lo);
    }
    return made;
  }
};

/// Sketches the boxes with the given indexes. Behind it, the order is compiled once.
template <std::size_t D>
using sketcher = function_ref<void(member_span, sketch<D>*)>;

/// Codes boxes by the Hilbert position of their centre, on a grid fitted to a sample. Boxes much
/// longer than most, or far from the sample, would spoil their neighbours' hulls: those get one
/// code for each kind, past the end of the curve.
template <std::size_t D>
class spatial_coder {
 public:
  spatial_coder(member_span indexes, std::size_t leaf_size, sketcher<D> draw) {
    const std::size_t count = indexes.size();
    const std::size_t samples = std::clamp<std::size_t>(count / 8, 8, most_samples);
    std::array<std::array<double, most_samples>, D> centres;
    std::array<std::array<double, most_samples>, D> lengths;
    for (std::size_t sample = 0; sample < samples; ++sample) {
      const std::uint64_t scattered = (sample + 1) * 0x9e3779b97f4a7c15 >> 32;
      sketch<D> box{};
      draw(indexes.subspan(static_cast<std::size_t>(scattered * count >> 32), 1), &box);
      for (std::size_t axis = 0; axis < D; ++axis) {
        centres[axis][sample] = box.centre[axis];
        lengths[axis][sample] = box.length[axis];
      }
    }

    const double leaf_share =
        std::pow(static_cast<double>(leaf_size) / static_cast<double>(count), 1.0 / D);
    const double margin = 4 / static_cast<double>(samples);
    std::array<double, D> unit{};
    double widest = 1;
    for (std::size_t axis = 0; axis < D; ++axis) {
      const double* const own = centres[axis].data();
      const double least = *std::min_element(own, own + samples);
      const double spread = *std::max_element(own, own + samples) - least;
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

  std::uint32_t operator()(const sketch<D>& box) const {
    std::array<std::uint32_t, D> cell;
    std::uint32_t long_axes = 0;
    bool strays = false;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      const double offset = box.centre[axis] - origin_[axis];
      const double held = std::min(std::max(offset, 0.0), span_[axis]);
      cell[axis] = static_cast<std::uint32_t>(held * scale_[axis]);
      strays |= std::abs(held - offset) > too_long_[axis];
      long_axes |= static_cast<std::uint32_t>(box.length[axis] > too_long_[axis]) << axis;
    }
    const std::uint32_t position = curve_(cell);
    constexpr std::uint32_t cells = hilbert_curve<D>::cells;
    return strays || long_axes != 0 ? cells + long_axes * (cells / 256) : position;
  }

 private:
  static constexpr std::size_t most_samples = 256;
  static constexpr double least_unit = 1e-290;

  const hilbert_curve<D>& curve_ = hilbert_curve<D>::instance();
  std::array<double, D> origin_{};
  std::array<double, D> span_{};
  std::array<double, D> scale_{};
  std::array<double, D> too_long_{};
};

/// Sorts `order` by code, then each long run of one code on a grid of its own.
template <std::size_t D>
void refine_order(std::span<std::uint32_t> order, std::size_t leaf_size, sketcher<D> draw,
                  int round, const build_step& step) {
  constexpr int most_rounds = 6;
  const std::size_t count = order.size();
  if (count <= leaf_size || round == most_rounds) return;
  const spatial_coder<D> code_of(order, leaf_size, draw);
  buffer<std::uint32_t> scratch(count);
  step.part(0, 0.3).for_each_run(
      count, build_step::grain_for(count), [&](std::size_t begin, std::size_t end) {
        std::array<sketch<D>, 64> boxes;
        for (; begin < end; begin += boxes.size()) {
          const member_span some = order.subspan(begin, std::min(boxes.size(), end - begin));
          draw(some, boxes.data());
          for (std::size_t at = 0; at < some.size(); ++at) scratch[begin + at] = code_of(boxes[at]);
        }
      });
  const auto sorted = sorted_by(
      count, [&](std::size_t at) { return static_cast<key>(scratch[at]); }, step.part(0.3, 0.8));
  if (sorted.front().value == sorted.back().value) return;

  const build_step rest = step.part(0.8, 1).unmeasured();
  const bool shuffled = round > 0 || order.back() != count - 1;
  if (shuffled) std::copy_n(order.data(), count, scratch.data());
  rest.for_each_item(count, [&](std::size_t at) {
    order[at] = shuffled ? scratch[sorted[at].index] : sorted[at].index;
  });

  for (std::size_t begin = 0; begin + leaf_size < count; begin += leaf_size) {
    const key code = sorted[begin].value;
    if (sorted[begin + leaf_size].value != code) continue;
    std::size_t end = begin + leaf_size;
    while (begin > 0 && sorted[begin - 1].value == code) --begin;
    while (end < count && sorted[end].value == code) ++end;
    refine_order<D>(order.subspan(begin, end - begin), leaf_size, draw, round + 1, rest);
    begin = end - leaf_size;
  }
}

/// Orders the rising indexes of some boxes for leaves of `leaf_size`. O(n log n).
template <std::size_t D, box_source<D> BoxAt>
void sort_spatially(buffer<std::uint32_t>& order, std::size_t leaf_size, const BoxAt& box_at,
                    const build_step& step) {
  const auto draw = [&](member_span indexes, sketch<D>* out) {
    for (const std::uint32_t index : indexes) *out++ = sketch<D>::of(box_at(index));
  };
  refine_order<D>(order, leaf_size, draw, 0, step);
}

/// The indexes 0 to `count - 1`, so ordered.
template <std::size_t D, box_source<D> BoxAt>
buffer<std::uint32_t> spatial_order(std::size_t count, std::size_t leaf_size, const BoxAt& box_at,
                                    const build_step& step = {}) {
  buffer<std::uint32_t> order = first_numbers(count);
  in_standard_mode([&] { sort_spatially<D>(order, leaf_size, box_at, step); });
  return order;
}

}  // namespace pairscope::detail
