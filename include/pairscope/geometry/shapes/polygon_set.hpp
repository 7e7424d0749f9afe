#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "pairscope/errors.hpp"
#include "pairscope/geometry/shapes/polygon_predicates.hpp"
#include "pairscope/geometry/shapes/polygon_validity.hpp"
#include "pairscope/geometry/shapes/polygon_view.hpp"
#include "pairscope/geometry/shapes/real.hpp"
#include "pairscope/geometry/shapes/shape_set.hpp"
#include "pairscope/support/memory.hpp"

namespace pairscope::detail {

/// Rings, polygons and multi-polygons, as a `shape_set`.
template <stored_number S>
class polygon_set {
 public:
  static constexpr bool has_outlines = true;

  void reserve(std::size_t count) {
    bounds_.reserve(count);
    first_ring_.reserve(count + 1);
    ring_starts_.reserve(count + 1);
  }

  // A polygon is given vertex by vertex and ring by ring.
  void add_vertex(const point_of<S>& vertex) {
    if (vertices_.size() == ring_starts_.back() || vertex != vertices_.back()) {
      vertices_.push_back(vertex);
    }
  }

  void end_ring(bool is_hole, const object_position& where) {
    const std::size_t start = ring_starts_.back();
    if (vertices_.size() == start) return;
    add_vertex(point_of<S>(vertices_[start]));
    const std::span ring = std::span(vertices_).subspan(start);
    if (ring.size() < 4) where.reject("has a ring with fewer than three distinct vertices");
    const int winding = winding_of<S>(ring);
    if ((winding < 0) != is_hole) std::ranges::reverse(ring);
    has_area_ &= winding != 0 && !is_hole;
    ring_starts_.push_back(vertices_.size());
  }

  void end_polygon(const object_position& where) {
    first_ring_.push_back(ring_starts_.size() - 1);
    const polygon_view<S> polygon = (*this)[size()];
    const polygon_fault fault = fault_in(polygon, has_area_);
    has_area_ = true;
    if (fault == polygon_fault::doubled_edge) {
      where.reject("has edges that run along each other: a spike, a flat ring or a shared border");
    }
    if (fault == polygon_fault::crossing) {
      where.reject("crosses itself, or has a hole outside its shell or parts that overlap");
    }
    bounding_box box = no_bounds;
    for (const point_of<S>& p : polygon.points()) {
      box = hull(box,
                 {{rounded_down(p[0]), rounded_down(p[1])}, {rounded_up(p[0]), rounded_up(p[1])}});
    }
    bounds_.push_back(box);
  }

  void append(const polygon_set& more) {
    const auto append_offsets = [](buffer<std::size_t>& to, const buffer<std::size_t>& from) {
      const std::size_t base = to.back();
      to.reserve(to.size() + from.size());
      for (const std::size_t offset : std::span(from).subspan(1)) to.push_back(base + offset);
    };
    append_offsets(first_ring_, more.first_ring_);
    append_offsets(ring_starts_, more.ring_starts_);
    vertices_.insert(vertices_.end(), more.vertices_.begin(), more.vertices_.end());
    bounds_.insert(bounds_.end(), more.bounds_.begin(), more.bounds_.end());
  }

  static void grow(double clearance) { require_no_clearance(clearance); }

  [[nodiscard]] std::size_t size() const { return bounds_.size(); }

  [[nodiscard]] polygon_view<S> operator[](std::size_t id) const {
    return {vertices_.data(),
            {&ring_starts_[first_ring_[id]], first_ring_[id + 1] - first_ring_[id] + 1}};
  }

  [[nodiscard]] const bounding_box& bounds(std::size_t id) const { return bounds_[id]; }

  [[nodiscard]] bool meet(std::size_t a, std::size_t b, bool touching) const {
    return meet_in(a, b, real_box(whole_plane), touching);
  }

  [[nodiscard]] bool meet_in(std::size_t a, std::size_t b, const real_box& window,
                             bool touching) const {
    return polygons_meet<S>({(*this)[a], (*this)[b]}, overlap(bounds_[a], bounds_[b]), window,
                            touching);
  }

  [[nodiscard]] bool may_reach(std::size_t id, const bounding_box& box) const {
    return (*this)[id].reaches(overlap(box, bounds_[id]));
  }

  [[nodiscard]] bool precedes(std::size_t a, std::size_t b) const {
    return std::ranges::lexicographical_compare((*this)[a].points(), (*this)[b].points());
  }

  [[nodiscard]] bool same(std::size_t a, std::size_t b) const {
    const polygon_view<S> first = (*this)[a];
    const polygon_view<S> second = (*this)[b];
    if (first.rings() != second.rings()) return false;
    for (std::size_t ring = 0; ring < first.rings(); ++ring) {
      if (!std::ranges::equal(first.ring(ring), second.ring(ring))) return false;
    }
    return true;
  }

  [[nodiscard]] std::size_t memory_usage() const {
    return heap_bytes(vertices_, ring_starts_, first_ring_, bounds_);
  }

 private:
  buffer<point_of<S>> vertices_;
  buffer<std::size_t> ring_starts_{0};
  buffer<std::size_t> first_ring_{0};
  buffer<bounding_box> bounds_;
  bool has_area_ = true;  // whether the polygon being read has only shells, none of them flat
};

}  // namespace pairscope::detail
