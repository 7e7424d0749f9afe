#pragma once

// Holds one of the user's shapes for `closest`. Only lines, polygons and their kin, which may have
// any number of vertices, need the heap.

#include <array>
#include <cstddef>
#include <optional>
#include <span>

#include "pairscope/detail/objects/read_shapes.hpp"

namespace pairscope::detail {

/// A `figure_builder` for one point, segment or box, with any radius.
template <stored_number S>
class short_figure {
 public:
  using number = S;

  void add_vertex(const point_of<S>& vertex) { vertices_[count_++] = vertex; }
  void end_chain() {
    if (count_ == 1) add_vertex(vertices_[0]);
  }
  void end_lines(const object_position& /*where*/, const S& radius = 0.0) { radius_ = radius; }
  void round_last(const S& radius) { radius_ = radius; }

  void add_box(const point_of<S>& lo, const point_of<S>& hi, const object_position& /*where*/) {
    if (lo[0] < hi[0] && lo[1] < hi[1]) {
      vertices_ = {lo, {hi[0], lo[1]}, hi, {lo[0], hi[1]}, lo};
      count_ = vertices_.size();
    } else {
      add_vertex(lo);
      add_vertex(hi);
    }
  }

  /// Needs the standard mode.
  [[nodiscard]] figure_view<S> view() const {
    const std::span points(vertices_.data(), count_);
    return figure_view<S>::of({points, {}},
                              count_ > 2 ? figure_kind::valid_area : figure_kind::lines, {radius_},
                              {}, around(points));
  }

 private:
  std::array<point_of<S>, 5> vertices_;
  std::size_t count_ = 0;
  S radius_ = 0.0;
};

template <stored_number S>
class lone_shape {
 public:
  /// Validates a shape, and returns it as a `solid`, or as a `figure_view` that refers to this
  /// object. Polygons are taken as drawn. It may be called once.
  template <built_in_shape Geometry>
  auto read(const Geometry& geometry, const object_position& where) {
    return with_held(geometry, where, [&]<built_in_shape Held>(const Held& held) {
      if constexpr (dimension_of<Held> == 3) {
        return read_solid<S>(held, where);
      } else if constexpr (has_fixed_size<Held>) {
        append_one(short_, held, where);
        return in_standard_mode([&] { return short_.view(); });
      } else {
        figure_list<S>& list = long_.emplace(options{.strict_polygons = false});
        append_one(list, held, where);
        return list[0];
      }
    });
  }

 private:
  short_figure<S> short_;
  std::optional<figure_list<S>> long_;
};

/// Throws for a stored shape with no points. Only a figure can be empty.
template <std::destructible Stored>
void require_points(const Stored& shape, const object_position& where) {
  if constexpr (requires { shape.chains; }) {
    if (shape.chains.points.empty()) where.reject("is empty, so nothing is closest to it");
  }
}

}  // namespace pairscope::detail
