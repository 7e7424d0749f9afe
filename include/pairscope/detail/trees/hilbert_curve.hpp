#pragma once

// The space-filling curve along which `spatial_order.hpp` sorts boxes.

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/support/compiler.hpp"

namespace pairscope::detail {

/// Gives a grid cell's position along the Hilbert curve. Each table lookup descends several levels.
template <std::size_t D>
  requires(D == 2 || D == 3)
class hilbert_curve {
  static constexpr std::uint32_t step_bits = D == 2 ? 5 : 3;
  static constexpr std::uint32_t steps = 3;

 public:
  /// Cells along each axis.
  static constexpr std::uint32_t side = 1U << (step_bits * steps);
  static constexpr std::uint32_t cells = 1U << (std::size_t{step_bits} * steps * D);

  static const hilbert_curve& instance() {
    static const hilbert_curve curve;
    return curve;
  }

  /// A cell's *path* interleaves its coordinates, `step_bits` bits of each at a time. This returns
  /// the bits of the path that one axis contributes.
  PAIRSCOPE_INLINE static std::uint32_t path_along(std::size_t axis, std::uint32_t cell) {
    std::uint32_t path = 0;
    PAIRSCOPE_UNROLL
    for (std::uint32_t step = 0; step < steps; ++step) {
      const std::uint32_t digit = cell & ((1U << step_bits) - 1) << (step * step_bits);
      path |= digit << ((step * (D - 1) + axis) * step_bits);
    }
    return path;
  }

  [[nodiscard]] PAIRSCOPE_INLINE std::uint32_t position_of(std::uint32_t path) const {
    std::uint32_t position = 0;
    std::uint32_t state = 0;
    PAIRSCOPE_UNROLL
    for (std::uint32_t step = 1; step <= steps; ++step) {
      const std::uint32_t entry =
          table_[state + (path >> ((steps - step) * step_bits * axes)) % subcells];
      position = position * subcells + entry % subcells;
      state = entry - entry % subcells;
    }
    return position;
  }

 private:
  static constexpr std::uint32_t axes = D;
  static constexpr std::uint32_t corners = 1U << D;
  static constexpr std::uint32_t subcells = 1U << (step_bits * D);

  static std::uint32_t rotate_left(std::uint32_t corner, std::uint32_t by) {
    return (corner << (by % axes) | corner >> (axes - by % axes)) % corners;
  }

  // A state is the corner where the curve enters a cell, and the axis along which it leaves.
  PAIRSCOPE_NOINLINE hilbert_curve() {
    for (std::uint32_t index = 0; index < table_.size(); ++index) {
      std::uint32_t entry = index / subcells % corners;
      std::uint32_t heading = index / subcells / corners;
      std::uint32_t position = 0;
      for (std::uint32_t level = step_bits; level-- > 0;) {
        std::uint32_t corner = 0;
        for (std::uint32_t axis = 0; axis < D; ++axis) {
          corner |= (index >> (axis * step_bits + level) & 1) << axis;
        }
        const std::uint32_t gray = rotate_left(corner ^ entry, 2 * axes - heading - 1);
        const std::uint32_t turn = gray ^ gray >> 1 ^ gray >> 2;
        position = position * corners + turn;
        const std::uint32_t even = turn == 0 ? 0 : (turn - 1) & ~1U;
        entry ^= rotate_left(even ^ even >> 1, heading + 1);
        const auto flips = turn == 0 ? 0 : std::countr_one((turn - 1) | 1U);
        heading = (heading + static_cast<std::uint32_t>(flips) + 1) % axes;
      }
      table_[index] = static_cast<std::uint16_t>((heading * corners + entry) * subcells + position);
    }
  }

  std::array<std::uint16_t, D * corners * subcells> table_{};
};

}  // namespace pairscope::detail
