#pragma once

// Unions and intersections of regions, and their decomposition into trapezoids. No operation is
// regularised: a tangency stays a point of the result, since it may be a pair's whole overlap.

#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include "pairscope/detail/seeds/unions/arc_sweep.hpp"

namespace pairscope::detail {

inline constexpr std::size_t any_crossings = std::numeric_limits<std::size_t>::max();

/// Sweeps the inputs once. A point is in output i if bit i of `outputs_at(total weight there)` is
/// set; a weight of 0 is in none. No two edges of one output cross. Returns the number of crossings
/// in the input; if that passes the limit, the outputs are unfinished.
inline std::size_t overlay(std::span<weighted_region> inputs,
                           function_ref<unsigned(std::int64_t)> outputs_at,
                           std::span<region> outputs, std::size_t crossing_limit = any_crossings) {
  using piece = arc_sweep::piece;
  const auto close = [&](piece& done, unsigned which, column past) {
    for (; which != 0; which &= which - 1) {
      const auto output = static_cast<std::size_t>(std::countr_zero(which));
      outputs[output][done.notes[output]].last = past - 1;
    }
  };
  const auto changed = [&](piece& edge, const piece* /*upper*/, column here) {
    const unsigned above = outputs_at(edge.above);
    const unsigned bounded = above ^ outputs_at(edge.above - edge.step);
    const unsigned kept =
        edge.outputs & bounded & ~(edge.floor_outputs ^ above) & ~edge.crossed_outputs;
    close(edge, edge.outputs & ~kept, here);
    for (unsigned fresh = bounded & ~kept; fresh != 0; fresh &= fresh - 1) {
      const auto output = static_cast<std::size_t>(std::countr_zero(fresh));
      edge.notes[output] = outputs[output].size();
      outputs[output].push_back({edge.edge->curve, here, here, (above >> output & 1) != 0});
    }
    edge.outputs = bounded;
    edge.floor_outputs = above;
    edge.crossed_outputs = 0;
  };
  const auto ended = [&](piece& edge, column past) { close(edge, edge.outputs, past); };
  const std::size_t crossings = arc_sweep(changed, ended).run(inputs, crossing_limit);
  for (region& output : outputs) output.shrink_to_fit();
  return crossings;
}

/// The region where the total weight of the inputs is at least `depth`, which is positive.
inline region covered(std::span<weighted_region> inputs, std::int64_t depth) {
  region result;
  overlay(inputs, [depth](std::int64_t weight) { return weight >= depth ? 1U : 0U; }, {&result, 1});
  return result;
}

/// A trapezoid of a region, with an arc for its floor and one for its ceiling.
struct trapezoid {
  const arc* floor;
  const arc* ceiling;
  column first;
  column last;

  /// A box around its columns from `from` to `to`.
  [[nodiscard]] bounding_box bounds(column from, column to) const {
    return {{from, floor->heights(from, to).first}, {to, ceiling->heights(from, to).second}};
  }
};

/// The trapezoids of an output of `overlay`, in order of their first column.
inline buffer<trapezoid> trapezoids_of(const region& edges) {
  using piece = arc_sweep::piece;
  buffer<trapezoid> found;
  // A floor's notes are the position of its open trapezoid, and the serial of that trapezoid's
  // ceiling.
  const auto ended = [&](piece& edge, column past) {
    if (edge.outputs != 0) found[edge.notes[0]].last = past - 1;
  };
  const auto changed = [&](piece& edge, const piece* upper, column here) {
    if (edge.step < 0 || (edge.outputs != 0 && edge.notes[1] == upper->serial)) return;
    ended(edge, here);
    edge.outputs = 1;
    edge.notes[0] = found.size();
    edge.notes[1] = upper->serial;
    found.push_back({edge.edge->curve, upper->edge->curve, here, here});
  };
  weighted_region input{edges, 1};
  arc_sweep(changed, ended).run({&input, 1}, any_crossings);
  return found;
}

}  // namespace pairscope::detail
