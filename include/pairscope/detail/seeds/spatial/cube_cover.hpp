#pragma once

// Chooses the points at which `spanning_boxes` stabs a window, to find the large fat boxes that
// meet it.

#include <array>
#include <concepts>
#include <cstddef>

#include "pairscope/detail/objects/key_space.hpp"

namespace pairscope::detail {

/// Covers a window by cubes so small that a box that meets the window, and has no side shorter than
/// `side`, contains a corner of a cube. This relies only on rounding keeping the order of lengths,
/// so rounding loses no pair.
class cube_cover {
 public:
  cube_cover(const key_box<3>& window, double side, const key_ruler& ruler)
      : window_(window), side_(side), ruler_(ruler) {}

  /// About how many corners there are. It can be huge, so ask before visiting them.
  [[nodiscard]] double corner_count() const {
    double corners = 1;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const key from = window_.lo[axis] + 1;
      const key to = window_.hi[axis] - 1;
      corners *= 2 + (from < to ? ruler_.length(axis, from, to) / side_ : 0);
    }
    return corners;
  }

  template <std::predicate<const key_point<3>&> Visitor>
  bool for_each_corner(const Visitor& visit) const {
    const auto cuts =
        in_standard_mode([&] { return std::array{cuts_on(0), cuts_on(1), cuts_on(2)}; });
    for (const key x : cuts[0]) {
      for (const key y : cuts[1]) {
        for (const key z : cuts[2]) {
          if (!visit(key_point<3>{x, y, z})) return false;
        }
      }
    }
    return true;
  }

 private:
  /// The corners' keys on one axis. Each cut is the first key that a box of length `side` must
  /// reach if it starts after the previous cut. The first and last cuts are the window's ends.
  [[nodiscard]] buffer<key> cuts_on(std::size_t axis) const {
    buffer<key> cuts{window_.lo[axis]};
    while (cuts.back() < window_.hi[axis]) {
      const key start = cuts.back() + 1;
      key low = start;
      key high = window_.hi[axis];
      // Most windows need no cut inside, so the first trial is at the far side.
      for (key trial = high - 1; low < high; trial = low + (high - low) / 2) {
        if (ruler_.length(axis, start, trial) >= side_) {
          high = trial;
        } else {
          low = trial + 1;
        }
      }
      cuts.push_back(high);
    }
    return cuts;
  }

  key_box<3> window_;
  double side_;
  key_ruler ruler_;
};

}  // namespace pairscope::detail
