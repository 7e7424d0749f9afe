#pragma once

// The `shape_set` for triangles, boxes and balls in space, in any mix.

#include <cstddef>
#include <optional>

#include "pairscope/detail/exact/solid_predicates.hpp"
#include "pairscope/detail/objects/shape_set.hpp"
#include "pairscope/detail/support/validate.hpp"

namespace pairscope::detail {

template <stored_number S>
bounds_in<3> grown_bounds(const solid<S>& shape, double clearance) {
  return shape.bounds(clearance);
}

/// Only two balls can have a clearance.
template <stored_number S>
bool shapes_meet_in(const solid<S>& a, const solid<S>& b, double clearance,
                    const real_bounds<3>& window, bool touching) {
  if (a.kind != solid_kind::ball || b.kind != solid_kind::ball)
    return solids_meet(a, b, window, touching);
  return disks_meet_in<S, 3>({a.corners[0], a.radius()}, {b.corners[0], b.radius()}, clearance,
                             window, touching);
}

template <stored_number S>
bool shapes_meet(const solid<S>& a, const solid<S>& b, double clearance, bool touching) {
  if (touching && a.is_flat() && b.is_flat() && share_a_corner(a, b)) return true;
  if (a.kind != solid_kind::triangle || b.kind != solid_kind::triangle)
    return shapes_meet_in(a, b, clearance, real_bounds(whole_space<3>), touching);
  return triangle_pair<S>(a, b).meet(touching);
}

template <stored_number S>
class solid_set {
 public:
  using number = S;
  static constexpr std::size_t dimension = 3;
  static constexpr bool has_outlines = false;
  static constexpr const char* why_fixed =
      "has a clearance of its own, and in 3D only an index of balls alone can take one";

  solid_set() = default;
  explicit solid_set(const options& settings) : clearance_(settings.clearance) {}

  void reserve(std::size_t count) { solids_.reserve(count); }

  void add(const solid<S>& shape, const object_position& where) {
    if (shape.kind != solid_kind::ball && ordinal(clearance_) != 0) {
      where.reject("is a triangle or a box, and in 3D only balls can grow by a clearance");
    }
    solids_.push_back(shape);
  }

  void put(std::size_t slot, const solid_set& from, std::size_t at) { solids_.put(slot, from[at]); }
  void finish() { solids_.shrink_to_fit(); }

  [[nodiscard]] std::size_t size() const { return solids_.size(); }
  [[nodiscard]] const solid<S>& operator[](std::size_t slot) const { return solids_[slot]; }
  [[nodiscard]] bounds_in<3> bounds(std::size_t slot) const {
    return solids_[slot].bounds(clearance_);
  }

  [[nodiscard]] std::optional<bounds_in<3>> open_bounds(std::size_t slot) const {
    const solid<S>& own = solids_[slot];
    if (own.kind == solid_kind::box) return bounds(slot);
    if (own.kind != solid_kind::ball) return std::nullopt;
    return growth{own.radius(), clearance_}.tightly_around(around(own.corners[0]));
  }

  [[nodiscard]] bool meet(std::size_t a, std::size_t b, bool touching) const {
    return shapes_meet(solids_[a], solids_[b], clearance_, touching);
  }

  [[nodiscard]] bool meet_in(std::size_t a, std::size_t b, const real_bounds<3>& window,
                             bool touching) const {
    return shapes_meet_in(solids_[a], solids_[b], clearance_, window, touching);
  }

  PAIRSCOPE_INLINE void prefetch(std::size_t slot) const { prefetch_bytes<128>(&solids_[slot]); }

  [[nodiscard]] bool precedes(std::size_t a, std::size_t b) const {
    return solids_[a].corners < solids_[b].corners;
  }
  [[nodiscard]] bool same(std::size_t a, std::size_t b) const { return solids_[a] == solids_[b]; }

  void fields(field_visitor auto& visit) const { visit(solids_, clearance_); }

 private:
  buffer<solid<S>> solids_;
  double clearance_ = 0;
};

}  // namespace pairscope::detail
