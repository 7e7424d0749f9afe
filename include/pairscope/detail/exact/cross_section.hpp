#pragma once

// Walks along a segment through filled figures, and tracks by the even-odd rule which faces beside
// it are filled. `figure_interiors.hpp` uses this to test interiors exactly, even for polygons that
// are not valid.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/exact/figure_view.hpp"
#include "pairscope/detail/support/function_ref.hpp"

namespace pairscope::detail {

/// The edges of one or two filled figures cut a stretch into pieces. For each piece, this class
/// knows whether the faces just left and just right of it are filled. Edges that run along the
/// stretch change neither face, so doubled edges, spikes and shared borders need no special case.
template <stored_number S>
class cross_section {
 public:
  enum class filled { left, either_side, both_sides };
  using piece_test = function_ref<bool(const site&, const site&)>;

  explicit cross_section(const figure_view<S>& area, const figure_view<S>* other = nullptr)
      : areas_{&area, other} {}

  /// Whether `test(start, end)` holds for some piece whose `wanted` side is filled by every figure.
  /// If the stretch is a point, its one piece is the one just after that point.
  bool any_piece(const stretch& along, filled wanted, piece_test test) {
    PAIRSCOPE_ASSERT(along.edge[0] != along.edge[1]);
    odd_ = {};
    crossings_.clear();
    for (std::size_t owner = 0; owner < 2 && areas_[owner] != nullptr; ++owner)
      gather(along, owner);
    std::sort(crossings_.begin(), crossings_.end(),
              [&](const crossing& a, const crossing& b) { return along.order(a.at, b.at) < 0; });

    const site* start = &along.from;
    for (std::size_t next = 0; next < crossings_.size();) {
      const site& end = crossings_[next].at;
      if (is(wanted) && test(*start, end)) return true;
      start = &end;
      do {
        pass(crossings_[next++].change);
      } while (next < crossings_.size() && along.order(crossings_[next].at, end) == 0);
    }
    return is(wanted) && test(*start, along.to);
  }

  bool any_piece(const stretch& along, filled wanted) {
    return any_piece(along, wanted,
                     [](const site& /*start*/, const site& /*end*/) { return true; });
  }

 private:
  struct toggle {
    std::size_t owner;
    std::uint32_t part;
    std::array<bool, 2> sides;  // left and right
  };

  struct crossing {
    site at;
    toggle change;
  };

  void pass(const toggle& change) {
    for (std::size_t side = 0; side < 2; ++side) {
      if (change.sides[side]) odd_[change.owner][side].toggle(change.part);
    }
  }

  [[nodiscard]] bool is(filled wanted) const {
    const auto on = [&](std::size_t side) {
      return odd_[0][side].count() > 0 && (areas_[1] == nullptr || odd_[1][side].count() > 0);
    };
    if (wanted == filled::both_sides) return on(0) && on(1);
    return on(0) || (wanted == filled::either_side && on(1));
  }

  /// Applies the crossings of one figure with the stretch's line up to the stretch's start, and
  /// lists those within the stretch. A run of edges that is clear of the stretch counts as one
  /// edge, from its first vertex to its last.
  void gather(const stretch& along, std::size_t owner) {
    const figure_view<S>& area = *areas_[owner];
    const real_segment& line = along.edge;
    const bounding_box span =
        overlap(hull(around(along.from), around(along.to)), hull(around(line[0]), around(line[1])));
    const auto side_of = [&](std::size_t at) {
      return orientation(line[0], line[1], as_real(area.vertex(at)));
    };
    const auto note = [&](const run_node& run, std::size_t start, std::size_t end) {
      const int from = side_of(start);
      const int to = side_of(end);
      if (from == to) return;
      const real_segment edge{as_real(area.vertex(start)), as_real(area.vertex(end))};
      const crossing found{
          from * to == 0 ? site(edge[from == 0 ? 0 : 1]) : site::crossing(edge, line, from),
          {owner, run.part, {(from > 0) != (to > 0), (from < 0) != (to < 0)}}};
      if (along.order(found.at, along.from) <= 0) {
        pass(found.change);
      } else if (along.order(found.at, along.to) < 0) {
        crossings_.push_back(found);
      }
    };
    const auto steer = [&](const run_node& node) {
      if (node.may_meet(span) && !misses(line, node.bounds)) return walk::open;
      if (node.is_run()) note(node, node.first, node.last);
      return walk::skip;
    };
    static_cast<void>(area.any_edge(area.root(), steer, [&](const run_node& leaf, std::size_t at) {
      note(leaf, at, at + 1);
      return false;
    }));
  }

  static bool misses(const real_segment& line, const bounding_box& bounds) {
    const real_box box(bounds);
    const std::size_t leftmost = leftmost_corner(line[0], line[1]);
    return orientation(line[0], line[1], box.corner(leftmost)) < 0 ||
           orientation(line[0], line[1], box.corner(3 - leftmost)) > 0;
  }

  std::array<const figure_view<S>*, 2> areas_;
  std::array<std::array<odd_parts, 2>, 2> odd_;  // by owner and side
  buffer<crossing> crossings_;
};

/// Whether a point is in a filled figure's interior: whether all faces around it are filled.
template <stored_number S>
bool is_interior(const figure_view<S>& area, const site& point) {
  cross_section<S> section(area);
  const auto is_filled_along = [&](const real_segment& edge) {
    return section.any_piece({edge, point}, cross_section<S>::filled::both_sides);
  };
  bool on_edge = false;
  const bool on_border =
      area.any_edge_near(around(point), [&](const run_node& /*leaf*/, std::size_t at) {
        const real_segment edge = area.edge(at);
        const stretch whole(edge);
        if (whole.is_point || orientation(edge[0], edge[1], point) != 0 ||
            whole.order(point, whole.from) < 0 || whole.order(point, whole.to) > 0) {
          return false;
        }
        on_edge = true;
        return !is_filled_along(edge) || !is_filled_along({edge[1], edge[0]});
      });
  return on_edge ? !on_border : area.encloses(point);
}

}  // namespace pairscope::detail
