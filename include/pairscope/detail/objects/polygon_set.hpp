#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include "pairscope/detail/exact/overlap_bounds.hpp"
#include "pairscope/detail/exact/polygon_predicates.hpp"
#include "pairscope/detail/exact/polygon_shortcuts.hpp"
#include "pairscope/detail/exact/polygon_validity.hpp"
#include "pairscope/detail/objects/shape_set.hpp"
#include "pairscope/detail/support/validate.hpp"

namespace pairscope::detail {

/// Rings, polygons and multi-polygons, as a `shape_set`.
template <stored_number S>
class polygon_set {
 public:
  static constexpr bool has_outlines = true;

  void reserve(std::size_t count) { records_.reserve(count + 1); }

  // A polygon is given vertex by vertex and ring by ring. Ending either needs the standard mode.
  void add_vertex(const point_of<S>& vertex) { vertices_.push_back(vertex); }

  void end_ring(bool is_hole, const object_position& where) {
    if (vertices_.size() == ring_start_) return;
    add_vertex(point_of<S>(vertices_[ring_start_]));
    const auto past = std::unique(vertices_.begin() + ring_start_, vertices_.end());
    vertices_.resize(static_cast<std::size_t>(past - vertices_.begin()));
    const std::span ring = std::span(vertices_).subspan(ring_start_);
    if (ring.size() < 4) where.reject("has a ring with fewer than three distinct vertices");
    int winding = 0;
    if constexpr (std::same_as<S, double>) winding = star_winding(ring);
    is_star_ = winding != 0;
    if (!is_star_) winding = winding_of<S>(ring);
    if ((winding < 0) != is_hole) std::ranges::reverse(ring);
    has_area_ &= winding != 0 && !is_hole;
    const std::size_t start = std::exchange(ring_start_, vertices_.size()) - records_.back().vertex;
    if (start > 0) breaks_.push_back(start);
  }

  void end_polygon(const object_position& where) {
    records_.push_back({no_bounds, vertices_.size(), breaks_.size()});
    const polygon_view<S> polygon = (*this)[size() - 1];
    if (polygon.points.empty()) return;
    const bool has_area = std::exchange(has_area_, true);
    const bool is_plain = has_area && is_star_ && polygon.rings() == 1;
    const polygon_fault fault = is_plain ? polygon_fault::none : fault_in(polygon, has_area);
    if (fault == polygon_fault::doubled_edge) {
      where.reject("has edges that run along each other: a spike, a flat ring or a shared border");
    }
    if (fault == polygon_fault::crossing) {
      where.reject("crosses itself, or has a hole outside its shell or parts that overlap");
    }
    bounding_box box = no_bounds;
    for (const auto& [x, y] : polygon.points) {
      box = hull(box, {{rounded_down(x), rounded_down(y)}, {rounded_up(x), rounded_up(y)}});
    }
    records_[size() - 1].bounds = box;
    if (vertices_.capacity() - vertices_.size() < 2 * polygon.points.size()) make_room();
  }

  void finish(double clearance) {
    require_no_clearance(clearance);
    if (vertices_.capacity() - vertices_.size() > vertices_.size() / 16) vertices_.shrink_to_fit();
    records_.shrink_to_fit();
  }

  [[nodiscard]] std::size_t size() const { return records_.size() - 1; }

  [[nodiscard]] polygon_view<S> operator[](std::size_t id) const {
    const record& own = records_[id];
    const record& next = records_[id + 1];
    return {{vertices_.data() + own.vertex, next.vertex - own.vertex},
            {breaks_.data() + own.ring, next.ring - own.ring}};
  }

  [[nodiscard]] const bounding_box& bounds(std::size_t id) const { return records_[id].bounds; }

  [[nodiscard]] bool meet(std::size_t a, std::size_t b, bool touching) const {
    if constexpr (std::same_as<S, double>) {
      if (const auto answer = meet_head_on({(*this)[a], (*this)[b]}, bounds(a), bounds(b))) {
        return *answer;
      }
    }
    return meet_in(a, b, real_box(whole_plane), touching);
  }

  [[nodiscard]] bool meet_in(std::size_t a, std::size_t b, const real_box& window,
                             bool touching) const {
    return polygons_meet<S>({(*this)[a], (*this)[b]}, overlap(bounds(a), bounds(b)), window,
                            touching);
  }

  static constexpr bool measures_quickly = false;

  [[nodiscard]] std::optional<bracketed_box> overlap_bounds(std::size_t a, std::size_t b) const
    requires std::same_as<S, double>
  {
    return ring_overlap::bounds({(*this)[a], (*this)[b]}, {bounds(a), bounds(b)});
  }

  PAIRSCOPE_INLINE void prefetch(std::size_t id) const {
    prefetch_bytes<128>(vertices_.data() + records_[id].vertex);
  }

  [[nodiscard]] bool precedes(std::size_t a, std::size_t b) const {
    return std::ranges::lexicographical_compare((*this)[a].points, (*this)[b].points);
  }

  [[nodiscard]] bool same(std::size_t a, std::size_t b) const {
    return std::ranges::equal((*this)[a].points, (*this)[b].points) &&
           std::ranges::equal((*this)[a].breaks, (*this)[b].breaks);
  }

  [[nodiscard]] std::size_t memory_usage() const {
    return heap_bytes(vertices_, breaks_, records_);
  }

 private:
  /// Where a polygon starts in the arrays. One more record ends the last.
  struct record {
    bounding_box bounds;
    std::size_t vertex;
    std::size_t ring;
  };

  /// Guesses that the polygons still to come are like those so far, which saves most of the
  /// copying.
  void make_room() {
    const std::size_t held = vertices_.size();
    const double growth = static_cast<double>(records_.capacity()) / static_cast<double>(size());
    if (growth < 1.25) return;
    vertices_.reserve(
        static_cast<std::size_t>(static_cast<double>(held) * std::min(1.03 * growth, 8.0)));
  }

  buffer<point_of<S>> vertices_;
  buffer<std::size_t> breaks_;
  buffer<record> records_{{no_bounds, 0, 0}};
  std::size_t ring_start_ = 0;
  bool is_star_ = false;  // whether the last ring is known to be simple
  bool has_area_ = true;  // whether the polygon being read has only shells, none of them flat
};

}  // namespace pairscope::detail
