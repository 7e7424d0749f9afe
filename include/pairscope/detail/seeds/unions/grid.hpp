#pragma once

// Converts between the user's coordinates and the integer grid on which regions are built.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>

#include "pairscope/detail/seeds/unions/arc.hpp"

namespace pairscope::detail {

/// Lays a square grid of 2^49 to 2^50 steps a side over a scene, so that regions are equally
/// precise at every scale. A coordinate in the scene is converted with an error of at most a
/// quarter step.
class grid {
 public:
  grid() = default;

  explicit grid(const bounding_box& scene) : origin_{scene.lo[0] / 2, scene.lo[1] / 2} {
    // Working in halves keeps every difference finite.
    const double side = std::max(scene.hi[0] / 2 - origin_[0], scene.hi[1] / 2 - origin_[1]);
    PAIRSCOPE_ASSERT(!is_empty(scene) && std::isfinite(side));
    scale_ = std::ldexp(1.0, 49 - std::ilogb(std::max(side, 0x1p-960)));
  }

  /// A coordinate in grid steps. It is not rounded to a whole number, and may be far off the grid.
  [[nodiscard]] double place(const real& value, std::size_t axis) const {
    return (value.nearest / 2 - origin_[axis] + value.rest / 2) * scale_;
  }
  [[nodiscard]] double length(double value) const { return value / 2 * scale_; }

  /// A box of whole grid steps around a window, clamped to a range well beyond the grid.
  [[nodiscard]] bounding_box cover(const real_box& window) const {
    const auto held = [](double value) { return std::clamp(value, -2 * grid_side, 3 * grid_side); };
    bounding_box box;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      box.lo[axis] = held(std::floor(place(window.lo[axis], axis)));
      box.hi[axis] = held(std::ceil(place(window.hi[axis], axis)));
    }
    return box;
  }

  /// Converts a box on the grid to the user's coordinates. The result holds every finite point
  /// within a step of that box.
  [[nodiscard]] bounding_box in_scene(bounding_box box) const {
    constexpr double most = std::numeric_limits<double>::max();
    const auto back = [&](double steps, std::size_t axis) {
      return std::clamp((origin_[axis] + steps / scale_) * 2, -most, most);
    };
    for (std::size_t axis = 0; axis < 2; ++axis) {
      box.lo[axis] = next_below(back(box.lo[axis] - 2, axis));
      box.hi[axis] = next_above(back(box.hi[axis] + 2, axis));
    }
    return box;
  }

  void fields(field_visitor auto& visit) const { visit(origin_, scale_); }

 private:
  std::array<double, 2> origin_{};
  double scale_ = 1;
};

}  // namespace pairscope::detail
