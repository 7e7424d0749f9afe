#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "boost_types.hpp"
#include "contestant.hpp"

// How peers get from the boxes that a tree finds in a window to their pairs.

namespace bench {

namespace bg = boost::geometry;

/// A box in the form that CGAL's join takes.
template <std::size_t D>
struct hit {
  using NT = double;         // NOLINT(readability-identifier-naming)
  using ID = std::uint32_t;  // NOLINT(readability-identifier-naming)

  std::array<double, D> lo;
  std::array<double, D> hi;
  std::uint32_t number;

  static int dimension() { return D; }
  [[nodiscard]] ID id() const { return number; }
  [[nodiscard]] double min_coord(int axis) const { return lo[static_cast<std::size_t>(axis)]; }
  [[nodiscard]] double max_coord(int axis) const { return hi[static_cast<std::size_t>(axis)]; }

  static hit from(const std::pair<box<D>, std::uint32_t>& entry) {
    return [&]<std::size_t... Axis>(std::index_sequence<Axis...>) {
      return hit{
          {bg::get<0, Axis>(entry.first)...}, {bg::get<1, Axis>(entry.first)...}, entry.second};
    }(std::make_index_sequence<D>());
  }
};

template <std::size_t D>
using hit_sets = std::array<std::vector<hit<D>>, 2>;

/// Turns two boxes that meet into a pair of the answer, if their tags allow it and their shapes
/// meet too.
struct pair_writer {
  const scene* objects;
  shape_test* shapes;
  const extent* window;
  pair_list* out;

  template <std::size_t D>
  void operator()(const hit<D>& a, const hit<D>& b) const {
    const std::uint32_t first = std::min(a.number, b.number);
    const std::uint32_t second = std::max(a.number, b.number);
    if (!objects->tags.empty()) {
      const pairscope::object_tag& own = objects->tags[first];
      const pairscope::object_tag& other = objects->tags[second];
      if ((own.group && own.group == other.group) || (own.layers & other.layers) == 0) return;
    }
    if (shapes == nullptr ||
        shapes->meet_in(first, second, common_part(objects->boxes[first], objects->boxes[second]),
                        *window)) {
      out->push_back({first, second - static_cast<std::uint32_t>(objects->second_start)});
    }
  }
};

template <std::size_t D>
void sweep_join(hit_sets<D>& hits, const pair_writer& write) {
  const auto scan = [&](const hit<D>& a, std::span<const hit<D>> later) {
    for (const hit<D>& b : later) {
      if (b.lo[0] > a.hi[0]) break;
      bool meet = true;
      for (std::size_t axis = 1; axis < D; ++axis) {
        meet &= (a.lo[axis] <= b.hi[axis]) & (b.lo[axis] <= a.hi[axis]);
      }
      if (meet) write(a, b);
    }
  };
  for (auto& set : hits) std::ranges::sort(set, {}, [](const hit<D>& each) { return each.lo[0]; });
  std::span<const hit<D>> first = hits[0];
  std::span<const hit<D>> second = hits[1];
  if (write.objects->second_start == 0) {
    for (; !first.empty(); first = first.subspan(1)) scan(first[0], first.subspan(1));
  }
  for (; !first.empty() && !second.empty(); first = first.subspan(1)) {
    if (second[0].lo[0] < first[0].lo[0]) std::swap(first, second);
    scan(first[0], second);
  }
}

}  // namespace bench
