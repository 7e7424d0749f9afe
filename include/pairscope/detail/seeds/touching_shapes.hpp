#pragma once

// Rules out many pairs at once among shapes that only touch, for indexes built without `touching`.
// Unions are slightly larger than their shapes, so they cannot tell touching from overlapping. A
// line can: interiors on opposite sides of it do not meet, however many of the shapes touch on it.

#include <array>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/exact/dividing_line.hpp"
#include "pairscope/detail/join/join_part.hpp"
#include "pairscope/detail/objects/disk_set.hpp"
#include "pairscope/detail/objects/figure_set.hpp"
#include "pairscope/detail/support/arithmetic_mode.hpp"
#include "pairscope/results.hpp"

namespace pairscope::detail {

/// Guesses a line that separates two shapes. For figures, each `choice` tries another edge or
/// vertex.
template <stored_number S>
dividing_line line_between(const disk_set<S>& disks, id_pair ids, std::size_t /*choice*/) {
  const auto& a = disks[ids.first];
  const auto& b = disks[ids.second];
  return {as_real(a.center),
          {a.radius, disks.clearance()},
          as_real(b.center),
          {b.radius, disks.clearance()}};
}

template <stored_number S>
dividing_line line_between(const figure_set<S>& figures, id_pair ids, std::size_t choice) {
  const auto own = figures.chains(ids.first).points;
  const std::size_t edge = choice % (own.size() - 1);
  if (figures.reach(ids.first).is_zero()) return {as_real(own[edge]), as_real(own[edge + 1])};
  const auto other = figures.chains(ids.second).points;
  return {as_real(own[choice % own.size()]), figures.reach(ids.first),
          as_real(other[choice / 2 % other.size()]), figures.reach(ids.second)};
}

/// The side of the line, 1 or -1, that holds a shape's whole interior, or 0 if neither is known to.
template <stored_number S>
int side_of(const disk_set<S>& disks, std::size_t id, const dividing_line& line) {
  const real_point centre = as_real(disks[id].center);
  return line.clears(centre, {disks[id].radius, disks.clearance()}) ? line.side_of(centre) : 0;
}

template <stored_number S>
int side_of(const figure_set<S>& figures, std::size_t id, const dividing_line& line) {
  constexpr std::size_t most_vertices = 256;
  const figure_view<S> figure = figures[id];
  const auto points = figure.chains.points;
  if (points.size() > most_vertices) return 0;
  const bool may_touch = figure.reach.is_zero() && (figure.is_area() || points.size() == 2);
  int side = 0;
  for (const point_of<S>& point : points) {
    const int own = line.side_of(as_real(point));
    if (own == 0 && may_touch) continue;
    if (own == 0 || own == -side ||
        (!figure.reach.is_zero() && !line.clears(as_real(point), figure.reach)))
      return 0;
    side = own;
  }
  return side;
}

template <class Shapes>
concept divisible_set = requires(const Shapes& shapes) { line_between(shapes, id_pair{}, 0); };

/// Looks for a line that separates the interiors of a good share of the pairs in `whole`. If it
/// finds one, it appends the remaining pairs to `parts` and returns true. `place_of` gives a
/// member's slot.
template <divisible_set Shapes>
PAIRSCOPE_COLD bool divide_by_line(const Shapes& shapes,
                                   function_ref<std::uint32_t(std::uint32_t)> slot_of,
                                   const join_part& whole, buffer<join_part>& parts,
                                   std::uint64_t& tests) {
  PAIRSCOPE_ASSERT(standard_mode_scope::active != nullptr);
  constexpr std::size_t lines_tried = 16;
  constexpr std::size_t samples = 12;
  for (std::size_t choice = 0; choice < lines_tried; ++choice) {
    const id_pair ids{slot_of(whole.sample(choice % 2, 2 * samples + choice)),
                      slot_of(whole.sample(1 - choice % 2, 3 * samples + lines_tried + choice))};
    const dividing_line line = line_between(shapes, ids, choice / 2);
    if (!line.exists()) continue;
    // Below the line, across it, and above.
    const auto bin_of = [&](std::uint32_t member) {
      ++tests;
      const int bin = side_of(shapes, slot_of(member), line) + 1;
      return static_cast<std::size_t>(bin);
    };
    std::array<std::array<std::size_t, 3>, 2> seen{};
    for (std::size_t draw = 0; draw < 2 * samples; ++draw) {
      ++seen[draw / samples][bin_of(whole.sample(draw / samples, draw))];
    }
    if (4 * (seen[0][0] * seen[1][2] + seen[0][2] * seen[1][0]) < samples * samples) continue;

    std::array<std::array<buffer<std::uint32_t>, 3>, 2> bins;
    for (std::size_t side = 0; side < (whole.across ? 2U : 1U); ++side) {
      for (const std::uint32_t member : whole.side(side))
        bins[side][bin_of(member)].push_back(member);
    }
    auto& [own, others] = bins;
    if (whole.across) {
      parts.push_back(join_part::between(own[1], whole.side(1)));
      for (const std::size_t bin : {0U, 2U}) {
        others[bin].append(others[1]);
        parts.push_back(join_part::between(own[bin], others[bin]));
      }
    } else {
      own[0].append(own[1]);
      parts.push_back(join_part::within(own[0]));
      parts.push_back(join_part::within(own[2]));
      parts.push_back(join_part::between(own[1], own[2]));
    }
    return true;
  }
  return false;
}

}  // namespace pairscope::detail
