#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "pairscope/detail/exact/periodic_space.hpp"
#include "pairscope/detail/objects/read_shapes.hpp"

namespace pairscope {

/// Makes space repeat for `one_pass`. The vectors may be slanted, and one of zeros does not repeat,
/// as across a slab.
template <std::size_t D>
  requires(D == 2 || D == 3)
struct periodic_cell {
  std::array<std::array<double, D>, D> vectors;

  /// The multiples of the vectors that bring the point `b` nearest to the point `a`, exactly. If
  /// several do, it gives one of them. Each point is a Boost.Geometry point or an array of doubles.
  template <detail::plain_point<D> First = std::array<double, D>,
            detail::plain_point<D> Second = std::array<double, D>>
  [[nodiscard]] std::array<std::int64_t, D> nearest_shift(const First& a, const Second& b) const {
    const auto from = detail::read_point<detail::real>(a, {input_set::only, 0});
    const auto to = detail::read_point<detail::real>(b, {input_set::only, 1});
    return detail::in_standard_mode([&] { return space().nearest_shift(from, to); });
  }

 private:
  /// Reducing the basis takes far longer than a shift, so each thread remembers its last cell.
  [[nodiscard]] const detail::periodic_space<D>& space() const {
    thread_local std::optional<detail::periodic_space<D>> last;
    return last && last->vectors == vectors ? *last : last.emplace(vectors);
  }
};

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
