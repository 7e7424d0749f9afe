#pragma once

// Gives each box the integer, called its code here, by which `spatial_order.hpp` sorts it. The
// codes affect speed alone.

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "pairscope/detail/simd/dispatch.hpp"
#include "pairscope/detail/simd/lanes.hpp"
#include "pairscope/detail/trees/hilbert_curve.hpp"

namespace pairscope::detail {

/// The type in which boxes are read for sorting. Keys stay keys, and other coordinates are rounded
/// to `double`.
template <coordinate T>
using sketch_number = std::conditional_t<std::same_as<T, key>, key, double>;

inline constexpr std::size_t sketch_size = 64;

/// A batch of boxes to be coded, side by side.
template <coordinate Number, std::size_t D>
using sketch = box_lanes<Number, D, sketch_size>;

/// Codes boxes by the Hilbert position of their centre, on a grid fitted to a sample. A box that is
/// much longer than most, or far from the sample, would inflate the bounds of its leaf. Such boxes
/// get codes past the end of the curve: one for the far boxes, and one for each set of axes on
/// which a box is too long.
template <coordinate Number, std::size_t D>
class spatial_coder {
 public:
  static constexpr std::size_t most_samples = 4 * sketch_size;
  using sample = std::array<sketch<Number, D>, most_samples / sketch_size>;

  /// Fits the grid to the first `samples` lanes of `boxes`, which are a sample of `count` boxes
  /// that will go into leaves of `leaf_size`.
  spatial_coder(const sample& boxes, std::size_t samples, std::size_t count,
                std::size_t leaf_size) {
    const double leaf_share =
        std::pow(static_cast<double>(leaf_size) / static_cast<double>(count), 1.0 / D);
    const double margin = 4 / static_cast<double>(samples);
    std::array<double, D> unit{};
    double widest = 1;
    for (std::size_t axis = 0; axis < D; ++axis) {
      std::array<double, most_samples> lengths;
      double least = std::numeric_limits<double>::max();
      double greatest = -least;
      for (std::size_t at = 0; at < samples; ++at) {
        const extent own = extent_of(boxes[at / sketch_size], axis, at % sketch_size);
        least = std::min(least, own.centre);
        greatest = std::max(greatest, own.centre);
        lengths[at] = own.length;
      }
      const double spread = greatest - least;
      std::nth_element(lengths.data(), lengths.data() + samples / 8, lengths.data() + samples);
      const double typical = lengths[samples / 8];
      origin_[axis] = least - spread * margin;
      span_[axis] = spread * (1 + 2 * margin);
      too_long_[axis] = 3 * (typical + spread * leaf_share);
      // The larger the boxes are compared with a leaf, the more the cells take on their
      // proportions.
      unit[axis] = std::max(typical + spread * leaf_share / 2, least_unit);
      widest = std::max(widest, span_[axis] / unit[axis]);
    }
    for (std::size_t axis = 0; axis < D; ++axis) {
      scale_[axis] = (hilbert_curve<D>::side - 1) / widest / unit[axis];
    }
  }

  /// Writes the codes of the first `count` lanes. The other lanes are read too, so they must hold
  /// boxes.
  void operator()(const sketch<Number, D>& boxes, std::size_t count, std::uint32_t* codes) const {
    std::array<std::uint32_t, sketch_size> paths;
    with_wide_vectors([&]() PAIRSCOPE_INLINE_LAMBDA { paths = paths_of(boxes); });
    for (std::size_t at = 0; at < count; ++at) {
      codes[at] = paths[at] < cells ? curve_.position_of(paths[at]) : paths[at];
    }
  }

 private:
  static constexpr double least_unit = 1e-290;
  static constexpr std::uint32_t cells = hilbert_curve<D>::cells;

  struct extent {
    double centre;
    double length;
  };

  /// A box's centre and length on one axis, scaled so that no sum of them can overflow.
  PAIRSCOPE_INLINE static extent extent_of(const sketch<Number, D>& boxes, std::size_t axis,
                                           std::size_t lane) {
    constexpr double scale = std::same_as<Number, key> ? 1 : 1.0 / 128;
    const double lo = boxes.lo[axis][lane] * scale;
    const double hi = boxes.hi[axis][lane] * scale;
    return {lo + hi, 2 * (hi - lo)};
  }

  /// The path to each box's cell, or the final code of a box that is too long or too far. It is
  /// written so that compilers vectorise it.
  [[nodiscard]] PAIRSCOPE_INLINE std::array<std::uint32_t, sketch_size> paths_of(
      const sketch<Number, D>& boxes) const {
    std::array<std::uint32_t, sketch_size> paths;
    std::array<std::uint32_t, sketch_size> kinds;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      const double origin = origin_[axis];
      const double span = span_[axis];
      const double scale = scale_[axis];
      const double too_long = too_long_[axis];
      std::array<double, sketch_size> places;
      std::array<double, sketch_size> flags;
      for (std::size_t lane = 0; lane < sketch_size; ++lane) {
        const extent own = extent_of(boxes, axis, lane);
        const double offset = own.centre - origin;
        const double below = offset < span ? offset : span;
        places[lane] = below > 0 ? below : 0;
        const double strays = std::abs(2 * offset - span) > span + 2 * too_long ? 1 : 0;
        flags[lane] = own.length > too_long ? 2 << axis : strays;
      }
      for (std::size_t lane = 0; lane < sketch_size; ++lane) {
        const auto cell = static_cast<std::uint32_t>(static_cast<key>(places[lane] * scale));
        paths[lane] = (axis == 0 ? 0 : paths[lane]) | hilbert_curve<D>::path_along(axis, cell);
        kinds[lane] = (axis == 0 ? 0 : kinds[lane]) |
                      static_cast<std::uint32_t>(static_cast<key>(flags[lane]));
      }
    }
    for (std::size_t lane = 0; lane < sketch_size; ++lane) {
      paths[lane] = kinds[lane] != 0 ? cells + kinds[lane] / 2 : paths[lane];
    }
    return paths;
  }

  const hilbert_curve<D>& curve_ = hilbert_curve<D>::instance();
  std::array<double, D> origin_{};
  std::array<double, D> span_{};
  std::array<double, D> scale_{};
  std::array<double, D> too_long_{};
};

}  // namespace pairscope::detail
