#pragma once

#include <cstddef>
#include <optional>

#include "pairscope/detail/exact/solid_predicates.hpp"
#include "pairscope/detail/objects/shape_set.hpp"
#include "pairscope/detail/support/validate.hpp"

namespace pairscope::detail {

/// Triangles, boxes and balls in any mix, as a `shape_set`.
template <stored_number S>
class solid_set {
 public:
  static constexpr std::size_t dimension = 3;
  static constexpr bool has_outlines = false;

  solid_set() = default;
  explicit solid_set(const options& settings) : clearance_(settings.clearance) {}

  void reserve(std::size_t count) { solids_.reserve(count); }

  void add(const solid<S>& shape, const object_position& where) {
    if (shape.kind != solid_kind::ball && ordinal(clearance_) != 0) {
      where.reject("is a triangle or a box, and in 3D only balls can grow by a clearance");
    }
    solids_.push_back(shape);
  }

  void put(std::size_t id, const solid_set& from, std::size_t at) { solids_.put(id, from[at]); }
  void finish() { solids_.shrink_to_fit(); }

  [[nodiscard]] std::size_t size() const { return solids_.size(); }
  [[nodiscard]] const solid<S>& operator[](std::size_t id) const { return solids_[id]; }
  [[nodiscard]] bounds_in<3> bounds(std::size_t id) const { return solids_[id].bounds(clearance_); }

  [[nodiscard]] std::optional<bounds_in<3>> open_bounds(std::size_t id) const {
    const solid<S>& own = solids_[id];
    if (own.kind == solid_kind::box) return bounds(id);
    if (own.kind != solid_kind::ball) return std::nullopt;
    return growth{own.radius(), clearance_}.tightly_around(around(own.corners[0]));
  }

  [[nodiscard]] bool meet(std::size_t a, std::size_t b, bool touching) const {
    if (touching && solids_[a].is_flat() && solids_[b].is_flat() &&
        share_a_corner(solids_[a], solids_[b]))
      return true;
    return meet_in(a, b, real_bounds(whole_space<3>), touching);
  }

  [[nodiscard]] bool meet_in(std::size_t a, std::size_t b, const real_bounds<3>& window,
                             bool touching) const {
    if (!are_both(solid_kind::ball, a, b))
      return solids_meet(solids_[a], solids_[b], window, touching);
    const auto ball = [&](std::size_t id) {
      return stored_disk<S, 3>{solids_[id].corners[0], solids_[id].radius()};
    };
    return disks_meet_in(ball(a), ball(b), clearance_, window, touching);
  }

  PAIRSCOPE_INLINE void prefetch(std::size_t id) const { prefetch_bytes<128>(&solids_[id]); }

  [[nodiscard]] bool precedes(std::size_t a, std::size_t b) const {
    return solids_[a].corners < solids_[b].corners;
  }
  [[nodiscard]] bool same(std::size_t a, std::size_t b) const { return solids_[a] == solids_[b]; }

  void fields(field_visitor auto& visit) const { visit(solids_, clearance_); }

 private:
  [[nodiscard]] bool are_both(solid_kind kind, std::size_t a, std::size_t b) const {
    return solids_[a].kind == kind && solids_[b].kind == kind;
  }

  buffer<solid<S>> solids_;
  double clearance_ = 0;
};

}  // namespace pairscope::detail
