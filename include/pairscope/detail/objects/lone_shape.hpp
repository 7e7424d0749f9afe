#pragma once

// Holds one of the user's shapes for `closest`. Only lines, polygons and their kin, which may have
// any number of vertices, need the heap.

#include <array>
#include <cstddef>
#include <memory>

#include "pairscope/detail/objects/read_shapes.hpp"

namespace pairscope::detail {

/// A `figure_builder` for one point, segment or box, with any radius.
template <stored_number S>
class short_figure {
 public:
  using number = S;
  static constexpr bool only_copies = true;

  void add_vertex(const point_of<S>& vertex) { vertices_[count_++] = vertex; }
  void end_chain() {
    if (count_ == 1) add_vertex(vertices_[0]);
  }
  void end_lines(const object_position& /*where*/, const S& radius = 0.0) { radius_ = radius; }
  void round_last(const S& radius) { radius_ = radius; }

  void add_box(const point_of<S>& lo, const point_of<S>& hi, const object_position& /*where*/) {
    vertices_ = {lo, {hi[0], lo[1]}, hi, {lo[0], hi[1]}, lo};
    count_ = vertices_.size();
  }

  /// Needs the standard mode.
  [[nodiscard]] PAIRSCOPE_INLINE figure_view<S> view() const {
    const bool is_box = count_ > 2;
    return figure_view<S>::of({{vertices_.data(), count_}, {}},
                              is_box ? figure_kind::drawn_area : figure_kind::lines, {radius_}, {},
                              hull(around(vertices_[0]), around(vertices_[is_box ? 2 : 1])));
  }

 private:
  std::array<point_of<S>, 5> vertices_;
  std::size_t count_ = 0;
  S radius_ = 0.0;
};

/// The constructor validates a shape, and takes polygons as drawn. `view` needs the standard mode.
template <stored_number S, std::size_t D>
class lone_shape {
 public:
  template <built_in_shape Geometry>
  lone_shape(const Geometry& geometry, const object_position& where)
      : solid_(with_held(geometry, where,
                         [&](const auto& held) { return read_solid<S>(held, where); })) {}

  [[nodiscard]] solid_view<S> view() const { return solid_.view(); }

 private:
  owned_solid<S> solid_;
};

template <stored_number S>
class lone_shape<S, 2> {
 public:
  template <built_in_shape Geometry>
  PAIRSCOPE_INLINE lone_shape(const Geometry& geometry, const object_position& where) {
    with_held(geometry, where, [&]<built_in_shape Held>(const Held& held) {
      if constexpr (has_fixed_size<Held>) {
        append_one(short_, held, where);
      } else {
        long_ = std::make_unique<figure_list<S>>(options{.strict_polygons = false});
        append_one(*long_, held, where);
      }
    });
  }

  [[nodiscard]] PAIRSCOPE_INLINE figure_view<S> view() const {
    return long_ ? (*long_)[0] : short_.view();
  }

 private:
  short_figure<S> short_;
  std::unique_ptr<figure_list<S>> long_;
};

/// Throws for a stored shape with no points.
template <std::destructible Stored>
void require_points(const Stored& shape, const object_position& where) {
  bool is_empty = false;
  if constexpr (requires { shape.chains; }) is_empty = shape.chains.points.empty();
  if constexpr (requires { shape.pieces(); }) is_empty = shape.pieces().empty();
  if (is_empty) where.reject("is empty, so nothing is closest to it");
}

}  // namespace pairscope::detail
