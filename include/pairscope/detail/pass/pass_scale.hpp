#pragma once

// The keys of `one_pass`. A sample chooses the scale, so that the objects need to be read only
// once. Whole numbers and short decimals get exact keys, with which boxes that abut need no further
// test.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>

#include "pairscope/detail/exact/real.hpp"
#include "pairscope/detail/join/join_client.hpp"
#include "pairscope/detail/support/sort.hpp"

namespace pairscope::detail {

/// Boxes of doubles as plain numbers, so that one loop can scale them all.
template <std::size_t D>
struct box_block {
  static constexpr std::size_t capacity = 256;

  /// Adds room for some boxes, and returns where they start.
  double* grow(std::size_t boxes) { return &ends[2 * D * std::exchange(size, size + boxes)]; }

  void push_back(const bounds_in<D>& box) { std::memcpy(grow(1), &box, sizeof box); }

  std::array<double, 2 * D * capacity> ends;
  std::size_t size = 0;
};

/// Maps a number to the nearest of 10^9 equal steps. A greater number never gets a lower key, and
/// numbers beyond the range get the first key or the last. Requires the standard mode.
template <std::size_t D>
class pass_scale {
 public:
  /// `best` is what keys mean if the scale suits all the objects. No step is below `least_step`.
  PAIRSCOPE_NOINLINE pass_scale(box_block<D>& sample, key_meaning best, double least_step)
      : meaning_(best) {
    std::array<double, D> middles{};
    std::array<double, D> finest{};
    for (std::size_t axis = 0; axis < D; ++axis) {
      const auto [low, high] = range_of(sample, axis);
      middles[axis] = (low + high) / 2;
      // The range gets a third of the keys. A step stays far longer than the rounding errors.
      finest[axis] =
          1 / std::max({(high - low) * (3.0 / last_key), std::abs(middles[axis]) * 0x1p-46,
                        0x1p-900, std::min(least_step, 0x1p1000)});
    }
    const double coarsest = *std::ranges::min_element(finest);
    if (best == key_meaning::round) finest.fill(coarsest);
    std::array<key_box<D>, box_block<D>::capacity> keys;
    double ten_power = 1;
    for (int digits = 0; best == key_meaning::exact && digits < 16 && ten_power <= 2 * coarsest;
         ++digits) {
      fit(middles, finest, ten_power, 0);
      if (write(sample, keys.data()) == key_meaning::exact) return;
      ten_power *= 10;
    }
    if (best == key_meaning::exact) meaning_ = key_meaning::ordered;
    fit(middles, finest, 1, -1022);
  }

  /// Writes the keys of a block, and returns what they mean. It pads the block.
  PAIRSCOPE_NOINLINE key_meaning write(box_block<D>& block, key_box<D>* out) const {
    const std::size_t count = 2 * D * block.size;
    for (std::size_t at = count; at % period != 0; ++at) block.ends[at] = block.ends[at % (2 * D)];
    std::array<key, 2 * D * box_block<D>::capacity> keys;
    double misfit = 0;
    with_wide_vectors([&]() PAIRSCOPE_INLINE_LAMBDA {
      std::array<double, period> errors{};
      const auto scale_all = [&](const auto& error_of) PAIRSCOPE_INLINE_LAMBDA {
        const double* const ends = block.ends.data();
        const double least = least_;
        const double most = most_;
        for (std::size_t first = 0; first < count; first += period) {
          for (std::size_t lane = 0; lane < period; ++lane) {
            const double steps = (ends[first + lane] - start_[lane]) * scale_[lane];
            const double raised = steps > least ? steps : least;
            const double held = raised < most ? raised : most;
            keys[first + lane] = static_cast<key>(held);
            errors[lane] += std::abs(error_of(lane, ends[first + lane], held, steps));
          }
        }
      };
      if (meaning_ == key_meaning::exact) {
        // If each number can be had back from its key, equal keys stand for equal numbers.
        scale_all([&](std::size_t lane, double end, double held, double /*steps*/)
                      PAIRSCOPE_INLINE_LAMBDA {
                        return (static_cast<key>(held) + origin_[lane]) / scale_[lane] - end;
                      });
      } else {
        scale_all([](std::size_t /*lane*/, double /*end*/, double held, double steps)
                      PAIRSCOPE_INLINE_LAMBDA { return held - steps; });
      }
      for (const double error : errors) misfit += error;
    });
    if (count > 0) std::memcpy(out, keys.data(), count * sizeof(key));
    if (misfit == 0 || meaning_ == key_meaning::ordered) return meaning_;
    return meaning_ == key_meaning::exact ? key_meaning::ordered : key_meaning::bounding;
  }

 private:
  static constexpr key last_key = 1'000'000'000;
  static constexpr std::size_t period = 8 * D;  // whole boxes, and whole vectors

  /// The range of the sample on an axis, without its far outliers.
  static std::array<double, 2> range_of(const box_block<D>& sample, std::size_t axis) {
    if (sample.size == 0) return {};
    const auto ends = sorted_by(2 * sample.size, [&](std::size_t at) {
      return std::clamp(sample.ends[at * D + axis], -0x1p1000, 0x1p1000);
    });
    const double low = ends[ends.size() / 16].value;
    const double high = ends[ends.size() - 1 - ends.size() / 16].value;
    const double margin = low < high ? 16 * (high - low) : 0x1p1001;
    return {std::max(ends.front().value, low - margin), std::min(ends.back().value, high + margin)};
  }

  /// Each axis gets the finest scale that is `unit` times a power of two, of at least
  /// `least_power`.
  void fit(const std::array<double, D>& middles, const std::array<double, D>& finest, double unit,
           int least_power) {
    for (std::size_t lane = 0; lane < period; ++lane) {
      const std::size_t axis = lane % D;
      scale_[lane] = lane < D
                         ? std::ldexp(unit, std::max(std::ilogb(finest[axis] / unit), least_power))
                         : scale_[axis];
      origin_[lane] =
          lane < D ? std::floor(middles[axis] * scale_[axis]) - last_key / 2.0 : origin_[axis];
      start_[lane] = (origin_[lane] - 0.5) / scale_[lane];
    }
  }

  key_meaning meaning_;
  std::array<double, period> scale_;   // steps for each unit
  std::array<double, period> origin_;  // the number whose key is 0, in steps
  std::array<double, period> start_;   // half a step below that number, in units
  // These are variables, because the compiler would turn a clamp to constants into branches.
  double least_ = 0;
  double most_ = last_key;
};

}  // namespace pairscope::detail
